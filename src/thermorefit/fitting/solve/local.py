"""The one call to lmfit, and the linear algebra at its optimum."""

import warnings
from collections.abc import Callable, Mapping

import lmfit
import numpy as np

from thermorefit.errors import Failure, FitError
from thermorefit.fitting.objective import Objective, pseudo_inverse
from thermorefit.uncertain import Array

_TOLERANCE = 1e-12
_FAR = 1e100  # stands for a residual outside the domain, so that the solver steps back


class _Minimizer(lmfit.Minimizer):  # type: ignore[misc]
    def _calculate_uncertainties_correlations(self) -> None:
        """Skip lmfit's error estimates, which `propagation` replaces: a tenth of a fit's time."""


class StalledError(FitError):
    """lmfit has not converged. `vector` is the lowest point that it has reached."""

    def __init__(self, vector: Array) -> None:
        super().__init__(
            Failure.NO_CONVERGENCE,
            "no minimum was found.",
            advice="Check that the model suits the data, fix a parameter, or give a start.",
        )
        self.vector = vector


def minimise(
    residuals: Callable[[Array], Array],
    jacobian: Callable[[Array], Array] | None,
    start: Mapping[str, float],
    bounds: Mapping[str, tuple[float, float]],
    evaluations: int = 2000,
) -> Array:
    """Return the parameter vector with the least sum of squared `residuals`.

    Without a `jacobian`, and with no bounds, lmfit takes finite differences.
    """
    least, lowest = np.inf, np.array(list(start.values()), dtype=float)
    # lmfit sets a start below 1e-15 to zero, so each is scaled, exactly, by a power of two.
    size = np.ldexp(0.5, np.frexp(lowest)[1])
    limits = np.array([bounds.get(name, (-np.inf, np.inf)) for name in start]) / size[:, None]
    # A list, because lmfit would copy a `Parameters`, and with it a whole interpreter.
    parameters = [
        lmfit.Parameter(f"p{i}", value, min=low, max=high)
        for i, (value, (low, high)) in enumerate(zip(lowest / size, limits.tolist(), strict=True))
    ]

    def vector(p: lmfit.Parameters) -> Array:
        return np.asarray([parameter.value for parameter in p.values()] * size)

    def objective(p: lmfit.Parameters) -> Array:
        nonlocal least, lowest
        here = vector(p)
        values = residuals(here)
        if (total := float(values @ values)) < least:
            least, lowest = total, here
        return values if total < _FAR else np.nan_to_num(values, nan=_FAR).clip(-_FAR, _FAR)

    def derivatives(p: lmfit.Parameters) -> Array:
        assert jacobian
        values = jacobian(vector(p)) * size
        return np.where(np.isfinite(values), values, 0.0)

    options = {"ftol": _TOLERANCE, "xtol": _TOLERANCE, "max_nfev": evaluations}
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")  # such as of a singular matrix, which we report by name
        minimizer = _Minimizer(objective, parameters, nan_policy="propagate")
        # MINPACK knows no bounds, and lmfit's transform for them can stick at one.
        if bounds.keys() & start.keys():
            minimizer.params = lmfit.Parameters()
            minimizer.params.add_many(*parameters)
            result = minimizer.least_squares(jac=derivatives, x_scale="jac", gtol=None, **options)
        else:
            result = minimizer.leastsq(Dfun=derivatives if jacobian else None, **options)
    # MINPACK's codes 6 to 8 mean that it has reached the limit of double precision.
    converged = result.success or getattr(result, "ier", None) in (6, 7, 8)
    if result.aborted or not converged or not np.isfinite(least):
        raise StalledError(lowest)
    return lowest


def polish(objective: Objective, vector: Array) -> tuple[Array, Array, bool]:
    """Return the optimum to full precision, the pseudo-inverse there, and whether it is level.

    A sum of squares is flat to second order, so a minimiser that compares sums resolves only half
    the digits of a double. Gauss–Newton steps, which seek the zero of the gradient, find the rest.
    """
    inverse, step, gain = _newton(objective, vector)
    if any(name in objective.problem.bounds for name in objective.independent):
        return vector, inverse, True
    level = gain <= 1e-6 * objective.total(vector) + objective.noise
    for _ in range(30 if level else 0):
        if not np.isfinite(objective.total(vector + step)):
            break
        if (np.abs(step) <= 1e-9 * np.abs(vector)).all():
            return vector + step, inverse, True
        after = _newton(objective, vector + step)
        if not after[2] < gain:
            break
        vector, (inverse, step, gain) = vector + step, after
    return vector, inverse, bool(level)


def _newton(objective: Objective, vector: Array) -> tuple[Array, Array, float]:
    jacobian = -objective.jacobian(vector)
    inverse = pseudo_inverse(jacobian, objective)
    step = inverse @ objective.residuals(vector)
    return inverse, step, float(np.sum((jacobian @ step) ** 2))
