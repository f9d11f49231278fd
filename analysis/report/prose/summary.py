"""The status, its uncertainty and the advice in full, with whether to trust them."""

from analysis.core.formatting import chance, counted, listing, percent, tonnes
from analysis.core.inline_marks import literal_with_code
from analysis.core.markup import literal, paragraphs, sentences
from analysis.inference.diagnostics.checklist import STOCK_SIZE
from analysis.report.context import Report
from analysis.report.prose import scenarios, structures
from analysis.report.prose.facts import advice, estimator, facts, findings


def headline(report: Report) -> str:
    """The status of the stock and the advised catch, or why neither can be given."""
    if not report.determined:
        check = next(check for check in report.results.checks if check.key == STOCK_SIZE)
        return paragraphs(
            f"**The status of the stock in {report.year(-1)} is undefined, and this report gives "
            f"no catch advice.** {literal(check.finding)}",
            f"**What would help.** {literal_with_code(check.remedy)}",
        )
    return paragraphs(
        _status(report),
        sentences(advice(report), _context(report), _economic_yield(report)),
        estimator(report),
    )


def _status(report: Report) -> str:
    fact = facts(report)
    said = []
    if report.unreliable:
        said.append("**These figures come from an unreliable fit.**")
    estimate = (
        f"**{report.biomass} in {fact['last_year']} is estimated at {fact['depletion']} of its "
        "unfished level**"
    )
    if report.headline.depletion.se:
        estimate += f" ({report.estimator.interval} {fact['depletion_interval']})"
    said.append(f"{estimate}.")
    said.append(report.reliance)
    said.append(
        f"That is {fact['stock_position']}: the target is {fact['target']} and the limit "
        f"{fact['limit']}."
    )
    if report.headline.above_target is not None:
        said.append(
            "The probability that the stock is above the target is "
            f"{chance(report.headline.above_target)}, and that it is below the limit, "
            f"{chance(report.headline.below_limit)}."
        )
    if not report.results.stock_size_determined:
        said.append("Every interval and probability here is only as sound as what it rests on.")
    return sentences(*said)


def _context(report: Report) -> str:
    """The catches to set the advice against, and whether the rule is anyone's policy."""
    fact = facts(report)
    said = [
        f"The catch in {fact['last_year']} was {fact['last_catch']}, and the long-term yield at "
        f"the target is {fact['yield_at_target']}."
    ]
    chosen = {"target_depletion", "limit_depletion"} & report.advice.model_fields_set
    if not chosen:
        said.append("The target and limit are Stockbook's defaults, not a policy for this stock.")
    return sentences(*said)


def _economic_yield(report: Report) -> str:
    points = report.lead.reference_points
    if "f_mey" not in points or not points["f_mey"].estimate:
        return ""
    return (
        f"In the long term, the maximum economic yield is {tonnes(points['mey_t'].estimate)}, at "
        f"{percent(points['effort_ratio_at_mey'].estimate)} of the recent effort."
    )


def trust(report: Report) -> str:
    """The checks that the fit fails or is cautioned by, and the tally of further diagnostics."""
    checks = report.results.checks
    failed = [check.name for check in checks if check.outcome == "fail"]
    cautions = sum(check.outcome == "caution" for check in checks)
    if not failed:
        verdict = f"**The fit fails none of its {len(checks)} checks** ({{numref}}`tab-checklist`)"
        if cautions:
            verdict += f", but has {counted(cautions, 'caution')}"
        return paragraphs(
            sentences(f"{verdict}.", _further_diagnostics(report)), findings(report, "caution")
        )
    parts = [
        f"**The fit is unreliable.** It fails {len(failed)} of the {len(checks)} checks in "
        f"{{numref}}`tab-checklist`: {listing(failed, len(failed))}."
    ]
    if report.determined:
        parts.append(findings(report, "fail"))
        if cautions:
            parts.append(f"It also has {counted(cautions, 'caution')}.")
            parts.append(findings(report, "caution"))
    return paragraphs(*parts)


def _further_diagnostics(report: Report) -> str:
    found = report.results.diagnostics
    if found is None:
        return ""
    outcomes = [score.outcome for score in found.scorecard]
    failures = outcomes.count("fail")
    doubts = outcomes.count("caution")
    if not (failures or doubts):
        return ""
    return (
        f"Of {len(outcomes)} further {{doc}}`diagnostics <diagnostics>`, {failures or 'none'} "
        f"failed and {doubts or 'none'} raised a doubt."
    )


def basis(report: Report) -> str:
    """The model and data behind the summary, and what other assumptions and models give."""
    data = "simulated data" if report.results.data_status == "simulated" else "data"
    return sentences(
        f"The assessment fits a {report.model.name} to {data} from {report.year(0)} to "
        f"{report.year(-1)}. Its intervals take that model and its fixed settings as true, so the "
        "real uncertainty is wider.",
        scenarios.brief(report),
        structures.brief(report),
    )
