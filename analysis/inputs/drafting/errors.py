"""Decides where an index's errors are, and whether they are CVs or standard errors."""

from typing import NamedTuple

import pandas as pd

from analysis.core.formatting import listing
from analysis.inputs.drafting import headings
from analysis.inputs.drafting.questions import Plan, Question
from analysis.inputs.drafting.rows import start_table
from analysis.inputs.drafting.sources import Choice, Source, chosen_by_user, which_columns
from analysis.inputs.reading.abundance import LARGEST_CV
from analysis.inputs.reading.words import column_name
from analysis.inputs.settings.table_options import ERROR_TYPES

USUAL_CV = (0.002, 1.5)
"""A reading of the errors that puts a series' usual CV outside this range is not believed."""


class _Paired(NamedTuple):
    """The table that has an index's errors, and their column for each column of the index."""

    source: Source
    columns: dict[str, str]


def plan_errors(index: Choice, sources: list[Source], plan: Plan) -> None:
    """Add the errors of an index to the plan, if there are any."""
    options = plan.tables["index"]
    if plan.answer("errors") == "none":
        if heading := index.source.find("cv"):
            options["rename"][heading] = "ignored errors"
        return
    errors = _paired(index, sources, plan)
    if not errors.columns:
        return
    source = errors.source
    where = Choice(source=source, columns=list(errors.columns.values()))
    source.used.update(where.columns)

    asked_for = plan.answer("errors") or plan.answer("error_type")
    error_type, reason = _error_type(index, errors, plan)
    if error_type is None:
        return
    is_one_value = pd.concat([source.values(column) for column in where.columns]).nunique() == 1
    if reason and is_one_value and source is index.source and not asked_for:
        plan.decisions.append(
            f"Errors: not read from {where}, which is the same on every row and so looks assumed. "
            "The model estimates the index's error."
        )
        return

    is_usual = column_name(where.columns[0]) == "cv" and len(index.columns) == 1
    if source is not index.source:
        start_table(source, "index_errors", plan, holds="errors")
    if not is_usual:
        options["error_columns"] = {
            values: column for values, column in errors.columns.items() if values != column
        }
    if not (is_usual and error_type == "cv"):
        options["error_type"] = error_type
    plan.decisions.append(f"Errors: {where}, as {ERROR_TYPES[error_type]}{reason}.")


def _paired(index: Choice, sources: list[Source], plan: Plan) -> _Paired:
    """Find the errors, and pair them with the index's columns. Asks if that is unclear."""
    given = chosen_by_user(sources, "errors", plan)
    matching = [x for x in sources if x.role == "errors" and x is not index.source]
    if given:
        source = given.source
        candidates = given.columns
    elif len(matching) == 1:
        source = matching[0]
        candidates = source.numeric
    elif matching:
        raise _ask(matching, "more than one table has errors", plan)
    else:
        source = index.source
        candidates = source.with_role("errors")
    # Where a series has both, its CV is clearer than its standard error.
    candidates = sorted(candidates, key=lambda column: "cv" not in headings.words(column))

    columns: dict[str, str] = {}
    for values in index.columns:
        whose = headings.subject(values, without=frozenset())
        short = headings.subject(values, without=headings.INDEX)
        for column in candidates:
            of = headings.subject_of_errors(column)
            is_lone = len(index.columns) == 1 and not of
            if column == values or is_lone or (of and of in (whose, short)):
                columns.setdefault(values, column)
    is_meant = given is not None or source is not index.source
    if is_meant and not columns and len(candidates) == len(index.columns) == 1:
        columns = {index.columns[0]: candidates[0]}
    if given and not columns and len(given.columns) == len(index.columns):
        columns = dict(zip(index.columns, given.columns, strict=True))

    # Errors of something else, such as the catch, are no concern of the index.
    others = [x for x in index.source.numeric if x not in (*index.columns, *candidates)]
    elsewhere = {headings.subject(other, without=frozenset()) for other in others} - {()}
    spare = [x for x in candidates if x not in columns.values()]
    spare = [x for x in spare if headings.subject_of_errors(x) not in elsewhere]
    if spare and len(columns) < len(index.columns):
        raise _ask([source], f"it is not clear which series {listing(spare)} is the error of", plan)
    return _Paired(source=source, columns=columns)


def _ask(sources: list[Source], fault: str, plan: Plan) -> Exception:
    """Return the error that asks for the columns of errors."""
    wanted = "'none', or a column of errors for each series, in order and with commas"
    return plan.stop_to_ask(which_columns(sources, "errors", fault)._replace(wanted=wanted))


def _error_type(index: Choice, errors: _Paired, plan: Plan) -> tuple[str | None, str]:
    """Return the kind of the errors, with the reason if only their values show it.

    If nothing shows it, ask, and return None.
    """
    source = errors.source
    given = plan.answer("error_type")
    if given in ERROR_TYPES:
        return given, ""
    largest = max(source.values(column).max() for column in errors.columns.values())
    stated = {_stated(column, source) for column in errors.columns.values()}
    fault = "they could be errors of the index, or of its log"
    if given:
        fault = f"'{given}' is not a kind of error"
    elif len(stated) > 1:
        fault = "their headings give more than one kind of error"
    elif stated == {"cv"} and largest > LARGEST_CV:
        fault = f"a CV of {largest:g} looks like a percentage"
    elif stated != {None}:
        return stated.pop(), ""
    else:
        could_be_logs = largest <= USUAL_CV[1]
        could_be_plain = _could_be_in_the_unit_of(index, errors)
        is_constant = all(source.values(x).nunique() == 1 for x in errors.columns.values())
        if could_be_logs and is_constant:
            return "log-se", ", because they do not change with the index"
        if could_be_logs and not could_be_plain:
            return "log-se", ", because they are out of scale with the index"
        if could_be_plain and not could_be_logs:
            return "se", ", because they are too large to be of its log"
    where = f"{source.name}, column {listing(errors.columns.values())}"
    kinds = "; ".join(f"{name} for {meaning}" for name, meaning in ERROR_TYPES.items())
    plan.questions.append(Question("error_type", where, fault, f"their kind ({kinds})", "log-se"))
    return None, ""


def _stated(column: str, source: Source) -> str | None:
    """Return the kind of error that a heading gives, or else its table's name; None if neither."""
    text = column if headings.role(column) == "errors" else source.title
    found = set(headings.words(text))
    if found & {"cv", "cvs", "rse"}:
        return "percent" if "%" in text or found & {"pct", "percent"} else "cv"
    if found & {"log", "ln", "logse", "selog", "logsd", "sdlog"}:
        return "log-se"
    return None


def _could_be_in_the_unit_of(index: Choice, errors: _Paired) -> bool:
    """Return whether the errors, taken to be in the unit of the index, give believable CVs."""
    for values, column in errors.columns.items():
        observed = index.source.values(values)
        given = errors.source.values(column)
        if errors.source is index.source:
            usual = (given / observed).median()
        else:
            usual = given.median() / observed.median()
        if not USUAL_CV[0] <= usual <= USUAL_CV[1]:
            return False
    return True
