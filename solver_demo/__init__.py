"""Conducting, elastic bodies, bonded or in contact, with pressure and temperature solved together."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from os import PathLike
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from ._case import Case
    from ._solution import ConvergenceError, Solution

__all__ = ["ConvergenceError", "Solution", "load_case", "solve"]


def load_case(source: str | PathLike[str], overrides: Mapping[str, Any] | None = None) -> Case:
    """Read a case file, or the demo of that name.

    Args:
        overrides: values that replace the file's, such as {"bolt.0.preload": "8 kN"}. None removes a key.

    Raises `contactbc.InputError`, which lists every fault.
    """
    from . import _case_file

    return _case_file.load_case(source, overrides)


def solve(
    case: Case, progress: Callable[[Solution, str, float], None] | None = None, *, engine: str = "auto"
) -> Solution:
    """Solve a case from `load_case`. No file is written.

    Args:
        progress: called as the work goes on with the solution so far, a line of text, and the share that
            is done.
        engine: the linear algebra: "auto", "condensed", "multigrid" or "petsc".

    Raises `ConvergenceError`, or `contactbc.InputError` for a case that has no answer.
    """
    from . import _fem

    return _fem.solve(case, progress, engine=engine)


def __getattr__(name: str) -> Any:
    """The classes load on first use, so that the command can prepare for NumPy and SciPy before they do."""
    if name not in __all__:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    from . import _solution

    return getattr(_solution, name)


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__})
