# As run by rainfade 0.1.0, with the defaults filled in.
format_version: 1
kind: attenuation
name: distributions
description: How much the drop-size distribution matters, at 25 mm/h
frequency_ghz: [10, 28, 60, 140, 300, 1000]
temperature_c: 20
permittivity: malyshenko
scattering: mie
scattering_details: false
polarization: horizontal
elevation_deg: 0
rain:
  rate_mm_h: 25
  dsd: [marshall-palmer, laws-parsons, joss-drizzle, joss-thunderstorm]
  match_rate: true
  max_diameter_mm: 8
  canting_std_deg: 0
  canting_mean_deg: 0
  axis_ratio: thurai2007
gas: none
