"""The ITS-90 for platinum resistance thermometers, from 13.8033 K to 933.473 K.

Equation and table numbers are those of Preston-Thomas, Metrologia 27, 3 (1990). The coefficients
are second-hand, from public implementations that agree, and give the W_r of its Table 1.
"""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import TypeAlias, cast

import numpy as np
from numpy.polynomial import Polynomial
from numpy.typing import ArrayLike

from thermorefit.uncertain import Array, FloatOrArray

Term: TypeAlias = Callable[[float | Array], float | Array]
"""A function of W in a deviation function."""

WATER = 273.16
"""The triple point of water in K, where W = R(T90)/R(273.16 K) is 1."""
LIMITS = 13.3, 1234.93
"""Where the reference functions may be used, in K: down to just below the lowest fixed point."""

# fmt: off
_A = Polynomial([
    -2.13534729, 3.18324720, -1.80143597, 0.71727204, 0.50344027, -0.61899395, -0.05332322,
    0.28021362, 0.10715224, -0.29302865, 0.04459872, 0.11868632, -0.05248134,
])
_C = Polynomial([
    2.78157254, 1.64650916, -0.13714390, -0.00649767, -0.00234444, 0.00511868, 0.00187982,
    -0.00204472, -0.00046122, 0.00045724,
])
# fmt: on


def reference_ratio(T: FloatOrArray) -> FloatOrArray:
    """Return W_r at T90 in K: Eq. 9a below the triple point of water, and Eq. 10a above it.

    >>> round(float(reference_ratio(234.3156)), 8)
    0.84414211
    """
    return _either(T, np.exp(_A(_cold(T))), _C(_warm(T)))


def reference_slope(T: FloatOrArray) -> FloatOrArray:
    """Return dW_r/dT90 in 1/K."""
    below = np.exp(_A(_cold(T))) * _A.deriv()(_cold(T)) / (1.5 * T)
    return _either(T, below, _C.deriv()(_warm(T)) / 481)


def reference_temperature(Wr: FloatOrArray) -> FloatOrArray:
    """Return T90 in K, by Newton's method. The scale's own inverses err by up to 0.13 mK."""
    grid = np.geomspace(*LIMITS, 4000)
    T = np.interp(Wr, reference_ratio(grid), grid)
    for _ in range(2):
        T = T - (reference_ratio(T) - Wr) / reference_slope(T)
    return T


def _either(T: FloatOrArray, below: ArrayLike, above: ArrayLike) -> FloatOrArray:
    """Choose by the side of the triple point of water that T is on."""
    return cast("FloatOrArray", np.where(T < WATER, below, above)[()])


def _cold(T: FloatOrArray) -> FloatOrArray:
    return (np.log(np.minimum(T, WATER) / WATER) + 1.5) / 1.5


def _warm(T: FloatOrArray) -> FloatOrArray:
    return (T - 754.15) / 481


@dataclass(frozen=True)
class Subrange:
    """A subrange's limits in K, its calibration points besides water, and its deviation function.

    `terms` holds what multiplies each coefficient in W − W_r.
    """

    limits: tuple[float, float]
    points: tuple[float, ...]
    terms: Mapping[str, Term]

    def temperature(self, W: Array, coefficients: Mapping[str, float]) -> Array:
        """Return T90 in K from a thermometer's resistance ratio."""
        deviation = sum(coefficients[name] * term(W) for name, term in self.terms.items())
        return reference_temperature(W - deviation)

    def sensitivities(self, T: float, points: Sequence[float]) -> Array:
        """Return by how much a reading at `T` errs for a unit error at each calibration point.

        `points` are the temperatures used, in K. The thermometer is taken to be near W_r.
        """
        calibration = np.array(points)
        at_points = np.array([term(reference_ratio(calibration)) for term in self.terms.values()])
        here = np.array([term(reference_ratio(T)) for term in self.terms.values()])
        interpolating = np.linalg.solve(at_points, here)
        return np.asarray(interpolating * reference_slope(calibration) / reference_slope(T))


def _powers(count: int) -> dict[str, Term]:
    terms = {"a": lambda W: W - 1, "b": lambda W: (W - 1) ** 2, "c": lambda W: (W - 1) ** 3}
    return dict(list(terms.items())[:count])


def _logarithms(count: int, n: int) -> dict[str, Term]:
    def term(power: int) -> Term:
        return lambda W: np.log(W) ** power

    return _powers(2) | {f"c{i}": term(i + n) for i in range(1, count + 1)}


_H2, _NE, _O2, _AR, _HG = 13.8033, 24.5561, 54.3584, 83.8058, 234.3156
_ICE, _GA, _IN, _SN, _ZN, _AL = 273.15, 302.9146, 429.7485, 505.078, 692.677, 933.473

SUBRANGES = {
    "e-H2-TPW": Subrange((_H2, WATER), (_H2, 17.0, 20.3, _NE, _O2, _AR, _HG), _logarithms(5, n=2)),
    "Ne-TPW": Subrange((_NE, WATER), (_H2, _NE, _O2, _AR, _HG), _logarithms(3, n=0)),
    "O2-TPW": Subrange((_O2, WATER), (_O2, _AR, _HG), _logarithms(1, n=1)),
    "Ar-TPW": Subrange((_AR, WATER), (_AR, _HG), _powers(1) | {"b": lambda W: (W - 1) * np.log(W)}),
    "Hg-Ga": Subrange((_HG, _GA), (_HG, _GA), _powers(2)),
    "TPW-Ga": Subrange((_ICE, _GA), (_GA,), _powers(1)),
    "TPW-In": Subrange((_ICE, _IN), (_IN,), _powers(1)),
    "TPW-Sn": Subrange((_ICE, _SN), (_IN, _SN), _powers(2)),
    "TPW-Zn": Subrange((_ICE, _ZN), (_SN, _ZN), _powers(2)),
    "TPW-Al": Subrange((_ICE, _AL), (_SN, _ZN, _AL), _powers(3)),
}
"""Table 5 of the scale, but for the subrange to silver. TPW is the triple point of water."""
