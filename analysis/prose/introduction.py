"""What the report is for, and how it is laid out."""

from analysis.blocks import paragraphs, sentences
from analysis.prose.facts import facts
from analysis.report import Report


def purpose(report: Report) -> str:
    fact = facts(report)
    return paragraphs(
        sentences(
            "This assessment asks how large the stock is against its unfished size, how hard it is "
            "being fished, and what catch it can sustain.",
            f"It covers {fact['first_year']} to {fact['last_year']}, and judges the stock against "
            f"a target of {fact['target']} and a limit of {fact['limit']} of unfished biomass.",
        ),
        sentences(
            "{doc}`data` sets out what is known, and {doc}`methods` the model that is fitted "
            "to it.",
            report.results.logbooks and "{doc}`logbooks` shows how those data were derived.",
            "{doc}`results` opens with the checks on that fit.",
            report.results.diagnostics and "{doc}`diagnostics` tests the model further.",
            report.results.bridge and "{doc}`changes` traces the steps from an earlier report.",
            report.results.scenarios and "{doc}`scenarios` tries other assumptions.",
            report.determined and "{doc}`projections` compares harvest strategies.",
            report.results.economics and "{doc}`economics` values the catch.",
            report.results.evaluation and "{doc}`strategies` weighs profit against spawning.",
            report.results.published and "{doc}`published` tests this book against its source.",
            "{doc}`discussion` weighs what the data can and cannot tell, and {doc}`provenance` "
            "records what is needed to make the report again.",
        ),
    )


def history(report: Report) -> str:
    if report.assessment.history is None:
        return ""
    return "{numref}`tab-history` lists the changes in how the fishery has been managed."
