"""Keeps a folder from someone else to data: what it may name, and what its text may do."""

from collections.abc import Mapping
from typing import Any

from analysis.inputs.assessment import Assessment
from analysis.inputs.text import fill, is_trusted


def shown_text(assessment: Assessment[Any], section: str, values: Mapping[str, str]) -> str:
    """Return the MyST of `text/<section>.md`, with `values` in its placeholders.

    Unless the folder is trusted, comments are dropped, HTML is shown as typed, and anything that is
    not allowed raises `InputError`.
    """
    text = assessment.text.get(section, "")
    if not text or is_trusted(assessment.folder):
        return fill(text, values)
    from analysis.inputs.screening.folder import screened_section  # the parser is slow to import

    return screened_section(assessment.folder, section, text, values)
