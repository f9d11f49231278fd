"""Decides which columns are indices of abundance, or failing those, effort."""

from analysis.core.errors import InputError, Problem
from analysis.core.formatting import listing
from analysis.inputs.drafting import headings
from analysis.inputs.drafting.errors import plan_errors
from analysis.inputs.drafting.questions import Plan
from analysis.inputs.drafting.rows import refuse_several_times, start_table
from analysis.inputs.drafting.sources import Choice, Source, chosen_by_user, which_columns
from analysis.inputs.reading.units import split_unit
from analysis.inputs.reading.words import column_name


def plan_index(sources: list[Source], catch: Choice, plan: Plan) -> None:
    """Add the index table to the plan, with any errors. Effort stands in if there is no index."""
    index = chosen_by_user(sources, "index", plan)
    effort = chosen_by_user(sources, "effort", plan)
    if index and effort:
        raise InputError(Problem("--effort", "it stands in for an index", "Omit it, or --index"))
    if not (index or effort):
        index = _by_headings(sources, "index", plan)
    if not (index or effort):
        effort = _by_headings(sources, "effort", plan)

    for choice in (index, effort):
        if choice and choice.source is catch.source and set(choice.columns) & set(catch.columns):
            fault = "a column of the catch cannot also be an index or effort"
            raise InputError(Problem(choice.source.name, fault, "Name different columns"))
    if index:
        _plan_series(index, sources, plan)
    elif effort:
        _plan_effort(effort, catch, plan)
    elif any(set(source.numeric) - source.used for source in sources):
        question = which_columns(sources, "index", "no heading says which is an index of abundance")
        raise plan.stop_to_ask(question._replace(fault=f"{question.fault}, or effort (--effort)"))
    else:
        fault = "there is a catch, but no index of abundance and no effort"
        remedy = "Add a table of catch rates, surveys or effort after --data"
        raise InputError(Problem(catch.source.name, fault, remedy))


def _by_headings(sources: list[Source], role: str, plan: Plan) -> Choice | None:
    """Return the columns that can only be the index, or the effort. Asks if that is unclear."""
    likely = [x for x in sources if x.role == role and set(x.numeric) - x.used]
    likely += [x for x in sources if x.role not in (role, "errors") and x.with_role(role)]
    # With no other table for it to match, a name such as "cpue_SE" is that of a region.
    likely = likely or [x for x in sources if x.with_role(role)]
    if not likely:
        return None
    if len(likely) > 1:
        fault = f"more than one table has an {role}, and they must all be in one"
        raise plan.stop_to_ask(which_columns(likely, role, fault))
    source = likely[0]

    named = source.with_role(role)
    unnamed = source.with_role("") if source.role == role else []
    columns = named or unnamed
    if not columns and source.with_role("effort"):
        return None
    # Beside a column that is known only by its table's name, any other may be a series too.
    doubtful = unnamed if named else source.with_role("catch", "index", "effort", "other")
    is_version = any(headings.is_a_version(x) or headings.is_a_total(x) for x in columns)
    if not columns or doubtful or (len(columns) > 1 and is_version):
        fault = f"it is not clear which columns are the {role}"
        raise plan.stop_to_ask(which_columns([source], role, fault))
    if any({"log", "ln"} & set(headings.words(column)) for column in columns):
        fault = f"{listing(columns)} may be logged, and the {role} must not be"
        raise plan.stop_to_ask(which_columns([source], role, fault))
    return Choice(source=source, columns=columns)


def _plan_series(index: Choice, sources: list[Source], plan: Plan) -> None:
    """Add a table of indices to the plan."""
    refuse_several_times(index.source, index.columns)
    options = start_table(index.source, "index", plan, holds="index")
    index.source.used.update(index.columns)
    if [column_name(column) for column in index.columns] != ["index"]:
        options["columns"] = index.columns
    decision = f"Index: {index}."
    if len(index.columns) > 1:
        decision += " Each is a series, with its own catchability."
    if any("biomass" in headings.words(column) for column in index.columns):
        decision += " Biomass is taken as relative; if it is absolute, name it as files.biomass."
    plan.decisions.append(decision)
    plan_errors(index, sources, plan)


def _plan_effort(effort: Choice, catch: Choice, plan: Plan) -> None:
    """Add a table of effort to the plan: one column for the whole catch, or one for each fleet."""
    source = effort.source
    options = start_table(source, "index", plan, holds="effort")
    source.used.update(effort.columns)
    fleets = [_fleet_of(column, catch) for column in effort.columns]
    if len(catch.columns) > 1 and None not in fleets and len(set(fleets)) == len(fleets):
        options["effort"] = dict(zip(fleets, effort.columns, strict=True))
        plan.decisions.append(f"Index: the catch of {listing(fleets)}, divided by {effort}.")
        return
    if len(effort.columns) > 1:
        fault = f"{listing(effort.columns)} do not each match a fleet's column of catch"
        raise plan.stop_to_ask(
            which_columns([source], "effort", fault)._replace(
                wanted="the one column that is the effort behind the whole catch",
                example=effort.columns[0],
            )
        )

    # The reader takes a column with one of our own names for what that name says.
    for heading in set(source.headings) - set(effort.columns):
        is_catch = column_name(split_unit(heading)[0]) == "catch"
        is_other_catch = is_catch and source is catch.source and [heading] != catch.columns
        if column_name(heading) in ("index", "effort") or is_other_catch:
            options["rename"].setdefault(heading, f"other {heading}")
    if column_name(effort.columns[0]) != "effort":
        options["rename"][effort.columns[0]] = "effort"
    own_catch = [x for x in source.with_role("catch") if x not in options["rename"]]
    own_catch = [x for x in own_catch if column_name(split_unit(x)[0]) == "catch"]
    source.used.update(own_catch)
    divided = f"column {own_catch[0]}" if own_catch else "the catch"
    plan.decisions.append(f"Index: {divided}, divided by the effort in {effort}.")


def _fleet_of(effort: str, catch: Choice) -> str | None:
    """Return the name of the fleet whose column of catch matches one of effort, or None."""
    whose = headings.subject(effort, without=headings.EFFORT)
    for column in catch.columns:
        if whose and headings.subject(column, without=headings.CATCH) == whose:
            return split_unit(column)[0]
    return None
