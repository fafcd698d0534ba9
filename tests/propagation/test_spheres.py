import os
import shutil
import subprocess
import sys
from itertools import product

import miepython
import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy.special import spherical_jn, spherical_yn

from permittivity import MODELS, InputError, water_index
from propagation import cross_sections
from propagation.scattering.mie import kernel_efficiencies, miepython_efficiencies
from propagation.scattering.series import series_efficiencies

UNIT_SIZE_GHZ = 299.792458 / np.pi  # At this frequency the size parameter is the diameter in mm.


def backscatter_by_bessel_functions(x, m):
    """Bohren and Huffman's equation 4.53, term by term, for a sphere that needs few."""
    n = np.arange(1, 5)

    def riccati(bessel, z):
        return np.array([z * bessel(n, z), bessel(n, z) + z * bessel(n, z, derivative=True)])

    psi, inner = riccati(spherical_jn, x), riccati(spherical_jn, m * x)
    xi = psi + 1j * riccati(spherical_yn, x)
    a, b = (
        (w * inner[0] * psi[1] - psi[0] * inner[1]) / (w * inner[0] * xi[1] - xi[0] * inner[1])
        for w in (m, 1 / m)
    )
    return abs(np.sum((2 * n + 1) * (-1) ** n * (a - b))) ** 2 / x**2


def assert_ours_match_miepython(size, index):
    theirs = miepython_efficiencies(size, index, True)
    # Below |m|x = 0.1 miepython uses an expansion, whose backscatter is off by over 1e-6 there.
    for row in np.flatnonzero(abs(abs(index) * size - 0.075) < 0.025):
        theirs[row, 2] = backscatter_by_bessel_functions(size[row], index[row])
    for efficiencies in (kernel_efficiencies, series_efficiencies):
        ours = efficiencies(size, index, True)
        assert_allclose(ours[:, :3], theirs[:, :3], rtol=1e-6)
        assert_allclose(ours[:, 3:], theirs[:, 3:], rtol=1e-6, atol=1e-8)
        assert_allclose(efficiencies(size, index, False), ours[:, :2], rtol=1e-14)


@pytest.mark.filterwarnings("ignore::permittivity.RangeWarning")
@pytest.mark.parametrize("model", MODELS)
def test_kernel_on_seeded_water_drops(model):
    random = np.random.default_rng(7)
    f = np.exp(random.uniform(np.log(0.1), np.log(4500), 200))
    diameter = np.exp(random.uniform(np.log(1e-5), np.log(30), 200))
    index = water_index(f, random.uniform(-40, 100, 200), model)
    assert_ours_match_miepython(diameter * f / UNIT_SIZE_GHZ, index)


def test_kernel_on_any_size_and_index():
    """The corners of the range, a sphere on which miepython changes its method, and 150 more."""
    ranges = np.array([(-7, 3.4), (1.1, 11), (-3, 0.7)])
    drawn = np.random.default_rng(1).uniform(*ranges.T, (150, 3))
    log_size, n, log_k = np.array([*product(*ranges), (-1.046875, 1.109375, -1), *drawn]).T
    assert_ours_match_miepython(10**log_size, n + 1j * 10**log_k)


@pytest.mark.parametrize(
    "efficiencies", [kernel_efficiencies, series_efficiencies, miepython_efficiencies]
)
def test_bohren_and_huffmans_worked_example(efficiencies):
    size = np.array([2 * np.pi * 0.525 / 0.6328])
    row = efficiencies(size, np.array([1.55 + 0j]), True)[0]
    assert_allclose(row[:3], [3.10543, 3.10543, 2.92534], rtol=1e-5)


def test_a_large_job_in_any_order_gives_what_miepython_does():
    f = np.random.default_rng(1).permutation(np.geomspace(1, 3000, 400)).reshape(20, 20)
    diameter = np.linspace(0.1, 8, 90)
    found = cross_sections(diameter, f, water_index(f)).extinction_mm2
    for i, j, d in [(0, 0, 0), (3, 17, 40), (19, 19, 89)]:
        m = water_index(f[i, j]).conjugate()
        efficiency = miepython.efficiencies(m, diameter[d], 299.792458 / f[i, j])[0]
        assert found[i, j, d] == pytest.approx(efficiency * np.pi * diameter[d] ** 2 / 4, rel=1e-6)


def test_small_drops_tend_to_rayleigh():
    mie, rayleigh = (cross_sections(1e-3, 30, water_index(30), way) for way in ("mie", "rayleigh"))
    assert_allclose(mie.extinction_mm2, rayleigh.extinction_mm2, rtol=1e-5)
    assert_allclose(mie.scattering_mm2, rayleigh.scattering_mm2, rtol=1e-5)


def test_large_drops_tend_to_twice_their_area():
    diameter = np.array([1, 8, 30])
    found = cross_sections(diameter, 3000, water_index(3000)).extinction_mm2
    excess = found / (2 * np.pi * diameter**2 / 4) - 1
    assert excess[0] > excess[1] > excess[2] > 0
    assert excess[2] < 0.012


def test_scattering_never_exceeds_extinction():
    f = np.geomspace(1, 3000, 120)
    sections = cross_sections(np.geomspace(1e-4, 8, 80), f, water_index(f))
    assert np.all(sections.extinction_mm2 > sections.scattering_mm2)


def test_an_index_in_the_other_convention_is_refused():
    with pytest.raises(InputError, match="n - ik"):
        cross_sections(1, 30, 5 - 3j)


def python(code, **options):
    done = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, **options)
    assert done.returncode == 0, done.stderr
    return done.stdout.strip()


def test_a_small_job_loads_neither_the_compiler_nor_scipy(root):
    code = "import propagation as p, sys; p.rain_attenuation([28, 94, 300, 1000], 25)"
    assert python(f"{code}; print({{'numba', 'scipy'}} & set(sys.modules))", cwd=root) == "set()"


def test_kernel_runs_where_no_cache_can_be_written(root, tmp_path):
    # A file in the way of each cache folder stops even root, whom permissions do not.
    for package in ("permittivity", "propagation"):
        shutil.copytree(root / package, tmp_path / package, ignore=shutil.ignore_patterns("__pyc*"))
    blocked = tmp_path / "propagation" / "scattering" / "__pycache__"
    blocked.touch()
    environment = {**os.environ, "HOME": str(blocked), "XDG_CACHE_HOME": str(blocked)}
    environment.pop("NUMBA_CACHE_DIR", None)
    code = (
        "import numpy as np; from propagation.scattering.mie import kernel_efficiencies as k;"
        "print(k(np.array([5.212820]), np.array([1.55 + 0j]), False)[0, 0])"
    )
    assert float(python(code, cwd=tmp_path, env=environment)) == pytest.approx(3.10543, rel=1e-5)
