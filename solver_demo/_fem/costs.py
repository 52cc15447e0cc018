"""Each engine's time and memory, predicted from the meshes before anything is assembled.

The rates are those of one core of the machine in docs/performance.md. Only their ratios decide.
"""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

from contactbc import InputError

from .body import Body
from .cholesky import LEAF
from .dissection import sample_fronts
from .link import Link
from .ranks import Ranks

_TRIVIAL = 12_000, 1500  # nodes and pressure nodes, up to which nothing needs predicting
_FLOPS, _STREAM = 3e10, 1e9  # in a dense factor; matrix entries in a product with a vector
_STEADY, _TRANSIENT = (50, 60, 180), (1500, 300, 15_000)  # elastic solves, sets of closed rows, cycles


@dataclass(frozen=True)
class Cost:
    seconds: float
    memory: float  # bytes on each rank


def predict(
    bodies: Sequence[Body], links: Sequence[Link], deforms: bool, is_transient: bool, ranks: int = 1
) -> dict[str, Cost]:
    """By engine."""
    block = bodies[0].dimension if deforms else 0
    nodes, points = sum(body.size for body in bodies), sum(len(link.weights) for link in links)
    rows = sum((link.rows.stop - link.rows.start) / link.positions**0.5 for link in links) if deforms else 0
    pairs = sum(_pairs(body) for body in bodies)
    entries = flops = widest = reach = 0.0  # of the factors, with one unknown at each node
    for body in bodies:
        fronts = sample_fronts(body.points, body.cells, LEAF)
        entries += sum(count * own * (own + border) for count, own, border in fronts)
        flops += sum(count * ((own + border) ** 3 - border**3) / 3 for count, own, border in fronts)
        widest = max(widest, *((own + border) ** 2 for _, own, border in fronts))
        reach += sum(own / count for count, own, _ in fronts) / len(bodies)

    solves, sets, cycles = _TRANSIENT if is_transient else _STEADY
    dense = flops * (block**3 + 8) + 2 * block * reach * rows**2 + sets * (0.75 * rows) ** 3 / 3
    streamed = solves * (entries * (1.5 * block**2 + 4) + 2 * rows**2)
    condensed = dense / _FLOPS + streamed / _STREAM + 1e-5 * nodes * (block + 4)
    iterated = (cycles + 60) * 10 * pairs * (block**2 + 1) / _STREAM
    if not deforms:
        iterated /= 4
    elif any(link.joint.bonded for link in links):
        iterated *= 2

    shared = 2e8 + 1500 * nodes + 1200 * points  # the meshes, the fields and the interfaces
    matrices = pairs * (110 + 25 * block)
    factors = 8 * (entries * (block**2 + 2) + 2 * widest * max(block, 1) ** 2) + 24 * rows**2
    coarsened = 40 * pairs * (block**2 + 1) + 600 * nodes * (block + 1)
    if any(link.heat_bond or link.slides for link in links):  # the temperatures may be factored
        coarsened += 16 * (entries + widest)
    return {
        "condensed": Cost(condensed, shared + matrices + factors),
        "multigrid": Cost(iterated, shared + matrices + coarsened),
        "petsc": Cost(iterated / ranks, shared + (matrices + coarsened) / ranks),
    }


def choose(
    name: str, bodies: Sequence[Body], links: Sequence[Link], deforms: bool, is_transient: bool, ranks: Ranks
) -> str:
    """The engine of that name, or for "auto" the quicker of those that fit. One that does not is refused."""
    nodes, rows = sum(body.size for body in bodies), sum(len(link.areas) for link in links)
    if nodes <= _TRIVIAL[0] and rows <= _TRIVIAL[1]:
        return "condensed" if name == "auto" else name
    costs, free = predict(bodies, links, deforms, is_transient, ranks.count), free_memory() / ranks.neighbours
    fitting = [key for key in ("condensed", "multigrid") if costs[key].memory <= free]
    if name == "auto":
        name = min(fitting, key=lambda key: costs[key].seconds, default="multigrid")
    if not ranks.sum(costs[name].memory > free):
        return name
    remedy = "Coarsen the meshes, use a symmetry, or spread it over machines with mpirun and --engine petsc"
    if name == "condensed" and "multigrid" in fitting:
        remedy = f"--engine multigrid needs about {costs['multigrid'].memory / 1e9:.2g} GB"
    raise InputError(
        f"this case will not fit in memory: with {nodes:,} nodes and {rows:,} pressure nodes, the {name} "
        f"engine needs about {costs[name].memory / 1e9:.3g} GB{' on each rank' * (ranks.count > 1)}, and "
        f"{free / 1e9:.3g} GB is free. {remedy}"
    )


def free_memory() -> float:
    """The bytes that this process may come to hold, within a container's limit and its own."""
    import psutil

    process = psutil.Process()
    used = process.memory_info()
    limits = [psutil.virtual_memory().available + used.rss]
    for name in ("memory.max", "memory/memory.limit_in_bytes"):
        with suppress(OSError, ValueError):
            limits.append(int(Path("/sys/fs/cgroup", name).read_text()))
    if hasattr(process, "rlimit") and (space := process.rlimit(psutil.RLIMIT_AS)[0]) > 0:
        limits.append(space - used.vms + used.rss)
    return float(min(limits))


def _pairs(body: Body) -> float:
    """About how many pairs of nodes share a cell: each of a cell's own is counted two or three times."""
    return sum(cells.size * cells.shape[1] for _, cells in body.blocks) / 2.2 + body.size
