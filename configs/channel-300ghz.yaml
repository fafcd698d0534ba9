# yaml-language-server: $schema=rainfade.schema.json
kind: channel
description: The widest IEEE 802.15.3d channel, in clear air and in rain, for a link simulator
# rainfade run channel-300ghz.yaml --save-as touchstone writes H(f), a file for each case.
frequency_ghz: 287.28          # The centre.
temperature_c: 20
link:
  length_km: 0.5
  bandwidth_mhz: 69120         # 252.72 to 321.84 GHz.
cases:
  - {name: Clear air at 45 % RH, rain.rate_mm_h: 0, gas.relative_humidity_pct: 45}
  - {name: Rain of 25 mm/h at 95 % RH, rain.rate_mm_h: 25, gas.relative_humidity_pct: 95}
