"""The unilateral contact problem, and the search for its closed rows, which every engine shares.

    gaps = free + C forces + E shifts        imbalance = drive + Eᵀ forces − K shifts = 0
    forces ≥ 0        gaps + overlap(forces) ≥ 0        and at each row one of the two is zero

Once the bodies are condensed, C is their compliance, the shifts are their rigid motions, and K is zero.
Otherwise the shifts are all their displacements, K is their stiffness, and C is diagonal. The overlap is that
of the asperities, and is zero for a hard contact. This is a convex problem with one answer, found by
semismooth Newton on the set of closed rows. That can go round in a circle when few rows carry a free body,
and then starts again from the answer of a slower, sure method.
"""

from __future__ import annotations

from abc import ABC, abstractmethod
from dataclasses import dataclass, replace
from typing import Protocol

import numpy as np

from contactbc import InputError

from .._solution import ConvergenceError

_ITERATIONS = 300
_RESCUES = 3
_GRAIN = 1e-18  # m; an overlap is a difference of separations of some µm, and has their round-off
_PATIENCE = 3  # exchanges of the whole set without progress, before opening and closing take turns


class Asperities(Protocol):
    """A cushion between the faces, row by row."""

    def overlap(self, forces: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """How far the faces overlap under forces, and its derivative."""

    def forces(self, overlap: np.ndarray) -> np.ndarray:
        """The inverse; zero at the rows that have no cushion."""


@dataclass(frozen=True, eq=False)
class Contact:
    """closed: the rows that carry force. apart: those with an open gap. softness: the overlap's slope.

    misfit, imbalance: what is left of the closed rows' gaps and of the loads, where that is not round-off.
    """

    forces: np.ndarray
    shifts: np.ndarray
    gaps: np.ndarray
    closed: np.ndarray
    apart: np.ndarray
    softness: np.ndarray
    misfit: np.ndarray | None = None
    imbalance: np.ndarray | None = None


@dataclass(frozen=True)
class Margins:
    """What counts as none: of a row's force, of its gap, and in the engine's own measure of the residual."""

    force: np.ndarray | float
    gap: np.ndarray | float
    residual: float


class ContactProblem(ABC):
    """An engine supplies the algebra. modes: how each motion that only the contact holds opens the rows."""

    modes: np.ndarray
    is_exact = True  # whether a step is solved to round-off

    def solve(
        self,
        free: np.ndarray,
        drive: np.ndarray,
        start: Contact | None = None,
        asperities: Asperities | None = None,
        given: np.ndarray | None = None,
        give: np.ndarray | None = None,
    ) -> Contact:
        """The answer for the unloaded gaps `free`. Rows where `given` is positive carry that force.

        `give` is a further compliance of each row.
        """
        count = len(free)
        if not count and self.is_exact:
            return Contact(free, drive, free, free > 0, free > 0, free)
        if start is None and asperities is not None:
            start = self.solve(free, drive, given=given, give=give)
        fixed = np.zeros(count) if given is None else given
        movable = fixed == 0
        if start is None:
            nearest = max(free[movable].min(), 0) if movable.any() else 0
            forces, shifts, closed = fixed.copy(), np.zeros(len(drive)), free <= nearest + 1e-9
        else:
            forces, shifts, closed = start.forces.copy(), start.shifts.copy(), start.closed.copy()
        closed &= movable
        overlap = slope = np.zeros(count)
        give = overlap if give is None else give
        # Displacements carry their gaps with them, whereas condensed gaps mean nothing before a step.
        stepped = start is not None and not self.is_exact
        fewest, patience, rescues, wrong = count + 1, _PATIENCE, _RESCUES, count
        seen: set[bytes] = set()
        for _ in range(_ITERATIONS):
            gaps = self.gaps(free, forces, shifts)
            least = self._margins(free, drive, forces, shifts, gaps, closed)
            if asperities is not None:
                least = replace(least, gap=np.maximum(least.gap, _GRAIN))
            if stepped:
                opening = closed & (forces < -least.force)
                closing = ~closed & movable & (gaps < -least.gap)
                wrong = int(np.count_nonzero(opening | closing))
                if 0 < wrong < fewest:
                    fewest, patience = wrong, _PATIENCE
                elif wrong:
                    patience -= 1
                if patience < 0 and opening.any():
                    closing[:] = False
                closed = (closed | closing) & ~opening
                if opening.any():
                    forces[opening] = 0.0
                    gaps = self.gaps(free, forces, shifts)
                if wrong and patience < 0 and closed.tobytes() in seen and rescues:
                    # The cushion enters by its secant, so that it stays soft where forces vanish.
                    secant = np.divide(overlap, forces, out=np.zeros(count), where=forces > 0)
                    forces, shifts = self._descend(free, drive, shifts, fixed, give + secant)
                    closed, rescues, seen = (forces > 0) & movable, rescues - 1, set()
                    fewest, patience, stepped = count + 1, _PATIENCE, False
                    continue
                if wrong and patience < 0:
                    seen.add(closed.tobytes())
            if asperities is not None:
                overlap, slope = asperities.overlap(forces)
            gaps = gaps + give * forces
            left = (gaps + overlap) * closed, self.imbalance(drive, forces, shifts)
            trial = Contact(forces, shifts, gaps, closed, ~closed, slope + give, *left)
            excess = self._excess(trial, least)
            # The rows that have just switched are in the residual, and an iteration may leave a few.
            if stepped and excess <= 1 and not (wrong and self.is_exact):
                forces = np.where(forces > (least.force if self.is_exact else 0.0), forces, 0.0)
                kept = (None, None) if self.is_exact else left
                return Contact(forces, shifts, gaps, closed, ~closed, trial.softness, *kept)

            # A step need be no more exact than the set is certain.
            doubt = wrong / max(int(closed.sum()), 1) if patience > 0 else 0.0
            change, shift = self.step(trial, *left, max(min(doubt, 0.1), 0.3 / max(excess, 3.0), 1e-4))
            forces, shifts, stepped = forces + change, shifts + shift, True
            if asperities is not None:
                # The overlap is concave in the force, so a falling force follows the curve, not its tangent.
                falls = closed & (slope * change < -_GRAIN)
                along = asperities.forces(np.where(falls, overlap + slope * change, 0.0))
                forces = np.where(falls & (along > 0), along, forces)
        raise self._failure(self._net(self.imbalance(drive, fixed, 0 * shifts)))

    @abstractmethod
    def gaps(self, free: np.ndarray, forces: np.ndarray, shifts: np.ndarray) -> np.ndarray:
        """The gaps under any forces and shifts."""

    @abstractmethod
    def imbalance(self, drive: np.ndarray, forces: np.ndarray, shifts: np.ndarray) -> np.ndarray:
        """The net load on each shift."""

    @abstractmethod
    def step(
        self, contact: Contact, misfit: np.ndarray, imbalance: np.ndarray | None = None, share: float = 1e-4
    ) -> tuple[np.ndarray, np.ndarray]:
        """The changes of force and shift that cancel an excess of gap and an imbalance, or all but a share.

        The same rows stay closed.
        """

    @abstractmethod
    def _margins(
        self,
        free: np.ndarray,
        drive: np.ndarray,
        forces: np.ndarray,
        shifts: np.ndarray,
        gaps: np.ndarray,
        closed: np.ndarray,
    ) -> Margins: ...

    @abstractmethod
    def _excess(self, contact: Contact, least: Margins) -> float:
        """The residual, over that which counts as none."""

    @abstractmethod
    def _descend(
        self, free: np.ndarray, drive: np.ndarray, shifts: np.ndarray, fixed: np.ndarray, give: np.ndarray
    ) -> tuple[np.ndarray, np.ndarray]:
        """The forces and shifts by the slow, sure method."""

    def _net(self, imbalance: np.ndarray) -> np.ndarray:
        """An imbalance's share in each of the modes."""
        return imbalance

    def _failure(self, net: np.ndarray) -> Exception:
        from scipy.optimize import nnls

        if net.any() and nnls(self.modes.T, -net)[1] > 1e-6 * np.linalg.norm(net):
            return InputError(
                "the loads pull a body off the contact, or tip it over the contact's edge, and nothing "
                "else holds it. A pressure or force acts inward; check its sign and its face, or add a "
                "displacement"
            )
        return ConvergenceError(f"the set of closed points was still changing after {_ITERATIONS} iterations")


def undetermined() -> InputError:
    """The error for a contact that no force can open."""
    return InputError("both contact faces are held by displacements, so the pressure is undetermined")
