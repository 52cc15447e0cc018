"""The choice of linear algebra for one solve. Physics and contact logic do not depend on it.

condensed: direct factors, and a dense compliance between the pressure nodes.
multigrid: Krylov iterations on the sparse equations, preconditioned by smoothed aggregation.
petsc: the same iterations, with the matrices and the multigrid divided among MPI ranks.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from functools import partial
from typing import TYPE_CHECKING

import numpy as np
from scipy import sparse
from scipy.sparse.linalg import splu

from contactbc import InputError

from .assembly import Assembler
from .body import Body
from .costs import choose
from .krylov import PRODUCTS, Operator
from .lu import LU
from .mechanics import Mechanics
from .ranks import world
from .response import Response
from .structure import Structure
from .swept import SweptMechanics
from .threads import dense

if TYPE_CHECKING:
    from .iterative.field import Algebra
    from .iterative.petsc import Mumps
    from .link import Link
    from .model import Model

_LARGE = 4000  # temperatures above which, in 3D, a factor costs many products and is kept longer
_ONCE = 20_000  # temperatures above which a factor costs more than one solve by multigrid


class Engine:
    """name: once `plan` has run, never "auto". owners: each node's rank.

    report: takes a line on what is being done.
    tolerance: the relative residual at which an iterated contact counts as solved.
    cycles: the mechanical multigrid cycles so far.
    """

    FINEST = 1e-8

    def __init__(self, name: str | None = None, report: Callable[[str], None] = lambda text: None) -> None:
        self.name, self.report = name or "auto", report
        self.ranks = world(self.name, may_restart=False)
        self.tolerance, self.cycles = self.FINEST, 0
        self._trusts_multigrid = True

    def divide(self, bodies: Sequence[Body], slices: Sequence[slice]) -> list[Assembler]:
        """Share out the nodes, and return each body's assembler for the cells about this rank's."""
        self._bodies = bodies
        self.owners = self.ranks.owners(np.vstack([body.points for body in bodies]))
        self._own = self.owners == self.ranks.rank
        self.is_large = bodies[0].dimension == 3 and len(self.owners) > _LARGE
        self.report("pairing the faces")
        return [
            Assembler(body, self._own[nodes][body.cells].any(axis=1), partial(self.whole, nodes=nodes))
            for body, nodes in zip(bodies, slices, strict=True)
        ]

    def plan(self, links: Sequence[Link], deforms: bool, is_transient: bool) -> None:
        """Choose the engine and check its memory, before the bodies are assembled."""
        if deforms and any(link.positions > 1 for link in links):
            if self.name not in ("auto", "condensed"):
                raise InputError(
                    f"the {self.name} engine cannot solve an interface that turns between two bodies of "
                    "which neither is the same all round the axis; use the condensed one"
                )
            self.name = "condensed"
        self.name = choose(self.name, self._bodies, links, deforms, is_transient, self.ranks)
        self.report("assembling the bodies")

    def whole(self, values: np.ndarray, nodes: slice = slice(None)) -> np.ndarray:
        """Values at nodes, from each rank's own: a product with a matrix is right only at those."""
        if self.ranks.count == 1:
            return values
        return self.ranks.total((values.T * self._own[nodes]).T.ravel()).reshape(values.shape)

    def mechanics(self, structure: Structure, previous: Response | None = None) -> Response:
        """The solver of the mechanical equations. `previous` is that for earlier moduli, and is used up."""
        if self.name == "condensed":
            self.report("factoring the bodies")
            is_swept = any(link.positions > 1 for link in structure.links)
            with dense():
                return (SweptMechanics if is_swept else Mechanics)(structure, previous)
        from .iterative.mechanics import IteratedMechanics

        self.report("assembling and coarsening the bodies")
        return IteratedMechanics(structure, self, previous)

    def invert(self, matrix: sparse.csr_matrix, model: Model) -> tuple[Operator, Operator]:
        """A linear operator that is near a thermal matrix's inverse, and one within a millionth of it."""
        # Multigrid cannot smooth the heat that a body carries round, nor the stiff ties of a perfect bond.
        is_smooth = not (model.conduction.turning or any(link.heat_bond for link in model.links))
        # A factor pays only if it is used often, as in a transient or when the pressure follows the heat.
        is_reused = model.case.time is not None or bool(model.structure and model.structure.swells)
        is_factored = self.name == "condensed" and (is_reused or len(self.owners) < _ONCE)
        coarsens = is_smooth and self._trusts_multigrid and not is_factored
        if self.name != "petsc" and not (coarsens and self.is_large):
            if self.is_large:
                with dense():
                    solve = LU(matrix, model.points, model.cliques()).solve
            else:
                options = {"permc_spec": "MMD_AT_PLUS_A", "diag_pivot_thresh": 0.01}
                factor = splu(matrix.T, **options, options={"SymmetricMode": True})
                solve = partial(factor.solve, trans="T")  # SuperLU is a third faster this way round
            return solve, solve
        from .iterative.field import Field

        field = Field.thermal(self._bodies, self.owners, model.conduction.free, self.ranks)
        algebra: Algebra | Mumps
        if coarsens:
            algebra = self.algebra(field.own_rows(matrix), field)
        else:
            from .iterative import petsc

            algebra = petsc.Mumps(field.own_rows(matrix), field)

        def near(side: np.ndarray) -> np.ndarray:
            return field.whole(algebra.cycle(side[field.own]))

        def exact(side: np.ndarray) -> np.ndarray:
            found = self.ranks.gmres(algebra.multiply, side[field.own], 1e-7, PRODUCTS, algebra.cycle)
            return field.whole(found[0])

        return near, exact if coarsens else near

    def distrust(self) -> None:
        """Factor the thermal matrix from now on, since its multigrid has not converged."""
        self._trusts_multigrid = False

    @property
    def algebra(self) -> type[Algebra]:
        """The class that multiplies by a matrix and cycles on it."""
        if self.name == "petsc":
            from .iterative.petsc import Gamg

            return Gamg
        from .iterative.multigrid import Multigrid

        return Multigrid

    @contextmanager
    def accuracy(self, tolerance: float) -> Iterator[None]:
        """For a while, solve an iterated contact less finely."""
        before, self.tolerance = self.tolerance, max(tolerance, self.FINEST)
        try:
            yield
        finally:
            self.tolerance = before
