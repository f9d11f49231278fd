"""Makes the whole plan of a draft, and writes it as a commented `assessment.yml`."""

import io
import textwrap
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from ruamel.yaml import YAML

from analysis.core.errors import InputError, Problem
from analysis.core.formatting import listing
from analysis.inputs.drafting.catch import plan_catch
from analysis.inputs.drafting.index import plan_index
from analysis.inputs.drafting.questions import Answers, Plan
from analysis.inputs.drafting.sources import read_sources
from analysis.inputs.settings import Advice

_WIDTH = 100
_CHOICES = """\
# The choices that matter most. To make one, remove the "# " from its lines and from its heading.

# Management's target and limit, as shares of unfished biomass, and how cautious the advice is.
# These are the defaults. A percentile under 50 advises less catch when the stock is uncertain.
# advice:
#   target_depletion: {advice.target_depletion:g}
#   limit_depletion: {advice.limit_depletion:g}
#   percentile: {advice.percentile:g}

# What you know that the tables do not. These values are only examples, so replace them.
# Without them, weak default priors apply, which the report states.
# parameters:
#   first_depletion: {{prior: {{mean: 0.5, sd: 0.15}}}} # if it was fished before the first catch
#   r: {{prior: {{distribution: lognormal, mean: 0.3, sd: 0.15}}}} # the rate of growth, per year
"""


def make_plan(paths: Sequence[Path], answers: Answers) -> Plan:
    """Work out how to read these files. Raises `UnansweredError` for what only the user knows."""
    plan = Plan(answers=answers)
    sources = read_sources(paths, plan)
    catch = plan_catch(sources, plan)
    plan_index(sources, catch, plan)
    if plan.questions:
        raise plan.stop_to_ask()

    for path in paths:
        if path.name not in plan.files.values():
            fault = "it is not the table of the catch, of the index or of its errors"
            remedy = "Leave it out, or name it with --catch, --index, --effort or --errors"
            raise InputError(Problem(path.name, fault, remedy))
    for source in sources:
        for heading in source.headings:
            if heading in source.used:
                source.refuse_errors(heading)
        if unused := [heading for heading in source.headings if heading not in source.used]:
            plan.decisions.append(f"Not used: {listing(unused, 20)} in {source.name}.")
    plan.decisions.sort(key=lambda decision: not decision.startswith("Year"))
    return plan


def settings_text(plan: Plan, title: str) -> str:
    """Return the text of `assessment.yml` for a plan."""
    opening: dict[str, Any] = {
        "format": 1,
        "title": title,
        "model": "surplus-production",
        "data_status": "real",
    }
    if plan.year_start_month:
        opening["year_start_month"] = plan.year_start_month

    reading: dict[str, Any] = {"files": plan.files}
    for kind, options in plan.tables.items():
        if needed := {key: value for key, value in options.items() if value}:
            reading.setdefault("tables", {})[kind] = needed

    comment = ["# How the tables are read. If any of this is wrong, correct the settings below it."]
    for decision in plan.decisions:
        comment += textwrap.wrap(decision, _WIDTH, initial_indent="# - ", subsequent_indent="#   ")
    return "\n".join(
        [
            _yaml(opening, brief=False),
            "\n".join(comment) + "\n" + _yaml(reading, brief=True),
            _CHOICES.format(advice=Advice()),
        ]
    )


def _yaml(content: dict[str, Any], *, brief: bool) -> str:
    """Write settings as YAML. If `brief`, each innermost list or block takes one line."""
    yaml = YAML()
    yaml.default_flow_style = None if brief else False
    yaml.representer.ignore_aliases = lambda _: True
    yaml.width = 10 * _WIDTH
    text = io.StringIO()
    yaml.dump(content, text)
    return text.getvalue()
