"""The sampler's run, and what is needed to repeat the report."""

import shlex

from analysis.core.formatting import counted, exact
from analysis.core.markup import paragraphs, sentences
from analysis.inference.diagnostics.sampling import MIXING_KEYS
from analysis.inputs.text import is_trusted
from analysis.report.context import Report
from analysis.report.prose import passages


def chains(report: Report) -> str:
    """How the sampler was run, and whether its chains converged."""
    posterior = report.results.posterior
    if posterior is None:
        return ""
    run = [
        f"The No-U-Turn Sampler of nutpie ran {posterior.chains} chains from dispersed starts, "
        f"each with {posterior.warmup:,} warm-up and {posterior.draws:,} kept draws, at a "
        f"target acceptance rate of {exact(posterior.target_accept)}."
    ]
    if posterior.solves_for_size:
        run.append(
            "In place of the size of the stock it moves in total fishing pressure, and solves for "
            "size. That leaves the posterior as it is, and keeps the chains away from stocks that "
            "collapse under the catch."
        )
    checks = [check for check in report.results.checks if check.key in MIXING_KEYS]
    converged = all(check.outcome == "pass" for check in checks)
    verdict = "converged" if converged else "**did not converge**"
    if report.results.draft:
        verdict += ", by the looser standard of a draft"
    return paragraphs(
        sentences(*run),
        f"The chains {verdict}. They had {counted(posterior.divergences, 'divergence')}.",
    )


def coordinates(report: Report) -> str:
    """Where to find the terms of the recruitment deviations, if any are estimated."""
    names = [p.name for p in report.setup.parameters if p.estimated and p.role == "deviation"]
    if not names:
        return ""
    said = ["{numref}`tab-coordinates` lists the terms that make up the recruitment deviations."]
    if "zeta_1" in names:
        said.append(
            "Coordinate $i$ sets the deviation of year $i + 1$ against the mean of those before it."
        )
    if report.results.posterior:
        said.append("Their draws follow from {numref}`fig-coordinates-1`.")
    return sentences(*said)


def command_and_seed(report: Report) -> str:
    """The command that builds this report, and the seed of its random draws."""
    assessment = report.assessment
    command = ["stockbook", "build", assessment.folder.name]
    if report.results.draft:
        command.append("--quick")
    if assessment.through is not None:
        command += ["--through", str(assessment.through)]
    if report.results.bridge:
        command += ["--since", "EARLIER_OUTPUT"]
    command += ["--past", "PAST_OUTPUT"] * sum(past.is_option for past in report.past)
    if is_trusted(assessment.folder):
        command.append("--trust")
    return paragraphs(
        f"~~~~text\n{shlex.join(command)}\n~~~~",
        f"Random draws use the seed {assessment.settings.sampling.seed}.",
    )


# Whole passages, for chapters without the explanation in their Markdown: see `passages`.


def sampling(report: Report) -> str:
    """The sampler's run, and where to find its draws."""
    return passages.with_closing(chains(report), passages.DRAWS)


def provenance(report: Report) -> str:
    """How to make the report again, and how exactly it will repeat."""
    return paragraphs(passages.COMMAND, sentences(command_and_seed(report), passages.REPEATING))
