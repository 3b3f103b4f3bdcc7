"""What is said of a fit: a warning, an observation on its rows, or the cause of a discrepancy."""

from dataclasses import dataclass

from thermorefit.messages import Text, Vocabulary, join, options_in


class CauseKind(Vocabulary):
    """Why printed coefficients may differ from a refit. docs/verdicts.md explains each."""

    MISPRINT = "misprint"
    COEFFICIENT = "coefficient"
    UNIT = "unit"
    FACTOR = "factor"
    FORM = "form"
    FIXED = "held"
    ROW = "row"
    RANGE = "range"
    METHOD = "method"
    WEIGHTS = "weights"
    DIGITS = "digits"
    CONDITION = "slope"


class MisprintKind(Vocabulary):
    """What went wrong in typing a number, as a verdict says it."""

    CHANGE = "one digit changed"
    SWAP = "two digits swapped"
    SIGN = "the wrong sign"
    POWER = "the wrong power of ten"
    DROP = "a digit dropped"
    EXTRA = "a digit too many"


class ObservationKind(Vocabulary):
    """What is seen in a fit, whatever a paper prints for it."""

    OUTLIER = "suspect"
    TREND = "trend"
    INFLUENTIAL = "influential"
    RUNS = "runs"
    UNPHYSICAL = "unphysical"


class WarningKind(Vocabulary):
    """A reason for care with a result."""

    READING = "reading"
    ROWS_LEFT_OUT = "rows-left-out"
    UNCERTAINTIES_UNUSED = "uncertainties-unused"
    TEMPERATURE_SCALE = "temperature-scale"
    PARAMETER_IS_COLUMN = "parameter-is-column"
    NEAR_ZERO = "near-zero"
    UNEQUAL_SCATTER = "unequal-scatter"
    CONFLICTING_TABLES = "conflicting-tables"
    AT_BOUND = "at-bound"
    ILL_DETERMINED = "ill-determined"
    POOR_FIT = "poor-fit"
    INEXACT_INTEGRAL = "inexact-integral"
    EXTRAPOLATION = "extrapolation"
    EQUATION_DEPENDENT = "equation-dependent"
    SEVERAL_CROSSINGS = "several-crossings"
    UNPHYSICAL = "unphysical"
    NONLINEAR = "nonlinear"
    BOOTSTRAP_DIFFERS = "bootstrap-differs"
    REPLICATES_FAILED = "replicates-failed"


@dataclass(frozen=True)
class Diagnosis:
    """One finding. `kind` names it, such as ``misprint``.

    Attributes
    ----------
    summary, detail, advice
        The finding in a sentence; what supports it; and what the user can do about it.
    parameter, suggested
        The parameter that it concerns, and the value that would correct it.
    rows
        The rows that it concerns, as indices into the fit's x.
    size
        How many times its threshold the sign has reached, where findings are ranked.
    """

    kind: str
    summary: Text
    parameter: str | None = None
    suggested: float | None = None
    rows: tuple[int, ...] = ()
    size: float = 0.0
    detail: str = ""
    advice: Text = ""

    @property
    def finding(self) -> Text:
        """What is found, for a reader who has no options to set."""
        return join([self.summary, self.detail])

    @property
    def text(self) -> Text:
        return join([self.finding, self.advice])

    @property
    def whole(self) -> Text:
        """The kind, and then the text."""
        return join([self.kind, self.text], ": ")

    @property
    def message(self) -> str:
        return str(self.text)

    @property
    def option(self) -> str | None:
        """The keyword of the first option that it names."""
        return next((option.name for option in options_in(self.text)), None)

    def __str__(self) -> str:
        return str(self.whole)
