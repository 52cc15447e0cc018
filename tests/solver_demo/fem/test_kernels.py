"""Each fast kernel against a slow, obvious one."""

from itertools import product
from threading import get_ident

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import sparse
from scipy.integrate import quad
from scipy.optimize import nnls
from scipy.sparse.linalg import splu
from threadpoolctl import threadpool_limits

from contactbc import Table
from solver_demo._case import Part
from solver_demo._fem import threads
from solver_demo._fem.assembly import Assembler
from solver_demo._fem.body import Body
from solver_demo._fem.cholesky import Cholesky
from solver_demo._fem.complementarity import Complementarity
from solver_demo._fem.conduction import Potential
from solver_demo._fem.krylov import Spectrum, gmres, largest_real_eigenvalue
from solver_demo._fem.lu import LU
from solver_demo._mesh.cell_types import CELL_TYPES
from tests.solver_demo.fem.build import STEEL, even, grid, polar


def sector(cell_type, cells):
    lines = [even(1, 2, cells), even(0, 1, cells + 1), even(0, 1, cells)][: CELL_TYPES[cell_type].dimension]
    return Body("body1", Part("body1", grid(cell_type, *lines, warp=polar), STEEL), STEEL, None, False)


@pytest.mark.parametrize(
    ("cell_type", "cells"), [("quad9", 14), ("tetra", 7), ("hexahedron20", 4), ("triangle", 1)]
)
def test_cholesky_equals_superlu(cell_type, cells):
    body, random = sector(cell_type, cells), np.random.default_rng(0)
    matrix = Assembler(body).stiffness(1.5, 0.8) + 0.01 * sparse.eye(body.points.size)
    factor, slow = Cholesky(matrix, body.points, body.cells, body.dimension), splu(matrix.tocsc())
    loads = random.standard_normal((body.points.size, 3))
    np.testing.assert_allclose(factor.solve(loads), slow.solve(loads), atol=1e-9)
    np.testing.assert_allclose(factor.solve(loads[:, 0]), slow.solve(loads[:, 0]), atol=1e-9)
    few = random.integers(body.points.size, size=5)
    np.testing.assert_allclose(factor.solve(loads, only=few)[few], slow.solve(loads)[few], atol=1e-9)
    rows = sparse.csr_matrix(random.random((150, body.points.size)) < 4 / body.points.size, dtype=float)
    total = np.zeros((150, 150), order="F")
    factor.add_inverse_form(rows, total)
    np.testing.assert_allclose(np.tril(total), np.tril(rows @ slow.solve(rows.T.toarray())), atol=1e-9)


@pytest.mark.parametrize(("cell_type", "cells"), [("hexahedron", 2), ("hexahedron", 9), ("tetra10", 4)])
def test_lu_equals_superlu(cell_type, cells):
    body, random = sector(cell_type, cells), np.random.default_rng(0)
    assembler = Assembler(body)
    drift = assembler.laplacian()
    drift.data = random.standard_normal(drift.nnz)
    matrix, side = assembler.laplacian() + assembler.mass() + drift - drift.T, random.random(body.size)
    ours = LU(matrix, body.points, body.cells).solve(side)
    np.testing.assert_allclose(ours, splu(matrix.tocsc()).solve(side), atol=1e-9)


@settings(derandomize=True, deadline=None, max_examples=200)
@given(st.integers(0, 10**6), st.integers(3, 40), st.booleans())
def test_the_contact_problem_equals_nonnegative_least_squares(seed, count, floats):
    random = np.random.default_rng(seed)
    root, free = random.standard_normal((count + 3, count)), random.standard_normal(count)
    modes = np.column_stack([np.ones(count), random.standard_normal(count)])[:, : 2 * floats]
    drive = -modes.T @ random.random(count)
    contact = Complementarity(root.T @ root, modes).solve(free, drive)
    # The balance enters the least-squares problem as heavy rows.
    matrix, side = np.vstack([root, 1e5 * modes.T]), np.append(-np.linalg.pinv(root.T) @ free, -1e5 * drive)
    np.testing.assert_allclose(contact.forces, nnls(matrix, side, maxiter=10_000)[0], atol=1e-5)


