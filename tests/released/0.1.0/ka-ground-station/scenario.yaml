# As run by rainfade 0.1.0, with the defaults filled in.
format_version: 1
kind: availability
name: ka-ground-station
description: A Ka-band downlink from a geostationary satellite to London
frequency_ghz: 20
temperature_c: 15
permittivity: malyshenko
scattering: mie
polarization: circular
elevation_deg: 31
rain:
  dsd: itu-p838
  match_rate: false
  max_diameter_mm: 8
  canting_std_deg: 0
  canting_mean_deg: 0
  axis_ratio: thurai2007
gas:
  pressure_hpa: 1013.25
  vapour_g_m3: 7.5
link:
  altitude_km: 35786
  station_height_km: 0.03
  direction: downlink
  tx_power_dbm: 47
  tx_gain_dbi: 44
  rx_diameter_m: 1.2
  antenna_efficiency: 0.6
  losses_db: 1.5
  bandwidth_mhz: 100
  noise_figure_db: 1.8
  required_snr_db: 6
climate:
  r001_mm_h: 26.5
  latitude_deg: 51.5
  rain_height_km: 2.45
  nwet: 50.4
  cloud_kg_m2: 0.4
exceedance_pct: [5, 1, 0.1, 0.01, 0.001]
period: year
target_availability_pct: 99.99
