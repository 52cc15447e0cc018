"""The built-in materials and gases. Their data is in the TOML files beside this one, read on first use.

An entry has `aliases`, a one-line `source`, and its properties in SI. A property is one piece of data, or a
list of them from cold to hot, which are joined by straight lines. A piece has these keys:

    value     a constant, or one value for each temperature in `kelvin`
    span      the temperatures between which it holds; by default, the ends of `kelvin`
    source    a name in sources.toml
    scatter   the standard deviation of ln(value), for a value that is merely typical of its class
"""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping
from functools import cached_property
from pathlib import Path
from typing import Any

from ..._numerics.errors import InputError
from ..quantities import unknown
from .entry import Entry, secant_about

__all__ = ["GASES", "MATERIALS", "Entry", "find", "lookup", "origin", "read_data", "secant_about"]


def read_data(name: str) -> dict[str, Any]:
    """One of the library's files."""
    import tomllib

    return tomllib.loads(Path(__file__).with_name(f"{name}.toml").read_text(encoding="utf-8"))


class _Entries(Mapping[str, Entry]):
    """The entries of some files, by name."""

    def __init__(self, *files: str) -> None:
        self._files = files

    @cached_property
    def _entries(self) -> dict[str, Entry]:
        return {name: Entry.parsed(data) for file in self._files for name, data in read_data(file).items()}

    def __getitem__(self, name: str) -> Entry:
        return self._entries[name]

    def __iter__(self) -> Iterator[str]:
        return iter(self._entries)

    def __len__(self) -> int:
        return len(self._entries)

    def __or__(self, other: Mapping[str, Entry]) -> dict[str, Entry]:
        return {**self, **other}


MATERIALS = _Entries("steels", "metals", "coatings", "nonmetals")
GASES = _Entries("gases")


def _words(name: str) -> list[str]:
    spelled = name.lower().replace("gray", "grey").replace("aluminum", "aluminium")
    return sorted(re.findall(r"\d+|[^\W\d_]+", spelled))


def find(name: str, entries: Mapping[str, Entry]) -> str | None:
    """The library's own name for `name`, whatever its case, word order, punctuation or spelling."""
    words = _words(name)
    return next((k for k, e in entries.items() if any(_words(a) == words for a in (k, *e.aliases))), None)


def lookup(name: str, entries: Mapping[str, Entry], what: str) -> str:
    """As `find`, but an unknown name is an error."""
    if (key := find(name, entries)) is None:
        raise InputError(unknown(what, name, entries))
    return key


def origin(name: str | None, entries: Mapping[str, Entry], key: str, value: Any) -> str:
    """Whether a property's value is the library's, one of its typical ones, or given by the user."""
    entry = entries[name] if name and name in entries else None
    if entry is None or entry.values.get(key) != value:
        return "given"
    return "typical" if entry.scatter(key) else "library"
