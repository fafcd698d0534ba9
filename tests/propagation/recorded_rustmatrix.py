"""rustmatrix's own answers, kept for the tests that would wait for thousands of them.

An answer is used only for the very same call to the same version, and one in fifty is solved again
to check it. So a stale record makes a test slow, and never changes what it finds.
"""

import hashlib
import os
from contextlib import contextmanager
from importlib.metadata import version
from pathlib import Path

import numpy as np
import pytest
from numpy.testing import assert_allclose
from rustmatrix import Scatterer

FILE = Path(__file__).with_suffix(".npy")
VERSION = version("rustmatrix")
RECORD = np.dtype([("call", np.uint64), ("diagonal", complex, 2)])


def key_of(drop):
    """To ten digits, since the last ones differ between processors."""
    shape = (drop.radius, drop.radius_type, drop.axis_ratio, drop.shape)
    numbers = (*shape, drop.wavelength, drop.m.real, drop.m.imag, drop.ddelt, drop.ndgs)
    call = " ".join([VERSION, *(f"{each:.9e}" for each in (*numbers, *drop.get_geometry()))])
    return int.from_bytes(hashlib.sha256(call.encode()).digest()[:8])


@contextmanager
def recorded_amplitudes():
    """With RAINFADE_RECORD set, the calls that the record lacks are added to it."""
    record = np.load(FILE) if FILE.exists() else np.zeros(0, RECORD)
    known = dict(zip(record["call"].tolist(), record["diagonal"], strict=True))
    solve = Scatterer.get_SZ_single

    def amplitudes(drop):
        if (key := key_of(drop)) not in known or key % 50 == 0:
            found = solve(drop)[0].diagonal()
            assert_allclose(found, known.setdefault(key, found), rtol=1e-6)
        return np.diag(known[key]), None

    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(Scatterer, "get_SZ_single", amplitudes)
        yield
    if os.environ.get("RAINFADE_RECORD"):
        np.save(FILE, np.array(sorted(known.items()), RECORD))
