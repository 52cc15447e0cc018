"""The iterative engines against the condensed one, which other tests hold to closed forms and CalculiX."""

import json
import os
import shutil
import subprocess
import sys
from dataclasses import replace
from functools import cache
from pathlib import Path
from types import SimpleNamespace

import numpy as np
import pytest

from contactbc import InputError
from solver_demo import load_case
from solver_demo._case import Boundary
from solver_demo._fem import costs, engine, response, solve
from solver_demo._fem.dissection import dissect, sample_fronts
from solver_demo._fem.iterative import multigrid
from solver_demo._fem.model import Model
from solver_demo._fem.ranks import Ranks
from tests.solver_demo import blocks
from tests.solver_demo.fem.build import COLD, STEEL, even, graded, grid, interface, polar, stack
from tests.solver_demo.fem.trials import CASES, answers, joint
from validation.random_cases import KINDS, Dice, write_case

ROOT = Path(__file__).parents[3]
needs_mpi = pytest.mark.skipif(
    not (shutil.which("mpirun") and Path("/usr/lib/petscdir").exists()), reason="needs mpirun and petsc4py"
)


@cache
def condensed(name):
    return answers(solve(CASES[name](), engine="condensed"))


def assert_agree(found, name):
    for key, exact in condensed(name).items():
        np.testing.assert_allclose(found[key], exact, rtol=0, atol=1e-6 * np.abs(exact).max(), err_msg=key)


def mpirun(count, *words):
    flags = "--oversubscribe --bind-to none --mca mpi_yield_when_idle 1"
    flags += " --mca btl self,vader --mca oob_tcp_if_include lo"
    flags += " --allow-run-as-root" * (os.geteuid() == 0)
    command = ["mpirun", *flags.split(), "-n", str(count), sys.executable, *map(str, words)]
    run = subprocess.run(command, cwd=ROOT, capture_output=True, text=True, timeout=900)
    assert run.returncode == 0, run.stdout + run.stderr


@pytest.fixture
def coarsening(monkeypatch):
    """Small cases are treated as large ones, with a multigrid of several levels and a soft start."""
    monkeypatch.setattr(response, "_SMALL", 0)
    monkeypatch.setattr(multigrid, "_COARSEST", 150)
    monkeypatch.setattr(engine, "_LARGE", 100)


@pytest.mark.parametrize("name", CASES)
def test_multigrid_agrees_with_condensation(name, coarsening):
    solution = solve(CASES[name](), engine="multigrid")
    assert solution.summary["engine"] == "multigrid"
    assert_agree(answers(solution), name)


def test_a_small_light_clamp_agrees_without_the_soft_start():
    assert_agree(answers(solve(CASES["light"](), engine="multigrid")), "light")


def test_the_soft_start_does_not_end_in_an_unstable_state(coarsening):
    # Held blocks that just touch. The cold one shrinks by more than the warm one swells, so they part. With
    # a little pressure, the heat that crosses could keep the cold one long, but the least change ends that.
    iron = replace(STEEL, conductivity=50.0, expansion=1.1e-5)
    upper, lower = (grid("quad", even(0, 0.02, 3), even(low, low + 0.02, 3)) for low in (0, -0.02))
    boundaries = [
        Boundary(0, "y1", convection=(55.0, COLD - 60), displacement={1: 0.0}),
        Boundary(1, "y0", temperature=COLD + 15, displacement={1: 0.0}),
    ]
    solution = solve(stack("axisymmetric", upper, lower, interface(iron), boundaries), engine="multigrid")
    np.testing.assert_allclose(solution.frames[-1].temperature[0], COLD - 60, atol=1e-5)


@pytest.mark.parametrize("name", ["condensed", "multigrid"])
def test_a_large_model_is_told_that_its_steady_state_is_unstable(name, monkeypatch, tmp_path):
    case = load_case(write_case(tmp_path, KINDS[716 % len(KINDS)](Dice(716)).case))
    assert any("unstable" in warning for warning in solve(case).warnings)  # by the gain, which is 1.4
    monkeypatch.setattr(response, "_SMALL", 0)
    assert any("unstable" in warning for warning in solve(case, engine=name).warnings)


@needs_mpi
@pytest.mark.parametrize(("count", "names"), [(1, ["tetrahedra"]), (2, ["hexahedra", "sandwich", "glued"])])
def test_petsc_agrees_with_condensation(count, names, tmp_path, monkeypatch):
    # With several levels, some aggregates of tetrahedra are too small for their motions, and leave zeros.
    monkeypatch.setenv("PETSC_OPTIONS", "-elastic_pc_gamg_coarse_eq_limit 100")
    mpirun(count, "-m", "tests.solver_demo.fem.trials", tmp_path / "found.npz", *names)
    found = np.load(tmp_path / "found.npz")
    for name in names:
        assert_agree({key: found[f"{name} {key}"] for key in condensed(name)}, name)


