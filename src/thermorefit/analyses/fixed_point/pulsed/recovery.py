"""The recovery after one pulse: two exponentials if the data determine both, or else one.

An impure sample biases R_cs: in simulations, a depression of 10 mK makes it up to 10 % too low.
"""

from dataclasses import dataclass

import numpy as np
from scipy import special

from thermorefit.analyses.fixed_point.pulsed.record import Record, peak_of
from thermorefit.models.recovery import Decays
from thermorefit.uncertain import Array

FEWEST_READINGS = 12
_SIGNIFICANCE = 0.001
_DISTINCT = 1.5  # the least τ2/τ1
_BLOCKS = 30


@dataclass(frozen=True)
class RecoveryFit:
    """T = asymptote + Σ amplitude exp(−(t − start)/τ), with the time constants in rising order.

    Attributes
    ----------
    u
        The standard uncertainty of the asymptote, from the residuals and their correlation.
    """

    start: float
    stop: float
    asymptote: float
    u: float
    amplitudes: Array
    taus: Array
    rms: float
    dof: float
    """The effective number of independent readings, minus the number of parameters."""

    def __call__(self, t: Array) -> Array:
        return np.asarray(
            self.asymptote + np.exp(-np.outer(t - self.start, 1 / self.taus)) @ self.amplitudes
        )

    @property
    def dominant(self) -> float:
        """τ1, unless that term is too small a part of the decay to be the cell's own."""
        return float(self.taus[np.argmax(self.amplitudes >= 0.1 * self.amplitudes.max())])

    @property
    def settles(self) -> bool:
        """Whether the readings last for at least half the longest time constant."""
        return bool(self.taus[-1] <= 2 * (self.stop - self.start))


@dataclass(frozen=True)
class ChosenRecovery:
    """The fit to use. If a second term was rejected, `why` gives the reason."""

    recovery: RecoveryFit
    why: str = ""
    shift: float = 0.0
    """By how much the rejected second term would have moved the asymptote."""


def decaying_part(interval: Record) -> Record:
    """Return the readings from where a fifth of the overshoot has decayed.

    A thermometer lags, so the first readings after the peak follow no decay.
    """
    rest = interval[peak_of(interval) :]
    final = np.median(rest.last(0.1).T)
    return rest[int(np.argmax(rest.T - final <= 0.8 * (rest.T[0] - final))) :]


def fit_recovery(part: Record, exponentials: int = 2) -> ChosenRecovery:
    """Fit one term and two. Keep two if the second is significant, distinct and has decayed."""
    x = part.t - part.t[0]
    data = Decays(x, part.T - part.T[-1], (x[x > 0].min() / 4, 6 * x[-1]))
    one = _solve(part, data, [data.one()])
    if exponentials == 1:
        return ChosenRecovery(one)
    two = _solve(part, data, data.two(one.dominant))
    gain = max((one.rms / two.rms) ** 2 - 1, 0.0)
    if special.fdtrc(2, two.dof, gain * two.dof / 2) > _SIGNIFICANCE:
        why = "a second term is not significant"
    elif two.taus[1] < _DISTINCT * two.taus[0]:
        why = "the two time constants cannot be told apart"
    elif not two.settles:
        why = "the slow term outlasts the readings"
    else:
        return ChosenRecovery(two)
    return ChosenRecovery(one, why, two.asymptote - one.asymptote)


def _solve(part: Record, data: Decays, taus: list[float]) -> RecoveryFit:
    terms = data.terms(taus)
    *amplitudes, level = solution = np.linalg.lstsq(terms, data.y)[0]
    residuals = data.y - terms @ solution
    rms = max(float(np.sqrt(np.mean(residuals**2))), 1e-13 * part.T[-1])
    # The columns for the time constants omit their amplitudes, which do not affect u(asymptote).
    jacobian = np.column_stack(
        [terms[:, -1], terms[:, :-1], terms[:, :-1] * data.x[:, None] / taus]
    )
    gain = float(np.linalg.norm(np.linalg.pinv(np.linalg.qr(jacobian, mode="r"))[0]))
    n, unknowns = len(residuals), jacobian.shape[1]
    dof = max(n / _correlated_readings(residuals, rms) - unknowns, 1.0)
    return RecoveryFit(
        start=part.t[0],
        stop=part.t[-1],
        asymptote=part.T[-1] + level,
        u=gain * rms * (n / dof) ** 0.5,
        amplitudes=np.array(amplitudes),
        taus=np.array(taus),
        rms=rms,
        dof=dof,
    )


def _correlated_readings(residuals: Array, rms: float) -> float:
    """Return how many readings are worth one independent reading, by the method of batch means."""
    size = max(len(residuals) // _BLOCKS, 1)
    means = residuals[: len(residuals) // size * size].reshape(-1, size).mean(axis=1)
    return max(size * float(np.mean(means**2)) / rms**2, 1.0)
