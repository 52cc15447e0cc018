"""The finite-element solve of a case."""

from __future__ import annotations

from pathlib import Path

from .._case import Case
from .._solution import ConvergenceError, Solution
from . import threads
from .cautions import Cautions
from .course import Course
from .engine import Engine
from .meter import Meter, Progress
from .model import Model
from .newton import Newton
from .record import Record

_THREADED = 15_000  # nodes in 3D above which threads pay


def solve(
    case: Case,
    progress: Progress | None = None,
    journal: Path | None = None,
    resume: bool = False,
    engine: str | None = None,
) -> Solution:
    """Solve pressure and temperature together.

    `progress(solution, text, fraction)` is called as the model is built, and during each iteration or step.
    The solution that it gets holds the converged steps so far, also after an exception has ended the run.
    A transient adds its steps to the file `journal`, and with `resume` goes on from those that are there.
    `engine` is "auto", "condensed", "multigrid" or "petsc".
    Raises `contactbc.InputError` for a case that has no answer, and `ConvergenceError`.
    """
    large = case.geometry == "3d" and sum(len(part.mesh.points) for part in case.parts) > _THREADED
    with threads.cores(many=large):
        return _solve(case, progress or (lambda *_: None), journal, resume, engine)


def _solve(case: Case, progress: Progress, journal: Path | None, resume: bool, name: str | None) -> Solution:
    meter = Meter(progress, is_steady=case.end is None)
    engine = Engine(name, meter.doing)
    model = Model(case, engine)
    record = Record(model)
    solution = record.solution = meter.fill(record.solution)
    solution.summary["engine"] = engine.name
    meter.reach(f"{model.equations:,} equations, {engine.name} engine", 0.0)

    newton = Newton(model, meter.iterated)
    course, cautions = Course(model, newton, journal, resume), Cautions(model)
    try:
        for step in course.steps():
            cautions.observe(record.add(step, newton.iterations))
            if case.end is not None:
                meter.reach(f"t = {step.state.stage.time:.4g} s", step.share)
    except ConvergenceError as error:
        error.solution = solution
        raise
    finally:
        record.close(newton.iterations)
        course.close(solution)
        solution.warnings += cautions.messages(solution.summary)
    if engine.name != "condensed":
        solution.summary["multigrid_cycles"] = engine.cycles
    solution.summary["converged"] = True
    return solution
