"""The properties that a survey knows, and the equations that it tries on each."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import partial

import numpy as np

from thermorefit.fitting.spec import Residuals, Spec
from thermorefit.models.guess import solve_linear
from thermorefit.models.polynomials import RedlichKister
from thermorefit.uncertain import Array


@dataclass(frozen=True, eq=False)
class Form:
    """An equation, and the data that it takes.

    Attributes
    ----------
    spec
        The model, with its terms and what is fixed.
    distinct, ratio
        The fewest distinct values of x, and the least ratio of the highest to the lowest.
    concave
        Whether it is only for data that bend below the simplest form at both ends.
    last_resort
        Whether it is only for data on which the forms between it and the simplest have failed.
    start
        Gives the starting values of an `expr` from x and y, which is quicker than a search.
    """

    spec: Spec
    distinct: int
    ratio: float = 1.0
    concave: bool = False
    last_resort: bool = False
    start: Callable[[Array, Array], dict[str, float]] | None = None


@dataclass(frozen=True)
class Property:
    """A property, and what is expected of it.

    Attributes
    ----------
    forms
        The simplest first.
    direction
        The sign that dy/dT must have, or 0 if it may have either.
    scatter
        In % of y, beyond which a set stands out whatever its method; None if there is no such size.
    negligible
        A row that misses the curve by less is not worth a second look. In % of y if that is
        `relative`, and else of the largest y.
    relative
        Whether deviations are shown in %. Those of a property that passes through 0 are not.
    of_composition
        Whether x is a fraction of a mixture, and not T.
    """

    name: str
    forms: tuple[Form, ...]
    residuals: Residuals = "absolute"
    direction: int = 0
    scatter: float | None = None
    negligible: float = 0.0
    relative: bool = True
    of_composition: bool = False

    @property
    def in_logs(self) -> bool:
        return self.residuals == "log"

    def least_miss(self, y: Array) -> Array:
        """Return what is `negligible` at each row, in the unit of y."""
        size = np.abs(y) if self.relative else np.full_like(y, np.abs(y).max())
        return np.asarray(self.negligible / 100 * size)


def _riedel_start(T: Array, p: Array) -> dict[str, float]:
    terms: dict[str, float | Array] = {"A": 1, "B": -1 / T, "C": np.log(T), "D": (T / 1000) ** 6}
    return solve_linear(terms, np.log(p), {})


def _iapws_start(T: Array, y: Array) -> dict[str, float]:
    """Take Tc from where the hotter rows head, with the exponent that all liquids share."""
    n, hot = 1.26, np.median(T) <= T
    slope, intercept = np.polyfit(T[hot], np.abs(y[hot]) ** (1 / n), 1)
    Tc = max(-intercept / slope, 1.005 * T.max())
    return {"y0": y.max() / (1 - T.min() / Tc) ** n, "Tc": Tc, "n": n, "b": -0.1}


SIMON_GLATZEL = Form(Spec("simon-glatzel"), 5, ratio=1.02)
_LINE, _PARABOLA = Form(Spec("line"), 2), Form(Spec("quadratic"), 5, last_resort=True)
_RIEDEL = Spec("expr", expr="exp(A - B/x + C*log(x) + D*(x/1000)^6)")
_IAPWS = Spec("expr", expr="y0*(1 - x/Tc)^n*(1 + b*(1 - x/Tc))")
_TERMS = range(1, 8)
_USUAL_C = 0.09  # of Tait's equation, for most liquids
_HIGHEST_B = 1e5  # MPa

VAPOR_PRESSURE = Property(
    "vapor pressure",
    (
        Form(Spec("antoine", fix={"C": 0.0}), 2),  # Clausius and Clapeyron's straight line
        Form(Spec("antoine"), 4, concave=True),
        Form(Spec("wagner25"), 8, ratio=1.25),  # only where the file gives Tc
        # Without Riedel's form, precise data over a wide range would be blamed for Antoine's.
        Form(_RIEDEL, 8, ratio=1.25, start=_riedel_start),
    ),
    "log",
    direction=1,
    scatter=10.0,
)
MELTING_PRESSURE = Property("melting pressure", (_LINE, SIMON_GLATZEL, _PARABOLA), relative=False)
SURFACE_TENSION = Property(
    "surface tension",
    (
        _LINE,
        Form(Spec("critical-power"), 5),
        # The form of IAPWS R1-76, for precise data that reach toward the critical point.
        Form(_IAPWS, 10, ratio=1.25, start=_iapws_start),
        _PARABOLA,
    ),
    direction=-1,
    scatter=1.0,
)


def compressed_density(isotherms: int) -> Property:
    """Return ρ(T, p) of a liquid, with the powers of T that so many isotherms can determine."""
    zeros = {f"{letter}{power}": 0.0 for letter in "ab" for power in range(isotherms, 3)}
    # A narrow range of p gives the compressibility, C/B, but not C and B apart.
    usual = zeros | {"C": _USUAL_C}
    # With a gross slip among the rows, B could grow without end, and the slip go unnamed.
    simplest = Spec("tait", fix=usual | {"b1": 0.0, "b2": 0.0}, bounds={"b0": (None, _HIGHEST_B)})
    forms = [Form(spec, 1) for spec in (simplest, Spec("tait", fix=usual), Spec("tait", fix=zeros))]
    return Property("density", tuple(forms), scatter=1.0, negligible=0.02)


def excess(name: str) -> Property:
    """Return an excess property of a binary mixture. Each term takes two compositions."""
    forms = (Form(Spec("redlich-kister", terms=n), 2 * n) for n in _TERMS)
    return Property(name, tuple(forms), negligible=2.0, relative=False, of_composition=True)


def of_mixture(name: str, negligible: float) -> Property:
    """Return a property that is the mean of the components', plus a Redlich–Kister series."""
    return _with_series(name, "x*y1 + (1 - x)*y2 + {}", negligible=negligible)


