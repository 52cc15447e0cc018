"""A foil, shim or pad between the faces: its two contacts, and its bulk."""

from __future__ import annotations

import math
from dataclasses import replace

from .._numerics.graph import Values
from .._numerics.table import Table, value_at
from .._things.body import Body, Insert
from .._things.pair import Pair
from .._things.surface import Surface
from .mikic import elastic_hardness


def as_body(insert: Insert, facing: Body) -> Body:
    """The sheet as one side of its contact with a body.

    An elastomer has no hardness. Its spots carry Mikic's elastic pressure, E m/(√2 (1 − ν²)), in its place.
    """
    material, surface = insert.material.completed, insert.surface
    if surface.completed.rms_roughness is None:
        surface = Surface(rms_roughness=0.0)
    slope = math.hypot(surface.completed.mean_slope or 0, facing.surface.completed.mean_slope or 0)
    modulus, ratio = material.youngs_modulus, material.poisson_ratio
    if (
        (material.microhardness, material.vickers_c1) == (None, None)
        and slope
        and modulus
        and ratio is not None
    ):
        kelvin = modulus.x if isinstance(modulus, Table) else (300.0,)
        rows = [
            (t, elastic_hardness(value_at(modulus, t) / (1 - value_at(ratio, t) ** 2), slope)) for t in kelvin
        ]
        material = replace(material, microhardness=Table(rows) if len(rows) > 1 else float(rows[0][1]))
    return Body(material, surface)


def compliance(insert: Insert, temperature: Values) -> Values:
    """t/E in m/Pa; 0 for a sheet without a modulus."""
    modulus = insert.material.youngs_modulus
    return 0.0 if modulus is None else insert.thickness / value_at(modulus, temperature)


def resistance(insert: Insert, first: Pair, pressure: Values) -> Values:
    """t/(k (1 + p/E)) in m² K/W, since the load thins the sheet. `first` is its contact with body 1."""
    if insert.resistance is not None:
        return value_at(insert.resistance, pressure)
    conductivity = first.property_of(insert.material, "insert", "conductivity", 1)
    if insert.material.youngs_modulus is None:
        return insert.thickness / conductivity
    return insert.thickness / (
        conductivity * (1 + pressure / first.property_of(insert.material, "insert", "youngs_modulus", 1))
    )
