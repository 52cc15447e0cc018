"""The contact problem, condensed onto its own forces: a dense compliance, and the bodies' rigid motions."""

from __future__ import annotations

import numpy as np
from scipy.linalg import cho_solve, cholesky, lapack, solve_triangular

from .._solution import ConvergenceError
from .contact import Contact, ContactProblem, Margins, undetermined
from .threads import dense

_TOLERANCE = 1e-11


class Complementarity(ContactProblem):
    """Solves the problem again and again, keeping the last set's factor."""

    def __init__(self, compliance: np.ndarray, modes: np.ndarray) -> None:
        self._compliance, self.modes = compliance, modes
        if not len(compliance):
            return
        self._scale = float(compliance.diagonal().max())
        if not self._scale > 0:
            raise undetermined()
        # The modes' columns have unit mean square, so this adds to C as much as a point's own compliance.
        self._spring = float(np.median(compliance.diagonal())) or self._scale
        self._key = b""

    def gaps(self, free: np.ndarray, forces: np.ndarray, shifts: np.ndarray) -> np.ndarray:
        return free + self._compliance @ forces + self.modes @ shifts

    def imbalance(self, drive: np.ndarray, forces: np.ndarray, shifts: np.ndarray) -> np.ndarray:
        return self.modes.T @ forces + drive

    def step(
        self, contact: Contact, misfit: np.ndarray, imbalance: np.ndarray | None = None, share: float = 0.0
    ) -> tuple[np.ndarray, np.ndarray]:
        closed, softness = contact.closed, contact.softness
        key = closed.tobytes() + softness.tobytes()
        if key != self._key:
            self._factorize(np.flatnonzero(closed), softness[closed])
            self._key = key
        modes = self._closed_modes
        imbalance = np.zeros(modes.shape[1]) if imbalance is None else imbalance
        forces = self._substitute(-misfit[closed] - self._spring * (modes @ imbalance))
        shifts = self._mode_compliance @ (modes.T @ forces + imbalance)
        change = np.zeros(len(closed))
        change[closed] = forces - self._mode_forces @ shifts
        return change, shifts

    def _margins(
        self,
        free: np.ndarray,
        drive: np.ndarray,
        forces: np.ndarray,
        shifts: np.ndarray,
        gaps: np.ndarray,
        closed: np.ndarray,
    ) -> Margins:
        moved = self.modes @ shifts
        length = np.abs(np.concatenate([gaps - free - moved, free[closed], moved, [1e-12]])).max()
        force = max(np.abs(forces).sum(), np.abs(drive).sum(), 1e-3 * length / self._scale)
        return Margins(_TOLERANCE * force / len(free), _TOLERANCE * length, _TOLERANCE * force)

    def _excess(self, contact: Contact, least: Margins) -> float:
        assert contact.misfit is not None and contact.imbalance is not None
        shares = np.append(contact.misfit / least.gap, contact.imbalance / least.residual)
        return float(np.abs(shares).max())

    def _descend(
        self, free: np.ndarray, drive: np.ndarray, shifts: np.ndarray, fixed: np.ndarray, give: np.ndarray
    ) -> tuple[np.ndarray, np.ndarray]:
        """The forces and shifts by non-negative least squares, in an augmented Lagrangian for the modes."""
        from scipy.optimize import nnls

        rows, forces = np.flatnonzero(fixed == 0), fixed.copy()
        modes, gaps = self.modes[rows], (free + self._compliance @ fixed)[rows]
        drive = self.imbalance(drive, fixed, shifts)
        matrix = self._compliance[rows][:, rows] + self._spring * modes @ modes.T
        root = cholesky(matrix + np.diag(give[rows] + 1e-11 * self._scale))
        for stiffness in self._spring * np.array([1e2, 1e4, 1e6, 1e8, 1e8]):
            side = solve_triangular(root, gaps + modes @ (shifts + self._spring * drive), trans="T")
            system = np.vstack([root, np.sqrt(stiffness) * modes.T])
            forces[rows] = nnls(system, -np.append(side, np.sqrt(stiffness) * drive), maxiter=30 * len(rows))[
                0
            ]
            imbalance = modes.T @ forces[rows] + drive
            shifts = shifts + (self._spring + stiffness) * imbalance
            if np.abs(imbalance).sum() <= 1e-6 * np.abs(drive).sum():
                break
        return forces, shifts

    def _factorize(self, rows: np.ndarray, softness: np.ndarray) -> None:
        # The two small terms only steady the step, where the closed rows are dependent or hold no mode.
        # Each step starts from the true residual, so they leave no trace in the answer.
        modes = self._closed_modes = self.modes[rows]
        matrix = self._compliance[np.ix_(rows, rows)]
        matrix += (self._spring * modes) @ modes.T
        matrix.flat[:: len(rows) + 1] += softness + 1e-11 * self._scale
        with dense():
            self._factor, failed = (
                lapack.dpotrf(matrix.T, overwrite_a=True, clean=False) if len(rows) else (matrix, 0)
            )
        if failed:
            raise ConvergenceError("the contact's compliance is not positive definite to working precision")
        self._mode_forces = self._substitute(modes)
        self._mode_compliance = np.linalg.inv(
            modes.T @ self._mode_forces + 1e-9 / self._spring * np.eye(modes.shape[1])
        )

    def _substitute(self, side: np.ndarray) -> np.ndarray:
        return cho_solve((self._factor, False), side, check_finite=False) if side.size else side
