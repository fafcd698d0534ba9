"""A wide channel: its transfer function H(f), its delay spread and its impulse response."""

from functools import partial

import numpy as np
from numpy.typing import ArrayLike

from permittivity import Model, water_index
from permittivity.checks import InputError, checked, checked_frequency, warn_range
from permittivity.registry import DEFAULT_MODEL
from permittivity.units import LOG_POWER_PER_DB, BoolArray, ComplexArray, FloatArray

from ..attenuation import cloud_attenuation, rain_attenuation
from ..band import DEG_PER_GHZ_PS, LossAndLag, Response, gas_response, smooth_response
from ..distributions.cloud import DEFAULT_CLOUD, cloud_drops
from ..distributions.rain import DEFAULT_DSD, P838, rain_drops
from ..gases.air import vapour_in_air_g_m3
from ..itu import p835
from ..lag import flattening_lag_deg_km, snow_lag_deg_km, sphere_lag_deg_km
from ..polarization import tilt_deg
from ..snow import snow_attenuation
from .radios import free_space_loss_db

FEWEST_POINTS = 401

_NEPERS_PER_DB = LOG_POWER_PER_DB / 2
_PS_PER_DB_GHZ = 1000 * _NEPERS_PER_DB / (2 * np.pi)
"""A slope in the loss widens a pulse as a spread of this much delay does."""
_LARGEST_TURN_DEG, _PHASE_MATTERS_DB = 90.0, 60.0
_LARGEST_STEP_DB, _SLOPE_MATTERS_DB = 1.0, 20.0
_SAMPLES_PER_RESOLUTION = 16


def transfer_function(loss_db: FloatArray, phase_deg: FloatArray) -> ComplexArray:
    return np.asarray(np.exp(-_NEPERS_PER_DB * loss_db + 1j * np.radians(phase_deg)))


def channel_response(
    frequency_ghz: ArrayLike,
    length_km: ArrayLike,
    *,
    temperature_c: ArrayLike = 20,
    pressure_hpa: ArrayLike = p835.PRESSURE_HPA,
    vapour_g_m3: ArrayLike | None = None,
    relative_humidity_pct: ArrayLike | None = None,
    gas_model: str | None = None,
    rain_rate_mm_h: ArrayLike | None = None,
    dsd: str = DEFAULT_DSD,
    cloud_water_g_m3: ArrayLike | None = None,
    cloud_type: str = DEFAULT_CLOUD,
    snow_rate_mm_h: ArrayLike | None = None,
    permittivity: str | Model = DEFAULT_MODEL,
    scattering: str = "mie",
    polarization: str | ArrayLike = "horizontal",
) -> ComplexArray:
    """The complex transfer function H(f) of a line-of-sight path in uniform weather.

    It holds the free-space loss between isotropic antennas, and the loss and phase of the air and
    the weather. Time goes as exp(+jωt). The delay of empty space is left out; to put it in,
    multiply by exp(-2jπ f L / c). The array arguments broadcast.

    Parameters
    ----------
    frequency_ghz : array_like
        The frequencies, 1 to 3000 GHz. The air delays a wave by about 1100 ps/km, so for a phase
        that can be unwrapped keep the step under 0.2 GHz divided by the length in km.
    length_km : array_like
        The path's length in km, above 0.
    temperature_c : array_like
        Of the air and the water, in °C. Snow is at 0 °C if that is colder.
    pressure_hpa : array_like
        The total pressure in hPa.
    vapour_g_m3, relative_humidity_pct : array_like, optional
        The humidity, in g/m³ or in %. With neither it is 7.5 g/m³, or saturation if that is less.
    gas_model : {"itu-p676", "hitran"}, optional
        One model serves every frequency: by default ``itu-p676``, or ``hitran`` if any is above
        1000 GHz. Above 600 GHz ``hitran`` gives the better delay.
    rain_rate_mm_h : array_like, optional
        The rain rate, 0 to 200 mm/h.
    dsd : str
        A published drop size distribution. ``itu-p838`` has no phase, and warns of that.
    cloud_water_g_m3 : array_like, optional
        The liquid water content of cloud or fog, in g/m³.
    cloud_type : str
        Its droplet sizes, such as ``advection-fog``.
    snow_rate_mm_h : array_like, optional
        The rate of dry snow, in mm/h of melted water. Up to 1000 GHz.
    permittivity : str or Model
        The model of water.
    scattering : {"mie", "rayleigh", "spheroid", "miepython"}
        How a drop scatters.
    polarization : str or array_like
        A name, or the tilt from the horizontal in degrees.

    Returns
    -------
    numpy.ndarray of complex
        H = 10^(-loss/20) exp(j phase), a ratio of fields. Beyond 6000 dB it is 0.

    References
    ----------
    ITU-R P.676-13, Annex 1, and P.453-14 for the air. Bohren and Huffman (1983), Absorption and
    Scattering of Light by Small Particles, for the forward amplitude of a drop.

    Examples
    --------
    >>> import numpy as np
    >>> from rainfade.link import channel_response
    >>> response = channel_response([290, 300, 310], 0.1, rain_rate_mm_h=25)
    >>> (20 * np.log10(abs(response))).round(1)
    array([-123.7, -124.1, -124.5])
    """
    f, length = checked_frequency(frequency_ghz), checked("length_km", length_km, above=0)
    if not isinstance(dsd, str):
        raise InputError(
            "dsd must be the name of a drop size distribution; a power law of your own holds at "
            "one frequency and has no phase"
        )
    index = partial(water_index, temperature_c=temperature_c, model=permittivity)

    def rain(rate: ArrayLike, nodes: FloatArray) -> tuple[FloatArray, FloatArray | None]:
        loss = rain_attenuation(
            nodes,
            rate,
            temperature_c,
            dsd=dsd,
            permittivity=permittivity,
            scattering=scattering,
            polarization=polarization,
        )
        if dsd == P838:
            warn_range(f"{P838} has no phase, so this rain adds loss but no delay")
            return loss.extinction_db_km, None
        lag = sphere_lag_deg_km(rain_drops(rate, dsd), nodes, index(nodes), scattering)
        return loss.extinction_db_km, lag + flattening_lag_deg_km(loss, tilt_deg(polarization))

    def cloud(water: ArrayLike, nodes: FloatArray) -> tuple[FloatArray, FloatArray]:
        loss = cloud_attenuation(
            nodes,
            water,
            temperature_c,
            cloud_type=cloud_type,
            permittivity=permittivity,
            scattering=scattering,
        )
        lag = sphere_lag_deg_km(cloud_drops(cloud_type, water), nodes, index(nodes), scattering)
        return loss.extinction_db_km, lag

    def snow(rate: ArrayLike, nodes: FloatArray) -> tuple[FloatArray, FloatArray]:
        ice_c = np.minimum(temperature_c, 0)
        loss = snow_attenuation(nodes, rate, ice_c)
        return loss.extinction_db_km, snow_lag_deg_km(nodes, rate, ice_c)

    vapour = vapour_in_air_g_m3(temperature_c, pressure_hpa, vapour_g_m3, relative_humidity_pct)
    each_km = gas_response(f, pressure_hpa, temperature_c, vapour, gas_model, with_delay=False)
    for amount, model in (
        (rain_rate_mm_h, rain),
        (cloud_water_g_m3, cloud),
        (snow_rate_mm_h, snow),
    ):
        if amount is not None:
            depth = max(map(np.ndim, (amount, temperature_c, polarization)))
            medium: LossAndLag = partial(model, amount)
            each_km = each_km.then(smooth_response(f, medium, depth))
    loss_db = free_space_loss_db(f, length) + length * each_km.loss_db
    return transfer_function(loss_db, length * each_km.phase_deg)


