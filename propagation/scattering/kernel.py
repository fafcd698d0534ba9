"""The Mie series for a batch of spheres, compiled with numba.

The recurrences are those of Bohren and Huffman, Absorption and Scattering of Light by Small
Particles (1983), section 4.8, with Wiscombe's number of terms (Appl. Opt. 19, 1505). Spheres go
through in groups, and every inner loop runs across a group in real arithmetic, which lets the
compiler use vector instructions. A group runs as long as its largest sphere needs, so callers put
spheres of like size side by side.
"""

import math
from collections.abc import Callable

import numba
import numpy as np

from permittivity.units import FloatArray

_LANES = 32
_TERMS = 4.05
"""A sphere needs x + _TERMS x^(1/3) + 2 terms."""
_PI_HIGH, _PI_LOW = 3.140625, 9.676535897932385e-4
"""Pi in two parts, the first short enough to multiply exactly."""


def _series(
    size: FloatArray, real: FloatArray, imag: FloatArray, out: FloatArray, full: bool
) -> None:
    """Fill ``out`` with Qext and Qsca and, if ``full``, Qback, g and the forward phase term."""
    largest = 0.0
    for s in range(size.size):
        largest = max(largest, size[s])
    rows = int(largest + _TERMS * largest ** (1 / 3)) + 4
    d_re, d_im = np.empty((rows, _LANES)), np.empty((rows, _LANES))
    inv_x, sizes = np.empty(_LANES), np.empty(_LANES)
    m_re, m_im = np.empty(_LANES), np.empty(_LANES)
    w_re, w_im = np.empty(_LANES), np.empty(_LANES)  # 1 / m
    u_re, u_im = np.empty(_LANES), np.empty(_LANES)  # D_n(mx) on its way down
    psi0, psi1 = np.empty(_LANES), np.empty(_LANES)
    chi0, chi1 = np.empty(_LANES), np.empty(_LANES)
    now, last = np.empty(4 * _LANES), np.empty(4 * _LANES)  # Re a, Im a, Re b, Im b
    sums = np.empty(6 * _LANES)
    second, third, fourth, fifth, sixth = _LANES, 2 * _LANES, 3 * _LANES, 4 * _LANES, 5 * _LANES

    for first in range(0, size.size, _LANES):
        count = min(_LANES, size.size - first)
        widest, reach = 0.0, 0.0
        for j in range(_LANES):
            s = first + min(j, count - 1)
            sizes[j], m_re[j], m_im[j] = size[s], real[s], imag[s]
            widest = max(widest, size[s])
            reach = max(reach, size[s] * size[s] * (real[s] * real[s] + imag[s] * imag[s]))
        stop = int(widest + _TERMS * widest ** (1 / 3) + 2)
        for j in range(_LANES):
            scale = 1 / (m_re[j] * m_re[j] + m_im[j] * m_im[j])
            w_re[j], w_im[j] = m_re[j] * scale, -m_im[j] * scale
            u_re[j], u_im[j] = 0.0, 0.0
        for j in range(_LANES):
            # Sine and cosine by series after taking out whole half-turns, since calls to the
            # library's do not vectorise. The series also gives psi_1 without cancellation.
            x = sizes[j]
            turns = np.floor(x / math.pi + 0.5)
            r = x - turns * _PI_HIGH - turns * _PI_LOW
            odd, even = 1.0, 1.0
            for k in range(11, 1, -1):
                odd = 1 - odd * r * r * (1 / (2 * k * (2 * k + 1)))
                even = 1 - even * r * r * (1 / (2 * k * (2 * k - 1)))
            sign = 1 - 2 * (turns - 2 * np.floor(turns / 2))
            sin, cos = sign * r * (1 - odd * r * r / 6), sign * (1 - even * r * r / 2)
            inv_x[j] = inverse = 1 / x
            psi0[j], chi0[j], chi1[j] = sin, cos, cos * inverse + sin
            psi1[j] = r * r * (even / 2 - odd / 6) if turns == 0 else sin * inverse - cos

        # Downwards from so far above |mx| that the starting value is forgotten.
        reach = math.sqrt(reach)
        for n in range(max(stop + 2, int(reach + 6 * reach ** (1 / 3))) + 3, 1, -1):
            row = min(n - 1, rows - 1)
            for j in range(_LANES):
                z_re, z_im = n * inv_x[j] * w_re[j], n * inv_x[j] * w_im[j]
                t_re, t_im = u_re[j] + z_re, u_im[j] + z_im
                scale = 1 / (t_re * t_re + t_im * t_im)
                u_re[j], u_im[j] = z_re - t_re * scale, z_im + t_im * scale
                d_re[row, j], d_im[row, j] = u_re[j], u_im[j]

        for j in range(6 * _LANES):
            sums[j] = 0.0
        for j in range(4 * _LANES):
            last[j] = 0.0
        for n in range(1, stop + 1):
            weight = 2.0 * n + 1
            for j in range(_LANES):
                p0, p1, c0, c1 = psi0[j], psi1[j], chi0[j], chi1[j]
                e_re, e_im, shift = d_re[n, j], d_im[n, j], n * inv_x[j]
                # Each coefficient is U / (U - iV), U = t psi_n - psi_n-1, V = t chi_n - chi_n-1.
                t_re = e_re * w_re[j] - e_im * w_im[j] + shift
                t_im = e_re * w_im[j] + e_im * w_re[j]
                top_re, top_im = t_re * p1 - p0, t_im * p1
                low_re, low_im = top_re + t_im * c1, top_im - (t_re * c1 - c0)
                scale = 1 / (low_re * low_re + low_im * low_im)
                a_re = (top_re * low_re + top_im * low_im) * scale
                a_im = (top_im * low_re - top_re * low_im) * scale
                t_re = e_re * m_re[j] - e_im * m_im[j] + shift
                t_im = e_re * m_im[j] + e_im * m_re[j]
                top_re, top_im = t_re * p1 - p0, t_im * p1
                low_re, low_im = top_re + t_im * c1, top_im - (t_re * c1 - c0)
                scale = 1 / (low_re * low_re + low_im * low_im)
                b_re = (top_re * low_re + top_im * low_im) * scale
                b_im = (top_im * low_re - top_re * low_im) * scale
                beyond = (n - 2 - sizes[j]) * (1 / _TERMS)
                live = beyond * beyond * beyond <= sizes[j]
                now[j], now[second + j] = a_re if live else 0.0, a_im if live else 0.0
                now[third + j], now[fourth + j] = b_re if live else 0.0, b_im if live else 0.0
            for j in range(_LANES):
                step = weight * inv_x[j]
                psi0[j], psi1[j] = psi1[j], step * psi1[j] - psi0[j]
                chi0[j], chi1[j] = chi1[j], step * chi1[j] - chi0[j]
            for j in range(_LANES):
                a_re, a_im, b_re, b_im = now[j], now[second + j], now[third + j], now[fourth + j]
                sums[j] += weight * (a_re + b_re)
                sums[second + j] += weight * (a_re * a_re + a_im * a_im + b_re * b_re + b_im * b_im)
            if not full:
                continue
            signed = weight if n % 2 else -weight
            own, neighbour = weight / (n * (n + 1.0)), (n * n - 1.0) / n
            for j in range(_LANES):
                a_re, a_im, b_re, b_im = now[j], now[second + j], now[third + j], now[fourth + j]
                sums[third + j] += signed * (a_re - b_re)
                sums[fourth + j] += signed * (a_im - b_im)
                across = a_re * last[j] + a_im * last[second + j]
                across += b_re * last[third + j] + b_im * last[fourth + j]
                sums[fifth + j] += own * (a_re * b_re + a_im * b_im) + neighbour * across
                sums[sixth + j] -= weight * (a_im + b_im)
            for j in range(4 * _LANES):
                last[j] = now[j]

        for j in range(count):
            s, scale = first + j, inv_x[j] * inv_x[j]
            out[s, 0], out[s, 1] = 2 * scale * sums[j], 2 * scale * sums[second + j]
            if full:
                back_re, back_im = sums[third + j], sums[fourth + j]
                out[s, 2] = scale * (back_re * back_re + back_im * back_im)
                out[s, 3] = 2 * sums[fifth + j] / max(sums[second + j], 1e-300)
                out[s, 4] = 2 * scale * sums[sixth + j]


def _compiled(
    cache: bool,
) -> Callable[[FloatArray, FloatArray, FloatArray, FloatArray, bool], None]:
    signature = "void(f8[::1], f8[::1], f8[::1], f8[:, ::1], b1)"
    options = {"nogil": True, "error_model": "numpy", "fastmath": {"contract"}, "cache": cache}
    function: Callable[..., None] = numba.njit(signature, **options)(_series)
    return function


try:
    # numba caches beside this file or, if that is read-only, in the user's cache folder.
    series = _compiled(cache=True)
except (RuntimeError, OSError):  # neither can be written
    series = _compiled(cache=False)
