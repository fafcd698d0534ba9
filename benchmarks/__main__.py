"""Print the table of docs/performance.md. Name benchmarks to run only those."""

import subprocess
import sys

from . import (
    channel,
    corners,
    explorer,
    first_release,
    gauge_climate,
    networks,
    scale,
    second_release,
    series,
    sites,
    speed,
    sweeps,
    terahertz,
)
from .measure import HEADER, ROOT

BENCHMARKS = {
    benchmark.__name__: benchmark
    for benchmark in (
        speed.mie_table,
        speed.gases,
        terahertz.hitran_spectrum,
        terahertz.hitran_slant,
        channel.channel_phase,
        sites.world_map,
        speed.spheroids,
        sweeps.spheroid_table,
        sweeps.repeated_waves,
        corners.modcods,
        corners.located_spheroids,
        corners.typed_airs,
        corners.formatted_rows,
        speed.budgets,
        networks.network,
        networks.spread,
        second_release.verdict_cost,
        second_release.channel_width,
        series.rain_series,
        explorer.explorer_update,
        first_release.small_runs,
        scale.start_up,
        scale.ten_million_rows,
        scale.parsivel_year,
        gauge_climate.gauge_climate,
    )
}

names = sys.argv[1:] or list(BENCHMARKS)
if unknown := set(names) - set(BENCHMARKS):
    sys.exit(f"unknown: {', '.join(unknown)}; choose from {', '.join(BENCHMARKS)}")
if len(names) == 1:
    for row in BENCHMARKS[names[0]]():
        print(row, flush=True)
else:
    print(HEADER, flush=True)
    for name in names:  # A process each, so that no peer's settings or memory reach the next.
        subprocess.run([sys.executable, "-m", "benchmarks", name], cwd=ROOT, check=True)
