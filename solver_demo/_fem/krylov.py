"""SciPy's Krylov methods, as Newton's method uses them."""

from __future__ import annotations

from collections.abc import Callable
from inspect import signature

import numpy as np
from scipy.sparse.linalg import ArpackNoConvergence, LinearOperator, eigs, gcrotmk

Operator = Callable[[np.ndarray], np.ndarray]

PRODUCTS = 120  # the most in one solve
_RELATIVE = "rtol" if "rtol" in signature(gcrotmk).parameters else "tol"  # SciPy 1.12 renamed it


def gmres(
    operator: Operator, side: np.ndarray, tolerance: float, most: int, precondition: Operator | None = None
) -> tuple[np.ndarray, int]:
    """The best solution within `most` products, and how many it took. The tolerance is relative.

    One cycle of GCROT is flexible GMRES. Unlike SciPy's `gmres`, it spends no product on a last check.
    """
    size, products = np.linalg.norm(side), 0

    def counted(vector: np.ndarray) -> np.ndarray:
        nonlocal products
        products += 1
        return operator(vector)

    if not size:
        return side, 0
    inverse = precondition and _linear(precondition, len(side))
    options = {_RELATIVE: tolerance, "atol": 0.0, "maxiter": 1, "m": most, "k": 0, "M": inverse}
    return size * gcrotmk(_linear(counted, len(side)), side / size, **options)[0], products


class Spectrum:
    """Watches one GMRES solve, whose products show roughly where the operator's eigenvalues lie.

    `total` sums a vector over the ranks.
    """

    def __init__(self, total: Operator = lambda values: values) -> None:
        self._total = total
        self._basis: list[np.ndarray] = []
        self._columns: list[np.ndarray] = []
        self._last = np.zeros(0)

    def given(self, vector: np.ndarray) -> np.ndarray:
        """Take a vector of the basis, before it is preconditioned, and pass it on."""
        if self._columns:
            self._columns[-1] = np.append(self._columns[-1], self._total(np.array([vector @ self._last])))
        self._basis.append(vector)
        return vector

    def found(self, product: np.ndarray) -> np.ndarray:
        """Take that vector's product, and pass it on."""
        self._columns.append(self._total(np.array([vector @ product for vector in self._basis])))
        self._last = product.copy()
        return product

    def has_negative(self) -> bool:
        """Whether a Ritz value is left of zero. GMRES cannot converge without finding such an eigenvalue."""
        size = len(self._columns)
        projected = np.array([np.pad(column, (0, size - len(column))) for column in self._columns])
        return bool(size and np.linalg.eigvals(np.nan_to_num(projected)).real.min() < 0)


def largest_real_eigenvalue(operator: Operator, size: int) -> float:
    """The eigenvalue furthest to the right, to about a hundredth of one plus itself, from a fixed start."""
    start = operator(np.random.default_rng(0).standard_normal(size))
    if not start.any():
        return 0.0
    shifted = _linear(lambda vector: operator(vector) + vector, size)  # ARPACK's tolerance is relative
    try:
        values = eigs(shifted, 1, which="LR", v0=start, ncv=min(12, size), tol=0.01, maxiter=100)[0]
    except ArpackNoConvergence:  # none stands out from the crowd about zero
        return 0.0
    return float(values.real.max()) - 1


def _linear(operator: Operator, size: int) -> LinearOperator:
    return LinearOperator((size, size), operator, dtype=float)
