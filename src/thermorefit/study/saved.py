"""results.json: all that the figures and the report need, so that neither has to refit.

Later versions must still open these files. So add fields only with defaults, and remove none.
"""

from pathlib import Path

from pydantic import BaseModel, ConfigDict, ValidationError

from thermorefit.data.yaml import Node
from thermorefit.errors import InputError, Place
from thermorefit.models import Model, get_model

FORMAT = 1

Floats = list[float | None]
"""None stands for an empty cell."""


class _Saved(BaseModel):
    model_config = ConfigDict(frozen=True)


class SavedResult(_Saved):
    synthetic: list[str] = []
    """``reconstructed`` or ``simulated``, if it rests on such data."""
    missing: list[str] = []

    @property
    def marks(self) -> list[str]:
        """What to say of its data wherever it shows; nothing, if they are real and whole."""
        return self.synthetic or (["incomplete"] if self.missing else [])


class SavedValue(SavedResult):
    value: float
    u: float
    unit: str
    budget: dict[str, float] = {}
    """The standard uncertainty that each source gives it."""


class SavedSeries(SavedResult):
    keys: list[str]
    values: Floats
    u: Floats
    unit: str
    excluded: list[str]


class SavedDiagnosis(_Saved):
    """Something that the review of a fit has found. `kind` names it, such as ``misprint``."""

    kind: str
    message: str
    parameter: str | None = None
    suggested: float | None = None
    rows: list[str] = []
    """The keys of the rows that it concerns."""
    summary: str = ""
    """The sentence that `message` starts with."""


class SavedVariable(_Saved):
    """A further variable, as p is in ρ(T, p). It has a value for each row of the fit."""

    name: str
    unit: str
    span: tuple[float, float]
    values: Floats


class SavedSource(_Saved):
    """One source's deviations from the curve. `mean` is its bias; `aad`, their average size."""

    source: str
    fitted: bool
    n_points: int
    x_min: float
    x_max: float
    mean: float
    aad: float
    rms: float
    largest: float
    mean_percent: float | None
    aad_percent: float | None
    rms_percent: float | None


class SavedAdjustment(_Saved):
    """A ``shift``, ``offset`` or ``scale``, which the saved rows include. No source means all."""

    kind: str
    source: str | None
    value: float
    u: float
    unit: str
    fitted: bool


class SavedIntegral(_Saved):
    """The rows of a second table, of the curve's integral from `start`, and what the fit gives."""

    y_name: str
    y_unit: str
    start: float
    lines: list[int | None]
    x: Floats
    y: Floats
    curve: Floats
    sigma: Floats
    excluded: list[str]
    weight: float
    """Its share in determining the parameters, from 0 to 1."""


class SavedFit(_Saved):
    """A fit's method and statistics, and every row that it was offered."""

    method: str
    free: list[str]
    constraints: list[str]
    n_points: int
    dof: int
    chi_square: float
    rms: float
    scale: float
    coverage_factor: float
    residuals: str
    warnings: list[str]
    x_name: str
    y_name: str
    sources: list[str]
    lines: list[int | None]
    x: Floats
    y: Floats
    sigma: Floats | None
    excluded: list[str]
    diagnoses: list[SavedDiagnosis] = []
    """On the printed coefficients, the likeliest first."""
    observations: list[SavedDiagnosis] = []
    """On the fit itself: suspect and influential rows, runs, unphysical behaviour."""
    suspect_rows: list[int] = []
    """Indices into `x`."""
    weighting: str = ""
    """How the rows were weighted, and where their σ comes from."""
    written: dict[str, str] = {}
    """Each parameter with the digits that give the curve back."""
    notes: list[str] = []
    """What was decided for the user."""
    deviations: list[SavedSource] = []
    """By source, the fitted ones first."""
    adjustments: list[SavedAdjustment] = []
    integral: SavedIntegral | None = None
    cautions: list[SavedDiagnosis] = []
    """The `warnings`, with the kind of each apart."""


