"""What a survey finds. These pass from its jobs to its summary as JSON."""

import json
import math
import secrets
import shutil
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import asdict, dataclass, field
from pathlib import Path
from typing import Any, Literal, Self, TypedDict

from thermorefit.diagnosis import Diagnosis
from thermorefit.files import write_text

Stamps = Mapping[str, str]
"""Files by name, each with a text that changes when the file does, or the code that fits it."""


@dataclass(frozen=True)
class SurveyRecord:
    """One data set, or a file that cannot be read.

    Attributes
    ----------
    conditions
        Of a mixture: what x is, and what is held fixed. One set may give several records.
    coefficients
        Each one's value and standard uncertainty, for T in K, any p in MPa, and y in `unit`.
    rms, rms_percent, max_percent
        The deviations of all rows from the curve.
    outlier_rows
        Lines of the file.
    points
        For the page: the value on the `axis`, the deviation in `deviation_unit` from the curve
        through the rows that are not suspect, and whether the row is suspect.
    """

    file: str
    status: Literal["fitted", "not-fitted", "unreadable"] = "not-fitted"
    reason: str = ""
    line: int | None = None
    compound: str = ""
    property: str = ""
    phase: str = ""
    conditions: str = ""
    citation: str = ""
    doi: str = ""
    n_points: int | None = None
    T_min: float | None = None
    T_max: float | None = None
    p_min: float | None = None
    p_max: float | None = None
    model: str = ""
    equation: str = ""
    coefficients: dict[str, tuple[float, float]] = field(default_factory=dict)
    unit: str = ""
    weighting: str = ""
    rms: float | None = None
    rms_percent: float | None = None
    max_percent: float | None = None
    suspect_rows: tuple[int, ...] = ()
    concerns: tuple[Diagnosis, ...] = ()
    notes: tuple[str, ...] = ()
    points: tuple[tuple[float, float, bool], ...] = ()
    axis: str = ""
    deviation_unit: str = ""

    def score(self) -> float:
        """Return the size of the largest concern: 0 if there is none, and else at least 1."""
        return max((concern.size for concern in self.concerns), default=0.0)

    @classmethod
    def from_json(cls, content: dict[str, Any]) -> Self:
        concerns = tuple(Diagnosis(**each) for each in content["concerns"])
        return cls(**{**content, "concerns": concerns})


@dataclass(frozen=True)
class Work:
    """The folder in which Snakemake runs. The Snakefile knows these names too."""

    folder: Path

    def plan(self, source: Path, stamps: Stamps, size: int) -> int:
        """Share the files that are not done among new chunks, and return how many files that is."""
        done: set[str] = set()
        for path in self.journals():
            current = {entry["file"] for entry in _entries([path], stamps)}
            done |= current
            if not current:
                path.unlink()
        for name in ("chunks", "done"):
            shutil.rmtree(self.folder / name, ignore_errors=True)
        pending = [name for name in stamps if name not in done]
        # New names each run, so that a job left over from a killed one cannot be in the way.
        run, count = secrets.token_hex(4), math.ceil(len(pending) / size)
        for i in range(count):
            files = {name: stamps[name] for name in pending[i::count]}
            chunk = json.dumps({"folder": str(source), "files": files})
            write_text(self.folder / "chunks" / f"{run}-{i + 1}.json", chunk)
        return len(pending)

    def journals(self) -> list[Path]:
        return sorted((self.folder / "journals").glob("*.jsonl"))

    def journal_of(self, chunk: Path) -> Path:
        return self.folder / "journals" / f"{chunk.stem}.jsonl"

    def results(self, stamps: Stamps) -> Iterator[tuple[str, list[SurveyRecord]]]:
        """Yield each file that is done, with its records."""
        for entry in _entries(self.journals(), stamps):
            yield entry["file"], [SurveyRecord.from_json(each) for each in entry["records"]]


def unfinished(journal: Path, stamps: Stamps) -> list[str]:
    """Return the files of a chunk that its journal lacks: a scheduler may start a job twice."""
    done = {entry["file"] for entry in _entries([journal] * journal.exists(), stamps)}
    return [name for name in stamps if name not in done]


def append(journal: Path, name: str, stamp: str, records: Sequence[SurveyRecord]) -> None:
    """Add one file's records."""
    entry = {"file": name, "stamp": stamp, "records": [asdict(record) for record in records]}
    journal.parent.mkdir(exist_ok=True)
    with journal.open("a", encoding="ascii") as stream:
        stream.write("\n" + json.dumps(entry))  # the break first, to end a line that a kill cut off


class _Entry(TypedDict):
    """One line of a journal."""

    file: str
    stamp: str
    records: list[dict[str, Any]]


def _entries(journals: Iterable[Path], stamps: Stamps) -> Iterator[_Entry]:
    """Yield one entry for each file that is as it was when it was done."""
    seen = set()
    for path in journals:
        with path.open("rb") as stream:
            for line in stream:
                try:
                    entry = json.loads(line)
                    name, stamp = entry["file"], entry["stamp"]
                except (ValueError, KeyError, TypeError):
                    continue  # cut off by a kill, so that file is done again
                if name not in seen and stamps.get(name) == stamp:
                    seen.add(name)
                    yield entry
