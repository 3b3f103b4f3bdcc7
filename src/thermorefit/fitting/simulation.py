"""Uncertainty without linearising: Monte Carlo propagation (JCGM 101:2008) and the bootstrap.

Each replicate is the fitted curve with fresh scatter, fitted again under its own draw of every
uncertain input: fixed parameters, constraints, a shift, x and y. Correlations among these are
kept. The two methods differ only in where the scatter comes from.
"""

from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cached_property
from typing import Literal, TypeAlias, TypedDict

import numpy as np
from scipy import special

from thermorefit import uncertain
from thermorefit.diagnosis import Diagnosis, WarningKind
from thermorefit.digits import amount
from thermorefit.errors import Failure, FitError, InputError
from thermorefit.fitting.constraints import Conditions
from thermorefit.fitting.fit import Fit
from thermorefit.fitting.solve.batch import solve_batch
from thermorefit.prose import count, joined
from thermorefit.uncertain import Array, Indices, Mask, nominal, uncertainty

Method: TypeAlias = Literal["monte-carlo", "bootstrap"]

_ENDS = (0.025, 0.975)
MIN_REPLICATES, MAX_REPLICATES = 100, 1_000_000

_FEW, _MANY = 0.005, 0.05  # shares of the replicates that may fail: in silence, and at all
_MOST_CELLS = 1_000_000_000
_CELLS = 2_000_000  # rows × replicates in memory at a time
_Scatter: TypeAlias = Callable[[np.random.Generator, tuple[int, int]], Array]


@dataclass(frozen=True)
class Spread:
    """One parameter over the replicates, and by linear propagation.

    Attributes
    ----------
    u
        The standard uncertainty, from the width of the central 68 % of the replicates. Unlike
        their standard deviation, it withstands long tails, and equals `linear_u` in a linear fit.
    low, high
        The 95 % interval, with 2.5 % of the replicates on either side.
    """

    mean: float
    u: float
    low: float
    high: float
    linear_u: float
    linear_low: float
    linear_high: float

    @property
    def disagreement(self) -> float:
        """How far an end of the interval is from the linear one, in linear half-widths."""
        apart = max(abs(self.low - self.linear_low), abs(self.high - self.linear_high))
        half_width = (self.linear_high - self.linear_low) / 2
        return apart / half_width if half_width > 1e-11 * abs(self.mean) else 0.0


