"""Author-year citations and references, as fisheries journals print them."""

from dataclasses import dataclass, field
from typing import Any

import pybtex.plugin
import sphinxcontrib.bibtex.plugin
from pybtex.database import Entry
from pybtex.style import FormattedEntry
from pybtex.style import template as t
from pybtex.style.formatting import toplevel, unsrt
from sphinxcontrib.bibtex.style.referencing import BracketStyle
from sphinxcontrib.bibtex.style.referencing.author_year import AuthorYearReferenceStyle


def _round_brackets() -> BracketStyle:
    return BracketStyle(left="(", right=")", sep="; ")


def _names(role: str) -> Any:
    """The template for an entry's people in one role, if it has any: "A, B and C"."""
    return t.optional[t.names(role, sep=", ", sep2=" and ", last_sep=" and ")]


@dataclass
class CitationStyle(AuthorYearReferenceStyle):
    """Round brackets: (Deriso, 1980; Schnute, 1985), or Deriso (1980)."""

    bracket_parenthetical: BracketStyle = field(default_factory=_round_brackets)
    bracket_textual: BracketStyle = field(default_factory=_round_brackets)


class ReferenceStyle(unsrt.Style):
    """One layout for every type of entry, in which any field may be missing."""

    default_name_style = "lastfirst"
    default_sorting_style = "author_year_title"

    def format_entry(self, label: str, entry: Entry, bib_data: Any = None) -> FormattedEntry:
        """Authors (year). Title. Where it appeared. Address."""
        self.abbreviate_names = True
        people = t.first_of[_names("author"), _names("editor")]
        year = t.join["(", t.first_of[t.optional_field("year"), "n.d."], ")"]
        issue = t.join[t.optional_field("volume"), t.optional["(", t.field("number"), ")"]]
        pages = t.optional_field("pages", apply_func=unsrt.dashify)
        article = t.words[t.tag("em")[t.field("journal")], t.join(sep=": ")[issue, pages]]
        series = t.words[[t.optional_field(name) for name in ("series", "type", "number")]]
        issuers = ("howpublished", "publisher", "institution", "organization", "school", "address")
        places = [t.optional["In ", t.tag("em")[t.field("booktitle")]], series]
        places += [t.optional_field(name) for name in issuers]
        places.append(t.optional["pp. ", t.field("pages", apply_func=unsrt.dashify)])
        other = t.join(sep=", ")[places]
        layout = toplevel[
            t.sentence[t.words[people, year]],
            t.sentence[t.optional_field("title")],
            t.sentence[t.first_of[t.optional[article], other]],
            t.sentence[t.optional_field("note")],
            t.first_of[t.optional[self.format_doi(entry)], t.optional[self.format_url(entry)]],
        ]
        text = layout.format_data({"entry": entry, "style": self, "bib_data": bib_data})
        return FormattedEntry(entry.key, text, label)


def register() -> None:
    """Make both styles available to `_config.yml` under the name `stockbook`."""
    pybtex.plugin.register_plugin("pybtex.style.formatting", "stockbook", ReferenceStyle)
    sphinxcontrib.bibtex.plugin.register_plugin(
        "sphinxcontrib.bibtex.style.referencing", "stockbook", CitationStyle
    )
