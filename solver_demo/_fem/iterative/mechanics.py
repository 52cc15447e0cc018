"""The mechanical response without condensation, and Newton's step for all the fields at once."""

from __future__ import annotations

from collections.abc import Callable
from functools import lru_cache
from typing import TYPE_CHECKING

import numpy as np
from scipy import linalg, sparse
from scipy.sparse.linalg import lsqr

from ..body import Body
from ..bond import PENALTY
from ..contact import Contact
from ..krylov import PRODUCTS, Spectrum
from ..matrices import diagonal_blocks
from ..response import Change, Heat, Reply, Response
from ..structure import Structure
from ..threads import Strips
from .field import Field
from .saddle import Saddle

if TYPE_CHECKING:
    from ..engine import Engine


class IteratedMechanics(Response):
    """`previous` is the engine for earlier moduli, and is used up."""

    problem: Saddle

    def __init__(self, structure: Structure, engine: Engine, previous: Response | None = None) -> None:
        super().__init__(structure)
        if previous is not None:
            del previous.problem  # two need not fit in memory
        self._engine, solids = engine, structure.solids
        self._field = field = _field(structure, engine)
        self._nodes = np.concatenate([solid.nodes for solid in solids])
        blocks = [solid.matrices() for solid in solids]
        stiffness, swelling = (field.own_rows(diagonal_blocks(b)) for b in zip(*blocks, strict=True))
        self._swelling = Strips(swelling)
        del blocks

        self._imposed = linalg.block_diag(*(solid.imposed for solid in solids))
        self._free = field.free[field.own]
        self._forces = structure.rigid.balanced[field.own] - stiffness @ self._imposed
        rows = np.repeat(np.arange(len(field.free), dtype=np.int32)[field.own], np.diff(stiffness.indptr))
        stiffness.data *= field.free[stiffness.indices] & field.free[rows] | (stiffness.indices == rows)
        del rows
        self.problem = Saddle(structure, stiffness, field, engine)
        self._load_gaps = self.problem.rows @ self._imposed
        self._tighten()

    def respond(self, contact: Contact, temperature: np.ndarray) -> Reply:
        problem, heating = self.problem, self._heating(temperature)

        def reply(change: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
            free, drive = heating(change)
            problem.close(contact)
            side = problem.residual(free, drive)
            found = self._engine.ranks.gmres(
                lambda v: problem.apply(v)[0], side, 1e-4, PRODUCTS, problem.precondition
            )
            _, forces, gaps = problem.apply(found[0])
            return forces, gaps + free

        return reply

    def couple(self, contact: Contact, temperature: np.ndarray, heat: Heat, share: float) -> Change:
        """One Krylov method for displacements, forces and temperatures, with a cycle on each in a product."""
        problem, ranks, heating = self.problem, self._engine.ranks, self._heating(temperature)
        assert contact.misfit is not None and contact.imbalance is not None
        problem.close(contact)
        count, part = len(temperature), ranks.part(len(temperature))
        # An error of a tenth of the spread at every node weighs as much as one of all the contact's forces.
        drive = heating(np.full(count, heat.spread))[1]
        weight = problem.scale(drive, contact.forces) / (0.1 * heat.spread * np.sqrt(count))
        weight = weight if weight > 1e-50 else 1.0
        own = problem.residual(contact.misfit, contact.imbalance)
        split, spectrum = len(own), Spectrum(ranks.total)

        @lru_cache(1)  # each product follows a cycle with the same temperatures
        def swell(warming: bytes) -> tuple[np.ndarray, np.ndarray]:
            free, drive = heating(np.frombuffer(warming))
            return free, problem.residual(free, drive)

        def apply(change: np.ndarray) -> np.ndarray:
            warming = ranks.join(change[split:], part, count)
            free, swelling = swell(warming.tobytes())
            product, forces, gaps = problem.apply(change[:split])
            product = np.append(product - swelling, weight * heat.apply(warming, forces, gaps + free)[part])
            return spectrum.found(product) if heat.is_watched else product

        def precondition(side: np.ndarray) -> np.ndarray:
            warming = (spectrum.given(side) if heat.is_watched else side)[split:] / weight
            swelling = swell(ranks.join(warming, part, count).tobytes())[1]
            return np.append(problem.precondition(side[:split] + swelling), warming)

        side = np.append(own, weight * heat.side[part])
        change, products = ranks.gmres(apply, side, share, 2 * PRODUCTS, precondition)
        warming = ranks.join(change[split:], part, count)
        return Change(warming, products, *problem.changes(change[:split]), spectrum.has_negative())

    def _first(self, free: np.ndarray, drive: np.ndarray, given: np.ndarray | None = None) -> Contact | None:
        """The contact is hardened step by step; `hardening` says why."""
        contact = None
        with self._engine.accuracy(0.1):
            for give in self.structure.softenings():
                contact = self.problem.solve(free, drive, contact, given=given, give=give)
        return contact

    def _heating(self, temperature: np.ndarray) -> Callable[[np.ndarray], tuple[np.ndarray, np.ndarray]]:
        """The derivatives of the unloaded gaps and of the drive by the temperatures."""
        slopes, offsets = self.structure.strain(temperature)[1], self.structure.offsets_slope(temperature)
        none = np.zeros(self.problem.always.stop - self.problem.always.start)
        return lambda change: (
            offsets(change),
            np.append(self._swelling @ (slopes * change)[self._nodes] * self._free, none),
        )

    def _load(self, scales: np.ndarray, strain: np.ndarray | None) -> tuple[np.ndarray, np.ndarray]:
        forces, gaps, always = self._forces @ scales, self._load_gaps @ scales, self.problem.always
        if strain is not None:
            forces += self._swelling @ strain[self._nodes]
        return gaps[: always.start], np.append(forces * self._free, -gaps[always])

    def _moved(self, scales: np.ndarray, temperature: np.ndarray, contact: Contact) -> np.ndarray:
        problem, free = self.problem, self._field.free
        own, tying = np.split(contact.shifts, [problem.size])
        moved = self._field.whole(own) * free + self._imposed @ scales
        ties = problem.rows[problem.ties]
        if ties.nnz:  # a bond's traction is read from its tiny stretch, which the iteration does not resolve
            excess = ties @ moved + tying[: ties.shape[0]] / PENALTY
            moved -= lsqr(ties @ sparse.diags(free * 1.0), excess, atol=0.0, btol=1e-6, iter_lim=500)[0]
        return moved


def _field(structure: Structure, engine: Engine) -> Field:
    pieces: list[Body | None] = []
    owners = []
    for solid in structure.solids:
        platens = len(solid.points) - len(solid.nodes)
        pieces += [member.body for member in solid.members.values()] + [None] * platens
        owners.append(np.pad(engine.owners[solid.nodes], (0, platens)))
    points = np.vstack([solid.points for solid in structure.solids])
    free = ~np.concatenate([solid.held for solid in structure.solids])
    return Field(points, pieces, np.concatenate(owners), free, engine.ranks)
