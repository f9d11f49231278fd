"""A cached piece of work, which can say why it has to be done again."""

import json
from collections.abc import Callable, Mapping
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import TypeVar

from pydantic import BaseModel, ValidationError

from analysis.core import cache
from analysis.core.formatting import listing
from analysis.core.progress import detail, running

Result = TypeVar("Result", bound=BaseModel)
RESULT_FILE = "result.json"
MANY_KEPT = 5000


@dataclass(frozen=True)
class Stage:
    """One piece of work, whose result is kept in the cache under a hash of its `parts`.

    `parts` has a hash, or any text, for each thing that the work depends on, by its name. `kind`
    is the cache's folder for such work, and holds up to `kept` results. `label` names the work in
    progress messages. `owner` tells one assessment's work from another's, and serves only to
    explain a rerun.
    """

    kind: str
    label: str
    owner: str
    parts: Mapping[str, str]
    kept: int = cache.ENTRIES_KEPT

    @cached_property
    def directory(self) -> Path:
        """The folder in the cache for the result, and for any files that go with it."""
        key = cache.digest([json.dumps(dict(self.parts), sort_keys=True)])
        return cache.entry(self.kind, key, self.kept)

    def read(self, schema: type[Result]) -> Result | None:
        """The saved result, unless it or a file that goes with it is absent or damaged."""
        if not cache.is_whole(self.directory, [RESULT_FILE]):
            return None
        try:
            return schema.model_validate_json((self.directory / RESULT_FILE).read_bytes())
        except (OSError, ValidationError):
            return None

    def write(self, result: BaseModel, *with_files: str) -> None:
        """Save the result, and seal it with those of `with_files` that are in the directory."""
        with cache.replacing(self.directory / RESULT_FILE) as path:
            path.write_text(result.model_dump_json(), encoding="utf-8")
        written = [name for name in with_files if (self.directory / name).exists()]
        cache.seal(self.directory, [RESULT_FILE, *written])

    def reason(self) -> str:
        """Why the work has to be done: what differs from the last time that this was asked.

        The parts of this time are remembered for the next.
        """
        key = cache.digest([self.owner, self.kind, self.label])
        path = cache.entry("history", key, MANY_KEPT) / "parts.json"
        now = {name: cache.digest([part]) for name, part in self.parts.items()}
        before = {}
        with suppress(OSError, ValueError, TypeError):
            before = dict(json.loads(path.read_bytes()))
        if now != before:
            with cache.replacing(path) as partial:
                partial.write_text(json.dumps(now), encoding="utf-8")
        if not before:
            return "no earlier result"
        changed = [name for name in now | before if now.get(name) != before.get(name)]
        if changed:
            return f"{listing(changed)} changed"
        return "it did not finish, or has left the cache"

    def announce(self, *, reused: bool) -> None:
        """Say that the work is reused, or that it is being done and why."""
        reason = self.reason()  # even for a reuse, so that the next run is compared with this one
        if reused:
            detail(f"Reusing {self.label}")
        else:
            running(self.label, reason)

    def result(
        self,
        schema: type[Result],
        compute: Callable[[], Result],
        *needs: str,
        quietly: bool = False,
    ) -> Result:
        """The result from the cache if it is whole there, or else from `compute`.

        `needs` names the files that `compute` may write in the directory, to go with the result.
        With `quietly`, a reuse is not announced.
        """
        found = self.read(schema)
        if found is None or not quietly:
            self.announce(reused=found is not None)
        if found is None:
            found = compute()
            self.write(found, *needs)
        return found
