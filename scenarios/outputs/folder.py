"""A result's folder: replaced whole or not at all, and never at the cost of another's file.

A manifest lists what we wrote, with checksums. New files are made in a hidden folder and then
renamed into place; if any rename fails, the earlier ones are undone.
"""

import hashlib
import itertools
import json
import os
import shutil
import signal
import tempfile
import threading
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from ..errors import warn
from ..readers.text import file_error

MANIFEST = ".rainfade.json"
_VERSION = 1


def _checksum(path: Path) -> str:
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()


def _ours(folder: Path) -> dict[str, str] | None:
    """The files that an earlier run left here; None if there is no manifest of ours."""
    try:
        listed = dict(json.loads((folder / MANIFEST).read_bytes())["files"])
    except (OSError, ValueError, KeyError, TypeError):
        return None
    present = {path.name for path in folder.iterdir() if path.is_file() and not path.is_symlink()}
    return {name: checksum for name, checksum in listed.items() if name in present}


def refuse_others_files(folder: Path, names: list[str]) -> None:
    ours = _ours(folder)
    for name in names if ours is not None else [*names, MANIFEST]:
        if name not in (ours or ()) and os.path.lexists(folder / name):
            message = "rainfade did not write this, and will not replace it; move it, or use --out"
            raise file_error(folder / name, message)


@contextmanager
def _uninterrupted() -> Iterator[None]:
    """Hold Ctrl-C and termination back until the end."""
    if threading.current_thread() is not threading.main_thread():
        yield
        return
    held: list[int] = []
    numbers = (signal.SIGINT, signal.SIGTERM)
    handlers = [signal.signal(number, lambda caught, _: held.append(caught)) for number in numbers]
    try:
        yield
    finally:
        for number, handler in zip(numbers, handlers, strict=True):
            signal.signal(number, handler)
        for caught in held[:1]:
            signal.raise_signal(caught)


class _StrandedError(Exception):
    """A swap failed, and so did undoing it."""


def _rename_all(moves: list[tuple[Path, Path]]) -> None:
    done = []
    with _uninterrupted():
        try:
            for source, target in moves:
                source.rename(target)
                done.append((target, source))
        except BaseException:
            try:
                for source, target in reversed(done):
                    source.rename(target)
            except OSError:
                raise _StrandedError from None
            raise


def _swap(folder: Path, new: Path, old: Path) -> None:
    names = sorted(path.name for path in new.iterdir())
    manifest = {"version": _VERSION, "files": {name: _checksum(new / name) for name in names}}
    (new / MANIFEST).write_text(json.dumps(manifest, indent=1) + "\n")
    refuse_others_files(folder, names)
    moves, edited = [], []
    for name, checksum in (_ours(folder) or {}).items():
        path = folder / name
        if _checksum(path) == checksum:
            moves.append((path, old / name))
        elif name in names:  # Someone has edited it, so it is theirs now.
            spares = (path.with_stem(f"{path.stem}.edited-{n}") for n in itertools.count(1))
            edited.append((path, next(spare for spare in spares if not os.path.lexists(spare))))
    if (folder / MANIFEST).exists():
        moves.append((folder / MANIFEST, old / MANIFEST))
    _rename_all([*edited, *moves, *((new / name, folder / name) for name in [*names, MANIFEST])])
    for path, spare in edited:
        warn(f"{path} had been edited, and is kept as {spare.name}")


@contextmanager
def replacing(folder: Path) -> Iterator[Path]:
    """An empty folder to write in. Its files replace the earlier result's if all goes well."""
    made = [path for path in (folder, *folder.parents) if not os.path.lexists(path)]
    try:
        folder.mkdir(parents=True, exist_ok=True)
        work, stranded = Path(tempfile.mkdtemp(prefix=".rainfade-", dir=folder)), False
        try:
            for name in ("new", "old"):
                (work / name).mkdir()
            yield work / "new"
            _swap(folder, work / "new", work / "old")
            made = []
        except _StrandedError:
            stranded = True
            raise file_error(
                folder, f"cannot be written; the earlier result is in {work}"
            ) from None
        finally:
            if not stranded:
                shutil.rmtree(work, ignore_errors=True)
    except OSError as error:
        cause = (
            "a file is in the way"
            if isinstance(error, FileExistsError)
            else error.strerror or error
        )
        raise file_error(
            folder, f"cannot be written ({cause}); choose another place with --out"
        ) from None
    finally:
        for path in made:
            with suppress(OSError):
                path.rmdir()
