"""The `counterparts` role, which lists those of some figures and tables that a build has.

A plain reference to something that has dropped out of the report would fail the build.
"""

import re
from collections.abc import Mapping
from dataclasses import replace

from analysis.core.formatting import listing
from analysis.report.publish.pages import Page

ABSENT = "Left out of this build"
_ROLE = re.compile(r"\{counterparts\}`([a-z0-9 -]+)`")
_LABEL = re.compile(r"(?m)^:name: ([\w-]+)$")


def with_counterparts(pages: Mapping[str, Page]) -> dict[str, Page]:
    """The pages, with each use of the role written as numbered references."""
    labels = {label for page in pages.values() for label in _LABEL.findall(page.myst)}

    def references(role: re.Match[str]) -> str:
        present = [label for label in role[1].split() if label in labels]
        return listing((f"{{numref}}`{label}`" for label in present), most=12) or ABSENT

    return {
        name: replace(page, myst=_ROLE.sub(references, page.myst)) for name, page in pages.items()
    }
