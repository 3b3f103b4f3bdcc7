"""Printed numbers beside a refit.

`projection` defines the statistic. `agreement` tests it, `likelihood` gives its probability, and
`deviation` measures the printed curve. A `Match` holds their results for one refit, and `Matches`
for all.
"""
