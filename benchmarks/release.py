"""The bundled studies, side by side with a release: the time of a rebuild, and what has changed.

Each version runs its own code on its own studies, in turn, with the same libraries.
"""

import argparse
import compileall
import io
import os
import shutil
import subprocess
import sys
import tarfile
import tempfile
from pathlib import Path
from statistics import median

import numpy as np
import pandas as pd
from speed import SNAKEMAKE, THERMOREFIT, cost

ROOT = Path(__file__).parents[1]
TARGETS = {"thermorefit run": 1.1, "snakemake": 1.1}


def rebuild(how: str, tree: Path, out: Path) -> float:
    shutil.rmtree(out, ignore_errors=True)
    os.environ["PYTHONPATH"] = str(tree / "src")
    if how == "snakemake":
        return cost([*SNAKEMAKE, "-s", str(tree / "Snakefile"), "-d", str(out)], tree).seconds
    return cost([*THERMOREFIT, "run", str(tree / "raw_data"), "--out", str(out)], tree).seconds


def report_changes(old: Path, new: Path) -> None:
    files = [
        {
            path.relative_to(out)
            for part in ("results", "figures")
            for path in (out / part).rglob("*")
        }
        for out in (old, new)
    ]
    print(f"\nFiles no longer written: {sorted(map(str, files[0] - files[1])) or 'none'}.")
    before, after = (
        pd.read_csv(out / "results" / "claims.csv", index_col=["study", "claim"])
        for out in (old, new)
    )
    print(f"Claims: {len(before)} then, {len(after)} now.")
    print(f"Lost: {list(before.index.difference(after.index)) or 'none'}.")
    after = after.reindex(before.index)
    for column in ("computed", "from_raw"):
        moved = ~np.isclose(before[column], after[column], rtol=1e-6, atol=0, equal_nan=True)
        print(f"\n{moved.sum()} have another `{column}`.")
        if moved.any():
            print(pd.DataFrame({"then": before[column], "now": after[column]})[moved].to_string())
    print("\nVerdicts, then by now:", pd.crosstab(before.verdict, after.verdict), sep="\n")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--against", default="ec6a732", metavar="COMMIT")
    parser.add_argument("--quick", action="store_true", help="one round, and not the median of 5")
    options = parser.parse_args()
    archive = subprocess.run(
        ["git", "archive", options.against], cwd=ROOT, capture_output=True, check=False
    )
    if archive.returncode:
        sys.exit(f"This needs a clone that has the commit {options.against}.")
    with tempfile.TemporaryDirectory() as scratch:
        release, old, new = (Path(scratch, name) for name in ("release", "old", "new"))
        with tarfile.open(fileobj=io.BytesIO(archive.stdout)) as tar:
            tar.extractall(release, filter="data")
        for tree in (release, ROOT):
            compileall.compile_dir(tree / "src", quiet=1)
        print(f"| Rebuild | {options.against} | Now | Ratio | Target |\n|---|---|---|---|---|")
        for how, target in TARGETS.items():
            rounds = [
                (rebuild(how, release, old), rebuild(how, ROOT, new))
                for _ in range(1 if options.quick else 5)
            ]
            then, now = map(median, zip(*rounds, strict=True))
            print(f"| `{how}` | {then:.1f} s | {now:.1f} s | {now / then:.2f} | {target} |")
        report_changes(old, new)


if __name__ == "__main__":
    main()
