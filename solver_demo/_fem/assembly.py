"""A body's matrices, from its cells' shape gradients by batched products.

scikit-fem's forms loop over pairs of shape functions, which is some thirty times slower for elasticity, and
its meshes hold one type of cell, and no pyramids. The tests hold the two together where both apply.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from functools import cached_property, partial

import numpy as np
from scipy import sparse
from skfem import refdom
from skfem.quadrature import get_quadrature

from .._mesh.cell_types import CellType
from .body import Body

_BATCH = 500_000  # matrix entries formed at once: enough to hide Python, and within the cache
_HELD = 40  # batches that are kept before they are summed
_RULES = {  # the reference cell, and the rule's degree at orders 1 and 2
    "triangle": (refdom.RefTri, 4, 5),
    "quad": (refdom.RefQuad, 3, 5),
    "tetra": (refdom.RefTet, 2, 5),
    "hexahedron": (refdom.RefHex, 3, 5),
}


@dataclass(frozen=True)
class Batch:
    """Some cells of one type.

    cells, nodes: their rows of `Body.cells`, and their nodes.
    values, gradients: the shape functions, (points, nodes) and (cells, points, nodes, dimension).
    volumes, radii: at the points. Only an axisymmetric body has radii.
    """

    kind: CellType
    cells: np.ndarray
    nodes: np.ndarray
    values: np.ndarray
    gradients: np.ndarray
    volumes: np.ndarray
    radii: np.ndarray | None

    def product(self, left: np.ndarray, right: np.ndarray) -> np.ndarray:
        """∫ left_a right_b over each cell, of arrays (cells, points, n) or (points, n)."""
        return (left * self.volumes[..., None]).transpose(0, 2, 1) @ right

    def weighted(self, factor: float | np.ndarray) -> Batch:
        """The same cells, with a constant or a nodal field as a factor in every integral."""
        at_points = np.asarray(factor)[self.nodes] @ self.values.T if np.ndim(factor) else factor
        return replace(self, volumes=self.volumes * at_points)

    def divergence(self) -> np.ndarray:
        """The divergence of each unit displacement, hoop strain included: (cells, points, unknowns)."""
        divergence = self.gradients.copy()
        if self.radii is not None:
            divergence[..., 0] += self.values / self.radii[..., None]
        return divergence.reshape(*self.volumes.shape, -1)


class _Cells:
    """Cells of one type, mapped at their quadrature points."""

    def __init__(self, body: Body, kind: CellType, rows: np.ndarray) -> None:
        self.kind, self.rows, self.nodes = kind, rows, body.cells[rows, : len(kind.nodes)]
        local, weights = _rule(kind)
        self._values, self._slopes = kind.shapes(local)
        self._radii = body.points[self.nodes, 0] @ self._values.T if body.axisymmetric else None
        self._step = max(1, _BATCH // (len(kind.nodes) * body.dimension) ** 2)
        self._inverses, determinants = zip(
            *(self._map(body.points[self.nodes[part]]) for part in self._parts()), strict=True
        )
        depth = 1.0 if self._radii is None else 2 * np.pi * self._radii
        self._volumes = body.coverage * weights * np.abs(np.concatenate(determinants)) * depth

    def batches(self) -> Iterator[Batch]:
        points, dimension, nodes = self._slopes.shape
        for part, inverses in zip(self._parts(), self._inverses, strict=True):
            gradients = (inverses @ self._slopes).reshape(points, dimension, -1, nodes).transpose(2, 0, 3, 1)
            yield Batch(
                self.kind,
                self.rows[part],
                self.nodes[part],
                self._values,
                np.ascontiguousarray(gradients),
                self._volumes[part],
                None if self._radii is None else self._radii[part],
            )

    def _parts(self) -> list[slice]:
        return [slice(start, start + self._step) for start in range(0, len(self.rows), self._step)]

    def _map(self, x: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """The inverse Jacobians (points, dimension × cells, directions), and the determinants."""
        points, dimension, nodes = self._slopes.shape
        offsets = (x - x[:, :1]).transpose(1, 2, 0).reshape(nodes, -1)
        j = (self._slopes.reshape(-1, nodes) @ offsets).reshape(points, dimension, dimension, -1)
        if dimension == 2:
            cofactors = [j[:, 1, ::-1] * [[1], [-1]], j[:, 0, ::-1] * [[-1], [1]]]
        else:
            cofactors = [np.cross(j[:, i - 2], j[:, i - 1], axis=1) for i in range(3)]
        determinants = np.sum(j[:, 0] * cofactors[0], axis=1)
        inverses = np.stack(cofactors, axis=-1) / determinants[:, None, :, None]
        return inverses.reshape(points, -1, dimension), determinants.T


def _rule(kind: CellType) -> tuple[np.ndarray, np.ndarray]:
    """Quadrature points and weights. There are no fewer points than nodes."""
    order = 2 if kind.middles else 1
    if kind.family in _RULES:
        local, weights = get_quadrature(_RULES[kind.family][0], _RULES[kind.family][order])
        return local.T, weights
    if kind.family == "wedge":
        (x, y), across = get_quadrature(refdom.RefTri, 2 * order)
        (z,), up = get_quadrature(refdom.RefLine, 2 * order + 1)
        width = np.ones_like(z)
    else:  # a cube whose top has shrunk to the apex, where the rational shape functions are polynomials
        (x, y), across = get_quadrature(refdom.RefQuad, 2 * order + 1)
        (z,), up = get_quadrature(refdom.RefLine, 2 * order + 3)
        width = 1 - z
    local = np.stack(np.broadcast_arrays(np.outer(width, x), np.outer(width, y), z[:, None]), axis=-1)
    return local.reshape(-1, 3), np.outer(up * width**2, across).ravel()


class Assembler:
    """Sums cell matrices on one sparsity pattern. Every integral carries the body's coverage.

    With `cells`, a mask or some rows of `body.cells`, only those are summed; the matrices keep their size.
    Their products are then right only at some nodes, and `whole` takes the rest from the other ranks.
    again: makes an assembler like this one, which need not be kept meanwhile.
    """

    def __init__(
        self,
        body: Body,
        cells: np.ndarray | None = None,
        whole: Callable[[np.ndarray], np.ndarray] = lambda values: values,
    ) -> None:
        self._body, self.whole, self.again = body, whole, partial(Assembler, body, cells, whole)
        self._chosen = np.zeros(len(body.cells), dtype=bool)
        self._chosen[slice(None) if cells is None else cells] = True

    @cached_property
    def _layout(self) -> tuple[list[_Cells], np.ndarray, np.ndarray, np.ndarray]:
        """The cells by type; where each of their entries lies in the pattern; its columns and row starts."""
        body, chosen, groups, start = self._body, self._chosen, [], 0
        for kind, own in body.blocks:
            if (rows := start + np.flatnonzero(chosen[start : start + len(own)])).size:
                groups.append(_Cells(body, kind, rows))
            start += len(own)
        cells = body.cells[chosen]
        starts = np.arange(len(cells) + 1) * cells.shape[1]
        uses = sparse.csr_matrix((np.ones(cells.size, bool), cells.ravel(), starts), (len(cells), body.size))
        pattern = (uses.T @ uses).tocsr()
        pattern.sort_indices()
        pattern.data = np.arange(pattern.nnz, dtype=np.int32)
        places = [pattern.data[:0]]
        for nodes in (group.nodes.astype(np.int32) for group in groups):
            pairs = np.repeat(nodes, nodes.shape[1], axis=1).ravel(), np.tile(nodes, nodes.shape[1]).ravel()
            places.append(np.asarray(pattern[pairs]).ravel())
        return groups, np.concatenate(places), pattern.indices, pattern.indptr

    def assemble(
        self, form: Callable[[Batch], np.ndarray], rows: int = 1, columns: int = 1
    ) -> sparse.csr_matrix:
        """The sum of a form's cell matrices, which have `rows` by `columns` entries for a pair of nodes."""
        groups, places, indices, starts = self._layout
        sums = np.zeros((len(indices), rows * columns))
        held = np.empty((min(len(places), _HELD * _BATCH // (rows * columns)), rows * columns))
        done = count = 0

        def add() -> np.ndarray:
            scatter = np.ones(count), places[done : done + count], np.arange(count + 1, dtype=np.int32)
            return sparse.csc_matrix(scatter, shape=(len(sums), count)) @ held[:count]

        for batch in (batch for group in groups for batch in group.batches()):
            cells, nodes = batch.nodes.shape
            if count + cells * nodes**2 > len(held):
                sums += add()
                done, count = done + count, 0
            entries = held[count : (count := count + cells * nodes**2)].reshape(
                -1, nodes, nodes, rows, columns
            )
            entries[:] = form(batch).reshape(-1, nodes, rows, nodes, columns).transpose(0, 1, 3, 2, 4)
        sums += add()
        blocks, size = sums.reshape(-1, rows, columns), self._body.size
        return sparse.bsr_matrix((blocks, indices, starts), (size * rows, size * columns)).tocsr()

    def energy(self, matrix: sparse.csr_matrix, field: np.ndarray) -> float:
        """fieldᵀ matrix field, over the whole body."""
        return float(field @ self.whole(matrix @ field))

    def mass(self) -> sparse.csr_matrix:
        """∫ u v."""
        return self.assemble(lambda batch: batch.product(batch.values, batch.values))

    def laplacian(self, axis: int | None = None) -> sparse.csr_matrix:
        """∫ ∇u · ∇v, or the part of it along one axis."""
        axes = range(self._body.dimension) if axis is None else [axis]

        def form(batch: Batch) -> np.ndarray:
            along = np.ascontiguousarray(np.moveaxis(batch.gradients, -1, 0))
            return np.sum([batch.product(along[i], along[i]) for i in axes], axis=0)

        return self.assemble(form)

    def stiffness(self, lame: float | np.ndarray, shear: float | np.ndarray) -> sparse.csr_matrix:
        """∫ λ (∇·u)(∇·v) + 2G ε(u):ε(v), of constant or nodal moduli. A node's unknowns are consecutive."""
        dimension, uniform = self._body.dimension, not (np.ndim(lame) or np.ndim(shear))

        def form(batch: Batch) -> np.ndarray:
            gradients, nodes = batch.gradients.reshape(*batch.volumes.shape, -1), batch.values.shape[1]
            shape, sheared = (-1, nodes, dimension, nodes, dimension), batch.weighted(shear)
            products = sheared.product(gradients, gradients).reshape(shape)
            if uniform and batch.radii is None:
                matrices = lame / shear * products
            else:
                divergence = batch.divergence()
                matrices = batch.weighted(lame).product(divergence, divergence).reshape(shape)
            matrices += products.transpose(0, 1, 4, 3, 2)
            trace = np.einsum("eaibi->eab", products)
            for axis in range(dimension):
                matrices[:, :, axis, :, axis] += trace
            if batch.radii is not None:
                hoop = batch.values / batch.radii[..., None]
                matrices[:, :, 0, :, 0] += 2 * sheared.product(hoop, hoop)
            if batch.kind.family == "hexahedron" and not batch.kind.middles:
                matrices -= _locked_shear(batch, sheared, self._body.points[batch.nodes]).reshape(shape)
            return matrices

        return self.assemble(form, dimension, dimension)

    def dilatation(self, bulk: float | np.ndarray = 1.0) -> sparse.csr_matrix:
        """∫ K (∇·v) θ: the nodal forces of a nodal field θ of stress K θ, the same in every direction."""
        return self.assemble(
            lambda batch: batch.weighted(bulk).product(batch.divergence(), batch.values), self._body.dimension
        )


def _locked_shear(cells: Batch, batch: Batch, corners: np.ndarray) -> np.ndarray:
    """The stiffness that trilinear hexahedra have only because their edges cannot curve.

    A bent cell shears instead, and is far too stiff if it is long or flat. Each cell therefore gets six
    enhanced strains (Simo and Rifai, 1990): for each pair of its axes, the shear between them, varying along
    one of the two. They have no mean, so a uniform stress stays exact, and no trace, so only the shear
    modulus acts on them. `batch` is `cells` weighted by it.
    """
    signs = 2 * batch.kind.nodes - 1
    along, other = np.array([(0, 1), (0, 2), (1, 0), (1, 2), (2, 0), (2, 1)]).T
    tangents = signs.T @ (corners - corners[:, :1])
    normals = np.cross(tangents[:, [1, 2, 0]], tangents[:, [2, 0, 1]])
    normals /= np.linalg.norm(normals, axis=-1, keepdims=True)
    strains = normals[:, along, :, None] * normals[:, other, None, :]
    strains = strains + strains.swapaxes(2, 3)
    strains -= np.einsum("emii->em", strains)[..., None, None] / 3 * np.eye(3)

    # Dividing by each point's volume takes the mean out of a tapered cell's modes too.
    sizes = (batch.values @ signs)[:, along] * (cells.volumes[:, :1] / cells.volumes)[..., None]
    moments = batch.product(sizes, batch.gradients.reshape(len(corners), 8, -1)).reshape(-1, 6, 8, 3)
    coupling = (moments @ strains).reshape(-1, 6, 24)
    flat = strains.reshape(-1, 6, 9)
    own = batch.product(sizes, sizes) * (flat @ flat.swapaxes(1, 2))
    return 2 * coupling.swapaxes(1, 2) @ (np.linalg.inv(own) @ coupling)
