"""One material or gas of the library: its values, where they hold, and how sure they are."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from ..._numerics.table import Table

ROOM = 293.15  # K; the library's coefficients of expansion are secants from here


@dataclass(frozen=True)
class Piece:
    """A property from one source, over one span of temperature. `rows` are (kelvin, value)."""

    rows: tuple[tuple[float, float], ...]
    span: tuple[float, float]
    source: str
    scatter: float

    @classmethod
    def parsed(cls, data: dict[str, Any]) -> Piece:
        """The piece that a table of the data files describes."""
        kelvin = data.get("kelvin") or data["span"]
        values = data["value"] if "kelvin" in data else [data["value"]] * 2
        low, high = data.get("span", (kelvin[0], kelvin[-1]))
        return cls(
            tuple(zip(kelvin, values, strict=True)), (low, high), data["source"], data.get("scatter", 0.0)
        )


@dataclass(frozen=True)
class Entry:
    """A material or a gas. `source` sums up where its values come from; each of `pieces` names its own."""

    aliases: tuple[str, ...]
    source: str
    pieces: dict[str, tuple[Piece, ...]]

    @classmethod
    def parsed(cls, data: dict[str, Any]) -> Entry:
        """The entry that a table of the data files describes."""
        pieces = {
            key: tuple(map(Piece.parsed, given if isinstance(given, list) else [given]))
            for key, given in data.items()
            if key not in ("aliases", "source")
        }
        return cls(tuple(data["aliases"]), data["source"], pieces)

    @cached_property
    def _values(self) -> dict[str, float | Table]:
        rows = {key: [row for piece in pieces for row in piece.rows] for key, pieces in self.pieces.items()}
        return {key: Table(r) if len({y for _, y in r}) > 1 else r[0][1] for key, r in rows.items()}

    @property
    def values(self) -> dict[str, Any]:
        """Every property of the entry: a number, or a Table over temperature."""
        return dict(self._values)

    @property
    def typical(self) -> dict[str, Any]:
        """The properties that, at room temperature, stand for a class that varies widely."""
        return {key: value for key, value in self._values.items() if self.scatter(key)}

    @property
    def sourced(self) -> dict[str, Any]:
        """The other properties."""
        return {key: value for key, value in self._values.items() if not self.scatter(key)}

    def span(self, key: str) -> tuple[float, float]:
        """The coldest and the hottest temperature, in K, at which a property's data holds."""
        pieces = self.pieces[key]
        return float(pieces[0].span[0]), float(pieces[-1].span[1])

    def scatter(self, key: str, temperature: float = ROOM) -> float:
        """The standard deviation of ln(value) among real specimens if the value is typical, or else 0."""
        ends, scatters = zip(*((end, p.scatter) for p in self.pieces[key] for end in p.span), strict=True)
        return float(np.interp(temperature, ends, scatters)) if any(scatters) else 0.0


def secant_about(expansion: float | Table, stress_free: float) -> float | Table:
    """A library coefficient of expansion as the secant from `stress_free`, in K, instead of from 20 °C.

    The strain between any two temperatures stays the same. A part that starts at 4 K hardly expands at first,
    though its secant from room temperature is two thirds of the warm one.
    """
    if not isinstance(expansion, Table) or abs(stress_free - ROOM) < 1e-9:
        return expansion
    # The new secant curves between the old rows, most of all near its own start.
    away, knots = np.geomspace(1, 1500, 60), np.array(expansion.x)
    kelvin = np.unique([*knots, *np.clip([*stress_free - away, *stress_free + away], knots[0], knots[-1])])
    kelvin = kelvin[np.abs(kelvin - stress_free) > 0.25]
    strain = np.asarray(expansion(kelvin)) * (kelvin - ROOM) - float(expansion(stress_free)) * (
        stress_free - ROOM
    )
    return Table(np.column_stack([kelvin, strain / (kelvin - stress_free)]))