def test_krylov_methods_equal_lapack():
    random = np.random.default_rng(0)
    matrix, side = (
        np.eye(30) + np.diag(0.5 ** np.arange(30)) @ random.standard_normal((30, 30)),
        random.random(30),
    )
    np.testing.assert_allclose(
        gmres(matrix.dot, side, 1e-12, 30)[0], np.linalg.solve(matrix, side), atol=1e-9
    )
    assert largest_real_eigenvalue(matrix.dot, 30) == pytest.approx(
        np.linalg.eigvals(matrix).real.max(), rel=0.02
    )


def test_a_cushion_with_round_off_lets_go_of_an_unloaded_body():
    class Cushion:  # its inverse is off by the last digit of a separation of some µm
        def overlap(self, forces):
            return 4e-6 * forces, np.full(len(forces), 4e-6)

        def forces(self, overlap):
            return overlap / 4e-6 + 6e-16

    problem, free = Complementarity(1e-3 * np.eye(3), np.ones((3, 1))), np.array([-7e-7, 1e-6, 2e-6])
    pressed = problem.solve(free, np.array([-1.0]), None, Cushion())
    assert problem.solve(free, np.zeros(1), pressed, Cushion()).forces.max() < 1e-16


@pytest.mark.parametrize("lowest", [-0.5, 0.5])
def test_gmres_shows_a_negative_eigenvalue_if_there_is_one(lowest):
    values, spectrum = np.append(lowest, np.linspace(1, 4, 300)), Spectrum()
    gmres(lambda v: spectrum.found(values * spectrum.given(v)), np.ones(301), 1e-3, 100)
    assert spectrum.has_negative() == (lowest < 0)


@pytest.mark.parametrize("count", [0, 1, 3])
def test_a_potential_is_the_integral_of_its_factors(count):
    random = np.random.default_rng(count)
    tables = [
        Table(np.c_[np.sort(random.uniform(200, 900, 4)), random.uniform(1, 9, 4)]) for _ in range(count)
    ]
    knots = [x for table in tables for x in table.x]
    kelvin, potential = (
        np.array([50, 300, *knots, *random.uniform(200, 900, 5), 2e3]),
        Potential([2, *tables], 300),
    )

    def factor(t):
        return 2 * np.prod([table(t) for table in tables])

    integrals = [np.sign(t - 300) * quad(factor, *sorted([300, t]), points=knots or None)[0] for t in kelvin]
    np.testing.assert_allclose(potential(kelvin), integrals, rtol=1e-10, atol=1e-8)
    np.testing.assert_allclose(potential.slope(kelvin), [factor(t) for t in kelvin], rtol=1e-12)


@pytest.mark.parametrize("cores", [1, 3])
def test_strips_multiply_as_the_whole_matrix_does(cores, monkeypatch):
    monkeypatch.setattr(threads, "_WORTH", 10)
    random = np.random.default_rng(0)
    whole = random.random((60, 60)) * (random.random((60, 60)) < 0.2) * (np.arange(60) % 30 > 8)[:, None]
    vector, blocks = random.random(60), sparse.bsr_matrix(whole, blocksize=(3, 3))
    with threadpool_limits(cores), threads.cores(many=True):
        for matrix, rows in product((blocks, blocks.tocsr()), (slice(None), slice(0, 6), slice(9, 45))):
            np.testing.assert_allclose(
                threads.Strips(matrix, rows) @ vector, whole[rows] @ vector, atol=1e-13
            )
        np.testing.assert_allclose(threads.Strips(blocks).times(blocks).toarray(), whole @ whole, atol=1e-13)
        assert len(set(threads.each(lambda _: get_ident(), range(cores)))) >= min(cores, 2)
