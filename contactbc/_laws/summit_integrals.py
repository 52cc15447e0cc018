"""Integrals over Gaussian summit heights: I(h, γ) = ∫₀^∞ exp(−(y + h)²) y^γ dy (Liu and Barber, Eq. 57)."""

from __future__ import annotations

from functools import cache
from typing import Any

import numpy as np
from scipy.special import gamma, hyp1f1

from .._numerics.curve import Curve

_STEP = 1 / 8
_LOG_Y = np.arange(-24, 2, _STEP)
_X = np.linspace(-6, 6, 25)


def log_integral(separation: Any, order: float) -> np.ndarray:
    """log I(h, γ) for γ ≥ 1/2, to about 1e-12 at any h. It is slow: `relation` serves large arrays.

    The closed form, a parabolic cylinder function, is used as its two Kummer terms. Those cancel above
    h = 1, where the trapezium rule in log y takes over. Below h = −6 the whole Gaussian lies within the
    integral, and the trapezium rule in y serves. (SciPy's `pbdv` overflows there.)
    """
    h = np.asarray(separation, dtype=float)
    result = np.empty(h.shape)
    middle = (h >= -6) & (h <= 1)
    deep, near, far = h[h < -6], h[middle], h[h > 1]
    result[h < -6] = np.log((_X - deep[:, None]) ** order @ np.exp(-_X * _X) / 2)
    even = gamma((order + 1) / 2) * hyp1f1(-order / 2, 0.5, -near * near)
    odd = gamma(order / 2 + 1) * hyp1f1((1 - order) / 2, 1.5, -near * near)
    result[middle] = np.log(even / 2 - near * odd)
    y = np.exp(_LOG_Y)
    weights = _STEP * np.exp((order + 1) * _LOG_Y - y * y)
    result[h > 1] = np.log(np.exp(np.outer(far, -2 * y)) @ weights) - far * far
    return result


def _log_slope(h: np.ndarray, order: float) -> np.ndarray:
    """d log I/dh, from dI(h, γ)/dh = −γ I(h, γ − 1)."""
    return -order * np.exp(log_integral(h, order - 1) - log_integral(h, order))


def separation_at(level: Any, order: float) -> np.ndarray:
    """The h at which log I(h, γ) equals `level`, for γ ≥ 3/2."""
    samples = np.sinh(np.linspace(3.3, -25, 400))
    h = np.sinh(np.interp(level, log_integral(samples, order), np.arcsinh(samples)))
    for _ in range(3):  # Newton's method, from a start that is good to three digits
        logarithm = log_integral(h, order)
        h = h + (logarithm - level) / order * np.exp(logarithm - log_integral(h, order - 1))
    return h


@cache
def relation(order: float, given: float) -> Curve:
    """log I(h, order) as a function of log I(h, given), with h eliminated. Both orders are at least 3/2."""
    start, step = -48.0, 1 / 16
    h = separation_at(np.arange(start, 32, step), given)
    return Curve(start, step, log_integral(h, order), _log_slope(h, order) / _log_slope(h, given))
