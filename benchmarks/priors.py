"""How many verdicts move when the referee's priors are a third, or three times, as large.

    python benchmarks/priors.py [--quick] [--seed N]

Only ratios of priors matter. So they are scaled in groups, each against all the others, on the real
pairs and on made-up papers of every kind.
"""

import argparse
import json
from collections.abc import Callable
from functools import partial
from itertools import islice
from unittest.mock import patch

import pairs
import referee
from _papers import Paper
from _public import PUBLIC

from thermorefit.diagnosis import CauseKind
from thermorefit.review import thresholds

Outcome = tuple[str, str]
"""A verdict, and the kind of its first diagnosis."""

_FAULTS = (
    CauseKind.MISPRINT,
    CauseKind.FORM,
    CauseKind.UNIT,
    CauseKind.COEFFICIENT,
    CauseKind.FACTOR,
)
_GROUPS = {
    "Every cause": ("PRIOR_OF_CAUSE", list(thresholds.PRIOR_OF_CAUSE)),
    "Wrong numbers, forms and units": ("PRIOR_OF_CAUSE", _FAULTS),
    "The authors' choices": (
        "PRIOR_OF_CAUSE",
        [k for k in thresholds.PRIOR_OF_CAUSE if k not in _FAULTS],
    ),
    "Other data, weights or unknown faults": (
        "PRIOR_OF_DISPLACEMENT",
        list(thresholds.PRIOR_OF_DISPLACEMENT),
    ),
}


def of_pair(pair: pairs.Pair) -> Outcome:
    found = pairs.check(pair, pair["args"], PUBLIC.parent / "pairs")
    return found["verdict"], "".join(each["kind"] for each in found["diagnoses"][:1])


def of_paper(paper: Paper) -> Outcome:
    if (found := referee.check(paper)) is None:
        return "error", ""
    return found.verdict, "".join(each.kind for each in found.diagnoses[:1])


def cases(seed: int, each: int) -> list[Callable[[], Outcome]]:
    index, tables = PUBLIC.parent / "pairs" / "pairs.json", list(referee.real(PUBLIC))
    real = json.loads(index.read_text("utf-8")) if index.is_file() else []
    papers = (islice(referee.papers(group, tables, seed), each) for group in referee.GROUPS)
    made_up = [partial(of_paper, paper) for group in papers for _, paper in group]
    print(f"{len(real)} real pairs and {len(made_up)} made-up papers.\n")
    return [*(partial(of_pair, pair) for pair in real), *made_up]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--quick", action="store_true")
    parser.add_argument("--seed", type=int, default=0)
    given = parser.parse_args()
    every = cases(given.seed, 2 if given.quick else 10)
    before = [case() for case in every]
    print("| Priors | Times | Verdicts moved | To `discrepant` | First diagnoses moved |")
    print("|---|---|--:|--:|--:|")
    for words, (name, keys) in _GROUPS.items():
        priors = getattr(thresholds, name)
        for factor, times in ((1 / 3, "1/3"), (3, "3")):
            with patch.dict(priors, {key: factor * priors[key] for key in keys}):
                both = list(zip(before, (case() for case in every), strict=True))
            moved = [new[0] for old, new in both if old[0] != new[0]]
            causes = sum(old[1] != new[1] for old, new in both)
            print(
                f"| {words} | {times} | {len(moved)} | {moved.count('discrepant')} | {causes} |",
                flush=True,
            )


if __name__ == "__main__":
    main()
