"""Where simulated rough surfaces show Liu and Barber's law to fail, and by how much."""

from __future__ import annotations

from typing import Any

import numpy as np

from .._numerics.graph import Values
from .._things.pair import Pair
from .bridge import bridge
from .mikic import MikicElastic, elastic_hardness
from .settled import Settled, peclet_numbers

ADVICE = (
    "on simulated rough surfaces that slide like these, Liu and Barber's conductance or partition is off by "
    "more than a quarter, since summits stay warm and spots stay with the rougher face: try "
    'contact.sliding = "settled"'
)
_WARM, _ROUGHER, _SMOOTHER = 0.0084, 0.39, 0.03  # fitted to the simulations; see docs/theory/sliding.md


def doubt(pair: Pair, pressure: Values, speed: Values) -> Values:
    """Above 1 where h, or a body's share of the friction heat, is off by more than a quarter.

    It is the larger of the bodies' (V σ/(m κᵢ)) (0.0084 √A + cᵢ d³). The first term is for warm summits, with
    A = √2 p/(E* m). The second is for unequal faces: d = |σ₁² − σ₂²|/σ², and cᵢ is 0.39 for the rougher body
    and 0.03 for the other.
    """
    first, second = pair.each("rms_roughness")
    unequal = (abs(first**2 - second**2) / pair.rms_roughness**2) ** 3
    weights = (_ROUGHER, _SMOOTHER) if first > second else (_SMOOTHER, _ROUGHER)
    warm = np.sqrt(pressure * (_WARM**2 / elastic_hardness(pair.modulus, pair.mean_slope)))
    numbers = peclet_numbers(pair, speed)
    return np.maximum(numbers[0] * (warm + weights[0] * unequal), numbers[1] * (warm + weights[1] * unequal))


def scatter(law: Any, pair: Pair, pressure: Values, speed: Values) -> Values:
    """The RMS of ln(rig/law) that sliding adds: the law's distance from `settled`, and that one's own."""
    g1, g2 = bridge(pair, MikicElastic().conductance(pair, pressure), law.conductance(pair, pressure, speed))
    distance = np.log(Settled().conductance(pair, pressure, speed) * (1 / g1 + 1 / g2))
    return np.hypot(distance, Settled().scatter(pair, pressure, speed))
