"""A cached piece of work, which can say why it has to be done again."""

import json
from collections.abc import Callable, Mapping
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import TypeVar

from pydantic import BaseModel, ValidationError

from analysis import cache
from analysis.formatting import listing
from analysis.progress import say

Result = TypeVar("Result", bound=BaseModel)
RESULT_FILE = "result.json"
MANY_KEPT = 5000


@dataclass(frozen=True)
class Stage:
    """`parts` has a hash, or any text, for each thing that the work depends on, by its name.

    `owner` tells one assessment's work from another's, and serves only to explain a rerun.
    """

    kind: str
    label: str
    owner: str
    parts: Mapping[str, str]
    kept: int = cache.ENTRIES_KEPT

    @cached_property
    def directory(self) -> Path:
        return cache.entry(
            self.kind, cache.digest([json.dumps(dict(self.parts), sort_keys=True)]), self.kept
        )

    def read(self, schema: type[Result]) -> Result | None:
        """The saved result, unless it or a file that goes with it is absent or damaged."""
        if not cache.is_whole(self.directory, [RESULT_FILE]):
            return None
        try:
            return schema.model_validate_json((self.directory / RESULT_FILE).read_bytes())
        except (OSError, ValidationError):
            return None

    def write(self, result: BaseModel, *with_files: str) -> None:
        with cache.replacing(self.directory / RESULT_FILE) as path:
            path.write_text(result.model_dump_json(), encoding="utf-8")
        written = [name for name in with_files if (self.directory / name).exists()]
        cache.seal(self.directory, [RESULT_FILE, *written])

    def reason(self) -> str:
        """What differs from the last time that this was asked for. Remembers this time."""
        path = (
            cache.entry("history", cache.digest([self.owner, self.kind, self.label]), MANY_KEPT)
            / "parts.json"
        )
        now, before = {name: cache.digest([part]) for name, part in self.parts.items()}, {}
        with suppress(OSError, ValueError, TypeError):
            before = dict(json.loads(path.read_bytes()))
        if now != before:
            with cache.replacing(path) as partial:
                partial.write_text(json.dumps(now), encoding="utf-8")
        changed = [name for name in {**now, **before} if now.get(name) != before.get(name)]
        if not before:
            return "no earlier result"
        return (
            f"{listing(changed)} changed" if changed else "it did not finish, or has left the cache"
        )

    def announce(self, *, reused: bool) -> None:
        reason = self.reason()
        say(f"Reusing {self.label}" if reused else f"Running {self.label} ({reason})")

    def result(
        self,
        schema: type[Result],
        compute: Callable[[], Result],
        *needs: str,
        quietly: bool = False,
    ) -> Result:
        """From the cache if it is whole, or else computed. That may write the files that it
        `needs`.

        A reuse is not announced if it is to be done `quietly`.
        """
        found = self.read(schema)
        if found is None or not quietly:
            self.announce(reused=found is not None)
        if found is None:
            self.write(found := compute(), *needs)
        return found
