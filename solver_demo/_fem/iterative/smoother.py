"""Gauss-Seidel sweeps that solve for whole lines of nodes at once.

pyamg's sweeps take a node at a time, which barely smooths flat cells, and need the springs assembled into the
matrix. Here lines that share no entry have one colour, and a colour takes one product and one banded solve.
"""

from __future__ import annotations

from dataclasses import dataclass
from itertools import pairwise

import numpy as np
from pyamg.graph import vertex_coloring
from scipy import sparse
from scipy.linalg import lapack
from scipy.sparse.csgraph import connected_components, reverse_cuthill_mckee

from ..threads import Strips, each

_FLAT = 1.2  # along a line, a node's two neighbours are this many times nearer than any other
_BAND = 2  # nodes; a line that curls up so that it couples further along itself is broken up


@dataclass(frozen=True)
class _Colour:
    """own: its unknowns. earlier, rest: their rows of K's two parts. factor: that of the lines' band.

    touched: the rows of B that reach them. rows, columns: B between the two, and its transpose.
    """

    own: slice
    earlier: Strips
    rest: Strips
    factor: np.ndarray
    touched: np.ndarray
    rows: sparse.csr_matrix
    columns: sparse.csc_matrix

    def relax(self, left: np.ndarray, pulls: np.ndarray, springs: np.ndarray) -> np.ndarray:
        """The change of the unknowns that cancels what K leaves of their load. The pulls follow it."""
        if len(self.touched):
            left = left - self.columns @ pulls[self.touched]
        change = lapack.dpbtrs(self.factor, left, lower=True)[0]
        if len(self.touched):
            pulls[self.touched] += springs[self.touched] * (self.rows @ change)
        return change


