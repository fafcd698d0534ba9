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


def _series(
    size: FloatArray, real: FloatArray, imag: FloatArray, out: FloatArray, full: bool
) -> None:
    """Fill ``out`` with Qext and Qsca and, if ``full``, Qback, g and the forward phase term."""
    largest = 0.0
    for s in range(size.size):
        largest = max(largest, size[s])
    rows = int(largest + 4.05 * largest**0.33333) + 4
    d_re, d_im = np.empty((rows, _LANES)), np.empty((rows, _LANES))
    inv_x, terms = np.empty(_LANES), np.empty(_LANES)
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
        stop, reach = 0, 0.0
        for j in range(_LANES):
            s = first + min(j, count - 1)
            x, norm = size[s], real[s] * real[s] + imag[s] * imag[s]
            inv_x[j], m_re[j], m_im[j] = 1 / x, real[s], imag[s]
            w_re[j], w_im[j] = real[s] / norm, -imag[s] / norm
            u_re[j], u_im[j] = 0.0, 0.0
            terms[j] = int(x + 4.05 * math.exp(0.33333 * math.log(x)) + 2.0)
            stop, reach = max(stop, int(terms[j])), max(reach, norm * x * x)
            sin, cos, xx = math.sin(x), math.cos(x), x * x
            psi0[j], chi0[j], chi1[j] = sin, cos, cos / x + sin
            if x < 0.1:  # the closed form cancels
                psi1[j] = xx / 3 * (1 - xx / 10 * (1 - xx / 28 * (1 - xx / 54 * (1 - xx / 88))))
            else:
                psi1[j] = sin / x - cos

        # Downwards from so far above |mx| that the starting value is forgotten.
        reach = math.sqrt(reach)
        for n in range(max(stop + 2, int(reach + 6 * reach**0.33333)) + 3, 1, -1):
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
                live = n <= terms[j]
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
