"""Every row of ITU-R Study Group 3's validation examples, at the tolerance that each allows."""

import numpy as np
from numpy.testing import assert_allclose

from propagation.itu import p453, p618, p676, p837, p838, p839, p840


def close(found, expected, rtol=1e-10):
    assert_allclose(found, expected, rtol=rtol, atol=1e-15)


def test_p838(official):
    t = official("p838_3_specific_attenuation")
    close(p838.coefficients(t.f_GHz, t.tilt_deg, t.elevation_deg), [t.out_k, t.out_alpha])
    close(p838.rain_db_km(t.f_GHz, t.R_mm_h, t.tilt_deg, t.elevation_deg), t.out_gamma_dB_km)
    t = official("p838_3_table5_rounded")
    close(p838.coefficients(t.f_GHz, "horizontal"), [t.out_kH, t.out_alphaH], 1e-3)
    close(p838.coefficients(t.f_GHz, "vertical"), [t.out_kV, t.out_alphaV], 1e-3)


def test_p839(official):
    t = official("p839_4_rain_height")
    close(p839.rain_height_km(t.h0_km), t.out_hR_km)


def test_p840(official):
    t = official("p840_9_cloud")
    close(p840.column_db(t.f_GHz, t.L_kg_m2, t.elevation_deg), t.out_A_dB)
    t = official("p840_9_cloud_lognormal")
    column = p840.lognormal_column_kg_m2(t.p_percent, t.mL_ln_kg_m2, t.sL, t.PL_percent)
    close(p840.column_db(t.f_GHz, column, t.elevation_deg), t.out_A_dB)
    t = official("p840_8_cloud")
    close(p840.reduced_column_db(t.f_GHz, t.Lred_kg_m2, t.elevation_deg), t.out_A_dB, 1e-6)


def test_p453_and_p676_in_humid_air(official):
    t = official("p453_p676_humid_surface")
    celsius = t.T_K - 273.15
    vapour = p453.vapour_density_g_m3(t.RH_percent, celsius, t.P_total_hPa)
    close(vapour, t.out_rho_g_m3)
    gas = p676.specific_attenuation(t.f_GHz, t.P_total_hPa, celsius, vapour)
    close(gas, [t.out_gamma_o_dB_km, t.out_gamma_w_dB_km])


def test_p676_specific_attenuation(official):
    t = official("p676_13_specific_attenuation")
    total_hpa = t.p_dry_hPa + p453.vapour_pressure_hpa(t.rho_g_m3, t.T_K - 273.15)
    gas = p676.specific_attenuation(t.f_GHz, total_hpa, t.T_K - 273.15, t.rho_g_m3)
    close(gas, [t.out_gamma_o_dB_km, t.out_gamma_w_dB_km])


def test_p676_and_p835_shell_by_shell(official):
    t, ray = official("p676_13_p835_layers_28GHz_30deg"), p676.trace_ray(30)
    close(ray.height_km, t.out_h_mid_km, 1e-7)
    close(ray.air.pressure_hpa, t.out_P_total_hPa, 1e-7)
    close(ray.air.temperature_c + 273.15, t.out_T_K, 1e-7)
    close(ray.air.vapour_g_m3, t.out_rho_g_m3, 1e-7)
    close(ray.path_km, t.out_path_km, 1e-7)
    close(p676.specific_attenuation(28, *ray.air), [t.out_gamma_o_dB_km, t.out_gamma_w_dB_km], 1e-7)


def test_p676_slant_paths(official):
    t = official("p676_13_slant_path").fillna({"h_upper_km": 100})
    close(
        p676.slant_path_db(t.f_GHz, t.elevation_deg, t.h_lower_km, t.h_upper_km), t.out_A_dB, 1e-7
    )
    for row in t.itertuples():
        ray = p676.trace_ray(row.elevation_deg, row.h_lower_km, row.h_upper_km)
        assert ray.path_km.size == row.out_layers
        close(ray.bending_rad, row.out_bending_rad, 1e-7)


def test_p837(official):
    t = official("p837_7_rain_rate")
    months = t.filter(regex="^MT_"), t.filter(regex="^t_")
    close(p837.rain_probability_pct(*months), t.out_P0_percent, 2e-5)
    close(p837.rain_rate_mm_h(*months, t.p_percent), t.out_R_mm_h, 2e-5)


def rain_fades(t):
    gamma = p838.rain_db_km(t.f_GHz, t.R001_mm_h, t.tilt_deg, t.elevation_deg)
    a001 = p618.reference_fade_db(t.f_GHz, t.elevation_deg, gamma, t.hR_km - t.hs_km, t.lat_deg)
    return a001, p618.rain_db(a001, t.elevation_deg, t.lat_deg, t.p_percent)


def scintillation(t):
    antenna = (t.D_m, t.p_percent, t.efficiency)
    return p618.scintillation_db(t.f_GHz, t.elevation_deg, t.Nwet_N_units, *antenna)


def test_p618_rain(official):
    t = official("p618_14_rain")
    close(rain_fades(t), [t.out_A001_dB, t.out_A_dB])
    t = official("p618_14_rain_probability")
    ground = t.Ls_km * np.cos(np.radians(t.elevation_deg))
    close(p618.fade_probability_pct(t.P0_percent, ground), t.out_P_percent, 1e-8)


def test_p618_scintillation(official):
    t = official("p618_14_scintillation")
    close(scintillation(t), t.out_A_dB)


def test_p618_total(official):
    t = official("p618_14_total")
    total = p618.total_db(t.A_gas_dB, t.A_cloud_dB, rain_fades(t)[1], scintillation(t))
    close(total, t.out_A_total_dB, 1e-5)
    t = official("p618_14_total_ccdf")
    close(p618.total_db(t.A_gas_dB, t.A_cloud_dB, t.A_rain_dB, t.A_scint_dB), t.out_A_total_dB)


def test_p618_xpd(official, recwarn):
    t = official("p618_14_xpd")
    close(p618.xpd_db(t.f_GHz, t.elevation_deg, t.tilt_deg, t.A_rain_dB, t.p_percent), t.out_XPD_dB)
    assert "60 degrees" in str(recwarn.pop().message)  # Some official rows are steeper.
