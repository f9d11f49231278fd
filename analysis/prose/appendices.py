"""The sampler's run, and what is needed to repeat the report."""

import shlex

from analysis.blocks import paragraphs, sentences
from analysis.diagnostics.sampling import MIXING_KEYS
from analysis.formatting import counted, exact
from analysis.report import Report


def sampling(report: Report) -> str:
    posterior = report.results.posterior
    if posterior is None:
        return ""
    checks = [check for check in report.results.checks if check.key in MIXING_KEYS]
    converged = all(check.outcome == "pass" for check in checks)
    return paragraphs(
        sentences(
            f"The No-U-Turn Sampler of nutpie ran {posterior.chains} chains from dispersed starts, "
            f"each with {posterior.warmup:,} warm-up and {posterior.draws:,} kept draws, at a "
            f"target acceptance rate of {exact(posterior.target_accept)}.",
            posterior.solves_for_size
            and "In place of the size of the stock it moves in total fishing pressure, and solves "
            "for "
            "size. That leaves the posterior as it is, and keeps the chains away from stocks that "
            "collapse under the catch.",
            "The draws are in `posterior.nc`, beside this report, in ArviZ's format.",
        ),
        sentences(
            f"The chains {'converged' if converged else '**did not converge**'}"
            + (", by the looser standard of a draft." if report.results.draft else "."),
            f"They had {counted(posterior.divergences, 'divergence')}.",
            "{numref}`tab-mixing` gives the rank-normalised R-hat and the effective sample sizes, "
            "and the figures show the draws.",
        ),
    )


def coordinates(report: Report) -> str:
    names = [p.name for p in report.setup.parameters if p.estimated and p.role == "deviation"]
    if not names:
        return ""
    return sentences(
        "{numref}`tab-coordinates` lists the terms that make up the recruitment deviations.",
        "zeta_1" in names
        and "Coordinate $i$ sets the deviation of year $i + 1$ against the mean of those before "
        "it.",
        report.results.posterior and "Their draws follow from {numref}`fig-coordinates-1`.",
    )


def provenance(report: Report) -> str:
    assessment = report.assessment
    command = ["stockbook", "build", assessment.folder.name, *["--quick"] * report.results.draft]
    if assessment.through is not None:
        command += ["--through", str(assessment.through)]
    if report.results.bridge:
        command += ["--since", "EARLIER_OUTPUT"]
    return paragraphs(
        "This command makes the report again, from the folder that holds the assessment:",
        f"~~~~text\n{shlex.join(command)}\n~~~~",
        f"Random draws use the seed {assessment.settings.sampling.seed}. With "
        "the inputs in {numref}`tab-hashes` and the software in {numref}`tab-versions`, one "
        "kind of computer gives the same numbers every time. On another, the posterior can "
        "differ within its sampling error. The unrounded results are in `results.json`, beside "
        "this report.",
    )
