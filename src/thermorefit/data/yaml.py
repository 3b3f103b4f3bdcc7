"""YAML that remembers its lines, and settings that are validated against it."""

import re
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Annotated, Any, TypeVar

import yaml
from pydantic import BaseModel, BeforeValidator, ConfigDict, ValidationError, model_validator
from pydantic_core import ErrorDetails, PydanticCustomError

from thermorefit.data.tables.text import read_text
from thermorefit.errors import InputError, Place, ThermorefitError, suggest

_MAX_DEPTH = 32
_PASTED = {
    r"^ *\t": "this line is indented with a tab. Use spaces.",
    r"^ *\xa0|^[\w .]*:\xa0": "this line has a no-break space, as pasted from a page. Retype it.",
    r"^```": "this is a code fence, which is no part of the study. Remove it.",
}


class BaseSettings(BaseModel):
    """A part of a study. It refuses a key that it does not know, and offers the nearest."""

    model_config = ConfigDict(extra="forbid", frozen=True, use_attribute_docstrings=True)

    @model_validator(mode="before")
    @classmethod
    def _known_keys(cls, data: object) -> object:
        known = [field.alias or name for name, field in cls.model_fields.items()]
        if isinstance(data, dict):  # a section with nothing under it, or only comments
            empty = {name for name, field in cls.model_fields.items() if field.default in ({}, [])}
            data = {key: value for key, value in data.items() if value != "" or key not in empty}
        if isinstance(data, dict) and cls.model_config["extra"] == "forbid":
            for key in data:
                if key not in known:
                    context = {"key": key, "hint": suggest(key, known)}
                    raise PydanticCustomError("unknown", "unknown key '{key}'. {hint}", context)
        return data


S = TypeVar("S", bound=BaseSettings)

Texts = Annotated[list[str], BeforeValidator(lambda v: [v] if isinstance(v, str) else v)]
"""A list of names, in which a single one needs no brackets."""


@dataclass(frozen=True)
class Node:
    """A piece of YAML and where it stands. Every scalar stays text, so 1.7910 keeps its digits."""

    content: "str | list[Node] | dict[str, Node]"
    place: Place

    def __getitem__(self, key: str) -> "Node":
        """Return the node under `key`, or an empty mapping that stands where this one does."""
        return self.items().get(key, Node({}, self.place))

    def items(self) -> "dict[str, Node]":
        return self.content if isinstance(self.content, dict) else {}

    def without(self, key: str) -> "Node":
        return Node({k: node for k, node in self.items().items() if k != key}, self.place)

    def plain(self) -> Any:
        """Return the content as plain strings, lists and dicts."""
        if isinstance(self.content, dict):
            return {key: node.plain() for key, node in self.content.items()}
        if isinstance(self.content, list):
            return [node.plain() for node in self.content]
        return self.content

    def scalars(self) -> "Iterator[Node]":
        if isinstance(self.content, str):
            yield self
        else:
            for node in self.content if isinstance(self.content, list) else self.content.values():
                yield from node.scalars()

    def find(self, text: str) -> Place:
        """Return where `text` stands within this node, or else where the node does."""
        return next((node.place for node in self.scalars() if node.content == text), self.place)

    def parse(self, settings: type[S]) -> S:
        """Validate the content, and name the line of the first fault."""
        try:
            return settings.model_validate(self.plain())
        except ValidationError as error:
            raise self._explain(error.errors()[0]) from None

    def _explain(self, error: ErrorDetails) -> InputError:
        path = [*error["loc"], *([error["ctx"]["key"]] if error["type"] == "unknown" else [])]
        node, name = self, "this"
        for step in path:
            if isinstance(node.content, list) and isinstance(step, int):
                node = node.content[step]
            elif step in node.items():
                node, name = node[str(step)], f"'{step}'"
        messages = {
            "unknown": error["msg"],
            "missing": f"the key '{path[-1] if path else ''}' is missing.",
            "value_error": str(error.get("ctx", {}).get("error")),
            "string_type": f"{name} should be a single value.",
            "list_type": f"{name} should be a list.",
            "dict_type": f"{name} should hold keys with values.",
            "model_type": f"{name} should hold keys with values.",
        }
        other = f"{name} {error['msg'].removeprefix('Input ')}."
        return InputError(messages.get(error["type"], other), node.place)


@contextmanager
def located(place: Place) -> Iterator[None]:
    """Give `place` to any error that arises within and has none of its own."""
    try:
        yield
    except ThermorefitError as error:
        error.place = error.place or place
        raise


def read_yaml(path: Path) -> Node:
    """Read a YAML file. Repeated keys and aliases are refused."""
    file, text = str(path), read_text(path)
    try:
        events = yaml.parse(text, Loader=getattr(yaml, "CBaseLoader", yaml.BaseLoader))
        nodes = [_node(e, events, file, 0) for e in events if isinstance(e, yaml.NodeEvent)]
    except yaml.YAMLError as error:
        raise _not_yaml(error, file, text) from None
    if len(nodes) != 1:
        raise InputError("the file should hold one YAML document.", Place(file))
    return nodes[0]


def _not_yaml(error: yaml.YAMLError, file: str, text: str) -> InputError:
    mark = getattr(error, "problem_mark", None)
    line = mark.line + 1 if mark else None
    for number, content in enumerate(text.split("\n")[:line], 1):
        for pattern, cause in _PASTED.items():
            if re.search(pattern, content):
                return InputError(cause, Place(file, number))
    return InputError(
        f"this is not valid YAML: {getattr(error, 'problem', 'it has a control character')}. "
        "Check the indentation, and put quotes around text that has a colon.",
        Place(file, line),
    )


def _node(event: Any, events: Iterator[yaml.Event], file: str, depth: int) -> Node:
    place = Place(file, event.start_mark.line + 1)
    if isinstance(event, yaml.AliasEvent):
        raise InputError("YAML aliases are not supported. Name the value as a constant.", place)
    if isinstance(event, yaml.ScalarEvent):
        return Node(event.value.strip(), place)
    if depth > _MAX_DEPTH:
        raise InputError(f"this is nested more than {_MAX_DEPTH} deep.", place)
    children = []
    while not isinstance(child := next(events), yaml.CollectionEndEvent):
        children.append(_node(child, events, file, depth + 1))
    if isinstance(event, yaml.SequenceStartEvent):
        return Node(children, place)
    mapping: dict[str, Node] = {}
    for key, value in zip(children[::2], children[1::2], strict=True):
        if not isinstance(key.content, str):
            raise InputError("a key should be a name.", key.place)
        if key.content in mapping:
            raise InputError(f"the key '{key.content}' is repeated.", key.place)
        mapping[key.content] = Node(value.content, key.place)
    return Node(mapping, place)
