"""A start for an engine that iterates: the coupled problem, with a contact that is soft and then ever harder.

The edge of a hard contact moves by about a cell in each step, so the steps grow in number with the mesh.
On a soft one it moves further, and heat upsets it less. Nothing is solved finely on the way: one rough Newton
step for all the fields follows each exchange of closed rows.
"""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from .contact import Contact
from .model import Model, State
from .newton import Newton, Stalled
from .response import Response
from .stage import Stage

_FORCING = 0.1  # the share of its residual that a step may leave
_SETTLED = 0.1  # the share of the closed rows that may switch in a step that is followed by a harder one
_STEPS = 2  # the most at one softness


def harden(model: Model, mechanics: Response, newton: Newton) -> State:
    """A state near a steady one. Raises `Stalled`."""
    problem, gives = mechanics.problem, mechanics.structure.softenings()
    with model.engine.accuracy(_FORCING):
        free, drive, _ = mechanics.pose(model.initial, Stage())
        contact = problem.solve(free, drive, mechanics.structure.tight, give=gives[0])
    warmed = newton.solve(Stage(contact=contact), model.initial, None, tolerance=1e-2, most=30)
    temperature = warmed.temperature
    forces, shifts, closed = contact.forces, contact.shifts, contact.closed
    free, drive, _ = mechanics.pose(temperature, Stage())

    def state(give: np.ndarray) -> State:
        gaps = problem.gaps(free, forces, shifts) + give * forces
        left = gaps * closed, problem.imbalance(drive, forces, shifts)
        contact = Contact(forces, shifts, gaps, closed, ~closed, give, *left)
        return model.state(Stage(contact=contact), temperature, None)

    for give in (*gives, 0 * forces):
        for _ in range(_STEPS):
            change = newton.linear_step(state(give), _FORCING)
            assert change.forces is not None and change.shifts is not None
            temperature = temperature + change.temperature
            if not model.admits(temperature):
                raise Stalled("the soft contact's temperatures have run away")
            forces, shifts = forces + change.forces, shifts + change.shifts
            free, drive, _ = mechanics.pose(temperature, Stage())
            switching = np.where(closed, forces <= 0, problem.gaps(free, forces, shifts) < 0)
            closed = closed ^ switching
            forces = np.maximum(forces, 0.0) * closed
            if np.count_nonzero(switching) <= _SETTLED * np.count_nonzero(closed):
                break
        else:  # these steps have no safeguard, and on a harder contact would only stray further
            break
    return replace(state(0 * forces), stage=Stage())
