"""What a property of a curve is."""

from abc import abstractmethod
from typing import Self

from thermorefit.models import Model, Values
from thermorefit.properties import PropertyKind
from thermorefit.uncertain import Array


class CurveProperty(Model):
    """A measurable quantity that follows from a `curve`, and so shares its parameters.

    It may have further parameters of its own. `kind` names it, as ``integral``.
    """

    kind: PropertyKind
    curve: Model

    @abstractmethod
    def of(self, curve: Model) -> Self:
        """Return the same property of another curve."""

    def error(self, x: Array, p: Values) -> float:
        """Return the largest error at `x` of any numerical method behind it."""
        return 0.0
