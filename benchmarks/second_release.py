"""Runs beside 0.2.0, which judged no assumptions, and took every channel at its centre."""

import json
import os
import statistics
import subprocess
import sys
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import rainfade
from tools.invented_hops import invented_hops

from .measure import ROOT, Row, release

_COMMIT = "94e5d3f"
_RADIOS = {"tx_power_dbm": 10, "tx_gain_dbi": 45, "rx_gain_dbi": 45}
_LENGTHS = {"length_km": {"from": 0.2, "to": 5, "points": 1000}}
_RATES = {"rate_mm_h": {"from": 1, "to": 100, "points": 10}}
# Prints the CPU time of a warm run, and of one with its answer, and what the run assumed.
_TIMING = """
import json, statistics, sys, time, rainfade
scenario, runs, answers = json.loads(sys.argv[1]), [], []
while len(runs) < 2 or sum(answers[1:]) < 1.5:
    start = time.process_time()
    result = rainfade.run(scenario)
    runs.append(time.process_time() - start)
    str(result)
    answers.append(time.process_time() - start)
costs = [name for name in result.table if name.endswith("_cost_db")]
print(statistics.median(runs[1:]), statistics.median(answers[1:]), len(costs))
"""


def _timed(tree: Path, scenario: dict[str, Any]) -> list[float]:
    command = [sys.executable, "-P", "-c", _TIMING, json.dumps(scenario)]
    environment = os.environ | {"PYTHONPATH": str(tree)}
    done = subprocess.run(command, env=environment, capture_output=True, text=True, check=True)
    return list(map(float, done.stdout.split()))


def _in_turn(old: Path, scenario: dict[str, Any], count: int = 3) -> list[float]:
    turns = [[*_timed(old, scenario), *_timed(ROOT, scenario)] for _ in range(count)]
    return list(map(statistics.median, zip(*turns, strict=True)))


def scenarios(folder: Path) -> dict[str, dict[str, Any]]:
    invented_hops(10_000, span_deg=30).to_csv(sheet := folder / "hops.csv", index=False)
    hops = {"kind": "availability", "cases": str(sheet), "link": {"sensitivity_dbm": -70}}
    budgets = {
        "kind": "link",
        "frequency_ghz": {"from": 20, "to": 300, "points": 10},
        "rain": _RATES,
        "link": _RADIOS | _LENGTHS | {"sensitivity_dbm": -60},
    }
    return {
        "10,000 hops on the maps": hops,
        "10,000 hops with a rain zone": hops | {"climate": {"rain_zone": "E"}},
        "100,000 link budgets": budgets,
    }


def verdict_cost() -> Iterator[Row]:
    with release(_COMMIT) as old:
        for work, scenario in scenarios(old).items():
            peer_s, peer_answer_s, _, ours_s, answer_s, assumed = _in_turn(old, scenario)
            remark = (
                f"CPU time; {assumed:g} assumptions take it to {ours_s / peer_s:.2g} times, "
                f"or {answer_s / peer_answer_s:.2g} with the printed answer"
            )
            yield Row(f"{work}, with the verdict", "rainfade 0.2.0", peer_s, ours_s, remark)


def channel_width() -> Iterator[Row]:
    """Everything is stated, so that no assumption is judged."""
    link = _RADIOS | _LENGTHS | {"noise_figure_db": 8, "required_snr_db": 10, "wet_antenna": "none"}
    with release(_COMMIT) as old:
        for mhz in (3.5, 28, 56, 250):
            scenario = {
                "kind": "link",
                "frequency_ghz": [6, 8, 11, 13, 15, 18, 23, 26, 32, 38],
                "gas": {"relative_humidity_pct": 60},
                "rain": _RATES | {"dsd": "marshall-palmer"},
                "link": link | {"bandwidth_mhz": mhz},
            }
            peer_s, _, _, ours_s, _, _ = _in_turn(old, scenario, 9)
            wide_pct = 100 * (rainfade.run(scenario).table.ripple_db > 0).mean()
            work = f"100,000 link budgets at 6-38 GHz, from the SNR in {mhz:g} MHz"
            remark = f"CPU time; {wide_pct:.2g} % of the rows are wide"
            yield Row(work, "rainfade 0.2.0", peer_s, ours_s, remark)
