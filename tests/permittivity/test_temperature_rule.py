import pytest

from permittivity import (
    RangeWarning,
    move_temperature,
    temperature_coefficients,
    water_permittivity,
)

AT_337_UM = 299.792458 / 0.337


def test_gives_the_slopes_measured_at_337_um():
    k = temperature_coefficients(AT_337_UM, 20)
    assert k.real == pytest.approx(0.002, abs=3e-4)
    assert k.imag == pytest.approx(0.03952, rel=0.05)


def test_a_move_across_40_uses_both_slopes_and_can_be_undone():
    cool, warm = temperature_coefficients(500, [20, 50])
    assert cool.real != warm.real
    moved = move_temperature(5 + 3j, 500, 30, 55)
    assert moved == pytest.approx(5 + 3j + 10 * cool + 15 * warm)
    assert move_temperature(moved, 500, 55, 30) == pytest.approx(5 + 3j)


def test_carries_ellisons_value_to_ellisons_value():
    known, wanted = water_permittivity(1000, [20, 30], "ellison2007")
    assert move_temperature(known, 1000, 20, 30) == pytest.approx(wanted, rel=0.02)


def test_warns_at_microwaves_where_the_sign_is_wrong():
    with pytest.warns(RangeWarning, match="linear temperature rule"):
        temperature_coefficients(10)
