"""Models that follow from another: the properties of a curve that a table may hold, and x(y)."""