@dataclass(frozen=True)
class Simulation:
    """The replicates of a fit.

    Attributes
    ----------
    samples
        Each parameter's value in every replicate that converged.
    dof
        The degrees of freedom of the scatter: infinite if it is stated.
    u_by_scatter
        The part of each linear uncertainty that comes from the scatter.
    undefined
        For each row, the replicates that were fitted without it, as the equation was undefined.
    """

    fit: Fit = field(repr=False)
    method: Method
    replicates: int
    seed: int
    samples: dict[str, Array] = field(repr=False)
    dof: float
    u_by_scatter: dict[str, float] = field(repr=False)
    undefined: Indices = field(repr=False)

    @property
    def failed(self) -> int:
        """How many replicates did not converge, and are left out."""
        return self.replicates - len(next(iter(self.samples.values())))

    @property
    def incomplete(self) -> int:
        """How many replicates were fitted without the row that most of them lack."""
        return int(self.undefined.max())

    @cached_property
    def parameters(self) -> dict[str, Spread]:
        """The spread of each free parameter."""
        return {name: self._spread(name) for name in self.fit.problem.free}

    def interval(self, x: Array) -> tuple[Array, Array]:
        """Return the ends of the curve's 95 % interval at each `x`."""
        model = self.fit.problem.model
        with np.errstate(all="ignore"):
            ends = [np.quantile(model.value(at, self.samples), _ENDS) for at in np.ravel(x)]
        low, high = np.reshape(ends, (*np.shape(x), 2)).T
        return low, high

    @cached_property
    def warnings(self) -> tuple[Diagnosis, ...]:
        """Where the two results disagree, and whether enough replicates failed to matter."""
        found = []
        # The second term is several times the sampling error of an end of the interval.
        limit = 0.1 + 10 / np.sqrt(self.replicates - self.failed)
        names = [name for name, s in self.parameters.items() if s.disagreement > limit]
        if self.fit.rms <= 1e-14 * np.abs(self.fit.problem.ys).max() and np.isfinite(self.dof):
            # Exact data: an uncertainty that comes from their scatter is rounding error.
            names = [k for k in names if self.parameters[k].linear_u > 2 * self.u_by_scatter[k]]
        if self.incomplete > _FEW * self.replicates:
            found.append(self._undefined())
        elif names:
            found.append(self._disagreement(", ".join(names)))
        if self.failed > _FEW * self.replicates:
            message = (
                f"{self.failed} of {self.replicates} replicates did not converge and are left "
                "out, so the intervals may be too narrow."
            )
            found.append(Diagnosis(WarningKind.REPLICATES_FAILED, message))
        return tuple(found)

    def _spread(self, name: str) -> Spread:
        parameter, samples = self.fit.parameters[name], self.samples[name]
        value, u = nominal(parameter), uncertainty(parameter)
        share = min(self.u_by_scatter[name] / u, 1.0) if u else 1.0
        dof = self.dof / max(share, 1e-3) ** 4  # Welch–Satterthwaite: JCGM 100:2008, G.4.1
        one_sigma = special.ndtr(1.0)
        low, below, above, high = np.quantile(
            samples, [_ENDS[0], 1 - one_sigma, one_sigma, _ENDS[1]]
        ).tolist()
        known = self.fit.problem.sigma is not None
        reach = u * _student(np.inf if known else dof, _ENDS[1])
        spread = (above - below) / 2 / _student(dof, one_sigma)
        return Spread(float(samples.mean()), spread, low, high, u, value - reach, value + reach)

    def _undefined(self) -> Diagnosis:
        problem, row = self.fit.posed, int(self.undefined.argmax())
        x, more = problem.data.x, int(np.count_nonzero(self.undefined)) - 1
        drawn = [name for name, value in problem.fixed.items() if uncertainty(value)] or [x.name]
        inputs = joined((str(problem.adjustments.get(name, name)) for name in drawn), "or")
        others = f" and {count(more, 'other row')}" * bool(more)
        return Diagnosis(
            WarningKind.REPLICATES_FAILED,
            f"{self.undefined[row]} of {self.replicates} replicates failed on "
            f"{problem.row_name(row)} ({x.name} = {amount(problem.xs[row], x.unit)}){others}, "
            f"where their draw of {inputs} leaves the equation undefined. They were fitted again "
            "without such rows, which widens the intervals. Exclude those rows, or quote the "
            "linear intervals.",
            rows=(row,),
        )

    def _disagreement(self, names: str) -> Diagnosis:
        if self.method == "monte-carlo":
            advice = "Quote the Monte Carlo interval."
            if self.failed > _MANY * self.replicates:
                advice = "With so many replicates failed, neither interval can be trusted."
            return Diagnosis(
                WarningKind.NONLINEAR,
                f"the Monte Carlo interval of {names} differs from the linear one, so a standard "
                f"uncertainty does not describe it well. {advice}",
            )
        stated = "" if self.fit.problem.sigma is None else ", or not of the size of the stated σ"
        return Diagnosis(
            WarningKind.BOOTSTRAP_DIFFERS,
            f"the bootstrap interval of {names} differs from the linear one. Either the fit is "
            f"far from linear, or the residuals are not normal{stated}.",
        )


def _student(dof: float, probability: float) -> float:
    return float(special.stdtrit(min(dof, 1e9), probability))


def monte_carlo(fit: Fit, replicates: int = 10_000, seed: int = 0) -> Simulation:
    """Propagate normal scatter, of the stated σ or else of the size that the residuals show."""
    return _simulate(fit, "monte-carlo", replicates, seed)


def bootstrap(fit: Fit, replicates: int = 10_000, seed: int = 0) -> Simulation:
    """Propagate scatter drawn from the fit's own weighted residuals, whatever their distribution.

    They are corrected for leverage and centred, as in Davison and Hinkley, Bootstrap Methods and
    their Application (1997), Algorithm 6.1. Stated σ set the weights, but not the size.
    """
    return _simulate(fit, "bootstrap", replicates, seed)


