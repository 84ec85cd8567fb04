"""The kinds of table that can be imported and exported."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import IO

from django.http import Http404

from dispatchcore.rules.access import Actor
from dispatchcore.rules.wording import listed
from dispatchcore.tables.layout import Layout
from dispatchcore.tables.plans import Plan
from dispatchcore.tables.reading.table import Table
from dispatchcore.web.downloads import Rows


@dataclass(frozen=True, kw_only=True)
class Options:
    """How to read a file, where that cannot be told from it."""

    name: str = ""
    encoding: str = ""
    sheet: str = ""
    dates: str = ""
    time_zone: str = ""
    columns: dict[str, str] = field(default_factory=dict)  # a heading for each column named; blank for none


@dataclass(frozen=True, kw_only=True)
class Streamed:
    """An import that is too large to plan in memory. It reads the file itself, and has a page of its own."""

    run: Callable[[Actor, IO[bytes], Options, bool], Plan]  # the last is whether it is a dry run
    page: str


@dataclass(frozen=True, kw_only=True)
class Kind:
    name: str
    about: str
    layout: Layout
    plan: Callable[[Table], Plan] | Streamed  # saves nothing, and adds what is wrong to the table's faults
    rows: Callable[[Actor], Rows]  # what the actor may export, in the layout's order


KINDS: dict[str, Kind] = {}


def register(*kinds: Kind) -> None:
    """Call it from an app's `ready`, in the order in which a department imports them."""
    KINDS.update({kind.name: kind for kind in kinds})


def kind_named(name: str) -> Kind:
    if name not in KINDS:
        raise Http404(f"There is no table of {name}. Choose {listed(KINDS, 'or')}.")
    return KINDS[name]
