"""Shorthand for declaring options, and for reading their values."""

from typing import Annotated

import typer

from thermorefit.errors import InputError


def option(metavar: str, help_: str, *names: str) -> object:
    """Declare an option that takes a value."""
    return typer.Option(*names, metavar=metavar, help=help_, show_default=False)


def flag(name: str, help_: str) -> object:
    """Declare an option that is on or off."""
    return typer.Option(name, help=help_)


Text = str | None


Texts = list[str] | None


Json = Annotated[bool, flag("--json", "Print one JSON object and nothing else.")]


Force = Annotated[bool, flag("--force", "Overwrite output files that exist.")]


def pairs(texts: Texts, name: str, form: str = "NAME=VALUE") -> dict[str, str]:
    """Split each ``NAME=VALUE`` of the repeated option `name`."""
    found: dict[str, str] = {}
    for text in texts or ():
        key, _, value = (part.strip() for part in text.partition("="))
        if not key or not value:
            raise InputError(f"{name}: write {form}, not '{text}'.")
        if key in found:
            raise InputError(f"{name}: {key} is given twice. Keep one.")
        found[key] = value
    return found
