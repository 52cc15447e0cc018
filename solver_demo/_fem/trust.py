"""Whether a sliding contact's peak temperature is resolved by the mesh and by the steps.

Above a critical speed, hot places swell and take the load from the rest. The band that forms moves as it
heats. On too few nodes it is pinned to them instead, and steps that are longer than its growth damp it.
Either way the run converges, to a peak that the equations do not have.
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import groupby

import numpy as np
from scipy import sparse
from scipy.sparse.csgraph import connected_components, dijkstra

from contactbc import Table

from .link import Link
from .model import Model, State
from .newton import Newton
from .transient import Step, step_error

_GROWTH = 2.0  # an unstable disturbance matters if it grows by this power of e while the faces rub
_ACROSS = 5  # nodes that a band needs
_LOADED = 0.05  # of the peak pressure
_NEAR_PEAK = 0.7  # of the rise: the steps from here on make the peak
_STEP_ERROR = 0.03  # of the rise


@dataclass(frozen=True)
class _Seen:
    """hottest: the sliding faces' peak. across: the nodes across the band under it. error: in kelvin."""

    phase: int
    time: float
    hottest: float
    across: float
    error: float


class Trust:
    """Watches the accepted steps of one run."""

    def __init__(self, model: Model, newton: Newton) -> None:
        self._model, self._newton = model, newton
        self._graphs = {i: _graph(link) for i, link in enumerate(model.links) if link.slides}
        self._seen: list[_Seen] = []
        self._power = self._gain = 0.0
        self._outrun: set[int] = set()  # phases in which a disturbance grows by e within one fixed step

    def observe(self, step: Step) -> None:
        """Take a converged step."""
        model, state, case = self._model, step.state, self._model.case
        power, phase = state.powers["friction"], max(step.place.phase, 0)
        if case.time is None:
            self._gain = self._newton.steady_gain(state)
        elif power > 1.3 * self._power and step.place.length:
            gain = self._newton.gain(state, self._rubbing_time(step) / _GROWTH)
            self._power, self._gain = power, max(self._gain, gain)
            if gain > 1 and case.step and self._newton.gain(state, case.step) > 1:
                self._outrun.add(phase)
        if self._graphs:
            hottest, index = max((_hottest(state, i), i) for i in self._graphs)
            across = self._across(state, index) if power and model.structure else np.inf
            error = step.error * step_error(model, state) if case.step else 0.0
            self._seen.append(_Seen(phase, state.stage.time, hottest, across, error))

    def doubts(self) -> list[str]:
        """Why the peak cannot be trusted; nothing if it can."""
        reasons = {kind: reason for _, kind, reason in reversed(list(self._reasons()))}
        if self._gain > 1 and self._model.case.time is None:
            return [
                f"This steady state is thermoelastically unstable (feedback gain {self._gain:.3g}): a real "
                "contact would leave it, and the result is sensitive to the mesh. Solve it as a transient."
            ]
        return [f"The peak temperature cannot be trusted: {reason}" for reason in reasons.values()]

    def doubted_phases(self) -> set[int]:
        """The phases to which a doubt applies."""
        return {phase for phase, _, _ in self._reasons()}

    def notes(self) -> list[str]:
        """What holds above the critical speed, however well it is resolved."""
        case = self._model.case
        if self._gain <= 1 or case.time is None:
            return []
        is_hard = any(joint.normal == "hard" for joint in case.joints if case.slides(joint))
        return [
            f"The sliding is above its critical speed (feedback gain {self._gain:.3g}): hot places swell and "
            "take more of the load, which gathers into narrow bands. Their peak temperature and pressure are "
            f"sensitive to the mesh until {_ACROSS} nodes lie across each; --check-mesh measures that."
            + is_hard
            * (
                " Hard contact also leaves out the asperities' give, which widens the bands and can lower "
                'the peak by a fifth: compare contact normal = "rough".'
            )
        ]

    def _rubbing_time(self, step: Step) -> float:
        """The length of the run or the phase, or less if the motion ends before that."""
        motion, state, length = self._model.case.motion, step.state, step.place.length
        if motion.inertia and state.torque:
            return min(length, state.stage.time + motion.inertia * abs(state.angular_speed) / state.torque)
        speed = motion.speed or motion.angular_speed
        if isinstance(speed, Table) and not speed.y[-1]:
            return min(length, speed.x[np.flatnonzero(speed.y)[-1] + 1])
        return length

    def _reasons(self) -> Iterator[tuple[int, str, str]]:
        """For each phase: its number, the kind of doubt, and the sentence."""
        case = self._model.case
        start = self._seen[0].hottest if self._seen and case.time else self._model.stress_free.min()
        for phase, group in groupby(self._seen, key=lambda seen: seen.phase):
            steps = list(group)
            rising = steps[: int(np.argmax([seen.hottest for seen in steps])) + 1]
            rise = rising[-1].hottest - start
            near = [seen for seen in rising if seen.hottest - start >= _NEAR_PEAK * rise]
            start = steps[-1].hottest
            if rise <= 1e-3:
                continue
            if (worst := min(near, key=lambda seen: seen.across)).across < _ACROSS:
                when = f"at {worst.time:.3g} s " if case.time else ""
                yield phase, "mesh", (
                    f"{when}the load under it is a band with at most {worst.across + 1:.0f} nodes across, "
                    f"and {_ACROSS} are needed. So narrow a band is pinned to the nodes, and its peak "
                    "depends on where they happen to lie. Refine the mesh across the track."
                )  # fmt: skip
            if phase in self._outrun:
                yield phase, "step", (
                    f"hot bands grow by more than a factor of e within one step of {case.step:g} s, which "
                    "cannot follow them. Remove time.step, to have the steps chosen."
                )  # fmt: skip
            elif (error := sum(seen.error for seen in near)) > _STEP_ERROR * rise:
                yield phase, "step", (
                    f"the steps of {case.step:g} s that lead up to it are off by an estimated {error:.2g} K. "
                    "Shorten time.step, or remove it to have the steps chosen."
                )  # fmt: skip

    def _across(self, state: State, index: int) -> float:
        """How many nodes lie across the loaded patch that is hottest: this many, or one more."""
        link, one, (graph, rim) = self._model.links[index], state.links[index], self._graphs[index]
        pressure = link.space.on_grid(one.pressure)
        loaded = np.flatnonzero(pressure > _LOADED * pressure.max())
        if not len(loaded) or (len(loaded) == len(pressure) and self._gain <= 1):
            return np.inf
        heat = link.space.on_grid(link.space.means @ np.maximum(one.arguments["t1"], one.arguments["t2"]))
        inside = graph[loaded][:, loaded]
        patches = connected_components(inside, directed=False)[1]
        patch = patches == patches[heat[loaded].argmax()]
        is_cut = np.diff(inside.indptr) < np.diff(graph.indptr)[loaded]
        edge = np.flatnonzero(patch & (is_cut | rim[loaded]))
        if not len(edge) or not (is_cut[patch].any() or self._gain > 1):
            return np.inf
        return 2 * dijkstra(inside, indices=edge, unweighted=True, min_only=True)[patch].max() + 1


def _hottest(state: State, index: int) -> float:
    return float(max(state.links[index].arguments[key].max() for key in ("t1", "t2")))


def _graph(link: Link) -> tuple[sparse.csr_matrix, np.ndarray]:
    """Which nodes of an interface's grid are neighbours, and which lie on its rim."""
    cells, count = link.space.grid.cells, len(link.space.grid.points)
    ends = (
        cells if cells.shape[1] == 2 else np.stack([cells, np.roll(cells, 1, axis=1)], axis=-1).reshape(-1, 2)
    )
    ends = ends[ends[:, 0] != ends[:, 1]]
    graph = sparse.csr_matrix((np.ones(len(ends)), tuple(ends.T)), shape=(count, count))
    graph = (graph + graph.T).tocsr()
    if cells.shape[1] == 2:
        return graph, np.diff(graph.indptr) < 2
    return graph, np.asarray((graph == 1).sum(axis=1)).ravel() > 0
