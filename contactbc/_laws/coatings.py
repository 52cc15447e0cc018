"""Coated bodies, as bare ones with the conductivity and the hardness that a contact spot feels."""

from __future__ import annotations

import math
from collections.abc import Callable
from functools import cache, cached_property

import numpy as np

from .._numerics.graph import Values
from .._things.material import Material
from .._things.pair import Pair
from .mikic import elastic_hardness, elastic_spot_radius
from .plastic import spot_radius

_DEPTH = math.sqrt(math.pi / 24.5)  # of a Vickers dent with a spot's area, over the spot's radius
_NOMINAL_SHARE = 1e-3  # sizes the spots where no pressure is given
_LEAST_SHARE, _HALVINGS = 1e-12, 10
_WAVENUMBERS = np.geomspace(1e-6, 1e5, 23)  # times the spot's radius


class Coated(Pair):
    """A pair with layers on either body. What it reports depends on the pressure, through the spots' size."""

    pressure: Values = None
    elastic = False  # whether the static law's spots are

    def under(self, pressure: Values) -> Pair:
        return self if pressure is self.pressure else self.at(*self.temperatures, pressure=pressure)

    def _layers(
        self, side: int, read: Callable[[Material, str], Values]
    ) -> tuple[list[tuple[float, Values]], Values]:
        """Each layer's thickness and value, from the inside out, and the body's value."""
        body, name = self.bodies[side], self.names[side]
        layers = [
            (c.thickness, read(c.material, f"{name}.coating.{i}"))
            for i, c in enumerate(body.coating)
            if c.thickness
        ]
        return layers[::-1], read(body.material, name)

    def _felt(self, side: int, combine: Callable[..., Values], *keys: str) -> Values:
        def read(material: Material, name: str) -> Values:
            return combine(*(self.property_of(material, name, key, side) for key in keys))

        return through_layers(*self._layers(side, read), self._radius)

    def own_resistance(self, side: int) -> Values:
        layers, _ = self._layers(
            side, lambda material, name: self.property_of(material, name, "conductivity", side)
        )
        return sum(thickness / conductivity for thickness, conductivity in layers)

    @cached_property
    def _radius(self) -> Values:
        if self.pressure is None:
            return spot_radius(self, _NOMINAL_SHARE)
        if self.elastic:
            carried = elastic_hardness(self.under(None).modulus, self.mean_slope)
            return elastic_spot_radius(self, self.pressure / carried)
        return spot_radius(self, self.relative_pressure(self.pressure))

    def each(self, key: str) -> tuple[Values, Values]:
        if key == "conductivity":
            return self._felt(0, lambda k: k, key), self._felt(1, lambda k: k, key)
        return (self._emissivity(0), self._emissivity(1)) if key == "emissivity" else super().each(key)

    def _emissivity(self, side: int) -> Values:
        """A metal hides what is under it within some 20 nm, and an oxide within some 2 µm."""

        def read(material: Material, name: str) -> Values:
            return tuple(
                self.property_of(material, name, key, side) for key in ("emissivity", "conductivity")
            )

        layers, (seen, _) = self._layers(side, read)
        for thickness, (own, conductivity) in layers:
            seen = own + (seen - own) * np.where(
                conductivity >= 5, math.exp(-thickness / 2e-8), math.exp(-thickness / 2e-6)
            )
        return seen

    @cached_property
    def _heat_capacities(self) -> list[Values]:
        keys = "conductivity", "density", "specific_heat"
        felt = (self._felt(side, lambda k, rho, c: np.sqrt(k * rho * c), *keys) for side in (0, 1))
        return [effusivity * effusivity / k for effusivity, k in zip(felt, self.conductivities, strict=True)]

    @cached_property
    def modulus(self) -> Values:
        """E*. A layer is felt in stiffness as it is in conduction, by Barber's analogy."""
        keys = "youngs_modulus", "poisson_ratio"
        return 1 / sum(1 / self._felt(side, lambda e, nu: e / (1 - nu * nu), *keys) for side in (0, 1))

    def pressure_at(self, relative_pressure: Values) -> Values:
        share = np.maximum(relative_pressure, 1e-30)
        return relative_pressure * np.minimum(self._hardness_at(0, share), self._hardness_at(1, share))

    def _hardness_at(self, side: int, share: Values) -> Values:
        def read(material: Material, name: str) -> Values:
            hardness, exponent = self.indentation(material, name, side)
            return hardness if exponent is None else hardness * share ** (exponent - 1)

        layers, hardness = self._layers(side, read)
        for thickness, layer in layers:
            hardness = coated_hardness(hardness, layer, thickness / (_DEPTH * spot_radius(self, share)))
        return hardness

    def relative_pressure(self, pressure: Values) -> Values:
        """The hardness depends on the spots' size, so P is bracketed on its logarithm, then interpolated."""
        low: Values = _LEAST_SHARE
        ratio = 1 / _LEAST_SHARE
        for _ in range(_HALVINGS):
            ratio = math.sqrt(ratio)
            low = low * np.where(self.pressure_at(low * ratio) <= pressure, ratio, 1.0)
        below, above = self.pressure_at(low), self.pressure_at(low * ratio)
        return low * np.exp(math.log(ratio) * np.log((pressure + 1e-100) / below) / np.log(above / below))


def coated_hardness(base: Values, layer: Values, depths: Values) -> Values:
    """The hardness of a layer on its base, when it is `depths` times as thick as the dent is deep.

    A soft layer follows Antonetti and Yovanovich (1985), who fitted silver on nickel. A hard one carries its
    share of the dent's area, after Jönsson and Hogmark (1984).
    """
    thin, thick = base + (1.81 * layer - base) * depths, layer * np.maximum(1.81 - 0.208 * (depths - 1), 1.0)
    soft = np.minimum(base, np.where(depths >= 1, thick, thin))
    return np.where(layer >= base, layer + (base - layer) * np.maximum(1 - 0.14 * depths, 0.0) ** 2, soft)


def through_layers(layers: list[tuple[float, Values]], base: Values, radius: Values) -> Values:
    """The conductivity of a plain body with the same constriction at a spot. Inner layers come first.

    1/k = (4/π) ∫ Z(ξ) sin ξ J₁(ξ)/ξ² dξ, where each layer turns the Z beneath it, at first 1/k_base, into
    (Z + T/k_layer)/(1 + k_layer Z T), with T = tanh(ξ t/a).
    """
    if not layers:
        return base
    total = 0.0
    for wavenumber, weight in zip(_WAVENUMBERS, _weights(), strict=True):
        impedance = 1 / base
        for thickness, conductivity in layers:
            damping = np.tanh(wavenumber * thickness / radius)
            impedance = (impedance + damping / conductivity) / (1 + conductivity * impedance * damping)
        total = total + weight * impedance
    return 1 / total


@cache
def _weights() -> np.ndarray:
    """A quadrature that fits the integral for each Z = exp(−sξ), of which any stack's Z is a sum."""
    s = np.geomspace(1e-4, 2e5, 400)
    z = s - 1j
    root = np.sqrt(z * z + 1)
    exact = -2 / np.pi * (z / (root + z) + np.log(z + root)).imag
    scale = np.minimum(exact, 1 - exact)  # thin layers depend on what is missing from 1
    first, *others = np.exp(-np.outer(_WAVENUMBERS, s)) / scale
    rest = np.linalg.lstsq((others - first).T, exact / scale - first, rcond=None)[0]
    return np.r_[1 - rest.sum(), rest]