class SavedCurve(SavedResult):
    model: str
    equation: str
    x_unit: str
    y_unit: str
    span: tuple[float, float]
    parameters: dict[str, float]
    covariance: list[list[float]]
    """In the order of `parameters`."""
    printed: dict[str, float] | None = None
    """The paper's parameters in the same units, if it prints a whole set."""
    fit: SavedFit | None = None
    others: list[SavedVariable] = []
    variables: list[str] = ["x"]
    """What a formula calls its variables."""

    def rebuilt(self) -> Model:
        """Return the model. Its further variables are `others`, in order."""
        return get_model(self.model, self.equation, variables=self.variables)


class SavedTable(_Saved):
    provenance: str
    source: str
    checksum: str
    n_rows: int
    missing: str


class SavedCorrection(_Saved):
    table: str
    description: str
    lines: list[int]
    reason: str
    effect: str


class SavedClaim(_Saved):
    claim: str
    of: str
    where: str
    published: str
    computed: float | None
    from_raw: float | None
    uncertainty: float | None
    unit: str
    verdict: str
    note: str
    margin: float = 0.0
    """The ± value printed beside it."""
    finding: str = ""
    row: str = ""
    """The key of its row, if `of` is a series."""
    limit: str = ""
    """``<`` or ``>`` if the printed value is a limit."""
    coverage: float | None = None
    """If it is itself a printed uncertainty, its coverage factor."""
    assumed: list[str] = []
    """The printed results from which `from_raw` too starts, for lack of their data."""
    carried: bool = True
    """Whether later steps took this printed value in the stepwise pass."""
    label: str = ""
    """What the study calls it in words or by its symbol."""
    at: str = ""
    """The key of its row with the unit, as ``41.89 degC``."""
    citation: str = ""
    """Where its table is printed, or else those of its data, if read from a document."""
    missing: list[str] = []
    """What is lacking to compute it."""


class SavedFinding(_Saved):
    title: str
    evidence: str
    downstream: str = ""
    """What it does to later results, if the study says so itself."""


class SavedChange(_Saved):
    """A value that differs from that of the study which this one extends."""

    name: str
    original: float | None
    original_u: float | None
    value: float | None
    u: float | None
    unit: str
    moved: float | None
    """The difference, in units of the original's standard uncertainty, or else of the new one."""
    synthetic: list[str] = []
    original_synthetic: list[str] = []


class SavedStep(_Saved):
    analysis: str
    summary: str


class SavedRecord(_Saved):
    """What the results were made from, and with."""

    versions: dict[str, str] = {}
    checksums: dict[str, str] = {}
    """The SHA-256 of each input file."""
    sources: dict[str, str] = {}
    """Where each constant and each published curve comes from."""
    steps: dict[str, SavedStep] = {}


class SavedStudy(_Saved):
    """One study's results, from raw."""

    format: int = FORMAT
    study: str
    title: str
    citation: str
    substance: str
    tables: dict[str, SavedTable]
    corrections: dict[str, SavedCorrection]
    values: dict[str, SavedValue]
    series: dict[str, SavedSeries]
    curves: dict[str, SavedCurve]
    skipped: dict[str, list[str]]
    """The steps that could not run, and what each lacks."""
    warnings: list[str]
    claims: list[SavedClaim]
    figures: dict[str, Node]
    findings: dict[str, SavedFinding] = {}
    """The causes that the study names, for the claims that refer to one."""
    reads: dict[str, list[str]] = {}
    """The names that each step reads."""
    headline: dict[str, SavedValue] = {}
    """The results that the study names as its answer, by label."""
    extends: str = ""
    """The study that this one extends."""
    changes: list[SavedChange] = []
    """The largest first."""
    set_aside: list[SavedClaim] = []
    """Inherited claims that rest on what this study changes, and so get no verdict."""
    record: SavedRecord = SavedRecord()


def load_saved(path: Path) -> SavedStudy:
    """Read a results.json."""
    try:
        saved = SavedStudy.model_validate_json(path.read_bytes())
    except (OSError, ValidationError):
        raise InputError("this is missing or damaged. Rerun its study.", Place(str(path))) from None
    if saved.format > FORMAT:
        raise InputError("a later version of thermorefit wrote this.", Place(str(path)))
    return saved
