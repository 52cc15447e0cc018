"""The mechanical equations of a case, as sparse blocks. An engine solves them.

    K u = forces · scales + swelling · strain(T) + rowsᵀ λ        u = imposed · scales where it is held
    gaps = offsets(T) + rows u + (compliance + give) λ
    λ ≥ 0        gaps + overlap(λ) ≥ 0        and at each row one of the two is zero

There is a row for each pressure node of each interface that is not bonded, then one for each bolt. A bolt is
unilateral too, since it can go slack.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

import numpy as np
from scipy import sparse
from scipy.sparse.csgraph import connected_components

from contactbc import InputError

from .._case import Case
from .assembly import Assembler
from .body import Body
from .contact import Asperities, Contact
from .deformable import Deformable
from .elastic import Solid
from .link import Link
from .matrices import inward
from .rigid import RigidMotions
from .shank import Shank
from .stage import Stage

_HARDER = 4.0  # times, from one softened contact to the next

Tighten = Callable[[np.ndarray, np.ndarray, Asperities | None, np.ndarray], Contact]
"""Solves the unheated problem for (scales, offsets, cushion, the rows' given forces)."""


@dataclass(frozen=True)
class _Asperities:
    """The law's own overlap, at the pressure nodes of the rough interfaces and their temperatures."""

    links: list[tuple[Link, np.ndarray, np.ndarray]]

    def overlap(self, forces: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        overlap, slope = np.zeros((2, len(forces)))
        for link, t1, t2 in self.links:
            pressure = np.maximum(forces[link.rows], 0.0) / link.areas
            overlap[link.rows], slope[link.rows] = link.joint.interface.overlap(
                pressure=pressure, t1=t1, t2=t2
            )
            slope[link.rows] /= link.areas
        return overlap, slope

    def forces(self, overlap: np.ndarray) -> np.ndarray:
        forces = np.zeros(len(overlap))
        for link, t1, t2 in self.links:
            pressure = link.joint.interface.overlap_pressure(overlap=overlap[link.rows], t1=t1, t2=t2)
            forces[link.rows] = pressure * link.areas
        return forces


class Structure:
    """Displacements are those of every solid's unknowns, one solid after another.

    members: each body's elasticity. links: the interfaces that have rows.
    rows: a matrix for each solid. areas: those of the pressure nodes. bolts: the rows after them.
    compliance: what each row has of its own, from an insert or a shank.
    tight: the contact once the bolts are tightened, if there are any.
    imbalance: the largest share of the loads so far that acted on motions which nothing holds.
    """

    def __init__(
        self,
        case: Case,
        bodies: Sequence[Body],
        slices: Sequence[slice],
        assemblers: Sequence[Assembler],
        links: Sequence[Link],
        shanks: Sequence[Shank],
    ) -> None:
        self.members = [
            Deformable(body, nodes, assembler, case.start_of(part))
            for part, body, nodes, assembler in zip(case.parts, bodies, slices, assemblers, strict=True)
        ]
        self._cold = np.repeat([case.start_of(part) for part in case.parts], [body.size for body in bodies])
        groups = connected(len(bodies), [link.joint.bodies for link in links if link.joint.bonded])
        self.solids = [Solid({i: self.members[i] for i in group}, links, case.boundaries) for group in groups]
        self.splits = np.cumsum([solid.size for solid in self.solids])[:-1]
        self.links, self.shanks = [link for link in links if not link.joint.bonded], shanks
        self.areas = np.concatenate([np.zeros(0), *(link.areas for link in self.links)])
        self.bolts = slice(len(self.areas), len(self.areas) + len(shanks))
        self.rows = [self._rows(solid) for solid in self.solids]
        self.compliance = np.concatenate(
            [*(link.compliance() for link in self.links), [shank.compliance for shank in shanks]]
        )
        self.rigid = RigidMotions(self.solids, self.links, self.rows, len(shanks))
        self.swells = bool(self.links) and (any(solid.swells for solid in self.solids) or bool(shanks))

        self._loads = [load for solid in self.solids for load in solid.loads]
        self._supports = np.array(
            [support for solid in self.solids for support in solid.supports], dtype=bool
        )
        gaps = [link.space.means @ (link.term.gap + link.form) for link in self.links]
        self._unloaded = np.concatenate([*gaps, np.zeros(len(shanks))])
        self.tight: Contact | None = None
        self.imbalance = 0.0

    def scales(self, stage: Stage) -> np.ndarray:
        """The size of each solid's load cases in a stage. Loads that would drive a body away are refused."""
        scales = np.array([stage.load(load) for load in self._loads])
        self.imbalance = max(self.imbalance, self.rigid.imbalance(scales))
        return scales

    def strain(self, temperature: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """The thermal strain at every node, and its derivative."""
        strains, slopes = zip(*(m.strain(temperature[m.nodes]) for m in self.members), strict=True)
        return np.concatenate(strains), np.concatenate(slopes)

    def offsets(self, stage: Stage, temperature: np.ndarray) -> np.ndarray:
        """The rows' gaps if no body deformed."""
        offsets = self._unloaded.copy()
        offsets[self.bolts] += [shank.growth(temperature)[0] for shank in self.shanks]
        if stage.added_gap is not None:
            offsets[: len(self.areas)] += stage.added_gap
        return offsets

    def recess(self, depths: np.ndarray) -> None:
        """Open the pressure nodes' gaps for good, as by wear before the run."""
        self._unloaded[: len(self.areas)] += depths

    def offsets_slope(self, temperature: np.ndarray) -> Callable[[np.ndarray], np.ndarray]:
        """The offsets' change under a small change of the temperatures."""
        growths = [shank.growth(temperature)[1] for shank in self.shanks]
        return lambda change: np.append(
            np.zeros(len(self.areas)),
            [growth * np.mean(s.means @ change) for growth, s in zip(growths, self.shanks, strict=True)],
        )

    def give(self, stage: Stage) -> np.ndarray | None:
        """The compliance that the rows gain in a stage."""
        return None if stage.give is None else np.append(stage.give / self.areas, np.zeros(len(self.shanks)))

    def softenings(self) -> list[np.ndarray]:
        """Ever smaller compliances of the rows: of a layer as thick as each face is wide, down to a cell."""
        faces = [link for link in self.links if not link.joint.bonded]
        widths = [np.ptp(link.term.points, axis=0).max() for link in faces]
        finest = max((width / link.cell for link, width in zip(faces, widths, strict=True)), default=1.0)
        softest = np.zeros(len(self.compliance))
        for link, width in zip(faces, widths, strict=True):
            softest[link.rows] = width * sum(1 / e for e in link.moduli("youngs_modulus")) / link.areas
        steps = int(np.ceil(np.log(max(finest, 2.0)) / np.log(_HARDER)))
        return [softest / _HARDER**step for step in range(steps + 1)]

    def cushion(self, temperature: np.ndarray) -> Asperities | None:
        """The asperities' overlap, if any interface is rough."""
        rough = []
        for link in self.links:
            if link.joint.normal == "rough":
                t1, t2 = (link.space.means @ t for t in link.temperatures(temperature))
                rough.append((link, t1, t2))
        return _Asperities(rough) if rough else None

    def tighten(self, solve: Tighten) -> None:
        """Shorten each shank to its preload, once: at the stress-free temperature, before any other load."""
        if self.tight is not None or not self.shanks:
            return
        preloads = np.append(np.zeros(len(self.areas)), [shank.bolt.preload for shank in self.shanks])
        supports = np.array([Stage().load(load) for load in self._loads]) * self._supports
        try:
            tight = solve(supports, self.offsets(Stage(), self._cold), self.cushion(self._cold), preloads)
        except InputError:
            raise InputError(
                "the bolts' preloads tip a body over the contact's edge, and nothing else holds it"
            ) from None
        self._unloaded[self.bolts] = -tight.gaps[self.bolts]
        self.tight = replace(tight, closed=tight.closed | (preloads > 0))
        for link in self.links:
            link.remember(tight.forces[link.rows] / link.areas, slides=False)

    def drift(self, temperature: np.ndarray) -> float:
        """By what share any modulus at these temperatures differs from the one in use."""
        return max(member.drift(temperature[member.nodes]) for member in self.members)

    def restiffen(self, temperature: np.ndarray) -> None:
        """Take the moduli at these temperatures. The engine must then be built anew."""
        for member in self.members:
            member.restiffen(temperature[member.nodes])

    def by_body(self, displacements: np.ndarray) -> tuple[np.ndarray, ...]:
        """Each body's displacements, (nodes, dimension), from those of all unknowns."""
        found: dict[int, np.ndarray] = {}
        for solid, part in zip(self.solids, np.split(displacements, self.splits), strict=True):
            found |= {i: part.reshape(-1, solid.dimension)[nodes] for i, nodes in solid.places.items()}
        return tuple(found[i] for i in range(len(found)))

    def bond_pressure(self, link: Link, moved: Sequence[np.ndarray]) -> np.ndarray:
        """The pressure at a bonded interface's points, negative in tension, from the displacements."""
        bond, _ = next(solid.bonds[link.name] for solid in self.solids if link.name in solid.bonds)
        traction = bond.flux(np.vstack([moved[i] for i in link.joint.bodies]))
        return np.sum(traction * link.term.sides[0].normals, axis=1)

    def _rows(self, solid: Solid) -> sparse.csr_matrix:
        def row(bodies: tuple[int, int], parts: Sequence[sparse.csr_matrix]) -> sparse.csr_matrix:
            own = (solid.widen(i, part) for i, part in zip(bodies, parts, strict=True) if i in solid.members)
            return sum(own, sparse.csr_matrix((parts[0].shape[0], solid.size)))

        blocks = [sparse.csr_matrix((0, solid.size))]
        for link in self.links:
            none = sparse.csr_matrix((len(link.areas), 1))
            parts = [
                link.space.means @ inward(points) if i in solid.members else none
                for i, points in zip(link.joint.bodies, link.term.sides, strict=True)
            ]
            blocks.append(row(link.joint.bodies, parts))
        return sparse.vstack(blocks + [row(s.bolt.bodies, s.presses) for s in self.shanks], format="csr")


def connected(count: int, pairs: Sequence[tuple[int, int]]) -> list[list[int]]:
    """The groups into which pairs join some numbers."""
    joined = np.zeros((count, count))
    for pair in pairs:
        joined[pair] = 1
    groups, labels = connected_components(joined, directed=False)
    return [np.flatnonzero(labels == group).tolist() for group in range(groups)]
