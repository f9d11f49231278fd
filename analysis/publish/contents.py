"""The table of contents: which chapters there are, in what order, and under which page names."""

from collections.abc import Collection
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from ruamel.yaml import YAML

from analysis import resources

HOME = "index"
LETTERED_PART = "Appendices"


@dataclass(frozen=True)
class Chapter:
    """A notebook's name, its source file, and the name of the page it becomes."""

    name: str
    source: Path
    page: str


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


def chapter_names(root: Path = resources.ROOT) -> list[str]:
    """The names that `publish` accepts as `only`, in reading order."""
    return [chapter.name for chapter in read_contents(root).chapters]
