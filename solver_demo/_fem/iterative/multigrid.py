"""Smoothed aggregation on one process, from pyamg's aggregates and its fit of the rigid motions to them.

pyamg's own hierarchy would have to be built anew whenever a row opens or closes. Here the coarse spaces are
those of the bodies alone, and the rows' springs are applied as they stand on every level. Quadratic cells
first coarsen to their corners.
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from pyamg.aggregation import fit_candidates, standard_aggregation
from scipy import linalg, sparse
from scipy.sparse.linalg import LinearOperator, eigsh

from ..matrices import diagonal_blocks
from ..threads import Strips
from .field import Field
from .smoother import Smoother, spacing

_COARSEST = 700  # unknowns that are factored
_REACH = 3.0  # of the spacing; no aggregate runs along cells that are longer than this
_COARSE_REACH = 1.5  # aggregates have many more neighbours than nodes, and would else merge by the dozen


@dataclass(frozen=True)
class _Nodes:
    """A level's nodes: their places, the body of each, and the motions that cost no energy, as columns."""

    points: np.ndarray
    pieces: np.ndarray
    modes: np.ndarray
    reach: float = _REACH

    @property
    def block(self) -> int:
        return len(self.modes) // len(self.points)


@dataclass(frozen=True)
class _Level:
    """rows: B here. spread: from the next level's unknowns to these. gather: its transpose."""

    smoother: Smoother
    rows: sparse.csr_matrix
    spread: Strips
    gather: Strips


