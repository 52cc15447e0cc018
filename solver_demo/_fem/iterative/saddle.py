"""The contact problem with the displacements kept: sparse, and solved by iteration.

On the closed rows, of compliance s, a step solves

    K du − Bᵀ dλ = f        B du + s dλ = g

The preconditioner is an augmented Lagrangian. Each closed row gets a spring R about as stiff as the cells
beside it, so one multigrid cycle on K + BᵀRB treats the bodies as joined, and holds those that float. What
is left for the forces is local: their Schur complement's inverse is R + (1 − Rs)(s + B K⁻¹ Bᵀ)⁻¹, in which
K's diagonal can stand for K. The springs change the iteration, and never the answer.

After the contact's own rows come some that are always closed: the bonds' ties, and one for each rigid motion
that nothing holds. Their forces follow the displacements among the shifts. Last come the catches, which stop
a body for the length of a step while no closed row holds it.
"""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np
from scipy import linalg, sparse
from scipy.sparse.linalg import splu

from ..._solution import ConvergenceError
from ..bond import PENALTY
from ..contact import Contact, ContactProblem, Margins, undetermined
from ..krylov import PRODUCTS
from ..matrices import diagonal_blocks
from ..structure import Structure
from .field import Field

if TYPE_CHECKING:
    from ..engine import Engine

_SPRING = 1.0  # a row's spring, over the stiffness that K's diagonal gives it
_LOCAL = 4.0  # a row's compliance in the finest modes, over that which K's diagonal gives it
_ROOTS = 0.505 + 0.495 * np.cos(np.pi * (np.arange(8) + 0.5) / 8)  # Chebyshev's, from 0.01 to 1