class Smoother:
    """For K + rowsᵀ · springs · rows, where K has a block for each pair of nodes.

    It keeps its own copy of K, numbered colour by colour and in two parts: the entries that tie a colour to
    earlier ones, and the rest. Two sweeps and the residual between them then read K only twice.
    """

    def __init__(
        self,
        blocks: sparse.bsr_matrix,
        rows: sparse.csr_matrix,
        stiffest: np.ndarray,
        graph: sparse.csr_matrix,
        spacings: np.ndarray,
    ) -> None:
        """`graph` has an entry for each block: its nodes' distance, or else infinity. See `spacing`."""
        self.size, block = blocks.shape[0], blocks.blocksize[0]
        roots = sparse.diags(np.sqrt(stiffest))
        touched = abs(roots @ rows) @ _groups(np.arange(self.size) // block)
        pattern = sparse.csr_matrix((np.ones(graph.nnz), graph.indices, graph.indptr), graph.shape)
        pattern += touched.T @ touched
        nodes, lines = _lines(graph, spacings, pattern)
        grouped = _groups(lines)
        colours = vertex_coloring((grouped.T @ pattern @ grouped).tocsr(), "MIS")[lines]
        nodes = nodes[np.argsort(colours[nodes], kind="stable")]
        self._order = (nodes[:, None] * block + np.arange(block)).ravel()
        self._back = np.argsort(self._order)

        numbers = sparse.csr_matrix((np.arange(graph.nnz), graph.indices, graph.indptr), graph.shape)[nodes]
        later = colours[numbers.indices] - np.repeat(colours[nodes], np.diff(numbers.indptr))
        places = np.argsort(nodes).astype(numbers.indices.dtype)[numbers.indices]

        def part(kept: np.ndarray) -> sparse.csr_matrix:
            starts = np.append(0, np.cumsum(kept))[numbers.indptr]
            entries = blocks.data.take(numbers.data[kept], axis=0), places[kept], starts
            return sparse.bsr_matrix(entries, blocks.shape).tocsr()

        earlier, rest = each(part, [later < 0, later >= 0])
        self._earlier, self._rest = Strips(earlier), Strips(rest)
        inside, self._rows = part(later == 0), rows.tocsc()[:, self._order]
        self._colours = []
        for start, stop in pairwise(block * np.append(0, np.cumsum(np.bincount(colours)))):
            own = slice(start, stop)
            near = self._rows[:, own].tocsr()
            pulls, reaching = roots @ near, np.flatnonzero(np.diff(near.indptr))
            factor, near = _banded(inside[own, own] + pulls.T @ pulls), near[reaching]
            halves = Strips(earlier, own), Strips(rest, own)
            self._colours.append(_Colour(own, *halves, factor, reaching, near, near.T))

    def multiply(self, vector: np.ndarray) -> np.ndarray:
        """K times a vector."""
        vector = vector[self._order]
        return (self._earlier @ vector + self._rest @ vector)[self._back]

    def start(self, side: np.ndarray, springs: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """A sweep forwards from zero, and the residual that it leaves."""
        solution, left, pulls = np.zeros(self.size), side[self._order], np.zeros(len(springs))
        for colour in self._colours:
            left[colour.own] -= colour.earlier @ solution
            solution[colour.own] = colour.relax(left[colour.own], pulls, springs)
        left -= self._rest @ solution + pulls @ self._rows
        return solution[self._back], left[self._back]

    def finish(self, solution: np.ndarray, side: np.ndarray, springs: np.ndarray) -> np.ndarray:
        """A solution, improved by a sweep backwards."""
        solution = solution[self._order]
        left, pulls = side[self._order] - self._earlier @ solution, springs * (self._rows @ solution)
        for colour in reversed(self._colours):
            solution[colour.own] += colour.relax(left[colour.own] - colour.rest @ solution, pulls, springs)
        return solution[self._back]


def spacing(graph: sparse.csr_matrix) -> np.ndarray:
    """At each entry, how far its two nodes are from their third nearest: the spacing across their lines."""
    counts = np.diff(graph.indptr)
    left = graph.data * (1 + 1e-6 * graph.indices / len(counts))  # no two are quite as near
    for _ in range(3):
        least = np.minimum.reduceat(np.append(left, np.inf), graph.indptr[:-1])
        left = np.where(left == np.repeat(least, counts), np.inf, left)
    return np.stack([np.repeat(least, counts), least[graph.indices]])


def _groups(labels: np.ndarray) -> sparse.csr_matrix:
    return sparse.csr_matrix((np.ones(len(labels)), labels, np.arange(len(labels) + 1)))


def _lines(
    graph: sparse.csr_matrix, spacings: np.ndarray, pattern: sparse.csr_matrix
) -> tuple[np.ndarray, np.ndarray]:
    """The nodes in order along their lines, and the line of each. Most in an even mesh are alone."""
    count = graph.shape[0]
    first, second = np.repeat(np.arange(count), np.diff(graph.indptr)), graph.indices
    along = _FLAT * graph.data < spacings.min(axis=0)
    chains = sparse.csr_matrix((np.ones(along.sum()), (first[along], second[along])), graph.shape)
    lines, order = connected_components(chains)[1], reverse_cuthill_mckee(chains)
    place, pairs = np.argsort(order), pattern.tocoo()
    inside = lines[pairs.row] == lines[pairs.col]
    first, second = pairs.row[inside], pairs.col[inside]
    is_curled = np.isin(lines, lines[first[np.abs(place[first] - place[second]) > _BAND]])
    return order, np.unique(np.where(is_curled, count + np.arange(count), lines), return_inverse=True)[1]


def _banded(matrix: sparse.spmatrix) -> np.ndarray:
    """The Cholesky factor of a band, in which unknowns that nothing stiffens are left at zero."""
    lower = sparse.tril(matrix, format="coo")
    band = np.zeros((1 + (lower.row - lower.col).max(initial=0), matrix.shape[0]), order="F")
    band[lower.row - lower.col, lower.col] = lower.data
    band[0] = np.where(band[0] > 0, band[0] * (1 + 1e-6), 1.0)
    factor, failed = lapack.dpbtrf(band, lower=True)
    return np.sqrt(2 * np.abs(band[:1])) if failed else factor
