"""What the publisher needs to know about a report."""

from dataclasses import asdict, dataclass, field
from pathlib import Path
from typing import Any, Literal

from analysis.core import inline_marks, resources


@dataclass(frozen=True)
class Notice:
    """A caution, in plain text, that the reader meets on every page."""

    kind: Literal["simulated", "draft", "unreliable", "assumed"]
    heading: str
    text: str


@dataclass(frozen=True)
class Book:
    """One report. The title, subtitle and authors are plain text.

    Every chapter receives `parameters`. `fingerprint` is a hash of everything, other than its own
    source, on which a chapter's output depends, but for what `depends` holds under its name.
    `owner` names the assessment, to explain reruns. `files` are copied beside the report under the
    names given. `text_folder` supplies the user's bibliographies and images, and `root` holds the
    chapters, `_config.yml` and `_toc.yml`.

    `trusted` is the assessment's folder if the user vouches for it. Otherwise a page may use only
    the listed markup, and whatever its chapter's own source spells out. `private` maps each path of
    this machine that a page might quote to the words that stand for it.

    `marked_title` is the title with its species between asterisks. `own_chapters` are a trusted
    folder's notebooks, and `word_styles` is a document whose styles the Word document takes.
    """

    title: str
    subtitle: str
    authors: tuple[str, ...]
    notices: tuple[Notice, ...]
    parameters: dict[str, Any]
    fingerprint: str
    files: dict[str, Path] = field(default_factory=dict)
    depends: dict[str, str] = field(default_factory=dict)
    owner: str = ""
    text_folder: Path | None = None
    root: Path = resources.ROOT
    trusted: Path | None = None
    private: dict[str, str] = field(default_factory=dict)
    marked_title: str = ""
    own_chapters: tuple[Path, ...] = ()
    word_styles: Path | None = None

    def front_matter(self) -> dict[str, Any]:
        """What the site's templates and the covers show, as JSON values."""
        title = " ".join(self.title.split())
        parts = inline_marks.title_parts(" ".join(self.marked_title.split()))
        return {
            "title": title,
            "title_parts": parts or [(title, False)],
            "subtitle": self.subtitle,
            "authors": list(self.authors),
            "notices": [asdict(notice) for notice in self.notices],
        }