def is_too_coarse(weather: Response, step_ghz: float) -> BoolArray:
    """Whether an even grid, along the first axis, misses a line, a turn of phase or a steep edge.

    Only where some power gets through does the phase or the slope matter.
    """
    excess_db = weather.loss_db - weather.loss_db.min(axis=0)
    turn_deg = DEG_PER_GHZ_PS * step_ghz * np.abs(weather.delay_ps)
    turns = (turn_deg >= _LARGEST_TURN_DEG) & (excess_db <= _PHASE_MATTERS_DB)
    passes = np.minimum(excess_db[1:], excess_db[:-1]) <= _SLOPE_MATTERS_DB
    jumps = (np.abs(np.diff(excess_db, axis=0)) > _LARGEST_STEP_DB) & passes
    return np.asarray(turns.any(axis=0) | jumps.any(axis=0) | (step_ghz > weather.step_ghz))


def delay_spread_ps(weather: Response, step_ghz: float) -> FloatArray:
    """The RMS width of the power delay profile, from an even grid along the first axis.

    The band's own edges are left out, so it is 0 in empty space. The moments of an inverse FFT
    would not do: those edges make them diverge.
    """
    excess_db = weather.loss_db - weather.loss_db.min(axis=0)
    power = 10 ** (-excess_db / 10)

    def mean(values: FloatArray) -> FloatArray:
        return np.asarray(np.trapezoid(power * values, axis=0) / np.trapezoid(power, axis=0))

    slope_ps = _PS_PER_DB_GHZ * np.gradient(excess_db, step_ghz, axis=0, edge_order=2)
    offset_ps = weather.delay_ps - mean(weather.delay_ps)
    return np.asarray(np.sqrt(mean(offset_ps**2 + slope_ps**2)))


def impulse_response(
    frequency_ghz: FloatArray, loss_db: FloatArray, phase_deg: FloatArray
) -> tuple[FloatArray, FloatArray]:
    """Delays in ps, and the gain in dB at each: the inverse FFT of H under a Hann window.

    The frequencies are flat and even. A channel with a flat loss peaks at minus that loss.
    """
    window, least_db = np.hanning(frequency_ghz.size), loss_db.min()
    spectrum = window * transfer_function(loss_db - least_db, phase_deg)
    size = 2 ** int(np.ceil(np.log2(_SAMPLES_PER_RESOLUTION * frequency_ghz.size)))
    field = np.fft.ifft(spectrum, size) * size / window.sum()
    step_ghz = np.ptp(frequency_ghz) / (frequency_ghz.size - 1)
    gain_db = 20 * np.log10(np.maximum(np.abs(field), 1e-300)) - least_db
    return 1000 * np.fft.fftshift(np.fft.fftfreq(size, step_ghz)), np.fft.fftshift(gain_db)
