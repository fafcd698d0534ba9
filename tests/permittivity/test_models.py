import numpy as np
import pytest
from numpy.testing import assert_allclose

from permittivity import (
    MODELS,
    InputError,
    RangeWarning,
    absorption_per_cm,
    index_from_permittivity,
    loss_tangent,
    malyshenko_parts,
    water_index,
    water_permittivity,
)

SOUND_AT_MICROWAVES = [name for name in MODELS if name != "malyshenko-printed"]


@pytest.mark.filterwarnings("ignore::permittivity.RangeWarning")
def test_every_reference_value(reference):
    for model, rows in reference("permittivity").groupby("permittivity"):
        eps = water_permittivity(rows.frequency_ghz, rows.temperature_c, model)
        assert_allclose(eps.real, rows.eps_real, rtol=1e-6)
        assert_allclose(eps.imag, rows.eps_imag, rtol=1e-6)


def test_p840_gives_the_itu_validation_example():
    eps = water_permittivity(15, 0.6, "itu-p840")
    assert eps == pytest.approx(27.8684079259437 + 36.3334419018378j, rel=1e-12)


@pytest.mark.parametrize("model", SOUND_AT_MICROWAVES)
def test_models_agree_with_one_another_at_microwaves(model):
    f = np.geomspace(1, 30, 12)
    assert_allclose(water_permittivity(f, 25, model), water_permittivity(f, 25, "itu-p840"), 0.03)


def test_printed_form_keeps_its_spurious_loss_at_low_frequency():
    with pytest.warns(RangeWarning, match="malyshenko covers"):
        eps = water_permittivity(1, 20, "malyshenko-printed")
    assert eps.imag == pytest.approx(5.36, abs=0.01)


@pytest.mark.filterwarnings("ignore::permittivity.RangeWarning")
def test_a_model_that_turns_to_gain_is_never_made_into_an_index():
    with pytest.raises(InputError, match="malyshenko-printed gives water a negative loss"):
        water_index(6500, 20, "malyshenko-printed")


@pytest.mark.parametrize("model", MODELS)
def test_frequency_and_temperature_broadcast(model):
    grid = water_permittivity([[300], [300]], [0, 10, 20], model)
    assert grid.shape == (2, 3)
    assert grid[1, 2] == pytest.approx(water_permittivity(300, 20, model))


def test_supercooled_water_warns_once_and_names_turner():
    with pytest.warns(RangeWarning, match="turner2016 covers") as caught:
        water_permittivity([30, 90], [[-20], [10]])
    assert len(caught) == 1
    assert water_permittivity(90, -20, "turner2016").imag > 0


def test_says_when_no_model_covers_a_point():
    with pytest.warns(RangeWarning, match="no model covers them all.*turner2016"):
        water_permittivity(2000, -20)


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ((0, 20), "frequency_ghz must be above 0"),
        ((np.nan, 20), "finite"),
        ((30, 293), "temperature_c must be at most 100"),
        ((30, 20, "elison2007"), "did you mean 'ellison2007'"),
    ],
)
def test_bad_input(arguments, cause):
    with pytest.raises(InputError, match=cause):
        water_permittivity(*arguments)


def test_parts_add_up_and_hand_over():
    f = np.array([30.0, 3000.0])
    debye, resonant = malyshenko_parts(f, 20)
    assert_allclose(debye + resonant, water_permittivity(f, 20))
    assert debye.imag[0] > 10 * resonant.imag[0]
    assert resonant.imag[1] > 2 * debye.imag[1]


def test_optical_quantities_by_hand():
    assert index_from_permittivity(3.75 + 2j) == pytest.approx(2 + 0.5j)
    assert loss_tangent(4 + 2j) == 0.5
    assert absorption_per_cm(299.792458, 3.75 + 2j) == pytest.approx(4 * np.pi * 0.5 / 0.1)


def test_the_other_sign_convention_is_refused():
    with pytest.raises(InputError, match="conjugate"):
        index_from_permittivity(3.75 - 2j)
