"""The heat equation in the bodies, and on every face but the interfaces.

Conductivity and heat capacity enter through their integrals over temperature, the Kirchhoff potential and
the enthalpy, interpolated from the nodes. So the matrices are assembled once, and heat is conserved however
the properties vary.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import zip_longest

import numpy as np
from scipy import sparse

from contactbc import Table

from .._case import Boundary, Case
from .._motion import Load
from .assembly import Assembler
from .body import Body
from .krylov import Operator
from .link import Link
from .matrices import diagonal_blocks, widen
from .pattern import Pattern, placed
from .shank import Shank
from .stage import Stage
from .turning import Turning


class Potential:
    """The integral over temperature of a product of properties, from a reference temperature."""

    def __init__(self, factors: Sequence[float | Table], reference: float) -> None:
        tables = [f for f in factors if isinstance(f, Table)]
        self._knots = np.unique([reference, *(x for table in tables for x in table.x)])
        self._starts = np.append(self._knots[0], self._knots)  # the first piece reaches down without end
        # Each piece is a polynomial in the rise above its start. Rows hold the powers, the highest first.
        product = np.full((1, len(self._starts)), np.prod([f for f in factors if not isinstance(f, Table)]))
        for table in tables:
            rates = np.append(0.0, table.slope(self._knots))
            product = np.pad(product * rates, ((0, 1), (0, 0))) + np.pad(
                product * table(self._starts), ((1, 0), (0, 0))
            )
        self._slopes, self._is_constant = product, not tables
        self._values = np.pad(product / np.arange(len(product), 0, -1)[:, None], ((0, 1), (0, 0)))
        totals = np.append(0.0, np.cumsum(np.polyval(self._values[:, :-1], np.diff(self._starts))))
        self._values[-1] = totals - totals[1 + np.searchsorted(self._knots, reference)]

    def slope(self, temperature: np.ndarray) -> np.ndarray:
        """The product itself."""
        return self._at(self._slopes, temperature)

    def __call__(self, temperature: np.ndarray) -> np.ndarray:
        return self._at(self._values, temperature)

    def _at(self, powers: np.ndarray, temperature: np.ndarray) -> np.ndarray:
        pieces = 0 if self._is_constant else self._knots.searchsorted(temperature, side="right")
        rise, total = temperature - self._starts[pieces], np.full_like(temperature, powers[0][pieces])
        for row in powers[1:]:
            total *= rise
            total += row[pieces]
        return total


def label(body: Body) -> str:
    """A body's name in the energy balance."""
    return {"body1": "body 1", "body2": "body 2"}.get(body.name, body.name)


@dataclass(frozen=True)
class _Exchange:
    """Heat that enters through a face. kind: heat flux, convection or radiation."""

    kind: str
    term: str  # of the energy balance
    shapes: sparse.csr_matrix
    weights: np.ndarray
    coefficient: Load  # the flux, the film coefficient, or the emissivity over temperature
    ambient: Load = 0.0

    @cached_property
    def spread(self) -> sparse.csc_matrix:
        """From heat at the points to that at the nodes."""
        return self.shapes.T

    def flux(
        self, temperature: np.ndarray, stage: Stage, angular_speed: float
    ) -> tuple[np.ndarray, np.ndarray]:
        """The heat into each of the face's points, and its derivative by the temperature there."""
        t, ambient = self.shapes @ temperature, stage.load(self.ambient, angular_speed)
        if self.kind == "radiation":
            from scipy.constants import Stefan_Boltzmann

            emissivity = self.coefficient(t) if isinstance(self.coefficient, Table) else self.coefficient
            factor = Stefan_Boltzmann * self.weights * emissivity
            cubed = factor * t * t * t
            return factor * ambient**4 - cubed * t, -4 * cubed
        factor = self.weights * stage.load(self.coefficient, angular_speed)
        return (factor * (ambient - t), -factor) if self.kind == "convection" else (factor, 0 * factor)


