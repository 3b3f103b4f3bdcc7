"""Relations for a liquid beside its vapor."""

from thermorefit.uncertain import Number, Numbers, OneOrMany


def surface_tension(capillary_constant: OneOrMany, density_gap: OneOrMany, g: Number) -> OneOrMany:
    """Return σ = a² g (ρ_l − ρ_v) / 2 in N/m, for a² in m², ρ in kg/m³ and g in m/s²."""
    return capillary_constant * g * density_gap / 2


def lorentz_lorenz(n: Numbers) -> Numbers:
    """Return (n² − 1) / (n² + 2), which is the density times the specific refraction.

    >>> lorentz_lorenz(2.0)
    0.5
    """
    return (n**2 - 1) / (n**2 + 2)


def ferguson_kennedy(Tc: Number, Vc: Number) -> Number:
    """Return σ0 = 3.12 Tc Vc^−0.55 in dyn/cm, for Tc in K and Vc in cm³/mol.

    Ferguson and Kennedy, Trans. Faraday Soc. 32, 1474 (1936), as Rathjen and Straub quote it:

    >>> round(ferguson_kennedy(318.63, 196.9), 1)
    54.4
    """
    return 3.12 * Tc * Vc**-0.55