class Saddle(ContactProblem):
    """rows: B, all three kinds, on every unknown. size: this rank's displacements.

    A residual or a change is one vector here: this rank's displacements, then its part of the rows. Each
    entry is scaled so that its square is an energy.
    """

    is_exact = False

    def __init__(
        self,
        structure: Structure,
        matrix: sparse.csr_matrix,
        field: Field,
        engine: Engine,
    ) -> None:
        """`matrix` is this rank's rows of K, with only the diagonal left at prescribed unknowns."""
        self._engine, self._ranks, self._field = engine, engine.ranks, field
        self.modes, self.size = structure.rigid.gaps, matrix.shape[0]
        rigid, solids = structure.rigid, structure.solids
        self._motions = rigid.modes[field.own] @ rigid.held

        ties = diagonal_blocks([solid.ties for solid in solids])
        starts = [0, *structure.splits]
        pins = np.concatenate([solid.pins + start for solid, start in zip(solids, starts, strict=True)])
        amounts = np.linalg.pinv(np.hstack([rigid.loose, rigid.held])) if len(pins) else np.zeros((0, 0))
        picks = sparse.csr_matrix(
            (np.ones(len(pins)), (np.arange(len(pins)), pins)), (len(pins), ties.shape[1])
        )
        stops = sparse.csr_matrix(amounts @ np.linalg.inv(rigid.modes[pins])) @ picks
        self.rows = sparse.vstack([sparse.hstack(structure.rows), ties, stops], format="csr")
        count = len(structure.compliance)
        self.ties = slice(count, count + ties.shape[0])
        self.always = slice(count, self.ties.stop + rigid.loose.shape[1])
        self._compliance = np.concatenate(
            [structure.compliance, np.full(ties.shape[0], 1 / PENALTY), np.zeros(len(pins))]
        )
        self._part = self._ranks.part(len(self._compliance))

        diagonal = field.whole(
            np.asarray(matrix[np.arange(self.size), np.arange(len(field.free))[field.own]]).ravel()
        )
        self._roots = np.sqrt(diagonal[field.own])
        free_rows = (self.rows @ sparse.diags(field.free * 1.0)).tocsr()
        self._rows = free_rows[:, field.own]
        self._columns = self._rows.T.tocsr()
        self._local = (free_rows @ sparse.diags(1 / diagonal) @ free_rows.T).tocsr()
        own = self._local.diagonal()
        if count and not (own + self._compliance)[:count].any():
            raise undetermined()
        self._smooth = np.asarray(abs(self._local).sum(axis=1)).ravel()
        self._smooth[own == 0] = np.median(own[own > 0]) if own.any() else 1.0
        self._stiffest = _SPRING / self._smooth
        self._stiffest[structure.bolts] = 0.0  # a bolt couples two whole faces, and is softer than they are
        self._lengths = np.sqrt(self._smooth + self._compliance)
        # Ties of quadratic or half-covered facets are too nearly dependent for a few sweeps.
        tied = _LOCAL * self._local[self.ties, self.ties] + sparse.diags(self._compliance[self.ties])
        self._tied = splu(tied.tocsc(), "MMD_AT_PLUS_A", 0.0) if ties.nnz else None
        self.algebra = engine.algebra(matrix, field, free_rows, self._stiffest)
        self._key: bytes | None = None
        self._stalls, self._least = 0, 0.0

    def gaps(self, free: np.ndarray, forces: np.ndarray, shifts: np.ndarray) -> np.ndarray:
        count = len(free)
        return free + self._opened(shifts[: self.size])[:count] + self._compliance[:count] * forces

    def imbalance(self, drive: np.ndarray, forces: np.ndarray, shifts: np.ndarray) -> np.ndarray:
        moved, tying = np.split(shifts, [self.size])
        net = self._columns @ self._padded(forces, tying) - self.algebra.multiply(moved)
        stretch = self._opened(moved)[self.always] + self._compliance[self.always] * tying
        return drive + np.append(net, -stretch)

    def step(
        self, contact: Contact, misfit: np.ndarray, imbalance: np.ndarray | None = None, share: float = 1e-4
    ) -> tuple[np.ndarray, np.ndarray]:
        assert imbalance is not None
        self.close(contact)
        fall = self._fall(contact, imbalance)
        if fall is not None:
            return 0 * misfit, np.append(self._motions @ fall, np.zeros(len(imbalance) - self.size))
        side = self.residual(misfit, imbalance)
        change, products = self._ranks.gmres(
            lambda v: self.apply(v)[0], side, share, PRODUCTS, self.precondition
        )
        if products >= PRODUCTS:
            left, none = side - self.apply(change)[0], np.zeros(0)
            self._stalls = self._stalls + 1 if self._norm(left, none) > 0.7 * self._norm(side, none) else 0
            if self._stalls > 2:
                raise ConvergenceError(
                    "the multigrid iteration for the displacements has stalled. Look for cells that share "
                    "only a node or an edge, or for very slender ones; or try --engine condensed"
                )
        return self.changes(change)

    def close(self, contact: Contact) -> None:
        """Prepare `residual`, `apply` and `precondition` for a contact's closed rows."""
        key = contact.closed.tobytes() + contact.softness.tobytes()
        if key == self._key:
            return
        self._key = key
        self._status = f"{np.count_nonzero(contact.closed):,} of {len(contact.closed):,} points closed"
        closed = self._closed = self._padded(contact.closed, 1.0) > 0
        softness = self._softness = self._compliance + self._padded(contact.softness, 0.0)
        # The rigid motions that the closed rows leave free are caught.
        modes = self.modes[contact.closed] / np.sqrt(
            1 + (softness / self._smooth)[: len(self.modes)][contact.closed, None]
        )
        sizes, ways = np.linalg.eigh(modes.T @ modes)
        self._unheld = ways[:, sizes < 1e-9]
        if self._unheld.size:
            chosen = linalg.qr(self._unheld.T, mode="r", pivoting=True)[1][: self._unheld.shape[1]]
            closed[self.always.stop + chosen] = True
        self._springs = closed * self._stiffest / (1 + self._stiffest * softness)
        self._weights = closed / np.sqrt(self._smooth + softness)
        self.algebra.stiffen(self._springs)

    def residual(self, misfit: np.ndarray, imbalance: np.ndarray) -> np.ndarray:
        """The side of the system that cancels an excess of gap and an imbalance."""
        net, stretch = np.split(imbalance, [self.size])
        return np.append(net / self._roots, (self._weights * self._padded(-misfit, stretch))[self._part])

    def apply(self, change: np.ndarray) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        """The system's product, with the changes of the contact's own forces and gaps."""
        moved, forces = self._split(change)
        opened, count = self._opened(moved), self.always.start
        net = self.algebra.multiply(moved) - self._columns @ forces
        product = np.append(
            net / self._roots, (self._weights * (opened + self._softness * forces))[self._part]
        )
        return product, forces[:count], (opened + self._compliance * forces)[:count]

    def precondition(self, side: np.ndarray) -> np.ndarray:
        """Nearly the change that has a product."""
        self._engine.cycles += 1
        self._engine.report(f"{self._status}, cycle {self._engine.cycles}")
        net, gaps = self._split(side)
        gaps *= np.sqrt(self._smooth + self._softness) * self._closed
        moved = self.algebra.cycle(net * self._roots + self._columns @ (self._springs * gaps))
        gaps -= self._opened(moved)
        forces = self._springs * gaps
        forces += (1 - self._springs * self._softness) * self._resist(gaps)
        return np.append(moved, forces[self._part])

    def changes(self, change: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """The changes of force and of shift in a solution of the system."""
        moved, forces = self._split(change)
        return forces[: self.always.start], np.append(moved, forces[self.always])

    def scale(self, drive: np.ndarray, forces: np.ndarray, floor: float = 1e-4) -> float:
        """The size that a residual is relative to: that of the contact's forces, or a share of the loads."""
        pressed = (forces * self._lengths[: len(forces)])[self._stiffest[: len(forces)] > 0]
        loads = self._norm(drive[: self.size] / self._roots, drive[self.size :] / self._lengths[self.always])
        return max(float(np.linalg.norm(pressed)), floor * loads, 1e-100)

    def _margins(
        self,
        free: np.ndarray,
        drive: np.ndarray,
        forces: np.ndarray,
        shifts: np.ndarray,
        gaps: np.ndarray,
        closed: np.ndarray,
    ) -> Margins:
        lengths = self._lengths[: len(free)]
        round_off = 2e-15 * self._norm(shifts[: self.size] * self._roots, free[closed] / lengths[closed])
        tolerance = self._engine.tolerance
        least = tolerance * self.scale(drive, forces, max(1e-4, 1e-11 / tolerance)) + round_off
        least = max(least, 1e-18 / lengths.max(initial=1e-9))
        each = least / np.sqrt(max(len(free), 1))
        self._least = least
        return Margins(each / lengths, each * lengths, least)

    def _excess(self, contact: Contact, least: Margins) -> float:
        assert contact.misfit is not None and contact.imbalance is not None
        net, stretch = np.split(contact.imbalance, [self.size])
        lengths = np.sqrt(self._lengths**2 + self._padded(contact.softness, 0.0))
        return self._norm(net / self._roots, self._padded(contact.misfit, stretch) / lengths) / least.residual

    def _descend(
        self, free: np.ndarray, drive: np.ndarray, shifts: np.ndarray, fixed: np.ndarray, give: np.ndarray
    ) -> tuple[np.ndarray, np.ndarray]:
        """The forces and shifts along an interior-point path, on which no row ever switches."""
        rows, compliance = fixed == 0, self._smooth[: len(free)]
        gaps = self.gaps(free, fixed, shifts)
        slack = np.full(len(free), max(np.abs(gaps[rows]).max(), 1e-12))
        forces, share = np.where(rows, 1e-2 * slack / compliance, fixed), 0.0
        first = np.mean((forces * slack * compliance)[rows])
        for _ in range(80):
            level = np.mean((forces * slack * compliance)[rows])
            if level < 1e-16 * first:
                break
            target = level * (0.1 if share > 0.9 else 0.3 if share > 0.5 else 0.8) / (forces * compliance)
            misfit = (self.gaps(free, forces, shifts) + give * forces - target) * rows
            contact = Contact(forces, shifts, slack, rows, rows, give + slack / forces)
            pressing, moving = self.step(contact, misfit, self.imbalance(drive, forces, shifts), 1e-5)
            loosening = (target - slack - slack / forces * pressing) * rows
            share = min(1.0, 0.9 / max(1e-9, (-pressing / forces).max(), (-loosening / slack).max()))
            forces, shifts, slack = (
                forces + share * pressing,
                shifts + share * moving,
                slack + share * loosening,
            )
        return np.where(~rows | (forces * compliance > slack), forces, 0.0), shifts

    def _fall(self, contact: Contact, imbalance: np.ndarray) -> np.ndarray | None:
        """If a load drives a motion that no closed row holds, the motion until some rows are pressed shut."""
        if not self._unheld.size:
            return None
        net = self._net(imbalance)
        way = self._unheld @ (self._unheld.T @ net)
        usual = float(np.median(self._lengths[: len(self.modes)]))
        if np.linalg.norm(way) * usual <= 0.1 * self._least:
            return None
        rates = self.modes @ way
        nearing = ~contact.closed & (contact.forces == 0) & (rates < -1e-6 * np.abs(rates).max())
        if not nearing.any():
            raise self._failure(way)
        margin = 2 * self._least * self._lengths[: len(rates)]
        times = (np.maximum(contact.gaps, 0.0) + margin)[nearing] / -rates[nearing]
        return way * (times.min() + 10 * usual**2)

    def _resist(self, gaps: np.ndarray) -> np.ndarray:
        """Nearly the forces that open the closed rows by some gaps, if K were its diagonal."""
        stiffness, forces = self._closed / (_LOCAL * self._smooth + self._softness), np.zeros(len(gaps))
        if self._tied:
            stiffness[self.ties], forces[self.ties] = 0.0, self._tied.solve(gaps[self.ties])
        for root in _ROOTS:
            forces += stiffness / root * (gaps - _LOCAL * (self._local @ forces) - self._softness * forces)
        return forces

    def _net(self, imbalance: np.ndarray) -> np.ndarray:
        return self._ranks.total(imbalance[: self.size] @ self._motions)

    def _opened(self, moved: np.ndarray) -> np.ndarray:
        return self._ranks.total(self._rows @ moved)

    def _padded(self, own: np.ndarray, always: np.ndarray | float) -> np.ndarray:
        """Values at all rows, from those at the contact's own and at those that are always closed."""
        values = np.zeros(len(self._compliance))
        values[: len(own)], values[self.always] = own, always
        return values

    def _split(self, vector: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        return vector[: self.size], self._ranks.join(vector[self.size :], self._part, len(self._compliance))

    def _norm(self, own: np.ndarray, shared: np.ndarray) -> float:
        return float(np.sqrt(self._ranks.sum(own @ own) + shared @ shared))
