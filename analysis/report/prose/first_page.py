"""The first page, for a manager: status, advice and how far to trust them, in plain words.

It has to fit one printed page. `summary` says the same in full, with the methods' own terms.
"""

from typing import NamedTuple

from analysis.core.formatting import chance, counted, exact, percent, tonnes
from analysis.core.markup import paragraphs, sentences
from analysis.report.context import Report
from analysis.report.prose import changes, closed_loop
from analysis.report.prose.facts import cautioned, facts, shifts, signed_range
from analysis.report.prose.plain_doubts import diagnostic_tally, doubts
from analysis.report.scenario_views import View, views
from analysis.results.what_if import CHANGE_YEAR

MOST_DOUBTS = 4
"""The doubts that the page lists. The checklist has the rest."""
_TONES = {"below the limit": "danger", "between the limit and the target": "warning"}
_PLACES = {
    "below the limit": "below the limit",
    "between the limit and the target": "below target",
    "at or above the target": "meets target",
}


class _Box(NamedTuple):
    """One thing to be seen at a glance. Its `tone` is a kind of admonition, which colours it."""

    title: str
    tone: str
    text: str


def at_a_glance(report: Report) -> str:
    """Three boxes: the status of the stock, the advised catch, and how far to trust them."""
    boxes = [_status(report), _advice(report), _trust(report)]
    admonitions = [
        f":::{{admonition}} {box.title}\n:class: {box.tone}\n\n{box.text}\n:::" for box in boxes
    ]
    return f"::::{{container}} glance\n{paragraphs(*admonitions)}\n::::"


def _status(report: Report) -> _Box:
    if not report.determined:
        why = "The data cannot tell a small stock from a very large one."
        if report.results.search_failed:
            why = "The search for the best fit failed, which says nothing about the stock."
        text = f"The status of the stock in {report.year(-1)} is undefined. {why}"
        return _Box("Status: undefined", "danger", text)

    fact = facts(report)
    headline = report.headline
    estimate = (
        f"{report.biomass} in {fact['last_year']} is estimated at {fact['depletion']} of its "
        "unfished level"
    )
    if headline.depletion.se:
        estimate += f" (95% range {fact['depletion_interval']})"
    said = [f"{estimate}.", f"The target is {fact['target']} and the limit {fact['limit']}."]
    if headline.below_limit is not None:
        said.append(f"The chance of being below the limit is {chance(headline.below_limit)}.")
    tone = _TONES.get(fact["stock_position"], "tip")
    if report.unreliable or not report.results.stock_size_determined:
        tone = "danger" if tone == "danger" else "note"  # green would reassure without cause
    return _Box(
        f"Status: {fact['depletion']}, {_PLACES[fact['stock_position']]}", tone, sentences(*said)
    )


def _advice(report: Report) -> _Box:
    fact = facts(report)
    headline = report.headline
    last_catch = f"The catch in {fact['last_year']} was {fact['last_catch']}"
    if not report.determined or headline.advised_catch_t is None:
        text = f"This report gives no catch advice for {report.next_year}. {last_catch}."
        return _Box("Advice: none", "note", text)

    meaning = f"the control rule's {report.percentile}"
    if report.advice.buffer < 1:
        meaning += f" after a buffer of {exact(report.advice.buffer)}"
    said = [f"The advised catch for {report.next_year} is {fact['advised_catch']}, {meaning}."]
    if headline.chance_above_rule is not None and headline.advice_percentile != 50:
        said.append(f"The chance that it is too high is {chance(headline.chance_above_rule)}.")
    long_term = f"the maximum sustainable yield (MSY) is {fact['msy']}"
    if cautioned(report, "msy"):
        long_term = f"the long-term yield at the target is {fact['yield_at_target']}"
    said.append(f"{last_catch}, and {long_term}.")
    said.append(_likely_decline(report))
    title = f"Advice: {fact['advised_catch']}"
    if report.unreliable:
        title += ", unreliable"
    return _Box(title, "note", sentences(*said))


def _likely_decline(report: Report) -> str:
    """The chance that biomass falls under the advised catch, if that is more likely than not."""
    found = report.results.what_if
    if found is None or found.advised is None or found.advised.decline <= 0.5:
        return ""
    judged = report.assessment.calendar.label(found.option_years[CHANGE_YEAR])
    fall = f"the chance of a fall in biomass by {judged}"
    return f"With this advice, {fall} is {chance(found.advised.decline)}."


def _trust(report: Report) -> _Box:
    """The verdict, which opens with the worst that is known."""
    checks = [check for check in report.results.checks if check.key != "scorecard"]
    failed = sum(check.outcome == "fail" for check in checks)
    cautions = sum(check.outcome == "caution" for check in checks)
    checklist = f"{len(checks)} basic checks ({{numref}}`tab-checklist`)"
    tally = diagnostic_tally(report)
    if report.unreliable:
        text = sentences(
            f"**The fit is unreliable**, and should not be used to set a catch. It fails {failed} "
            f"of its {checklist}.",
            report.reliance,
        )
        return _Box("Trust: do not use", "danger", text)

    on_checks = f"The fit passes all its {checklist}."
    if cautions:
        on_checks = f"The fit's {checklist} raise {counted(cautions, 'caution')}, and no failure."
    too_risky = (
        "The rule fails a test of its risk." if closed_loop.advised_rule_fails(report) else ""
    )
    text = sentences(report.reliance, tally, too_risky, on_checks)
    if report.reliance:
        return _Box("Trust: rests on an assumption", "warning", text)
    if tally or cautions or too_risky or _plausibility(report):
        return _Box("Trust: use with care", "warning", text)
    return _Box("Trust: no warning signs", "tip", text)


