"""The steady state: by Newton's method, or else along an interior-point path, or else by warming up."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress
from itertools import chain

import numpy as np

from .._solution import ConvergenceError
from .hardening import harden
from .interior import approach
from .model import Model, State
from .newton import Newton, Stalled
from .sinks import check_sinks, check_way_out
from .stage import Stage, Storage

_DRIFT = 1e-5  # of a modulus, between the temperatures that the stiffness stands for and those found
_PASSES = 40
_WARMING_STEPS = 400
_HOTTEST = 1e4  # K; warming up that gets here is running away


def solve_steady(model: Model, newton: Newton) -> State:
    """The converged steady state. Moduli that vary are taken anew from each answer, until they agree."""
    check_sinks(model.case)
    state = _by_hardening(model, newton) or _solve(model, newton, _starts(model, newton))
    frozen, last, share = model.stress_free, None, 1.0
    for _ in range(_PASSES):
        if not model.structure or model.structure.drift(state.temperature) <= _DRIFT:
            return state
        miss = state.temperature - frozen
        if last is not None:  # Aitken's relaxation
            share = min(max(-share * (last @ (miss - last)) / ((miss - last) @ (miss - last)), 0.05), 2.0)
        frozen, last = frozen + share * miss, miss
        model.restiffen(frozen, 0.0)
        state = _solve(model, newton, chain([(state, 20)], _starts(model, newton)))
    raise ConvergenceError(
        f"no steady state was found: the moduli and the temperatures still move each other after {_PASSES} "
        "passes. A transient will show whether there is one"
    )


def _by_hardening(model: Model, newton: Newton) -> State | None:
    """The state that a large model reaches from a soft contact, if it is stable.

    There may be several, and this path ends in an unstable one more often than the usual ones do.
    """
    mechanics = model.mechanics
    if not mechanics or not mechanics.swells or mechanics.problem.is_exact or mechanics.is_small:
        return None
    with suppress(ConvergenceError):
        state = _from(model, newton, harden(model, mechanics, newton), 20)
        if newton.steady_gain(state) <= 1:
            return state
    return None


def _from(model: Model, newton: Newton, start: State | None, most: int) -> State:
    guess = model.initial if start is None else start.temperature
    state = newton.solve(Stage(), guess, start, tolerance=1e-11, most=most)
    check_way_out(model, state)
    return state


def _solve(model: Model, newton: Newton, starts: Iterator[tuple[State | None, int]]) -> State:
    reason = ""
    for start, most in starts:
        try:
            return _from(model, newton, start, most)
        except Stalled as stall:
            reason = str(stall)
    check_way_out(model)
    raise ConvergenceError(
        f"no steady state was found in {newton.iterations} iterations: {reason}. There may be none, if "
        "heat goes in faster than it can leave, or if the contact keeps opening and closing; a transient "
        "will show it"
    )


def _starts(model: Model, newton: Newton) -> Iterator[tuple[State | None, int]]:
    """States from which to try Newton's method, with the iterations that each deserves."""
    mechanics = model.mechanics
    if mechanics is None or not mechanics.swells:
        yield None, 60
        yield from _warm_up(model, newton)
        return
    cold = newton.first_contact(model.initial)
    stage = Stage(contact=cold)
    start = model.state(stage, model.conduction.hold(model.initial, stage), None)
    with suppress(Stalled):  # heat may have no way out until swelling closes the contact
        start = newton.solve(stage, model.initial, None, tolerance=1e-2, most=30)
        yield start, 20
    for nearer in approach(model, mechanics, newton, start, cold) if model.frames.positions == 1 else ():
        yield nearer, 15
    yield from _warm_up(model, newton)


def _warm_up(model: Model, newton: Newton) -> Iterator[tuple[State, int]]:
    """States of a transient in ever longer steps, whenever it has almost come to rest.

    Just past the load at which a contact lets go, the other methods keep looking for a state in which it
    holds. A transient goes on past that, as the real part does.
    """
    conduction = model.conduction
    state = model.state(Stage(), conduction.hold(model.initial, Stage()), None)
    span = conduction.volumes @ conduction.capacity(model.initial) / conduction.conductance(model.initial)
    shortest, longest = 1e-6 * span, 0.0
    for _ in range(_WARMING_STEPS):
        stage = Stage(storage=Storage(span, conduction.enthalpy(state.temperature)))
        try:
            last, state = state, newton.solve(stage, state.temperature, state, tolerance=1e-6, most=12)
        except Stalled:
            span /= 4
            if span < shortest:
                return
            continue
        if state.temperature.max() > _HOTTEST:
            return
        change = np.abs(state.temperature - last.temperature).max()
        if span > 10 * longest and change < 1e-3 * model.spread(state.temperature):
            longest = span
            yield state, 15
        span *= 3
