"""What Newton's method asks of an engine: the contact at given temperatures, and how it follows them."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from .contact import Asperities, Contact, ContactProblem
from .stage import Stage
from .structure import Structure

_SMALL = 6e6  # rows times nodes, up to which the gaps' response to heat could be a dense matrix

Reply = Callable[[np.ndarray], tuple[np.ndarray, np.ndarray]]
"""From a small change of the temperatures to the changes of the rows' forces and gaps."""


@dataclass(frozen=True)
class Heat:
    """The linearised heat balance, in kelvin: apply(temperatures, forces, gaps) = side, all three changes."""

    apply: Callable[[np.ndarray, np.ndarray, np.ndarray], np.ndarray]
    side: np.ndarray
    spread: float
    is_watched: bool


@dataclass(frozen=True)
class Change:
    """A Newton step, and the Krylov products that it took. It moves the contact too, unless that is exact.

    is_indefinite: whether the products hinted at a disturbance that grows, if the heat `is_watched`.
    """

    temperature: np.ndarray
    products: int
    forces: np.ndarray | None = None
    shifts: np.ndarray | None = None
    is_indefinite: bool = False


class Response(ABC):
    """The contact forces, gaps and displacements that follow from a temperature field.

    is_small: whether replies are cheap enough to test a steady state's stability.
    """

    problem: ContactProblem

    def __init__(self, structure: Structure) -> None:
        self.structure, self.areas, self.swells = structure, structure.areas, structure.swells
        self.is_small = len(structure.compliance) * sum(len(s.nodes) for s in structure.solids) < _SMALL

    def solve(self, temperature: np.ndarray, stage: Stage, start: Contact | None) -> Contact:
        """The contact under the loads of a stage. `start` is a nearby answer."""
        free, drive, cushion = self.pose(temperature, stage)
        start = start or self.structure.tight or self._first(free, drive)
        return self.problem.solve(free, drive, start, cushion, give=self.structure.give(stage))

    def pose(self, temperature: np.ndarray, stage: Stage) -> tuple[np.ndarray, np.ndarray, Asperities | None]:
        """The contact problem's unloaded gaps, drive and cushion."""
        structure = self.structure
        gaps, drive = self._load(structure.scales(stage), structure.strain(temperature)[0])
        return gaps + structure.offsets(stage, temperature), drive, structure.cushion(temperature)

    def displacements(
        self, temperature: np.ndarray, stage: Stage, contact: Contact
    ) -> tuple[np.ndarray, ...]:
        """Each body's displacements, (nodes, dimension)."""
        structure = self.structure
        moved = self._moved(structure.scales(stage), temperature, contact)
        return structure.by_body(structure.rigid.without_loose(moved))

    @abstractmethod
    def respond(self, contact: Contact, temperature: np.ndarray) -> Reply:
        """How the contact follows the temperatures, while the same rows stay closed."""

    @abstractmethod
    def couple(self, contact: Contact, temperature: np.ndarray, heat: Heat, share: float) -> Change:
        """The step that cancels all but a share of the heat's residual, and of the contact's own."""

    @abstractmethod
    def _load(self, scales: np.ndarray, strain: np.ndarray | None) -> tuple[np.ndarray, np.ndarray]:
        """The gaps and the drive of load cases and thermal strains. Without strains, only supports act."""

    @abstractmethod
    def _moved(self, scales: np.ndarray, temperature: np.ndarray, contact: Contact) -> np.ndarray:
        """The displacements of all the unknowns."""

    def _first(self, free: np.ndarray, drive: np.ndarray, given: np.ndarray | None = None) -> Contact | None:
        """A rough answer to start from, if the engine gains by one."""
        return None

    def _tighten(self) -> None:
        def solve(
            scales: np.ndarray, offsets: np.ndarray, cushion: Asperities | None, given: np.ndarray
        ) -> Contact:
            gaps, drive = self._load(scales, None)
            free = offsets + gaps
            return self.problem.solve(free, drive, self._first(free, drive, given), cushion, given)

        self.structure.tighten(solve)
