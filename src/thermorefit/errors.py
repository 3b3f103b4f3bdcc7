"""Errors that a user can act on. The command line prints them without a traceback."""

from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass
from difflib import get_close_matches

from thermorefit.messages import (
    FrontEnd,
    Option,
    Text,
    Vocabulary,
    fields_in,
    join,
    options_in,
    spell,
)


@dataclass(frozen=True)
class Place:
    """A file and, where known, a line of it, counted from 1."""

    file: str
    line: int | None = None

    def __str__(self) -> str:
        return self.file if self.line is None else f"{self.file}, line {self.line}"


class Failure(Vocabulary):
    """Why a fit has no usable result."""

    NO_CONVERGENCE = "no-convergence"
    NO_COVARIANCE = "no-covariance"
    TOO_FEW_POINTS = "too-few-points"
    OVER_CONSTRAINED = "over-constrained"
    UNDETERMINED = "undetermined"
    NO_MODEL = "no-model"
    NO_CROSSING = "no-crossing"
    GROUP_FAILED = "group-failed"


class ThermorefitError(Exception):
    """Base of every error that is the input's fault and not the program's.

    Attributes
    ----------
    kind
        ``input``, or for a `FitError` the reason.
    cause, advice
        What is wrong, and what to do about it.
    place
        The file and the line, where the fault has one.
    subject
        The option whose value is at fault.
    """

    kind: str = "input"

    def __init__(
        self,
        message: Text,
        place: Place | None = None,
        *,
        advice: Text = "",
        subject: Option | None = None,
    ) -> None:
        super().__init__(str(message))
        self.cause, self.place, self.advice, self.subject = message, place, advice, subject
        self.front_end: FrontEnd | None = None

    @property
    def text(self) -> Text:
        """The subject, the cause and the advice."""
        return join([join([self.subject, self.cause], ": "), self.advice])

    @property
    def whole(self) -> Text:
        """All that is said, for another message to quote."""
        return join([str(self.place) if self.place else "", self._with_kind()], ": ")

    @property
    def message(self) -> str:
        """All but the place."""
        return spell(self._with_kind(), self.front_end or FrontEnd.PYTHON)

    @property
    def option(self) -> str | None:
        """The keyword of the option at fault, or else of the first that the message names."""
        return next((option.name for option in options_in(self.text)), None)

    @property
    def fields(self) -> Mapping[str, object]:
        """The values that the message names, such as ``parameter``."""
        return fields_in(self.text)

    def __str__(self) -> str:
        return spell(self.whole, self.front_end or FrontEnd.PYTHON)

    def __reduce__(self) -> tuple[object, ...]:
        """Keep all of it when it passes from one process to another."""
        return BaseException.__new__, (type(self), *self.args), vars(self)

    def _with_kind(self) -> Text:
        return self.text


class InputError(ThermorefitError):
    """A table, a study or an option cannot be used as given."""


class FitError(ThermorefitError):
    """A fit has no usable result. `kind` names the reason, such as ``no-convergence``."""

    def __init__(
        self, kind: str, message: Text, place: Place | None = None, *, advice: Text = ""
    ) -> None:
        super().__init__(message, place, advice=advice)
        self.kind = kind

    def _with_kind(self) -> Text:
        return join([self.kind, self.text], ": ")


@contextmanager
def concerning(option: Option) -> Iterator[None]:
    """Name an option in any error that has no place and no subject of its own."""
    try:
        yield
    except InputError as error:
        if not error.place:
            error.subject = error.subject or option
        raise


@contextmanager
def worded_for(front_end: FrontEnd) -> Iterator[None]:
    """Have any error name its options as a front end does. The innermost front end decides."""
    try:
        yield
    except ThermorefitError as error:
        error.front_end = error.front_end or front_end
        raise


def suggest(name: str, known: Iterable[str]) -> str:
    """Return a sentence that offers the nearest known name, or else lists them.

    >>> suggest("anaylsis", ["analysis", "table"])
    "Did you mean 'analysis'?"
    """
    names = list(known)
    same_letters = [other for other in names if other.lower() == name.lower()]
    if nearest := same_letters or get_close_matches(name, names, n=1):
        return f"Did you mean '{nearest[0]}'?"
    if not names:
        return "None is defined."
    return f"Choose from: {', '.join(names[:20])}{', …' if len(names) > 20 else '.'}"
