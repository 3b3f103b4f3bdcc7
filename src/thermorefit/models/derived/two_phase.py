"""The heat capacity of a liquid and its vapor in a sealed cell (NIPER-659, Eqs. 8–10)."""

from typing import Any, Self

import numpy as np

from thermorefit.models import Model, Values
from thermorefit.models.derived.base import CurveProperty
from thermorefit.physics.heat_capacity import expansion_heat_capacity, two_phase_heat_capacity
from thermorefit.properties import PropertyKind
from thermorefit.uncertain import Array

CURVATURE = "J/(mol*K^2)"
"""The unit of μ″."""
STEP = 0.01
"""In K, for p″ from two slopes. Its error is below 1e-7 of p″."""
_TINY = 1e-100  # a complex step


class TwoPhaseHeatCapacity(CurveProperty):
    """C of a sealed cell, from a vapor pressure and μ″ whose parameters it shares.

    Its further variables are the molar volume and its slope, scaled so that V p is in J/mol.
    """

    kind = PropertyKind.TWO_PHASE
    name = "two-phase"
    equation = "C = T (V p″ − μ″) + T V′ p′"
    symbols = ("T", "C")
    others = ("V", "dV")

    def __init__(self, pressure: Model, potential: Model) -> None:
        self.curve, self.potential = pressure, potential
        self.parameters = {**pressure.parameters, **potential.parameters}

    def of(self, curve: Model) -> Self:
        return type(self)(curve, self.potential)

    def unit(self, parameter: str, x_unit: str, y_unit: str, *other_units: str) -> str:
        """Return the unit of a parameter of μ″."""
        return self.potential.unit(parameter, x_unit, CURVATURE)

    def of_vapor(self, T: Any, p: Values) -> Any:
        """Return the part of C that the vapor pressure accounts for."""
        d2p = (self.curve.slope(T + STEP, p) - self.curve.slope(T - STEP, p)) / (2 * STEP)
        growth = expansion_heat_capacity(T, p["dV"], self.curve.slope(T, p))
        return two_phase_heat_capacity(T, p["V"], d2p, 0.0) + growth

    def value(self, T: Any, p: Values) -> Any:
        return self.of_vapor(T, p) - T * self.potential.value(T, p)

    def slope(self, T: Any, p: Values) -> Any:
        return np.imag(self.value(T + _TINY * 1j, p)) / _TINY

    def gradient(self, T: Any, p: Values) -> dict[str, Any]:
        steps = {name: {**p, name: p[name] + _TINY * 1j} for name in self.parameters}
        return {name: np.imag(self.value(T, moved)) / _TINY for name, moved in steps.items()}

    def guess(self, T: Array, C: Array, fixed: Values) -> dict[str, float]:
        return self.potential.guess(T, (self.of_vapor(T, fixed) - C) / T, fixed)