class Conduction:
    """Temperatures are those of every body's nodes. Residuals are in watts.

    volumes: each node's share of its body.
    A steady case needs no heat capacity, and has one of 1 J/(m³ K) for the way to its answer.
    turning: by body, how those that turn in 3D carry their heat along.
    """

    def __init__(
        self,
        case: Case,
        bodies: Sequence[Body],
        slices: Sequence[slice],
        assemblers: Sequence[Assembler],
        links: Sequence[Link],
        shanks: Sequence[Shank],
        turning: dict[int, Turning],
    ) -> None:
        self._bodies, self.slices, self._shanks, self.size = bodies, slices, shanks, slices[-1].stop
        self.mass = diagonal_blocks([a.mass() for a in assemblers])
        sums = self.mass @ np.ones(self.size)
        self.volumes = np.concatenate([a.whole(sums[s]) for a, s in zip(assemblers, slices, strict=True)])
        self._wholes = {s.start: a.whole for a, s in zip(assemblers, slices, strict=True)}
        self.turning = turning

        # A Laplacian and a potential for each body, or for each axis of one that is orthotropic.
        self._paths: list[tuple[slice, sparse.csr_matrix, Potential]] = []
        self._enthalpy: list[Potential] = []
        self._sources: list[tuple[Body, slice, Load]] = []
        for index, (part, body, nodes) in enumerate(zip(case.parts, bodies, slices, strict=True)):
            start, assembler = case.start_of(part), assemblers[index]
            if part.conductivities:
                own = [
                    (assembler.laplacian(axis), part.conductivities[axis]) for axis in range(body.dimension)
                ]
            else:
                own = [(assembler.laplacian(), body.require("conductivity", "conduction"))]
            self._paths += [(nodes, matrix, Potential([k], start)) for matrix, k in own]
            stores = case.time is not None or index in turning
            heat = [
                body.require(key, "stored heat") if stores else 1.0 for key in ("density", "specific_heat")
            ]
            self._enthalpy.append(Potential(heat, start))
            if part.power is not None:
                self._sources.append((body, nodes, part.power))

        self._held: list[tuple[np.ndarray, Load]] = []
        self.exchanges: list[_Exchange] = []
        for boundary in case.boundaries:
            self._apply(boundary, links)
        self._films = [exchange for exchange in self.exchanges if exchange.kind != "heat flux"]
        self.free = np.ones(self.size, dtype=bool)
        for held, _ in self._held:
            self.free[held] = False

    def _apply(self, boundary: Boundary, links: Sequence[Link]) -> None:
        body, offset = self._bodies[boundary.body], self.slices[boundary.body].start
        face = body.face(boundary.face)

        def exchange(
            kind: str, shapes: list[sparse.csr_matrix], weights: list[np.ndarray], *loads: Load
        ) -> None:
            matrix = widen(sparse.vstack(shapes, format="csr"), offset, self.size)
            term = f"{kind} on {label(body)}"
            self.exchanges.append(_Exchange(kind, term, matrix, np.concatenate(weights), *loads))

        if boundary.temperature is not None:
            self._held.append((offset + np.unique(face.nodes), boundary.temperature))
        shapes, weights = [face.quadrature.shapes], [body.coverage * face.quadrature.weights]
        if boundary.heat_flux is not None:
            exchange("heat flux", shapes, weights, boundary.heat_flux)
        # Cooling does not reach the parts of a face that other bodies cover.
        for link in links:
            for side, points in zip(link.sides, link.term.sides, strict=True):
                if side.body is body:
                    covered = np.isin(side.facets[points.facets], body.facets([boundary.face]))
                    shapes.append(points.shapes[covered])
                    weights.append(-link.coverage * points.weights[covered])
        if boundary.convection is not None:
            exchange("convection", shapes, weights, *boundary.convection)
        if boundary.radiation is not None:
            emissivity = body.require("emissivity", f"radiation from {boundary.face}")
            exchange("radiation", shapes, weights, emissivity, boundary.radiation)

    def hold(self, temperature: np.ndarray, stage: Stage) -> np.ndarray:
        """The temperatures with the prescribed ones set. Where two faces meet, the later holds."""
        held = temperature.copy()
        for nodes, load in self._held:
            held[nodes] = stage.load(load)
        return held

    def enthalpy(self, temperature: np.ndarray) -> np.ndarray:
        """The heat stored above each body's own starting temperature, in J/m³ at the nodes."""
        return np.concatenate([h(temperature[s]) for h, s in zip(self._enthalpy, self.slices, strict=True)])

    def capacity(self, temperature: np.ndarray) -> np.ndarray:
        """The enthalpy's derivative."""
        return np.concatenate(
            [h.slope(temperature[s]) for h, s in zip(self._enthalpy, self.slices, strict=True)]
        )

    def conductance(self, temperature: np.ndarray) -> float:
        """The sum of what conduction draws from each node that alone is a kelvin warmer."""
        return sum(
            float(k.slope(temperature[s]) @ self._wholes[s.start](matrix.diagonal()))
            for s, matrix, k in self._paths
        )

    def residual(
        self, temperature: np.ndarray, stage: Stage, angular_speed: float
    ) -> tuple[np.ndarray, dict[str, float]]:
        """The heat that leaves each node, storage aside, and what each kind of load gives each body."""
        residual, totals = np.zeros(self.size), {}
        for nodes, laplacian, kirchhoff in self._paths:
            # A constant conducts nothing, and without it a nearly uniform body's round-off stays small.
            potential = kirchhoff(temperature[nodes])
            residual[nodes] += laplacian @ (potential - potential.mean())
        for index, turning in self.turning.items():
            nodes = self.slices[index]
            carried = self._enthalpy[index](temperature[nodes])
            residual[nodes] += angular_speed * (turning.advection @ carried)
            residual[nodes] += abs(angular_speed) * (turning.upwinding @ carried)
        for body, nodes, load in self._sources:
            totals[f"power in {label(body)}"] = power = stage.load(load, angular_speed)
            residual[nodes] -= power / self.volumes[nodes].sum() * self.volumes[nodes]
        for exchange in self.exchanges:
            flux, _ = exchange.flux(temperature, stage, angular_speed)
            residual -= exchange.spread @ flux
            totals[exchange.term] = totals.get(exchange.term, 0.0) + float(flux.sum())
        return residual + self.through_shanks(temperature, temperature), totals

    def through_shanks(self, temperature: np.ndarray, change: np.ndarray) -> np.ndarray | float:
        """The heat that a field draws through the bolts, at the conductance that `temperature` gives them."""
        flows = [
            (s.conductance(temperature) * s.drop(change) * np.array([1, -1])) @ s.means for s in self._shanks
        ]
        return np.sum(flows, axis=0)

    def tangent(self, temperature: np.ndarray, stage: Stage, angular_speed: float) -> sparse.csr_matrix:
        """The derivative of the residual with its storage, the bolts aside."""
        (pattern, places, masses, films), (terms, slopes) = (
            self._pattern,
            self._slopes(temperature, stage, angular_speed),
        )
        values, further = np.zeros(pattern.count), []
        known = [*places, *[masses] * (stage.storage is not None)]
        for (nodes, matrix, factors), at in zip_longest(terms, known):
            if at is None:
                further.append(placed(matrix @ sparse.diags(factors), nodes.start, self.size))
            else:
                values[at] += matrix.data * factors[matrix.indices]
        if slopes:
            values -= films @ np.concatenate(slopes)
        return sum(further, pattern.matrix(values))

    def derivative(self, temperature: np.ndarray, stage: Stage, angular_speed: float) -> Operator:
        """The product with `tangent`, which for a few products is cheaper than assembling it."""
        terms, slopes = self._slopes(temperature, stage, angular_speed)

        def apply(change: np.ndarray) -> np.ndarray:
            product = np.zeros(self.size)
            for nodes, matrix, factors in terms:
                product[nodes] += matrix @ (factors * change[nodes])
            for film, slope in zip(self._films, slopes, strict=True):
                product -= film.spread @ (slope * (film.shapes @ change))
            return product

        return apply

    def _slopes(
        self, temperature: np.ndarray, stage: Stage, angular_speed: float
    ) -> tuple[list[tuple[slice, sparse.csr_matrix, np.ndarray]], list[np.ndarray]]:
        """Each matrix with its nodes and its columns' factors, and the derivative of each film's flux."""
        capacity = self.capacity(temperature)
        terms = [(nodes, matrix, k.slope(temperature[nodes])) for nodes, matrix, k in self._paths]
        if stage.storage is not None:
            terms.append((slice(0, self.size), self.mass, capacity / stage.storage.span))
        for index, turning in self.turning.items():
            nodes = self.slices[index]
            terms.append((nodes, turning.advection, angular_speed * capacity[nodes]))
            terms.append((nodes, turning.upwinding, abs(angular_speed) * capacity[nodes]))
        return terms, [film.flux(temperature, stage, angular_speed)[1] for film in self._films]

    @cached_property
    def _pattern(self) -> tuple[Pattern, list[np.ndarray], np.ndarray, sparse.csc_matrix]:
        """The tangent's pattern, the places in it of each Laplacian and of the mass, and the films' part."""
        shapes = sparse.vstack(
            [sparse.csr_matrix((0, self.size)), *(e.shapes for e in self._films)], format="csr"
        )
        touched = sparse.csr_matrix((np.ones(shapes.nnz), shapes.indices, shapes.indptr), shape=shapes.shape)
        laplacians = [placed(matrix, nodes.start, self.size) for nodes, matrix, _ in self._paths]
        pattern = Pattern([self.mass, *laplacians, (touched.T @ touched).tocsr()], self.size)
        return (
            pattern,
            [pattern.places(matrix) for matrix in laplacians],
            pattern.places(self.mass),
            pattern.film(shapes),
        )
