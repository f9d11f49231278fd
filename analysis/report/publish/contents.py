"""The table of contents: which chapters there are, in what order, and under which page names."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from ruamel.yaml import YAML

from analysis.core import resources
from analysis.inputs.chapters import CHAPTERS_FOLDER, page_name

HOME = "index"
LETTERED_PART = "Appendices"
# A folder's own chapters come just before this one.
AFTER_OWN = "discussion"


@dataclass(frozen=True)
class Chapter:
    """A notebook's name, its source file, and the name of the page it becomes.

    `is_own` tells a notebook in an assessment's folder from one of the book's.
    """

    name: str
    source: Path
    page: str
    is_own: bool = False


@dataclass(frozen=True)
class Part:
    """A run of chapters under one caption."""

    caption: str
    numbered: bool
    chapters: tuple[Chapter, ...]


@dataclass(frozen=True)
class Contents:
    """The chapter that is the site's home page, and the parts that follow it."""

    home: Chapter
    parts: tuple[Part, ...]

    @property
    def chapters(self) -> list[Chapter]:
        """Every chapter, in reading order."""
        return [self.home] + [chapter for part in self.parts for chapter in part.chapters]

    @property
    def appendices(self) -> list[Chapter]:
        """The chapters that take letters in place of numbers."""
        lettered = (part for part in self.parts if part.caption == LETTERED_PART)
        return [chapter for part in lettered for chapter in part.chapters]

    def keeping(self, names: Collection[str]) -> "Contents":
        """These contents with only the named chapters, and no part left empty."""
        parts = []
        for part in self.parts:
            kept = tuple(chapter for chapter in part.chapters if chapter.name in names)
            if kept:
                parts.append(replace(part, chapters=kept))
        return Contents(self.home, tuple(parts))

    def with_own(self, notebooks: Sequence[Path]) -> "Contents":
        """These contents with a folder's notebooks in the first part, ahead of any discussion."""
        if not notebooks:
            return self
        first, *rest = self.parts or (Part("Assessment", numbered=True, chapters=()),)
        names = [chapter.name for chapter in first.chapters]
        place = names.index(AFTER_OWN) if AFTER_OWN in names else len(names)
        own = map(own_chapter, notebooks)
        chapters = (*first.chapters[:place], *own, *first.chapters[place:])
        return Contents(self.home, (replace(first, chapters=chapters), *rest))

    def as_toc(self) -> dict[str, Any]:
        """The `_toc.yml` of a folder that holds the pages."""
        parts = [
            {
                "caption": part.caption,
                "numbered": part.numbered,
                "chapters": [{"file": chapter.page} for chapter in part.chapters],
            }
            for part in self.parts
        ]
        toc: dict[str, Any] = {"format": "jb-book", "root": HOME}
        if parts:
            toc["parts"] = parts
        return toc


def own_chapter(notebook: Path) -> Chapter:
    """The chapter that a notebook in a folder's `chapters/` becomes."""
    name = f"{CHAPTERS_FOLDER}/{notebook.stem}"
    return Chapter(name=name, source=notebook, page=page_name(notebook), is_own=True)


def read_contents(root: Path) -> Contents:
    """The contents that `root/_toc.yml` lists."""
    toc = YAML(typ="safe").load((root / "_toc.yml").read_text(encoding="utf-8"))

    def chapter(file: str) -> Chapter:
        source = root / f"{file}.py"
        page = HOME if file == toc["root"] else source.stem
        return Chapter(name=source.stem, source=source, page=page)

    parts = (
        Part(
            caption=part["caption"],
            numbered=bool(part.get("numbered")),
            chapters=tuple(chapter(entry["file"]) for entry in part["chapters"]),
        )
        for part in toc.get("parts", [])
    )
    return Contents(chapter(toc["root"]), tuple(parts))


def chapter_names(root: Path = resources.ROOT, own: Sequence[Path] = ()) -> list[str]:
    """The names that `publish` accepts as `only`, in reading order. `own` are more notebooks."""
    return [chapter.name for chapter in read_contents(root).with_own(own).chapters]
