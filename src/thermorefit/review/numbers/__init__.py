"""Verdicts on the numbers of a study that are no coefficients: one by one, and in columns."""
