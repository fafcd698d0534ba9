import numpy as np
import pytest
from numpy.testing import assert_allclose

from permittivity import InputError, RangeWarning, tabulated_model, water_permittivity


def test_a_table_of_a_model_gives_that_model_between_its_rows():
    f, t = (a.ravel() for a in np.meshgrid(np.geomspace(3000, 10, 200), [10, 15, 20]))
    table = tabulated_model(f, eps=water_permittivity(f, t), temperature_c=t)
    at = np.array([10, 77.7, 1234, 3000])
    assert_allclose(water_permittivity(at, 17, table), water_permittivity(at, 17), rtol=2e-3)


@pytest.mark.parametrize(("f", "t"), [(99, 15), (201, 15), (150, 25)])
def test_never_extrapolates(f, t):
    table = tabulated_model([100, 200] * 2, index=[3 + 2j] * 4, temperature_c=[10, 10, 20, 20])
    with pytest.raises(InputError, match="not extrapolated"):
        water_permittivity(f, t, table)


def test_warns_away_from_its_one_temperature():
    table = tabulated_model([100, 200], index=[3 + 2j, 2 + 1j], temperature_c=19)
    assert water_permittivity(100, 19, table) == pytest.approx(5 + 12j)
    with pytest.warns(RangeWarning):
        water_permittivity(100, 5, table)


@pytest.mark.parametrize(
    ("f", "index", "cause"),
    [([1, 2], [3 - 1j, 3 - 1j], "conjugate"), ([1, 1], [3 + 1j, 4 + 1j], "two different values")],
)
def test_bad_tables(f, index, cause):
    with pytest.raises(InputError, match=cause):
        tabulated_model(f, index=index)
