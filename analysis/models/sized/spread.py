"""The parameter sigma_r, in a model whose `recruitment.sd` is a setting of its own.

The length-structured and moult models penalise fixed deviations by `recruitment.sd`, and use
sigma_r only when the deviations are random.
"""

from collections.abc import Sequence
from dataclasses import replace

from analysis.core.formatting import exact
from analysis.inputs.validation.findings import Findings
from analysis.models.parameters import Parameter, recruitment_spread
from analysis.models.sized.settings import Sized


def spread_parameter(
    assessment: Sized,
    findings: Findings,
    *,
    sd: float,
    sd_range: tuple[float, float] | None = None,
) -> Parameter:
    """sigma_r as the keys under `recruitment` set it, before any entry under `parameters`.

    It is switched off unless the deviations are random. Then an `sd` that the user gave holds it,
    and an `sd_range` bounds it. Otherwise the default `sd` is only where the search starts.
    """
    recruitment = assessment.settings.recruitment
    entry = assessment.settings.parameters.get("sigma_r")
    where = assessment.document.where("parameters", "sigma_r")
    spread = recruitment_spread(start=sd)

    if recruitment.deviations != "random":
        if entry and recruitment.deviations == "fixed":
            fault = "this model uses it only when the deviations are random"
            remedy = "Give recruitment.sd in its place, or set recruitment.deviations to random"
            findings.problem(where, fault, remedy)
        elif entry:
            findings.note("Not used, because there are no recruitment deviations: sigma_r.")
        return spread.switched_off()

    if "sd" in recruitment.model_fields_set:
        if entry:
            findings.problem(where, "recruitment.sd sets it too", "Keep one of the two")
        return replace(spread, estimated=False, prior=None)

    if sd_range is None:
        return spread
    if entry and (entry.fixed is not None or entry.bounds):
        fault = "recruitment.sd_range already gives its bounds"
        findings.problem(where, fault, "Remove sd_range, or give sigma_r only a start and a prior")
    least, most = sd_range
    return replace(spread, value=(least + most) / 2, lower=least, upper=most)


def spread_text(parameters: Sequence[Parameter]) -> str:
    """A sentence for the methods, which says whether sigma_r is estimated."""
    spread = next(p for p in parameters if p.name == "sigma_r")
    if spread.estimated:
        return r"Their standard deviation $\sigma_R$ is estimated."
    return rf"Their standard deviation $\sigma_R$ is held at {exact(spread.value)}."
