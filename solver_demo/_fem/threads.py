"""The cores that one solve may use: as many as BLAS has, so OMP_NUM_THREADS limits both.

SciPy's sparse products use one core each, but let go of the interpreter, so several can run side by side.
Work is divided so that no sum changes its order.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from contextvars import ContextVar
from itertools import pairwise
from typing import NamedTuple, TypeVar

import numpy as np
from scipy import sparse
from threadpoolctl import ThreadpoolController

A = TypeVar("A")
B = TypeVar("B")

_MOST = 8  # threads; beyond that, sparse products only wait for memory
_WORTH = 100_000  # matrix entries that take longer than waking a thread


class _Team(NamedTuple):
    blas: ThreadpoolController
    cores: int
    pool: ThreadPoolExecutor


_team: ContextVar[_Team | None] = ContextVar("team", default=None)


@contextmanager
def cores(*, many: bool) -> Iterator[None]:
    """Hold BLAS to one thread, since its idle ones spin. With `many`, this module's functions get them."""
    blas = ThreadpoolController()
    allowed = min((library["num_threads"] for library in blas.info()), default=1) if many else 1
    with blas.limit(limits=1), ThreadPoolExecutor(_MOST) as pool:
        token = _team.set(_Team(blas, allowed, pool) if allowed > 1 else None)
        try:
            yield
        finally:
            _team.reset(token)


@contextmanager
def dense() -> Iterator[None]:
    """For a while, give the cores to BLAS."""
    if team := _team.get():
        with team.blas.limit(limits=team.cores):
            yield
    else:
        yield


def _count() -> int:
    """How many jobs run at once."""
    return min(team.cores, _MOST) if (team := _team.get()) else 1


def each(work: Callable[[A], B], items: Sequence[A]) -> list[B]:
    """The results for a few items, of which this thread takes the first."""
    team = _team.get()
    if team is None or len(items) < 2:
        return [work(item) for item in items]
    others = [team.pool.submit(work, item) for item in items[1:]]
    return [work(items[0]), *(other.result() for other in others)]


class Strips:
    """A CSR or BSR matrix, or some rows of it, cut into a strip for each thread. They share its memory."""

    def __init__(self, matrix: sparse.csr_matrix | sparse.bsr_matrix, rows: slice = slice(None)) -> None:
        height = getattr(matrix, "blocksize", (1,))[0]
        top, bottom, _ = rows.indices(matrix.shape[0])
        starts = matrix.indptr[top // height : bottom // height + 1]
        pieces = max(min(_count(), matrix.data[starts[0] : starts[-1]].size // _WORTH), 1)
        shares = np.linspace(starts[0], starts[-1], pieces, endpoint=False)
        self._strips = []
        for first, last in pairwise([*np.searchsorted(starts, shares).tolist(), len(starts) - 1]):
            # SciPy's constructors would copy a view of less than half an array.
            strip = type(matrix)(((last - first) * height, matrix.shape[1]))
            own = slice(starts[first], starts[last])
            strip.data, strip.indices = matrix.data[own], matrix.indices[own]
            strip.indptr = starts[first : last + 1] - starts[first]
            self._strips.append(strip)

    def __matmul__(self, vector: np.ndarray) -> np.ndarray:
        if len(self._strips) == 1:
            return self._strips[0] @ vector
        return np.concatenate(each(lambda strip: strip @ vector, self._strips))

    def times(self, other: sparse.bsr_matrix) -> sparse.bsr_matrix:
        """The product of two BSR matrices."""
        parts = each(lambda strip: strip @ other, self._strips)
        if len(parts) == 1:
            return parts[0]
        counts = np.concatenate([[0], *(np.diff(part.indptr) for part in parts)])
        data, indices = (np.concatenate([getattr(p, key) for p in parts]) for key in ("data", "indices"))
        shape = sum(part.shape[0] for part in parts), other.shape[1]
        return sparse.bsr_matrix((data, indices, np.cumsum(counts)), shape)
