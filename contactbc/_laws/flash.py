"""How hot the contact spots get as they rub, above the bulk.

Elastic summits follow Liu and Barber, Tribology Letters (2014). A fast meeting with the greatest overlap d₀
peaks at the first of these, and a slow one at the second, which is Hertz's pressure in steady conduction:

    0.935 μ √V E* (R₁ + R₂)^(3/4) d₀^(3/4)/((C₁ + C₂) √(R₁R₂))        μ V E* d₀/(2 (K₁ + K₂))

Summits that yield carry only their hardness, and follow Tian and Kennedy (1994) at any speed.
"""

from __future__ import annotations

import math
from functools import cache

import numpy as np
from scipy.special import beta

from .._numerics.curve import Curve
from .._numerics.errors import InputError
from .._numerics.graph import Values
from .._things.pair import Pair
from .mikic import elastic_hardness, elastic_spot_radius
from .plastic import spot_radius
from .sliding import pressure_unit
from .summit_integrals import log_integral, separation_at

_PEAK = 2.1883  # the greatest value of Liu and Barber's Eq. 16
_LOWEST, _STEP = -100.0, 1 / 16  # of the levels at which the means are tabulated


def mean_rise(pair: Pair, pressure: Values, speed: Values) -> Values:
    """In K for μ = 1: the lower of the elastic and the plastic rise, as far as the pair has their data."""
    pair, rises, faults = pair.under(pressure), [], []
    for regime in (_elastic, _plastic):
        try:
            rises.append(regime(pair, pressure, speed))
        except InputError as error:
            faults.append(str(error))
    if not rises:
        raise InputError("\n".join(dict.fromkeys(faults)))
    return np.minimum(rises[0], rises[-1])


def share_above(pair: Pair, pressure: Values, multiple: Values) -> Values:
    """The share of meetings whose rise passes a multiple of the mean, as in fast elastic meetings."""
    level = np.log(pressure / pressure_unit(pair.under(pressure)))
    separation = separation_at(level, 2.5)
    overlap = (multiple * _mean_power(0.75, level)) ** (4 / 3)
    beyond = np.minimum(separation + overlap, 100.0)  # by there the share is zero to the last digit
    return np.exp(log_integral(beyond, 0.5) - log_integral(separation, 0.5))  # Eq. 37


def _plastic(pair: Pair, pressure: Values, speed: Values) -> Values:
    share = pair.relative_pressure(pressure)
    return _circle(pair, pressure / share, spot_radius(pair, share), speed)


def _elastic(pair: Pair, pressure: Values, speed: Values) -> Values:
    if 0 in pair.each("rms_roughness"):  # no summits meet: Mikic's spots ride on the smooth face
        carried = elastic_hardness(pair.modulus, pair.mean_slope)
        return _circle(pair, carried, elastic_spot_radius(pair, pressure / carried), speed)
    level, overlap = np.log(pressure / pressure_unit(pair)), math.sqrt(2) * pair.summit_deviation
    r1, r2 = pair.each("summit_radius")
    summits = 2**1.25 * _PEAK / math.pi**1.5 * ((r1 + r2) * overlap) ** 0.75 / math.sqrt(r1 * r2)
    fast = summits * _mean_power(0.75, level) * np.sqrt(speed) / sum(pair.effusivities)  # Eq. 39
    slow = overlap * _mean_power(1.0, level) * speed / (2 * sum(pair.conductivities))
    return pair.modulus * fast * slow / np.hypot(fast, slow)


def _circle(pair: Pair, carried: Values, radius: Values, speed: Values) -> Values:
    """2 q a/(√π Σ Kᵢ √(1.273 + Vᵢ a/(2κᵢ))). A spot stays with the rougher face, and moves over the other."""
    speeds = [speed * (1 - (own / pair.rms_roughness) ** 2) for own in pair.each("rms_roughness")]
    bodies = zip(pair.conductivities, pair.diffusivities, speeds, strict=True)
    cooling = sum(k * np.sqrt(1.273 + v * radius / (2 * kappa)) for k, kappa, v in bodies)
    return 2 * carried * speed * radius / (math.sqrt(math.pi) * cooling)


def _mean_power(power: float, level: Values) -> Values:
    """The mean of (d₀/√2 σ)^power over all meetings, where log I(ĥ₀, 5/2) is `level`."""
    off_centre = beta(0.5, power + 1) / 2  # the mean over the ways that two summits can pass
    return off_centre * np.exp(_log_ratio(power)(level))


@cache
def _log_ratio(power: float) -> Curve:
    values = log_integral(_separations(), power + 0.5) - log_integral(_separations(), 0.5)
    return Curve(_LOWEST, _STEP, values, np.gradient(values, _STEP))


@cache
def _separations() -> np.ndarray:
    return separation_at(np.arange(_LOWEST, 32.0, _STEP), 2.5)
