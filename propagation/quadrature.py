"""Nodes and weights for integrals over drop diameter."""

import math
from collections.abc import Callable, Iterable
from functools import cache
from itertools import pairwise

import numpy as np

from permittivity.checks import warn_range
from permittivity.units import FloatArray

from .work import matrix_product

Rule = tuple[FloatArray, FloatArray]
"""Diameters in mm, rising, and their weights."""

# Edges lie where the integrands have kinks: fall speed reaches 0 at 0.1086 mm, and the shape law
# changes at 0.7 and 1.5 mm. The counts are the fewest that hold every published distribution to
# 4e-5 over 1-3000 GHz, 0.1-200 mm/h and -10 to 60 °C. Small drops need theirs for the Mie ripple
# at terahertz, and large ones for the sharp resonances of warm water at a few GHz.
_EDGES_MM = (0.0, 0.1086, 0.25, 0.7, 1.5, 4.0, 8.0)
_COUNTS = (12, 11, 14, 9, 17, 25)

_SMALL_EDGES_MM = (0.003, 0.01, 0.04)
_ADAPTIVE_COUNT = 10
_ADAPTIVE_TOLERANCE = 2e-6
_MOST_PANELS = 200


@cache
def _legendre(count: int) -> Rule:
    nodes, weights = np.polynomial.legendre.leggauss(count)
    return (nodes + 1) / 2, weights / 2


def gauss(panels: Iterable[tuple[float, float, int]]) -> Rule:
    """Composite Gauss-Legendre over panels given as (from, to, number of nodes)."""
    starts, ends, counts = zip(*panels, strict=True)
    nodes, weights = (np.concatenate(each) for each in zip(*map(_legendre, counts), strict=True))
    start, width = np.repeat([starts, np.subtract(ends, starts)], counts, axis=1)
    return start + width * nodes, width * weights


def _panels(max_diameter_mm: float) -> list[tuple[float, float, int]]:
    edges = [*_EDGES_MM, *np.arange(12.0, max_diameter_mm + 4, 4)]
    counts = [*_COUNTS, *[_COUNTS[-1]] * len(edges)]
    return [
        (a, min(b, max_diameter_mm), count)
        for (a, b), count in zip(pairwise(edges), counts, strict=False)
        if a < max_diameter_mm
    ]


def rain_rule(max_diameter_mm: float) -> Rule:
    """The fixed rule for the published rain distributions."""
    # With the large drops cut off, the panels that are left carry the whole error.
    density = 1 if max_diameter_mm >= _EDGES_MM[-2] else 2
    return gauss((a, b, density * count) for a, b, count in _panels(max_diameter_mm))


def adaptive_rule(density: Callable[[FloatArray], FloatArray], max_diameter_mm: float) -> Rule:
    """A rule for any N(D): panels are halved until its second and sixth moments settle.

    Those moments bracket extinction, from drops much larger than the wavelength to much smaller.
    """

    def moments(a: float, b: float, pieces: int) -> FloatArray:
        edges = np.linspace(a, b, pieces + 1)
        d, w = gauss((low, high, _ADAPTIVE_COUNT) for low, high in pairwise(edges))
        return density(d) @ np.stack([w * d**2, w * d**6], axis=-1)

    cuts = {edge for edge in _SMALL_EDGES_MM if edge < max_diameter_mm}
    for a, b, count in _panels(max_diameter_mm):
        cuts.update(np.linspace(a, b, 2 + count // 7).tolist())
    pending = list(pairwise(sorted(cuts)))
    allowed = _ADAPTIVE_TOLERANCE * sum(moments(a, b, 15) for a, b in pending)
    settled: list[tuple[float, float]] = []
    while pending and len(settled) + len(pending) < _MOST_PANELS:
        a, b = pending.pop(0)
        if np.all(np.abs(moments(a, b, 1) - moments(a, b, 15)) <= allowed):
            settled.append((a, b))
        else:
            pending += [(a, (a + b) / 2), ((a + b) / 2, b)]
    if pending:
        warn_range(
            "this N(D) has too many steps or spikes to integrate to 1e-4; "
            "give a histogram to binned_drops instead"
        )
    return gauss((a, b, _ADAPTIVE_COUNT) for a, b in sorted(settled + pending))


def sum_over_sizes(a: FloatArray, b: FloatArray) -> FloatArray:
    """``(a * b).sum(-1)`` with broadcasting, as a matrix product that never builds ``a * b``."""
    shape = np.broadcast_shapes(a.shape[:-1], b.shape[:-1])
    a, b = (x.reshape((1,) * (len(shape) + 1 - x.ndim) + x.shape) for x in (a, b))
    axes = range(len(shape))
    both = [i for i in axes if a.shape[i] == b.shape[i]]
    only_a = [i for i in axes if i not in both and b.shape[i] == 1]
    only_b = [i for i in axes if i not in both and a.shape[i] == 1]

    def matrices(x: FloatArray, own: list[int], other: list[int]) -> FloatArray:
        sizes = (math.prod(shape[i] for i in group) for group in (both, own))
        return x.transpose([*both, *own, *other, len(shape)]).reshape(*sizes, x.shape[-1])

    product = matrix_product(
        matrices(a, only_a, only_b), matrices(b, only_b, only_a).swapaxes(1, 2)
    )
    order = both + only_a + only_b
    return product.reshape([shape[i] for i in order]).transpose(np.argsort(order).tolist())
