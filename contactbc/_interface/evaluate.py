"""Runs the compiled law: on floats for one point, and else in blocks that stay in the cache."""

from __future__ import annotations

import math
from collections.abc import Iterator
from typing import Any

import numpy as np

from .._numerics.kernel import Kernel
from .arguments import Points, position
from .plan import Plan
from .result import ARGUMENTS, Derivatives, Result

BLOCK = 6144
SLOWEST = 1e-6  # m/s; derivatives by speed are taken at no less
_VALUES, _SLOPES = 7, 4 * len(ARGUMENTS)
_SPEED = ARGUMENTS.index("speed")
_BY_SPEED = slice(_VALUES + _SPEED, _VALUES + _SLOPES, len(ARGUMENTS))

Excesses = dict[int, tuple[int | None, float, float]]
"""For each of a plan's limits that is passed: the first point where, the figure there, and the pressure."""


def evaluate(plan: Plan, points: Points, slow: Plan | None, derivatives: bool) -> tuple[Result, Excesses]:
    """The result for checked arguments. `slow` gives the derivatives by speed near rest."""
    kernel, count = (plan.derivatives, _VALUES + _SLOPES) if derivatives else (plan.values, _VALUES)
    low, high = points.extremes["speed"]
    retake = slow.by_speed if slow and low < SLOWEST and high > -SLOWEST else None
    table = None
    if math.prod(points.shape) == 1 and not (kernel.is_foreign or (retake and retake.is_foreign)):
        try:
            table, excesses = _one_point(kernel, retake, points, count)
        except (ArithmeticError, ValueError):  # far beyond any use, where NumPy goes on and `math` does not
            table = None
    if table is None:
        table, excesses = _many_points(kernel, retake, points, count)
    rows = table.reshape(count, *points.shape) if points.shape else table.ravel()
    fields = [rows[i] for i in range(count)]
    slopes = [_made(Derivatives, fields[i : i + 5]) for i in range(_VALUES, count, 5)]
    return _made(Result, fields[:_VALUES] + (slopes or [None] * 4)), excesses


def _made(kind: Any, fields: list[Any]) -> Any:
    """A frozen dataclass, without the cost of setting each field past its guard."""
    made = object.__new__(kind)
    made.__dict__.update(zip(kind.__dataclass_fields__, fields))  # noqa: B905 (the check would cost as much)
    return made


def worst_excesses(plan: Plan, points: Points) -> Excesses:
    """Each limit that is passed, at the highest pressure that passes it."""
    excesses: Excesses = {}
    for _, state in _blocks(points):
        for i, figure in enumerate(plan.values(*state)[_VALUES:]):
            figure, pressure = (x.ravel() for x in np.broadcast_arrays(figure, state[0]))
            at = int(np.argmax(pressure * (figure > 1)))
            if figure[at] > 1 and (i not in excesses or pressure[at] > excesses[i][2]):
                excesses[i] = (None, figure[at], pressure[at])
    return excesses


def remarks(plan: Plan, points: Points, excesses: Excesses) -> tuple[list[str], list[str]]:
    """Sentences on what lies beyond a stated range, and on what is otherwise doubtful."""
    beyond, doubts = {}, []
    for limit, (index, excess, pressure) in excesses.items():
        law, is_range, _ = plan.limits[limit]
        if is_range:
            beyond[law.name] = (
                f"pressure is {pressure:.4g} Pa{'' if index is None else position(index, points.shape)}, "
                "above the "
                f"range of the law {law.name!r}, which ends at {pressure / excess:.4g} Pa"
            )
        else:
            doubts.append(law.advice)
    t1, t2 = points.extremes["t1"], points.extremes["t2"]
    if plan.temperatures.are_quiet(t1, t2) or 0 in points.shape:
        return list(beyond.values()), doubts
    total = points.values["t1"] + points.values["t2"]
    spans = t1, t2, (np.min(total) / 2, np.max(total) / 2)
    return [*beyond.values(), *plan.temperatures.beyond_data(*spans)], doubts + plan.temperatures.advice(
        *spans
    )


def _one_point(
    kernel: Kernel, retake: Kernel | None, points: Points, count: int
) -> tuple[np.ndarray, Excesses]:
    state, out = [low for low, _ in points.extremes.values()], [0.0] * len(kernel.results)
    kernel.fill_one(out, *state)
    if retake:
        state[_SPEED], slopes = -SLOWEST if state[_SPEED] < 0 else SLOWEST, [0.0] * 4
        retake.fill_one(slopes, *state)
        out[_BY_SPEED] = slopes
    return np.array(out[:count]), {i: (0, x, state[0]) for i, x in enumerate(out[count:]) if x > 1}


def _many_points(
    kernel: Kernel, retake: Kernel | None, points: Points, count: int
) -> tuple[np.ndarray, Excesses]:
    table = np.empty((count, math.prod(points.shape)))
    excesses: Excesses = {}
    for run, state in _blocks(points):
        out = _Rows(table[:, run])
        kernel.fill(out, *state)
        for i, excess in out.further.items():
            if i not in excesses and np.max(excess) > 1:
                first = int(np.argmax(excess > 1))
                at = (np.broadcast_to(x, out.rows.shape[1:])[first] for x in (excess, state[0]))
                excesses[i] = (run.start + first, next(at), next(at))
        if retake:
            _retake(retake, state, out.rows)
    return table, dict(sorted(excesses.items()))


def _retake(kernel: Kernel, state: list[Any], rows: np.ndarray) -> None:
    """Replace the derivatives by speed at the points that are all but at rest."""
    slow = np.flatnonzero(np.broadcast_to(abs(state[_SPEED]) < SLOWEST, rows.shape[1:]))
    if slow.size:
        state = [x[slow] if x.ndim else x for x in state]
        state[_SPEED] = np.where(state[_SPEED] < 0, -SLOWEST, SLOWEST)[()]
        for row, slope in zip(rows[_BY_SPEED], kernel(*state), strict=True):
            row[slow] = slope


class _Rows:
    """Takes a kernel's results: into `rows` as far as those go, and the rest as they are."""

    def __init__(self, rows: np.ndarray) -> None:
        self.rows = rows
        self.further: dict[int, Any] = {}

    def __setitem__(self, i: int, value: Any) -> None:
        if i < len(self.rows):
            self.rows[i] = value
        else:
            self.further[i - len(self.rows)] = value


def _blocks(points: Points) -> Iterator[tuple[slice, list[Any]]]:
    """Runs of the flattened arguments. A scalar stays one, and nothing is copied whole."""
    sources: list[Any] = []
    for name, array in points.values.items():
        if np.size(array) == 1:
            sources.append(np.float64(points.extremes[name][0]))
        elif array.shape == points.shape and (array.ndim == 1 or array.flags.c_contiguous):
            sources.append(array.reshape(-1))
        else:
            sources.append(np.broadcast_to(array, points.shape).flat)
    for start in range(0, math.prod(points.shape), BLOCK):
        run = slice(start, start + BLOCK)
        yield run, [source if isinstance(source, float) else source[run] for source in sources]