@needs_mpi
def test_the_command_runs_on_two_ranks(tmp_path):
    script = Path(sys.executable).with_name("contactbc-solve")
    mpirun(2, script, blocks.write(tmp_path), "--out", tmp_path / "out", "--engine", "petsc")
    summary = json.loads((tmp_path / "out" / "summary.json").read_text())
    assert summary["engine"] == "petsc"
    assert summary["heat_flow"] == pytest.approx(blocks.heat_flow(blocks.conductance()), rel=1e-4)


def test_a_rank_assembles_only_its_share():
    case, sizes = CASES["hexahedra"](), []
    whole = Model(case)
    for rank in range(3):
        part = engine.Engine()
        part.ranks = type("Third", (Ranks,), {"rank": rank, "count": 3})()
        own = part.divide(whole.bodies, whole.slices)[0].mass()
        rows = part.owners[whole.slices[0]] == rank
        assert abs(own - whole.conduction.mass[whole.slices[0], whole.slices[0]])[rows].max() < 1e-20
        sizes.append(own.nnz / whole.conduction.mass[whole.slices[0]].nnz)
    assert np.mean(sizes) < 0.6


def test_a_body_that_is_pulled_off_is_refused():
    upper, lower = (grid("quad", even(0, 0.01, 3), even(low, low + 0.01, 2)) for low in (0, -0.01))
    boundaries = [Boundary(0, "y1", force=-1e3), Boundary(1, "y0", COLD, displacement={1: 0.0})]
    with pytest.raises(InputError, match="pull a body off"):
        solve(stack("plane-strain", upper, lower, interface(), boundaries), engine="multigrid")


def plates(across, through):
    """Two boxes, as the choice of engine sees them."""
    mesh = grid("hexahedron", even(0, 1, across), even(0, 1, across), even(0, through / across, through))
    body = SimpleNamespace(
        points=mesh.points, cells=mesh.cells, size=len(mesh.points), dimension=3, blocks=[(None, mesh.cells)]
    )
    rows = (across + 1) ** 2
    return [body, body], [
        SimpleNamespace(
            weights=range(4 * rows),
            areas=range(rows),
            rows=slice(0, rows),
            positions=1,
            joint=SimpleNamespace(bonded=False),
            heat_bond=None,
            slides=False,
        )
    ]


def test_the_choice_follows_the_size(monkeypatch):
    monkeypatch.setattr(costs, "free_memory", lambda: 2e10)
    assert costs.choose("auto", *plates(20, 15), True, False, Ranks()) == "condensed"
    assert costs.choose("auto", *plates(110, 1), True, False, Ranks()) == "multigrid"


def test_a_case_that_will_not_fit_is_told_so(monkeypatch):
    monkeypatch.setattr(costs, "free_memory", lambda: 2e9)
    wide = plates(110, 1)
    with pytest.raises(InputError, match=r"will not fit in memory.*2 GB is free. --engine multigrid needs"):
        costs.choose("condensed", *wide, True, False, Ranks())
    monkeypatch.setattr(costs, "free_memory", lambda: 2e8)
    with pytest.raises(InputError, match="Coarsen the meshes"):
        costs.choose("auto", *wide, True, False, Ranks())


def test_sampling_predicts_the_size_of_a_factor():
    mesh = grid("hexahedron", even(0, 3, 24), even(0, 2, 18), even(0, 1, 9))
    sizes = [(f.stop - f.start, len(f.border)) for f in dissect(mesh.points, mesh.cells, 60)[1]]
    sampled = sum(n * own * (own + border) for n, own, border in sample_fronts(mesh.points, mesh.cells, 60))
    assert sampled == pytest.approx(sum(own * (own + border) for own, border in sizes), rel=0.3)


def test_an_interrupted_solve_has_shown_progress_and_keeps_its_steps():
    seen = []

    def progress(solution, text, fraction):
        seen.append((solution, text, fraction))
        if fraction > 0.3:
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        solve(CASES["released"](), progress, engine="multigrid")
    solution = seen[0][0]
    assert "coarsening" in " ".join(text for _, text, _ in seen)
    assert (solution.frames[-1].time, solution.summary["converged"]) == (pytest.approx(0.04), False)


def test_coarse_linear_hexahedra_do_not_lock():
    # CalculiX and a separate solution give 30.56 W on fine meshes. Plain trilinear cells are 1.1 % high here.
    case = joint(("hexahedron",) * 2, 3e3, 60, around=(1, 1))
    spans = even(0.0045, 0.0085, 4), even(0.0085, 0.0185, 8), graded(0.0185, 0.04, 5, 5)
    parts = []
    for part, far, back in zip(case.parts, (0.008, -0.008), ("z1", "z0"), strict=True):
        lines = np.unique(np.concatenate(spans)), even(0, np.pi / 2, 12), graded(0, far, 4, 4)
        mesh = grid("hexahedron", *lines, warp=polar)
        radii = np.linalg.norm(mesh.points[mesh.faces[back], :2], axis=-1)
        mesh.faces["washer"] = mesh.faces[back][radii.max(axis=1) < 0.00851]
        parts.append(replace(part, mesh=mesh))
    assert 4 * solve(replace(case, parts=tuple(parts))).summary["heat_flow"] == pytest.approx(
        30.56, rel=0.003
    )
