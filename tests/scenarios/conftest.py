"""Thousands of these runs have the same drops in the same air, so each is worked out only once.

The tests of the physics itself, and those of the released results, share nothing in this way.
"""

import hashlib
import pickle
import pkgutil
from functools import wraps

import pytest

from permittivity.checks import collected_warnings

# What each returns follows from its arguments alone.
SLOW_AND_PURE = [
    "propagation.scattering.mie.series_efficiencies",
    "propagation.scattering.spheroid._departures",
    "propagation.spread._log_percentiles",
    *(
        f"propagation.{model}.{name}"
        for model in ("itu.p676", "gases.hitran")
        for name in ("specific_attenuation", "slant_path_db", "quick_slant_path_db")
    ),
    "scenarios.kinds.orbit.orbit_shares",
]


def once_for_each_call(function):
    """Each caller gets its own copy. A call that warns is made every time."""
    known = {}

    @wraps(function)
    def answer(*arguments, **keywords):
        call = hashlib.sha256(pickle.dumps((arguments, keywords))).digest()
        if call in known:
            return pickle.loads(known[call])
        with collected_warnings() as warnings:
            found = function(*arguments, **keywords)
        if warnings:
            return function(*arguments, **keywords)
        known[call] = pickle.dumps(found)
        return found

    return answer


@pytest.fixture(scope="session")
def known_physics():
    return {name: once_for_each_call(pkgutil.resolve_name(name)) for name in SLOW_AND_PURE}


@pytest.fixture(scope="module", autouse=True)
def shared_physics(known_physics):
    with pytest.MonkeyPatch.context() as patch:
        for name, function in known_physics.items():
            patch.setattr(name, function)
        yield
