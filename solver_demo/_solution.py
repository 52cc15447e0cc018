"""What a solve gives, in SI and kelvin. Bodies and interfaces are in the order of the case file."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import Any

import numpy as np

from ._restart import Saved


@dataclass(frozen=True, eq=False)
class Grid:
    """Nodes and cells of a meshio type, in VTK's order.

    Mixed cells have a type such as "hexahedron+wedge", and the shorter rows repeat their last node.
    """

    points: np.ndarray
    cell_type: str
    cells: np.ndarray

    @property
    def blocks(self) -> list[tuple[str, np.ndarray]]:
        """The cells of each type."""
        from ._mesh.cell_types import blocks

        return blocks(self.cell_type, self.cells)


@dataclass(frozen=True, eq=False)
class Frame:
    """The fields at one converged time, for each body and each interface.

    profiles: values at an interface's nodes: pressure, gap, speed, t1, t2, conductance, solid, gas,
        radiation, partition, q1, q2, area (the node's share) and, where the surfaces slide under Liu–Barber,
        flash_temperature (the mean rise above the bulk). A perfect bond has no conductances.
    profile: the first interface's.
    stress: (nodes, 6), as xx, yy, zz, xy, yz, xz. In an axisymmetric case zz is the hoop stress.
    displacement, stress, von_mises: None when the pressure is given.
    """

    time: float
    temperature: tuple[np.ndarray, ...]
    displacement: tuple[np.ndarray, ...] | None
    profile: dict[str, np.ndarray]
    profiles: tuple[dict[str, np.ndarray], ...] = ()
    stress: tuple[np.ndarray, ...] | None = None
    von_mises: tuple[np.ndarray, ...] | None = None


@dataclass(eq=False)
class Solution:
    """The converged states of a solve. It grows step by step, so it is whole whenever a run stops.

    bodies: the grids that the frames' fields lie on.
    skins: each body's boundary facets, as line, triangle or quad cells on the same points.
    interfaces: the grids of the profiles, of line, triangle or quad cells. `interface` is the first.
    history: a row of totals for each converged step; a steady case has one.
    frames: the fields at a selection of steps, with the hottest and the last among them.
    residuals: for each Newton iteration, the size of the correction that it called for, in kelvin.
    summary: the totals of summary.json. `converged` is true only once the whole solve has ended.
    last: what another run can start from.
    """

    bodies: tuple[Grid, ...]
    skins: tuple[Grid, ...]
    interface: Grid
    history: list[dict[str, float]] = field(default_factory=list)
    frames: list[Frame] = field(default_factory=list)
    residuals: list[float] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    summary: dict[str, Any] = field(default_factory=lambda: {"converged": False})
    interfaces: tuple[Grid, ...] = ()
    body_names: tuple[str, ...] = ("body1", "body2")
    interface_names: tuple[str, ...] = ("contact",)
    last: Saved | None = None


class ConvergenceError(RuntimeError):
    """A solve did not converge. The message says when and where; commands exit with status 3.

    solution: the steps that had converged.
    """

    solution: Solution | None = None
