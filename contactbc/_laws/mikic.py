"""Mikic's elastic law, and his index of whether asperities yield."""

from __future__ import annotations

import math
from dataclasses import dataclass
from typing import ClassVar

from .._numerics.graph import Values
from .._things.pair import Pair
from .plastic import conductance_unit, spot_radius


@dataclass(frozen=True)
class MikicElastic:
    """Static conductance of Gaussian surfaces whose asperities stay elastic.

    h σ/(k m) = 1.55 A^0.94, where A = √2 p/(E* m) is the real share of the area.

    Range: A ≤ 0.1. Source: Mikic (1974), as quoted by Blahey, Tevaarwerk and Yovanovich.
    """

    name: ClassVar[str] = "mikic-elastic"
    elastic: ClassVar[bool] = True

    def conductance(self, pair: Pair, pressure: Values) -> Values:
        """h in W/(m² K) at a pressure in Pa."""
        share = pressure / elastic_hardness(pair.modulus, pair.mean_slope)
        return 1.55 * conductance_unit(pair) * share**0.94

    def max_pressure(self, pair: Pair) -> Values:
        """The top of the range, in Pa."""
        return 0.1 * elastic_hardness(pair.modulus, pair.mean_slope)


def elastic_hardness(modulus: Values, slope: Values) -> Values:
    """The pressure in Pa that elastic spots carry: E* m/√2."""
    return modulus * (slope / math.sqrt(2))


def elastic_spot_radius(pair: Pair, share: Values) -> Values:
    """Elastic spots', in m, from A. At one separation, they have half the area of plastic spots."""
    return spot_radius(pair, 2 * share) / math.sqrt(2)


def plasticity_index(pair: Pair, pressure: Values) -> Values:
    """Mikic's H/(E* m): asperities are plastic up to 0.33, and elastic from 3."""
    return pressure / pair.relative_pressure(pressure) / (pair.modulus * pair.mean_slope)
