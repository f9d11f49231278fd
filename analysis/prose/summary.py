"""The first page: status, uncertainty, advice, and whether to trust them."""

from analysis.blocks import literal, paragraphs, sentences
from analysis.diagnostics.checklist import STOCK_SIZE
from analysis.formatting import chance, counted, exact, interval, listing, percent, tonnes
from analysis.prose import scenarios, structures
from analysis.prose.facts import cautioned, dissent, facts, findings
from analysis.report import Report


def headline(report: Report) -> str:
    fact, posterior = facts(report), report.results.posterior
    if not report.determined:
        check = next(check for check in report.results.checks if check.key == STOCK_SIZE)
        return paragraphs(
            f"**The status of the stock in {fact['last_year']} is undefined, and this report gives "
            f"no catch advice.** {literal(check.finding)}",
            f"**What would help.** {literal(check.remedy)}",
        )
    spread = interval(report.results.depletion.at(-1), percent)
    status = sentences(
        report.unreliable and "**These figures come from an unreliable fit.**",
        f"**{report.biomass} in {fact['last_year']} is estimated at {fact['depletion']} of its "
        f"unfished "
        f"level**{f' (95% interval {spread})' if report.results.depletion.se[-1] else ''}. That is "
        f"{fact['stock_position']}: the target is {fact['target']} and the limit {fact['limit']}.",
        dissent(report),
        posterior
        and f"The posterior probability that the stock is above the target is "
        f"{chance(posterior.above_target)}, and that it is below the limit, "
        f"{chance(posterior.below_limit)}.",
    )
    points = report.results.reference_points
    money = points.get("f_mey") and (
        f"The maximum economic yield is {tonnes(points['mey_t'])}, at "
        f"{percent(points['effort_ratio_at_mey'])} of the recent effort."
    )
    return paragraphs(status, sentences(_advice(report), money))


def _advice(report: Report) -> str:
    fact, posterior, buffer = facts(report), report.results.posterior, report.advice.buffer
    sampled = posterior and posterior.reference_points["advised_catch_t"]
    chosen = {"target_depletion", "limit_depletion"} & report.advice.model_fields_set
    return sentences(
        f"**The control rule gives a catch of {fact['advised_catch']} for {fact['next_year']}**"
        + (f", after a buffer of {exact(buffer)}." if buffer < 1 else "."),
        sampled
        and f"Over the posterior it gives {tonnes(sampled.estimate)} (95% interval "
        f"{interval(sampled, tonnes)}"
        + ", whose upper end the data do not fix" * cautioned(report, "size_tail")
        + ").",
        f"The catch in {fact['last_year']} was {fact['last_catch']}, and the long-term yield at "
        f"the target is {fact['yield_at_target']}.",
        not chosen
        and "The target and limit are Stockbook's defaults, not a policy for this stock.",
    )


def trust(report: Report) -> str:
    checks = report.results.checks
    failed, cautions = ([c for c in checks if c.outcome == o] for o in ("fail", "caution"))
    if failed:
        names = listing([check.name for check in failed], len(failed))
        return paragraphs(
            f"**The fit is unreliable.** It fails {len(failed)} of the {len(checks)} checks in "
            f"{{numref}}`tab-checklist`: {names}.",
            report.determined and findings(report, "fail"),
            report.determined and cautions and f"It also has {counted(len(cautions), 'caution')}.",
            report.determined and findings(report, "caution"),
        )
    scores = report.results.diagnostics.scorecard if report.results.diagnostics else []
    poor, doubtful = (sum(score.outcome == o for score in scores) for o in ("fail", "caution"))
    return paragraphs(
        sentences(
            f"**The fit fails none of its {len(checks)} checks** ({{numref}}`tab-checklist`)"
            + (f", but has {counted(len(cautions), 'caution')}." if cautions else "."),
            poor + doubtful > 0
            and f"Of {len(scores)} further {{doc}}`diagnostics <diagnostics>`, {poor or 'none'} "
            f"failed and {doubtful or 'none'} raised a doubt.",
        ),
        findings(report, "caution"),
    )


def basis(report: Report) -> str:
    kind = "simulated " * (report.results.data_status == "simulated")
    return sentences(
        f"The assessment fits a {report.model.name} to {kind}data from {report.year(0)} to "
        f"{report.year(-1)}. Its intervals take that model and its fixed settings as true, so the "
        "real uncertainty is wider.",
        scenarios.brief(report),
        structures.brief(report),
    )