def mixture_viscosity(name: str) -> Property:
    """Return the same for ln η. With one term, this is the equation of Grunberg and Nissan."""

    def start(terms: int, x: Array, y: Array) -> dict[str, float]:
        found = solve_linear(_terms(terms, x), np.log(y), {})
        return found | {name: np.exp(found[name]) for name in ("y1", "y2")}

    formula = "y1^x*y2^(1 - x)*exp({})"
    return _with_series(name, formula, start, residuals="log", negligible=2.0)


def mixture_density(M1: float, M2: float) -> Property:
    """Return ρ in kg/m³, whose series is the excess volume in cm³/mol. M1 and M2 are in g/mol."""

    def start(terms: int, x: Array, rho: Array) -> dict[str, float]:
        found = solve_linear(_terms(terms, x), 1000 * (x * M1 + (1 - x) * M2) / rho, {})
        return {"rho1": 1000 * M1 / found.pop("y1"), "rho2": 1000 * M2 / found.pop("y2"), **found}

    formula = "(x*M1 + (1 - x)*M2)/(x*M1/rho1 + (1 - x)*M2/rho2 + {}/1000)"
    return _with_series(
        "density of a mixture", formula, start, {"M1": M1, "M2": M2}, negligible=0.05
    )


def _with_series(
    name: str,
    formula: str,
    start: Callable[[int, Array, Array], dict[str, float]] | None = None,
    fix: Mapping[str, float] | None = None,
    *,
    residuals: Residuals = "absolute",
    negligible: float = 0.0,
) -> Property:
    """Put a series of each length in a formula, which also has the two pure components' values."""
    specs = {
        n: Spec("expr", expr=formula.format(RedlichKister(n).formula), fix=fix or {})
        for n in _TERMS
    }
    forms = (Form(spec, 2 * n + 2, start=start and partial(start, n)) for n, spec in specs.items())
    return Property(name, tuple(forms), residuals, negligible=negligible, of_composition=True)


def _terms(count: int, x: Array) -> dict[str, Array]:
    series = {f"A{k}": x * (1 - x) * (2 * x - 1) ** k for k in range(count)}
    return {"y1": x, "y2": 1 - x, **series}
