"""Newton's method on the coupled heat balance.

The plain thermal matrix P, at fixed pressure, is factored or coarsened, and serves as the preconditioner. P⁻¹
times the residual is the correction that alternating the two solves would make: it measures the residual in
kelvin. GMRES then accounts for the modes in which the pressure feeds back, which make that alternation
diverge. An engine that iterates for the contact is asked for no more digits than the temperatures have yet.
"""

from __future__ import annotations

from collections import deque
from collections.abc import Callable
from dataclasses import replace

import numpy as np
from scipy import sparse

from .._solution import ConvergenceError
from .contact import Contact
from .engine import Engine
from .krylov import PRODUCTS, Operator, gmres, largest_real_eigenvalue
from .model import Model, State
from .response import Change, Heat
from .stage import Stage, Storage

_ROUND_OFF = 1e-7  # of the spread: an ill-conditioned system that stalls within this is solved
_FEW = 8  # products in a step, up to which the tangent is not worth assembling
_HOTTEST = 1e7  # K; far above this, round-off could balance heat that has no way out
_ROUGHEST = 0.02  # the accuracy of an iterated contact, far from the answer


class Stalled(ConvergenceError):
    """One system was not solved. A shorter step, in time or in load, may be."""


class Newton:
    """Solves one stage after another, keeping the preconditioner while it serves."""

    def __init__(self, model: Model, watch: Callable[[float], None]) -> None:
        """`watch` gets the size of each iteration's correction."""
        self._model, self._watch, self._free = model, watch, model.conduction.free
        self._engine: Engine = model.engine
        self._inverses: tuple[Operator, ...] = ()
        self._span, self._stale, self._fewest = np.inf, True, np.inf
        self.iterations = self._products = 0
        self._hints: deque[bool] = deque(maxlen=3)
        self._tested: tuple[State, float] | None = None

    def solve(
        self, stage: Stage, guess: np.ndarray, near: State | None, *, tolerance: float, most: int
    ) -> State:
        """The stage's solution, to a tolerance relative to the spread of temperature."""
        model = self._model
        guess = model.conduction.hold(guess, stage)
        if not model.admits(guess):
            raise Stalled("the held temperatures jump so sharply that the field dips below absolute zero")
        if guess.max() > _HOTTEST:
            raise Stalled(f"the temperature runs away at {model.place(int(guess.argmax()))}")
        if stage.storage and not 0.4 < stage.storage.span / self._span < 2.5:
            self._stale = True
        mechanics = model.mechanics
        is_inexact = bool(
            mechanics and mechanics.swells and not (mechanics.problem.is_exact or stage.contact)
        )
        if is_inexact:
            tolerance = max(tolerance, self._engine.FINEST)
        accuracy = _ROUGHEST if is_inexact else 0.0
        state = self._state(stage, guess, near, accuracy)
        last, correction = np.inf, None
        for _ in range(most):
            tangent = self._refresh(state)
            if tangent is not None or correction is None:
                correction = self._kelvin(state.residual)
            size = self._count(correction)
            spread = model.spread(state.temperature) + 0.01
            goal = tolerance * spread + 1e-11
            is_done = size <= goal or 0.5 * last < size <= _ROUND_OFF * spread
            if not is_done:
                loosest = 0.03 if is_inexact else 1e-3
                forcing = float(np.clip(max(min(size / spread, loosest), 0.3 * goal / size), 1e-8, 0.1))
                if is_inexact:
                    forcing = max(forcing, 1e-4)
                    aim = min(_ROUGHEST, 3 * forcing * size / spread)
                change = self._step(state, tangent, correction, forcing)
                found = self._search(state, change, correction, aim if is_inexact else 0.0)
                if found is not None:
                    (state, correction), last, accuracy = found, size, aim if is_inexact else 0.0
                    continue
                is_done = size <= _ROUND_OFF * spread
            if accuracy > tolerance:  # the contact's own error may have hidden a residual, or made one
                accuracy = tolerance if is_done else max(1e-3 * accuracy, tolerance)
                state, correction, last = self._state(stage, state.temperature, state, accuracy), None, np.inf
            elif is_done:
                return state
            elif tangent is not None:
                break
            else:
                self._stale = True
        self._stale = True
        raise Stalled(self._where(state))

    def first_contact(self, temperature: np.ndarray) -> Contact:
        """The steady loads' contact at some temperatures, as well as a start needs it."""
        assert self._model.mechanics
        with self._engine.accuracy(_ROUGHEST):
            return self._model.mechanics.solve(temperature, Stage(), None)

    def linear_step(self, state: State, forcing: float = 1e-6) -> Change:
        """The step that cancels all but a share of a state's residuals, those of its contact too."""
        tangent = self._refresh(state)
        correction = self._kelvin(state.residual)
        self._count(correction)
        state = replace(state, stage=replace(state.stage, contact=None))
        return self._step(state, tangent, correction, forcing)

    def forget(self) -> None:
        """Have the next solve build its preconditioner anew."""
        self._stale = True

    def precondition(self, residual: np.ndarray) -> np.ndarray:
        """P⁻¹ times a residual: the change of temperature that would cause it, at fixed pressure."""
        return self._inverses[1](residual * self._free)

    def steady_gain(self, state: State) -> float:
        """`gain` for the state just solved. A large model, in which it is costly, needs a cause."""
        mechanics = self._model.mechanics
        has_cause = state.powers["friction"] or any(self._hints) or (mechanics and mechanics.is_small)
        if self._tested is None or self._tested[0] is not state:  # a soft start asks, and then the warnings
            self._tested = state, self.gain(state, None) if has_cause else 0.0
        return self._tested[1]

    def gain(self, state: State, span: float | None) -> float:
        """How strongly a disturbance of temperature renews itself through the pressure.

        Above one, some disturbance grows by a factor of e within `span`; without a span, it grows at all.
        """
        model, contact, free = self._model, state.contact, self._free
        if model.mechanics is None or contact is None or not model.mechanics.swells:
            return 0.0
        storage = Storage(span, state.temperature) if span else None
        slow = replace(state, stage=replace(state.stage, storage=storage))
        if span or not (self._engine.is_large and self._inverses):
            inverse = self._engine.invert(self._anchored(slow, model.tangent(slow)), model)[1]
        else:
            inverse = self._inverses[1]
        reply = model.mechanics.respond(contact, state.temperature)

        def renew(change: np.ndarray) -> np.ndarray:
            forces, gaps = reply(change * free)
            return -inverse(model.by_contact(state, forces, gaps * contact.apart) * free)

        return largest_real_eigenvalue(renew, len(free))

    def _kelvin(self, residual: np.ndarray) -> np.ndarray:
        """As `precondition`, but a multigrid makes only one cycle."""
        return self._inverses[0](residual * self._free)

    def _state(self, stage: Stage, temperature: np.ndarray, near: State | None, accuracy: float) -> State:
        with self._engine.accuracy(accuracy):
            return self._model.state(stage, temperature, near)

    def _count(self, correction: np.ndarray) -> float:
        size = float(np.abs(correction).max())
        self.iterations += 1
        self._watch(size)
        return size

    def _refresh(self, state: State) -> sparse.csr_matrix | None:
        """Build the preconditioner anew if it has gone stale, and return the matrix if so."""
        if not self._stale:
            return None
        tangent = self._model.tangent(state)
        self._inverses = ()  # two need not fit in memory
        self._inverses = self._engine.invert(self._anchored(state, tangent), self._model)
        self._span = state.stage.storage.span if state.stage.storage else np.inf
        self._stale, self._fewest = False, np.inf
        return tangent

    def _step(
        self, state: State, tangent: sparse.csr_matrix | None, correction: np.ndarray, forcing: float
    ) -> Change:
        model, mechanics, contact = self._model, self._model.mechanics, state.contact
        if tangent is None and self._products > _FEW:
            tangent = model.tangent(state)
        multiply = model.derivative(state) if tangent is None else tangent.dot

        def conduct(change: np.ndarray) -> np.ndarray:
            shanks = model.conduction.through_shanks(state.temperature, change)
            return self._engine.whole(multiply(change)) + shanks

        if mechanics and contact and not state.stage.contact and mechanics.swells:

            def apply(change: np.ndarray, forces: np.ndarray, gaps: np.ndarray) -> np.ndarray:
                pressed = model.by_contact(state, forces, gaps * contact.apart)
                return self._kelvin(conduct(change) + pressed)

            is_watched = not (mechanics.is_small or state.stage.storage)
            heat = Heat(apply, -correction, model.spread(state.temperature) + 0.01, is_watched)
            change = mechanics.couple(contact, state.temperature, heat, forcing)
            self._hints.append(change.is_indefinite)
        else:
            change = Change(*gmres(lambda v: self._kelvin(conduct(v)), -correction, forcing, PRODUCTS))
        if change.products >= PRODUCTS:
            self._engine.distrust()
        # The preconditioner is stale once it costs more extra products than a new one would.
        self._products, decades = change.products, -np.log10(forcing)
        self._fewest = min(self._fewest, change.products / decades)
        extra = change.products - self._fewest * decades
        self._stale = change.products >= PRODUCTS or extra > (15 if self._engine.is_large else 4)
        return change

    def _search(
        self, state: State, change: Change, correction: np.ndarray, accuracy: float
    ) -> tuple[State, np.ndarray] | None:
        """The first of ever shorter steps that lowers the residual, with the correction that it leaves."""
        # Radiation from a cold start overshoots a hundredfold; the second try at most doubles a temperature.
        short = 1 / max(2.5, np.abs(change.temperature / state.temperature).max())
        for share in (1.0, short, 0.4 * short, 0.16 * short):
            temperature, near = state.temperature + share * change.temperature, state
            if not self._model.admits(temperature) or temperature.max() > _HOTTEST:
                continue
            if state.contact and change.forces is not None and change.shifts is not None:
                forces, shifts = state.contact.forces, state.contact.shifts
                moved = {"forces": forces + share * change.forces, "shifts": shifts + share * change.shifts}
                near = replace(state, contact=replace(state.contact, **moved))
            trial = self._state(state.stage, temperature, near, accuracy)
            left = self._kelvin(trial.residual)
            if np.linalg.norm(left) < (1 - 0.1 * share) * np.linalg.norm(correction):
                return trial, left
        return None

    def _anchored(self, state: State, tangent: sparse.csr_matrix) -> sparse.csr_matrix:
        """P. Bolts count as films on their faces, and a small shift anchors a body that nothing else does."""
        free = self._free
        films = sum(
            abs(shank.means).sum(axis=0).A1 * shank.conductance(state.temperature)
            for shank in self._model.shanks
        )
        diagonal = np.where(free, 1e-12 * np.abs(tangent.diagonal()) + films, 1.0)
        kept = tangent.data * (free[tangent.indices] & np.repeat(free, np.diff(tangent.indptr)))
        return sparse.csr_matrix((kept, tangent.indices, tangent.indptr), tangent.shape) + sparse.diags(
            diagonal
        )

    def _where(self, state: State) -> str:
        correction = self._kelvin(state.residual)
        node = int(np.abs(correction).argmax())
        return (
            f"the temperature of {self._model.place(node)}, {state.temperature[node]:.6g} K, "
            f"is still off by about {abs(correction[node]):.2g} K"
        )
