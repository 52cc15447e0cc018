"""The condensed engine: each solid is factored once, and condensed onto the rows of the contact problem."""

from __future__ import annotations

from collections.abc import Callable

import numpy as np
from scipy import linalg, sparse

from .bond import PENALTY
from .cholesky import Cholesky
from .complementarity import Complementarity
from .contact import Contact
from .elastic import Solid
from .krylov import PRODUCTS, Spectrum, gmres
from .response import Change, Heat, Reply, Response
from .structure import Structure


class _Factored:
    """A solid's factored stiffness, with its supports at zero and its free motions pinned."""

    def __init__(self, solid: Solid, rows: sparse.csr_matrix) -> None:
        self.solid, self.rows = solid, rows
        stiffness, self.swelling = solid.matrices()
        if solid.ties.nnz:
            stiffness += PENALTY * (solid.ties.T @ solid.ties)
        self.reactions = stiffness @ solid.imposed
        held = solid.held.copy()
        held[solid.pins] = True
        self._free = ~held
        stiffness.data *= self._free[stiffness.indices] & np.repeat(self._free, np.diff(stiffness.indptr))
        try:
            self._factor = Cholesky(
                stiffness + sparse.diags(held * 1.0), solid.points, solid.cliques(), solid.dimension
            )
        except np.linalg.LinAlgError:
            raise solid.mechanism() from None
        self._own = np.flatnonzero(np.diff(rows.indptr))
        self._influence: np.ndarray | None = None

    def displace(self, forces: np.ndarray) -> np.ndarray:
        """The displacements under nodal forces, one vector or columns."""
        return self._factor.solve((forces.T * self._free).T) if forces.size else forces

    def add_compliance(self, total: np.ndarray, rows: slice | np.ndarray = slice(None)) -> None:
        """Add this solid's compliance between the rows, below the diagonal."""
        self._factor.add_inverse_form(self.rows[rows] @ sparse.diags(self._free * 1.0), total)

    def keep_influence(self) -> None:
        """Work out once how each node's thermal strain opens the rows."""
        if self.solid.swells:
            self._influence = (self.swelling.T @ self.displace(self.rows[self._own].T.toarray())).T

    def add_opening(self, strain: np.ndarray, gaps: np.ndarray) -> None:
        """Add how the thermal strains of all nodes open the rows."""
        strain = strain[self.solid.nodes]
        if self._influence is not None:
            gaps[self._own] += self._influence @ strain
        elif self.solid.swells and strain.any():
            forces = self.swelling @ strain * self._free
            gaps += self.rows @ self._factor.solve(forces, only=self.rows.indices)


class Mechanics(Response):
    """`previous` is the engine for earlier moduli; the factors of solids that do not soften are kept."""

    _solids: list[_Factored]

    def __init__(self, structure: Structure, previous: Response | None = None) -> None:
        super().__init__(structure)
        solids, rigid = structure.solids, structure.rigid
        kept: dict[Solid, _Factored] = {}
        if isinstance(previous, Mechanics):
            kept = {one.solid: one for one in previous._solids if not one.solid.softens}
            del previous._solids, previous.problem  # two sets of factors need not fit in memory
        self._solids = [
            kept.get(solid) or _Factored(solid, rows)
            for solid, rows in zip(solids, structure.rows, strict=True)
        ]
        self._condense()

        reactions = linalg.block_diag(*(solid.reactions for solid in self._solids))
        imposed = linalg.block_diag(*(solid.imposed for solid in solids))
        self._responses = self._displace(rigid.balanced - reactions) + imposed
        self._load_gaps = sparse.hstack(structure.rows) @ self._responses

        for solid in self._solids if self.is_small else ():
            if solid.solid not in kept:
                solid.keep_influence()
        self._tighten()

    def opening(self, temperature: np.ndarray) -> Callable[[np.ndarray], np.ndarray]:
        """The derivative of the unloaded gaps by the temperatures."""
        slopes, offsets = self.structure.strain(temperature)[1], self.structure.offsets_slope(temperature)
        return lambda change: self._swell(slopes * change, offsets(change))

    def respond(self, contact: Contact, temperature: np.ndarray) -> Reply:
        opening, problem = self.opening(temperature), self.problem

        def reply(change: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
            free = opening(change)
            forces, shifts = problem.step(contact, free)
            return forces, problem.gaps(free, forces, shifts)

        return reply

    def couple(self, contact: Contact, temperature: np.ndarray, heat: Heat, share: float) -> Change:
        """The contact is eliminated exactly, so the Krylov method sees the temperatures alone."""
        problem, reply, side = self.problem, self.respond(contact, temperature), heat.side
        if contact.misfit is not None:
            forces, shifts = problem.step(contact, contact.misfit, contact.imbalance)
            side = side - heat.apply(0 * side, forces, problem.gaps(0 * forces, forces, shifts))
        spectrum = Spectrum()

        def apply(change: np.ndarray) -> np.ndarray:
            return heat.apply(change, *reply(change))

        watched = (lambda change: spectrum.found(apply(spectrum.given(change)))) if heat.is_watched else apply
        step, products = gmres(watched, side, share, PRODUCTS)
        if contact.misfit is None:
            return Change(step, products, is_indefinite=spectrum.has_negative())
        misfit = contact.misfit + self.opening(temperature)(step)
        return Change(step, products, *problem.step(contact, misfit, contact.imbalance))

    def _condense(self) -> None:
        self.problem = self._problem(np.arange(len(self.structure.compliance)))

    def _problem(self, rows: np.ndarray, share: int = 1) -> Complementarity:
        """The contact problem on some rows, whose forces are each one in `share` of those on the bodies."""
        structure, count = self.structure, len(rows)
        compliance = np.zeros((count, count), order="F")
        for solid in self._solids:
            solid.add_compliance(compliance, rows)
        compliance *= share
        for column in range(count):
            compliance[column, column:] = compliance[column:, column]
        compliance[np.diag_indices(count)] += structure.compliance[rows]
        return Complementarity(compliance.T, structure.rigid.gaps[rows])

    def _load(self, scales: np.ndarray, strain: np.ndarray | None) -> tuple[np.ndarray, np.ndarray]:
        gaps, drives = self._load_gaps @ scales, self.structure.rigid.drives
        if strain is None:
            return gaps, np.zeros(len(drives))
        return self._swell(strain, gaps), drives @ scales

    def _moved(self, scales: np.ndarray, temperature: np.ndarray, contact: Contact) -> np.ndarray:
        strain, rigid = self.structure.strain(temperature)[0], self.structure.rigid
        forces = [contact.forces @ one.rows + one.swelling @ strain[one.solid.nodes] for one in self._solids]
        total = self._displace(np.concatenate(forces)) + self._responses @ scales
        return total + rigid.modes @ (rigid.held @ contact.shifts)

    def _displace(self, forces: np.ndarray) -> np.ndarray:
        parts = np.split(forces, self.structure.splits)
        return np.concatenate([solid.displace(part) for solid, part in zip(self._solids, parts, strict=True)])

    def _swell(self, strain: np.ndarray, gaps: np.ndarray) -> np.ndarray:
        for solid in self._solids:
            solid.add_opening(strain, gaps)
        return gaps
