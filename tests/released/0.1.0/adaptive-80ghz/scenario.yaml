# As run by rainfade 0.1.0, with the defaults filled in.
format_version: 1
kind: availability
name: adaptive-80ghz
description: An 80 GHz hop with adaptive modulation, through a year
frequency_ghz: 80
temperature_c: 20
permittivity: malyshenko
scattering: mie
polarization: vertical
elevation_deg: 0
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
  length_km: 2
  tx_power_dbm: 15
  tx_diameter_m: 0.6
  rx_diameter_m: 0.6
  antenna_efficiency: 0.6
  losses_db: 2
  bandwidth_mhz: 2000
  noise_figure_db: 8
  modulations:
  - name: QPSK
    required_snr_db: 9
    bit_rate_mbps: 2800
  - name: 16-QAM
    required_snr_db: 16
    bit_rate_mbps: 5600
  - name: 64-QAM
    required_snr_db: 23
    bit_rate_mbps: 8400
  - name: 128-QAM
    required_snr_db: 27
    bit_rate_mbps: 9800
climate:
  r001_mm_h: 42
exceedance_pct: [1, 0.1, 0.01, 0.001]
period: year
target_availability_pct: 99.99
