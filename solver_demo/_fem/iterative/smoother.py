"""Gauss-Seidel sweeps that solve for whole lines of nodes at once.

pyamg's sweeps take a node at a time, which barely smooths flat cells, and need the springs assembled into the
matrix. Here lines that share no entry have one colour, and a colour takes one product and one banded solve.
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from pyamg.graph import vertex_coloring
from scipy import sparse
from scipy.linalg import lapack
from scipy.sparse.csgraph import connected_components, reverse_cuthill_mckee

from ..threads import Strips, ahead

_FLAT = 1.2  # along a line, a node's two neighbours are this many times nearer than any other
_BAND = 2  # nodes; a line that curls up so that it couples further along itself is broken up


@dataclass(frozen=True)
class _Colour:
    """earlier, rest: K's rows, in the columns of the colours before this one, and in the others.

    rows, columns: B's columns, and their transpose. factor: that of the lines' band.
    """

    unknowns: np.ndarray
    earlier: Strips
    rest: Strips
    rows: sparse.csc_matrix
    columns: sparse.csr_matrix
    factor: np.ndarray


class Smoother:
    """For K + rowsᵀ · springs · rows, where K has a block for each pair of nodes. It keeps its own copy."""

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
        pulls = (sparse.diags(np.sqrt(stiffest)) @ rows).tocsc()
        touched = abs(pulls) @ _groups(np.arange(self.size) // block)
        pattern = sparse.csr_matrix((np.ones(graph.nnz), graph.indices, graph.indptr), graph.shape)
        pattern += touched.T @ touched
        order, lines = _lines(graph, spacings, pattern)
        grouped = _groups(lines)
        colours = vertex_coloring((grouped.T @ pattern @ grouped).tocsr(), "MIS")[lines]
        numbers = sparse.csr_matrix((np.arange(graph.nnz), graph.indices, graph.indptr), graph.shape)

        def prepare(colour: int) -> tuple[np.ndarray, list[sparse.bsr_matrix], np.ndarray]:
            nodes = order[colours[order] == colour]
            unknowns, own = (nodes[:, None] * block + np.arange(block)).ravel(), numbers[nodes]
            met = colours[own.indices]
            *halves, inside = (_chosen(blocks, own, m) for m in (met < colour, met >= colour, met == colour))
            springs = pulls[:, unknowns]
            return unknowns, halves, _banded(inside.tocsr()[:, unknowns] + springs.T @ springs)

        self._colours = []
        for unknowns, (earlier, rest), factor in ahead(prepare, range(colours.max(initial=-1) + 1)):
            columns = rows[:, unknowns].T.tocsr()
            self._colours.append(_Colour(unknowns, Strips(earlier), Strips(rest), columns.T, columns, factor))

    def multiply(self, vector: np.ndarray) -> np.ndarray:
        """K times a vector."""
        product = np.empty(self.size)
        for colour in self._colours:
            product[colour.unknowns] = colour.earlier @ vector + colour.rest @ vector
        return product

    def start(self, side: np.ndarray, springs: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """A sweep forwards from zero, and the residual that it leaves. Together they read K once."""
        solution, residual, pulls = np.zeros(self.size), np.empty(self.size), np.zeros(len(springs))
        lefts = []
        for colour in self._colours:
            lefts.append(side[colour.unknowns] - colour.earlier @ solution)
            solution[colour.unknowns] = _relax(colour, lefts[-1], pulls, springs)
        for colour, left in zip(self._colours, lefts, strict=True):
            residual[colour.unknowns] = left - colour.rest @ solution - colour.columns @ pulls
        return solution, residual

    def finish(self, solution: np.ndarray, pulls: np.ndarray, side: np.ndarray, springs: np.ndarray) -> None:
        """Improve a solution and its springs' forces by a sweep backwards."""
        for colour in reversed(self._colours):
            left = side[colour.unknowns] - colour.earlier @ solution - colour.rest @ solution
            solution[colour.unknowns] += _relax(colour, left, pulls, springs)


def _relax(colour: _Colour, left: np.ndarray, pulls: np.ndarray, springs: np.ndarray) -> np.ndarray:
    """The change of a colour's unknowns that cancels what K leaves of their load. The pulls follow it."""
    if not colour.rows.nnz:
        return lapack.dpbtrs(colour.factor, left, lower=True)[0]
    change = lapack.dpbtrs(colour.factor, left - colour.columns @ pulls, lower=True, overwrite_b=True)[0]
    pulls += springs * (colour.rows @ change)
    return change


def _chosen(blocks: sparse.bsr_matrix, numbers: sparse.csr_matrix, kept: np.ndarray) -> sparse.bsr_matrix:
    """Some rows, given as the numbers of their blocks, with only the blocks that are kept."""
    starts = np.append(0, np.cumsum(kept))[numbers.indptr]
    entries = blocks.data.take(numbers.data[kept], axis=0), numbers.indices[kept], starts
    return sparse.bsr_matrix(entries, (numbers.shape[0] * blocks.blocksize[0], blocks.shape[1]))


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


def _lines(graph: sparse.csr_matrix, spacings: np.ndarray, pattern: sparse.csr_matrix) -> tuple[np.ndarray, np.ndarray]:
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