def reservations(report: Report) -> str:
    """What a manager should bear in mind, as a short list with the gravest first."""
    if not report.determined:
        return _what_would_help(report)
    found = [*doubts(report, "fail"), *_plausibility(report), *doubts(report, "caution")]
    shown = found[:MOST_DOUBTS]
    if len(found) > MOST_DOUBTS:
        shown[-1] += f" {{numref}}`tab-checklist` has {len(found) - MOST_DOUBTS} more."
    if not {"target_depletion", "limit_depletion"} & report.advice.model_fields_set:
        shown.append("The target and limit are Stockbook's defaults, not a policy for this stock.")
    if not shown:
        return ""
    return paragraphs("**Bear in mind**", "\n".join(f"- {line}" for line in shown))


def _what_would_help(report: Report) -> str:
    """For a stock with no status: what would give it one."""
    if report.results.search_failed:
        return (
            "**What would help.** The scientist should try the remedy in {numref}`tab-checklist`."
        )
    return (
        "**What would help.** A survey that weighs the whole stock would settle its size. So might "
        "a more precise index across a large change in catch, or any early catch that is missing "
        "from the data. An undefined status does not mean that the stock is safe."
    )


def _plausibility(report: Report) -> list[str]:
    """A doubt about the base case's biomass, if the scenarios' chapter raises one."""
    found = report.results.scenarios
    judged = found.runs[0].plausibility if found else None
    if judged and judged.is_questioned:
        return ["The estimated biomass {doc}`may not be plausible <scenarios>`."]
    return []


def outlook(report: Report) -> str:
    """What has changed since any earlier report, and how the rule fared in closed loop."""
    return paragraphs(changes.headline(report, in_plain_words=True), closed_loop.brief(report))


def basis(report: Report) -> str:
    """What the figures take for granted, and how far other assumptions move them."""
    data = "simulated data" if report.results.data_status == "simulated" else "data"
    said = [
        f"The assessment fits a {report.model.name} to {data} from {report.year(0)} to "
        f"{report.year(-1)}."
    ]
    if report.determined:
        said.append("Its ranges take that model as true, so the real uncertainty is wider.")
    return sentences(
        *said,
        _other_structures(report),
        _other_scenarios(report),
        _other_models(report),
        "The {doc}`discussion <discussion>` says all of this in full.",
    )


def _other_structures(report: Report) -> str:
    """The range of advice over the structures that the data allow, this report's among them."""
    found = report.results.assumptions
    if found is None:
        return ""
    said = []
    catches = found.other_advice_t
    if catches and report.headline.advised_catch_t is not None:
        catches = [*catches, report.headline.advised_catch_t]
    if catches:
        least, most = tonnes(min(catches)), tonnes(max(catches))
        extent = least if least == most else f"from {least} to {most}"
        said.append(f"The model structures that the data allow advise {extent}.")
    for trial in found.wider:
        said.append(
            f"The data do not rule out {trial.name}, which would widen the status to between "
            f"{percent(trial.depletion.lower)} and {percent(trial.depletion.upper)}."
        )
    return sentences(*said)


def _other_scenarios(report: Report) -> str:
    """How many other scenarios give an answer, and how far they move the status."""
    shown = views(report)
    if shown is None:
        return ""
    base, *others = shown.each
    finals = [view.final.estimate or 0 for view in others if view.converged]
    tried = counted(len(others), "other scenario")
    said = f"Of {{doc}}`{tried} <scenarios>`, {len(finals) or 'none'} converged"
    if finals and base.converged:
        said += f", and {_they_move(finals)} the status {shifts(finals, base.final.estimate or 0)}"
        said += _shifts_in_catch(base, others)
    return f"{said}."


def _shifts_in_catch(base: View, others: list[View]) -> str:
    """How far the scenarios that converged move the control rule's catch, to end a sentence."""
    base_t = base.point("advised_catch_t").estimate
    catches_t = [view.point("advised_catch_t").estimate for view in others if view.converged]
    if not base_t:
        return ""
    changes = [round(100 * (catch_t / base_t - 1)) for catch_t in catches_t if catch_t is not None]
    if not any(changes):
        return ""
    return f", and the next catch by {signed_range(changes, unit='%')}"


def _other_models(report: Report) -> str:
    """How many fits of other models give an answer, and how far they move the status."""
    fits = [fit for item in report.results.structures for fit in item.runs]
    if not fits:
        return ""
    finals = [fit.run.last().estimate or 0 for fit in fits if fit.run and fit.converged]
    tried = f"{counted(len(fits), 'fit')} of {{doc}}`other models <structures>`"
    said = f"Of {tried}, {len(finals) or 'none'} converged"
    if finals and report.determined:
        main = report.results.depletion.estimate[-1] or 0
        said += f", and {_they_move(finals)} the status {shifts(finals, main)}"
    return f"{said}."


def _they_move(finals: list[float]) -> str:
    return "it moves" if len(finals) == 1 else "they move"
