"""Self-contained HTML pages: nothing to fetch, and no script but the one that turns a 3D picture.

The figures are inline SVG. Matplotlib would take longer to import than a small case takes to solve.
"""

from __future__ import annotations

import zlib
from contextlib import suppress
from datetime import datetime
from functools import cache
from pathlib import Path
from typing import Any

from .._headlines import assumptions, effort, headlines
from .._run import Run
from .._sheets import sheets
from . import totals
from .bodies import Shapes
from .faces import faces
from .inputs import inputs
from .viewer import viewer

_OPTIONS: dict[str, Any] = {"autoescape": True, "trim_blocks": True, "lstrip_blocks": True}


def report(run: Run) -> str:
    """The page of one run."""
    page: dict[str, Any] = {}
    if solution := run.solution:
        page["convergence"] = list(totals.convergence(run, solution))
    if solution and solution.frames and "time" in run.totals:
        shapes = Shapes(run, solution)
        page["viewer"] = viewer(shapes) if shapes.is_solid else None
        page["fields"] = [*shapes.together(shapes.temperatures), *shapes.together(shapes.stresses)]
        page["bodies"] = list(shapes.alone())
        page["faces"] = list(faces(run, solution))
        page["histories"] = list(totals.histories(run)) if len(run.history) > 1 else []
        page["stops"] = list(totals.stops(run))
        page["balances"] = list(totals.balances(run))
    return render(
        "report.html",
        run=run,
        effort=effort(run),
        headlines=list(headlines(run)),
        assumptions=list(assumptions(run)),
        sheets=sheets(run),
        studies=[(study, list(totals.compared(run, study))) for study in run.studies],
        inputs=inputs(run),
        **page,
    )


def render(template: str, **content: Any) -> str:
    """A template, filled. All text is escaped."""
    written = f"{datetime.now().astimezone():%Y-%m-%d %H:%M %Z}"
    return _environment().get_template(template).render(written=written, **content)


@cache
def _environment() -> Any:
    import jinja2

    class Compiled(jinja2.FileSystemBytecodeCache):
        """Compiling the templates takes as long as a small solve. A cache that fails costs only that time."""

        def load_bytecode(self, bucket: Any) -> None:
            with suppress(OSError):
                super().load_bytecode(bucket)

        def dump_bytecode(self, bucket: Any) -> None:
            with suppress(OSError):
                super().dump_bytecode(bucket)

    loader = jinja2.FileSystemLoader(Path(__file__).with_name("templates"))
    environment = jinja2.Environment(loader=loader, **_OPTIONS)
    kind = zlib.crc32(f"{jinja2.__version__} {_OPTIONS}".encode())
    with suppress(OSError, RuntimeError):  # Jinja refuses its temporary folder unless it is this user's alone
        environment.bytecode_cache = Compiled(pattern=f"contactbc-{kind}-%s.cache")
    return environment