class Multigrid:
    """See `Algebra`."""

    def __init__(
        self,
        matrix: sparse.csr_matrix,
        field: Field,
        rows: sparse.csr_matrix | None = None,
        stiffest: np.ndarray | None = None,
    ) -> None:
        rows = sparse.csr_matrix((0, matrix.shape[0])) if rows is None else rows
        self._springs = np.zeros(0) if stiffest is None else stiffest
        sizes = [body.size if body else 1 for body in field.pieces]
        nodes = _Nodes(field.points, np.repeat(np.arange(len(sizes)), sizes), field.modes())
        one = sparse.identity(1, format="csr")
        corners = diagonal_blocks([body.from_corners if body else one for body in field.pieces])
        self._levels: list[_Level] = []
        while matrix.shape[0] > _COARSEST:
            blocks = matrix.tobsr((nodes.block, nodes.block))
            graph = _distances(blocks, nodes)
            spacings = spacing(graph)
            smoother = Smoother(blocks, rows, self._springs, graph, spacings)
            if not self._levels and corners.shape[1] < corners.shape[0]:
                spread, nodes = _to_corners(corners, nodes, field.free)
            else:
                spread, nodes = _to_aggregates(blocks, graph, spacings, nodes)
            flat = spread.tocsr()  # SciPy multiplies a vector faster by entries, and a matrix by blocks
            self._levels.append(_Level(smoother, rows, Strips(flat), Strips(flat.T.tocsr())))
            matrix, rows = Strips(spread.T).times(Strips(blocks).times(spread)), rows @ flat
            if matrix.shape[0] > 0.8 * spread.shape[0]:  # as many pieces as nodes
                break
        self._coarsest, self._rows = matrix.tocsr(), rows
        self.stiffen(self._springs)

    def multiply(self, vector: np.ndarray) -> np.ndarray:
        return self._levels[0].smoother.multiply(vector) if self._levels else self._coarsest @ vector

    def stiffen(self, springs: np.ndarray) -> None:
        self._springs = springs
        matrix, closed = self._coarsest.toarray(), np.flatnonzero(springs)
        for some in np.array_split(closed, 1 + len(closed) // 4000):  # the rows are nearly dense here
            pulls = np.sqrt(springs[some, None]) * self._rows[some].toarray()
            matrix += pulls.T @ pulls
        diagonal = matrix.diagonal()
        matrix[np.diag_indices(len(matrix))] = np.where(diagonal > 0, (1 + 1e-13) * diagonal, 1.0)
        self._factor = linalg.lu_factor(matrix, overwrite_a=True, check_finite=False)

    def cycle(self, side: np.ndarray, depth: int = 0) -> np.ndarray:
        if depth == len(self._levels):
            return linalg.lu_solve(self._factor, side, check_finite=False)
        level, springs = self._levels[depth], self._springs
        solution, left = level.smoother.start(side, springs)
        left = level.gather @ left
        coarse = self.cycle(left, depth + 1)
        if depth + 1 < len(self._levels):  # a W-cycle keeps the count of cycles level as the mesh grows
            below = self._levels[depth + 1]
            product = below.smoother.multiply(coarse) + (springs * (below.rows @ coarse)) @ below.rows
            coarse += self.cycle(left - product, depth + 1)
        return level.smoother.finish(solution + level.spread @ coarse, side, springs)


def _distances(blocks: sparse.bsr_matrix, nodes: _Nodes) -> sparse.csr_matrix:
    """Between the nodes that a matrix couples; infinite from a node to itself, and to another body's."""
    first, second = np.repeat(np.arange(len(nodes.points)), np.diff(blocks.indptr)), blocks.indices
    lengths = np.sqrt(sum((axis[first] - axis[second]) ** 2 for axis in nodes.points.T))
    lengths[(nodes.pieces[first] != nodes.pieces[second]) | (first == second)] = np.inf
    return sparse.csr_matrix((lengths, second, blocks.indptr), (len(nodes.points),) * 2)


def _to_corners(
    corners: sparse.csr_matrix, nodes: _Nodes, free: np.ndarray
) -> tuple[sparse.bsr_matrix, _Nodes]:
    """The linear interpolation from the cells' corners, and those corners."""
    entries, block = corners.tocoo(), nodes.block
    kept = entries.row[entries.data > 0.999]
    unknowns = (kept[:, None] * block + np.arange(block)).ravel()
    spread = sparse.kron(corners, sparse.identity(block), format="csr")
    spread = sparse.diags(free * 1.0) @ spread @ sparse.diags(free[unknowns] * 1.0)
    return spread.tobsr((block, block)), _Nodes(nodes.points[kept], nodes.pieces[kept], nodes.modes[unknowns])


def _to_aggregates(
    blocks: sparse.bsr_matrix, graph: sparse.csr_matrix, spacings: np.ndarray, nodes: _Nodes
) -> tuple[sparse.bsr_matrix, _Nodes]:
    """The smoothed interpolation from aggregates of nodes, and those aggregates."""
    count, block = len(nodes.points), nodes.block
    first, second = np.repeat(np.arange(count), np.diff(graph.indptr)), graph.indices
    near = graph.data < nodes.reach * spacings.max(axis=0)
    strong = sparse.csr_matrix((np.ones(near.sum()), (first[near], second[near])), graph.shape)
    groups = sparse.csr_matrix(standard_aggregation(strong)[0], dtype=float)
    # A node that moves and has no neighbour, such as a platen's, is an aggregate by itself.
    is_alone = nodes.modes.reshape(count, -1).any(axis=1) & (np.diff(groups.indptr) == 0)
    alone = sparse.identity(count, format="csc")[:, is_alone]
    groups = sparse.hstack([groups[:, groups.getnnz(axis=0) > 0], alone], format="csr")

    tentative, modes = fit_candidates(groups, nodes.modes)
    diagonal = blocks.diagonal()
    roots = np.sqrt(np.where(diagonal > 0, diagonal, 1.0))
    strips = Strips(blocks)
    scaled = LinearOperator(blocks.shape, lambda v: strips @ (v / roots) / roots, dtype=float)
    start = np.random.default_rng(0).standard_normal(len(roots))
    largest = eigsh(scaled, 1, v0=start, ncv=10, tol=0.2, return_eigenvectors=False)[0]
    rough = strips.times(tentative)
    weights = (4 / 3 / largest / roots**2).reshape(count, block, 1)
    rough.data *= np.repeat(weights, np.diff(rough.indptr), axis=0)
    sizes = groups.T @ np.ones((count, 1))
    centres, pieces = groups.T @ nodes.points / sizes, np.rint(groups.T @ nodes.pieces / sizes[:, 0])
    return tentative - rough, _Nodes(centres, pieces, modes, _COARSE_REACH)