def _simulate(fit: Fit, method: Method, replicates: int, seed: int) -> Simulation:
    if not MIN_REPLICATES <= replicates <= MAX_REPLICATES:
        raise InputError(
            f"the number of replicates must be from {MIN_REPLICATES} to {MAX_REPLICATES:,}."
        )
    if replicates * len(fit.problem.xs) > _MOST_CELLS:
        raise InputError(
            f"replicates times rows may be at most {_MOST_CELLS:,}. Ask for fewer replicates."
        )
    if seed < 0:
        raise InputError("the seed must be a whole number from 0 up.")
    rng, n = np.random.default_rng(seed), len(fit.problem.xs)
    estimated = method == "bootstrap" or fit.problem.sigma is None
    dof = fit.dof if estimated else np.inf
    block = max(_CELLS // n, 1)
    with np.errstate(all="ignore"):
        by_rows, leverage = _influence(fit)
        draw = _resampled(fit, leverage) if method == "bootstrap" else _normal(fit)
        effects = uncertain.effects(fit.problem.inputs)
        parts, undefined = [], np.zeros(n, dtype=int)
        for size in np.diff([*range(0, replicates, block), replicates]):
            scatter = draw(rng, (size, n))
            if estimated:  # the size of the scatter is itself uncertain: JCGM 101, 6.4.9
                scatter *= np.sqrt(dof / rng.chisquare(dof, (size, 1)))
            errors = rng.standard_normal((size, effects.shape[1])) @ effects.T
            variants = _variants(fit, scatter, errors)
            parts.append(solve_batch(fit, **variants))
            if not parts[-1].converged.all():
                outside = _outside_domain(fit, variants) & ~parts[-1].converged[:, None]
                if outside.any():
                    parts[-1] = solve_batch(fit, counts=(~outside).astype(float), **variants)
                    undefined += outside.sum(axis=0)
    converged = np.concatenate([part.converged for part in parts])
    if converged.sum() < MIN_REPLICATES / 2:
        raise FitError(
            Failure.NO_CONVERGENCE,
            f"only {converged.sum()} of {replicates} replicates converged, so the data barely "
            "determine this fit. Fix a parameter, or add data over a wider range.",
        )
    samples = {
        name: np.concatenate([part.parameters[name] for part in parts])[converged]
        for name in fit.problem.parameters
    }
    return Simulation(fit, method, replicates, seed, samples, dof, by_rows, undefined)


class _Variants(TypedDict):
    """The keywords of `solve_batch` that the replicates differ in."""

    x: Array | None
    y: Array
    fixed: dict[str, Array]
    constraints: list[tuple[Array, Array]] | None


def _variants(fit: Fit, scatter: Array, errors: Array) -> _Variants:
    """Return the replicates for `solve_batch`. `errors` has a column for each of the `inputs`."""
    problem, n, curve = fit.problem, scatter.shape[1], fit.fitted
    ends = np.cumsum([n, n, len(problem.fixed)])
    in_x, in_y, in_fixed, in_constraints = np.split(errors, ends, axis=1)
    in_units = scatter / problem.weights(curve)
    in_logs = np.concatenate([[block.residuals == "log"] * len(block) for block in problem.blocks])
    y = curve + in_units
    y[:, in_logs] = curve[in_logs] * np.exp(in_units[:, in_logs] / curve[in_logs])
    # A weighted constraint is an observation, so it too is drawn about the fitted curve.
    misses = Conditions(problem, problem.constraints).miss(fit.values)
    constraints = [
        (uncertain.nominal(c.x) + at, uncertain.nominal(c.value) - miss + value)
        for c, miss, at, value in zip(
            problem.constraints, misses, in_constraints.T[::2], in_constraints.T[1::2], strict=True
        )
    ]
    moved = zip(problem.fixed_values.items(), in_fixed.T, strict=True)
    return {
        "x": nominal(problem.x) + in_x if in_x.any() else None,
        "y": y + in_y,
        "fixed": {name: value + error for (name, value), error in moved if error.any()},
        "constraints": constraints if in_constraints.any() else None,
    }


def _outside_domain(fit: Fit, variants: _Variants) -> Mask:
    """Tell where a replicate's own x or fixed parameters leave a row with no curve, as above Tc."""
    problem = fit.problem if variants["x"] is None else fit.problem.changed(x=variants["x"])
    drawn = {name: values[:, None] for name, values in variants["fixed"].items()}
    return np.asarray(~np.isfinite(problem.value(fit.values | drawn)))


def _influence(fit: Fit) -> tuple[dict[str, float], Array]:
    """Return the uncertainty that the rows' scatter gives each parameter, and their leverages."""
    p, n = fit.values, len(fit.problem.xs)
    design, inverse = fit.design, fit.pseudo_inverse[:, :n]
    u = fit.scale * np.linalg.norm(fit.objective.tangent(p) @ inverse, axis=1)
    return dict(zip(p, u.tolist(), strict=True)), np.sum(design[:n] * inverse.T, axis=1)


def _normal(fit: Fit) -> _Scatter:
    return lambda rng, shape: fit.scale * rng.standard_normal(shape)


def _resampled(fit: Fit, leverage: Array) -> _Scatter:
    if fit.dof < 3:
        raise FitError(
            Failure.TOO_FEW_POINTS,
            f"a bootstrap needs 3 degrees of freedom or more, and this fit has {fit.dof}. "
            "Add data, or use Monte Carlo.",
        )
    telling = leverage < 1 - 1e-6  # a row that the curve must pass through shows no scatter
    pool = fit.problem.weighted_residuals(fit.fitted)[telling] / np.sqrt(1 - leverage[telling])
    return lambda rng, shape: rng.choice(pool - pool.mean(), shape)
