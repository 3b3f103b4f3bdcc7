"""The properties of a curve that a table may hold."""

from thermorefit.messages import Vocabulary


class PropertyKind(Vocabulary):
    VALUE = "value"
    INTEGRAL = "integral"
    TWO_PHASE = "two-phase heat capacity"
