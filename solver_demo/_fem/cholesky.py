"""A multifrontal Cholesky factor, with all its arithmetic in LAPACK.

SciPy has no sparse Cholesky, and its LU takes minutes on a solid of 150,000 unknowns. The libraries that
do better need a compiler or a gigabyte, and none gives the contact's compliance B K⁻¹ Bᵀ directly.
"""

from __future__ import annotations

import numpy as np
from scipy import sparse
from scipy.linalg import blas, lapack

from .dissection import dissect

LEAF = 90  # nodes in a front that is not divided further
_SLICE = 150  # one slice operation costs as much as this many scattered entries


class Cholesky:
    """The factor of a positive definite matrix with `block` consecutive unknowns at each node.

    The matrix may couple only nodes that share a row of `cells`.
    """

    def __init__(
        self, matrix: sparse.spmatrix, points: np.ndarray, cells: np.ndarray, block: int = 1
    ) -> None:
        def unknowns(nodes: np.ndarray) -> np.ndarray:
            return (nodes[:, None] * block + np.arange(block)).ravel()

        nodes, fronts = dissect(points, cells, LEAF)
        self._order = unknowns(nodes)
        self._fronts: list[tuple[slice, np.ndarray, int, np.ndarray, np.ndarray]] = []
        rows = sparse.csr_matrix(matrix)[self._order]
        columns = np.argsort(self._order)[rows.indices]
        pending: list[tuple[np.ndarray, np.ndarray]] = []
        for front in fronts:
            own, border = slice(front.start * block, front.stop * block), unknowns(front.border)
            size = own.stop - own.start
            head, side = np.zeros((size, size), order="F"), np.zeros((len(border), size), order="F")
            rest = np.zeros((len(border), len(border)), order="F")

            starts = rows.indptr[own.start : own.stop + 1]
            at, values = columns[starts[0] : starts[-1]], rows.data[starts[0] : starts[-1]]
            pivot = np.repeat(np.arange(size), np.diff(starts))
            later = at >= own.stop
            inside = (at >= own.start) & ~later
            head[at[inside] - own.start, pivot[inside]] = values[inside]
            side[np.searchsorted(border, at[later]), pivot[later]] = values[later]

            for _ in range(front.children):
                indices, update = pending.pop()
                split = np.searchsorted(indices, own.stop)
                here, beyond = indices[:split] - own.start, np.searchsorted(border, indices[split:])
                add_block(head, here, here, update[:split, :split], lower=True)
                add_block(side, beyond, here, update[split:, :split])
                add_block(rest, beyond, beyond, update[split:, split:], lower=True)

            if size:
                head, failed = lapack.dpotrf(head, lower=True, overwrite_a=True, clean=False)
                if failed:
                    raise np.linalg.LinAlgError("the matrix is not positive definite")
            if side.size:
                side = blas.dtrsm(1.0, head, side, side=1, lower=True, trans_a=1, overwrite_b=True)
                rest = blas.dsyrk(-1.0, side, beta=1.0, c=rest, lower=True, overwrite_c=True)
            pending.append((border, rest))
            self._fronts.append((own, border, front.children, head, side))

    def solve(self, loads: np.ndarray, only: np.ndarray | None = None) -> np.ndarray:
        """K⁻¹ f, for one vector or for the columns of an array. Given `only`, no other unknown is right."""
        x = loads[self._order]
        fronts = [front for front in self._fronts if front[3].size]
        for own, border, _, head, side in fronts:
            x[own] = _substitute(head, x[own])
            x[border] -= side @ x[own]
        for own, border, _, head, side in reversed(fronts if only is None else self._leading_to(only)):
            x[own] = _substitute(head, x[own] - side.T @ x[border], transposed=True)
        solution = np.empty_like(x)
        solution[self._order] = x
        return solution

    def _leading_to(
        self, unknowns: np.ndarray
    ) -> list[tuple[slice, np.ndarray, int, np.ndarray, np.ndarray]]:
        """The fronts that hold some unknowns, and those that these depend on."""
        needed = np.zeros(len(self._order), dtype=bool)
        needed[unknowns] = True
        needed, fronts = needed[self._order], []
        for front in self._fronts:
            if needed[front[0]].any():
                needed[front[1]] = True
                fronts.append(front)
        return fronts

    def add_inverse_form(self, rows: sparse.spmatrix, total: np.ndarray) -> None:
        """Add B K⁻¹ Bᵀ, for sparse rows B, to the lower triangle of `total`.

        It is YᵀY with Y = L⁻¹Bᵀ, and each front holds only the few columns of Y that have reached it.
        """
        loads = sparse.csr_matrix(rows.T)[self._order]
        pending: list[tuple[np.ndarray, np.ndarray, np.ndarray]] = []
        for own, border, children, head, side in self._fronts:
            starts = loads.indptr[own.start : own.stop + 1]
            entries = slice(starts[0], starts[-1])
            arrived = [pending.pop() for _ in range(children)]
            columns = np.unique(np.concatenate([loads.indices[entries], *(child[1] for child in arrived)]))
            y, rest = np.zeros((len(head), len(columns))), np.zeros((len(border), len(columns)))
            pivot = np.repeat(np.arange(len(head)), np.diff(starts))
            y[pivot, np.searchsorted(columns, loads.indices[entries])] = loads.data[entries]
            for indices, reached, update in arrived:
                split, at = np.searchsorted(indices, own.stop), np.searchsorted(columns, reached)
                add_block(y.T, at, indices[:split] - own.start, update[:split].T)
                add_block(rest.T, at, np.searchsorted(border, indices[split:]), update[split:].T)
            if y.size:
                y = _substitute(head, y)
                rest -= side @ y
                add_block(total, columns, columns, blas.dsyrk(1.0, y.T, lower=True), lower=True)
            pending.append((border, columns, rest))


def _substitute(lower: np.ndarray, x: np.ndarray, transposed: bool = False) -> np.ndarray:
    if x.ndim == 1:
        return blas.dtrsv(lower, x, lower=True, trans=transposed)
    return blas.dtrsm(1.0, lower, x.T, side=1, lower=True, trans_a=not transposed).T


def _runs(indices: np.ndarray) -> list[tuple[slice, slice]]:
    """Each unbroken run of ascending indices: where it lies among them, and the indices that it covers."""
    edges = [0, *(np.flatnonzero(np.diff(indices) != 1) + 1).tolist(), len(indices)]
    firsts = indices[edges[:-1]].tolist()
    return [
        (slice(a, b), slice(first, first + b - a))
        for a, b, first in zip(edges, edges[1:], firsts, strict=False)
    ]


def add_block(
    target: np.ndarray, rows: np.ndarray, columns: np.ndarray, block: np.ndarray, lower: bool = False
) -> None:
    """target[rows, columns] += block, for a target in Fortran order. `lower` spares the upper triangle."""
    if block.size > 30 * _SLICE:
        down, across = _runs(rows), _runs(columns)
        if len(down) * len(across) * _SLICE < block.size:
            for number, (j, to_columns) in enumerate(across):
                for i, to_rows in down[number if lower else 0 :]:
                    target[to_rows, to_columns] += block[i, j]
            return
    flat = target.T.reshape(-1)
    flat[columns[:, None] * len(target) + rows] += block.T
