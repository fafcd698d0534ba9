"""How long jobs are run: on all cores, with word of their progress, and nothing done twice."""

import hashlib
import os
import threading
from collections.abc import Callable, Hashable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import AbstractContextManager, contextmanager
from contextvars import ContextVar, copy_context
from dataclasses import dataclass, field
from functools import cache
from typing import Any, TypeVar

import numpy as np
from numpy.typing import NDArray

from permittivity.units import FloatArray

T = TypeVar("T")
R = TypeVar("R")
A = TypeVar("A", bound=NDArray[Any])

Listener = Callable[[str, float, float], None]
"""Told the name of a task, how much of it is done, and how much there is."""

_MEMO_BYTES = 128 * 2**20
_PIECE = 2**13
_BLAS_THREADS_FROM = 2**18
_blas_lock = threading.Lock()
"""BLAS has one thread count for the whole process, so runs take turns to change it."""


@dataclass
class Memo:
    """Arrays that a run may need again, such as cross-sections for its next distribution."""

    arrays: dict[Hashable, Any] = field(default_factory=dict)
    size: int = 0

    def __reduce__(self) -> tuple[type["Memo"], tuple[()]]:
        """A result goes to another process without them."""
        return Memo, ()


_listener: ContextVar[Listener | None] = ContextVar("listener", default=None)
_memo: ContextVar[Memo | None] = ContextVar("memo", default=None)


@contextmanager
def _setting(variable: ContextVar[T], value: T) -> Iterator[None]:
    token = variable.set(value)
    try:
        yield
    finally:
        variable.reset(token)


def listening(listener: Listener) -> AbstractContextManager[None]:
    """A context in which progress is reported to ``listener``."""
    return _setting(_listener, listener)


def remembering(memo: Memo) -> AbstractContextManager[None]:
    """A context in which ``remembered`` keeps its results in ``memo``."""
    return _setting(_memo, memo)


def report(task: str, done: float, total: float) -> None:
    if listener := _listener.get():
        listener(task, done, total)


def tracked(task: str, items: Sequence[T]) -> Iterator[T]:
    for done, item in enumerate(items):
        report(task, done, len(items))
        yield item
    report(task, len(items), len(items))


def remembered(label: Hashable, inputs: Sequence[NDArray[Any]], compute: Callable[[], A]) -> A:
    """``compute()``, or what it gave earlier in this run for the same label and inputs."""
    memo = _memo.get()
    if memo is None:
        return compute()
    key = (label, *((a.shape, hashlib.sha256(a.tobytes()).digest()) for a in inputs))
    if key in memo.arrays:
        known: A = memo.arrays[key]
        return known
    result = compute()
    if memo.size + result.nbytes <= _MEMO_BYTES:
        memo.arrays[key] = result
        memo.size += result.nbytes
    return result


def ever(label: Hashable, now: bool) -> bool:
    """Whether this has held, now or earlier in this run."""
    if (memo := _memo.get()) is None:
        return now
    memo.arrays[label] = held = now or memo.arrays.get(label, False)
    return bool(held)


@cache
def _native_pools() -> Any:
    from threadpoolctl import ThreadpoolController

    return ThreadpoolController()


def matrix_product(a: FloatArray, b: FloatArray) -> FloatArray:
    """``a @ b`` on one core: BLAS's threads would spin on, and take a core from what comes next."""
    if a.size * b.shape[-1] < _BLAS_THREADS_FROM:
        return a @ b
    with _blas_lock, _native_pools().limit(limits=1, user_api="blas"):
        return a @ b


def in_pieces(formula: Callable[..., FloatArray], *arrays: FloatArray) -> FloatArray:
    """A long formula, element by element, with its steps kept in the processor's cache."""
    if np.broadcast(*arrays).size <= _PIECE:
        return np.asarray(formula(*arrays))
    with np.nditer(
        (*arrays, None), ["external_loop", "buffered"], order="C", buffersize=_PIECE
    ) as pieces:
        for *given, found in pieces:
            found[...] = formula(*given)
        return pieces.operands[-1]


def in_threads(task: str, function: Callable[[T], R], items: Sequence[T]) -> list[R]:
    """Map a function that releases the GIL. An interrupt waits only for the calls under way."""
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    pool = ThreadPoolExecutor(cores)
    try:
        futures = [pool.submit(copy_context().run, function, item) for item in items]
        return [future.result() for future in tracked(task, futures)]
    finally:
        pool.shutdown(cancel_futures=True)
