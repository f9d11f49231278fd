"""Fixed explanation, for chapters that take their whole text from `prose`.

The chapters in `book/` say these things in their own Markdown cells, and ask `prose` only for what
is computed. A user's copy of a chapter may instead call a function such as `diagnostics.jitter`,
which returns a whole passage. Those functions end each module, and take their fixed words from
here. A test holds these words to the chapters'.
"""

from analysis.core.markup import sentences


def with_opening(passage: str, computed: str) -> str:
    """A fixed passage and then computed text, or nothing if nothing was computed."""
    return sentences(passage, computed) if computed else ""


def with_closing(computed: str, passage: str) -> str:
    """Computed text and then a fixed passage, or nothing if nothing was computed."""
    return sentences(computed, passage) if computed else ""


PURPOSE = (
    "This assessment asks how large the stock is against its unfished size, how hard it is being "
    "fished, and what catch it can sustain."
)
HISTORY = "{numref}`tab-history` lists the changes in how the fishery has been managed."
INDICES = "An index shows change in abundance, but not its size ({numref}`fig-indices`)."
STANDARDISATION = (
    "Each model in {numref}`tab-rate-models` predicts what a standard unit of fishing would have "
    "caught. Factors that interact with year are averaged with the same weights in every year, "
    "and other terms are held at their recent means. {numref}`fig-standardised` compares the "
    "results with the plain means."
)
STANDARD_ERRORS = (
    "Standard errors come from the Hessian, and those of other quantities from the delta method. "
    "The 95% confidence interval of a positive quantity is symmetric on the log scale, and that "
    r"of any steepness on the scale of $\xi$. One that can be zero has a "
    "symmetric interval that is cut off there."
)
SIZE_TEST = (
    "Catch and an index determine the size of a stock only if fishing has visibly moved it. To "
    "test this, the model is fitted again with the stock held so large that fishing has almost no "
    "effect, and with any prior or penalty on its size set aside. The test uses the marginal "
    "likelihood if there are random effects. It starts from the rounded estimate, so fits that "
    "reach the same optimum get the same verdict."
)
PERFECT_KNOWLEDGE = (
    "In each draw a rule knows that draw's true biomass and target $F$. The projections leave out "
    "the error of future assessments, and so understate the risk of such a rule."
)
FITS = (
    "{numref}`fig-fits` compares the model with the observations, {numref}`fig-residuals` shows "
    "the residuals and {numref}`tab-fit` sums them up."
)
SAMPLE_WEIGHTS = (
    "{numref}`tab-sample-sizes` shows how much the samples count, and {doc}`compositions` has the "
    "fit to each."
)
ORDER_OF_EVENTS = (
    "This assessment applies growth first, and then the survival that was worked out before "
    "growth. An animal that grows into the legal size can therefore die of fishing without being "
    "landed."
)
BRIDGE = (
    "Each row of {numref}`tab-bridge` keeps the changes above it, adds one, and fits the model "
    "again. Changes interact, so another order would share out the total differently. A change "
    "that makes sense only with the next is applied with it."
)
SCENARIO_FITS = (
    "{numref}`tab-scenario-checks` gives each fit's checks. Likelihoods can be compared only "
    "between fits to the same observations under the same priors. Among those, a lower value is a "
    "better fit, and a gap of under 2 means little. A scenario that fixes another index error "
    "differs mostly for that reason."
)
NO_CAP = "The rule is applied as it stands, with no cap on the change in catch between years."
REVENUE = (
    "Revenue is the catch times its price. Effort is the catch over the modelled catch rate, so a "
    "smaller stock costs more to fish. Prices and costs are those of {numref}`tab-costs` in every "
    "year, and do not respond to the catch."
)
LEGAL_SIZES = (
    "Selectivity is taken to stay as it is, so a limit below the sizes that the gear catches "
    "changes little."
)
THROUGH_TIME = (
    "{numref}`fig-fans` follows the first strategy, and {numref}`fig-boxes` compares where they "
    "all end."
)
INDEPENDENT_CHECKS = (
    "These figures are computed from published values alone, with no fitting, so they test the "
    "model's equations."
)
GRID_PRICES = (
    "Prices and the conversion of effort were set from the publication's text, and not fitted to "
    "that table."
)
CATCHABILITY = (
    "A trend in catchability, such as more efficient gear, would be read as a trend in the stock."
)
SCORECARD = (
    "The diagnostics follow {cite:t}`carvalho2021` and {cite:t}`hurtado2015`. A failure shows "
    "that the model misses something. A pass does not show that it is right: a steady drift in "
    "catchability, for one, can pass for a trend in the stock, and steady under-reporting for low "
    "productivity."
)
RETROSPECTIVE = (
    "The model is fitted again without its last year, and so on back. Mohn's rho is the mean "
    "relative gap between each such peel's final estimate and the full fit's for that year. If it "
    "is positive, past assessments would have been too high."
)
HINDCASTS = (
    "Each peel forecasts the next year's index, knowing only that year's catch. The mean absolute "
    "scaled error (MASE) is its error over that of repeating the last observation, which is taken "
    "as at least 0.1 on the log scale. Under 1, the model has some skill."
)
RESIDUALS = (
    "The runs test asks whether annual residuals stay on one side of zero for too long. Any fitted "
    "yearly deviations smooth those residuals, so {numref}`fig-one-step` also gives each "
    "observation's error given only the earlier ones, from the model linearised in its deviations. "
    "A small p in {numref}`tab-series-tests` counts against the model."
)
PREDICTIVE = (
    "New observations are drawn from the posterior. The check is whether the real ones are more "
    "scattered than these, or more alike from one to the next."
)
PROFILES = (
    "A parameter is held at each of several values while the others are fitted. Sources of data "
    "whose lowest points lie apart disagree about it, and a flat line says nothing of it."
)
JITTER = "The fit is repeated from random starts, to look for a better optimum than the one found."
PRIORS = "Where a posterior is as wide as its prior, the result is an assumption, not a finding."
CORRELATIONS = "Two parameters with a correlation near 1 or −1 cannot be told apart by these data."
SELF_TEST = (
    "Observations are simulated from the fitted model, with any deviations, and fitted again. "
    "Each refit's final biomass, MSY and catch under the control rule are compared with the "
    "truth. That tests the maximum likelihood estimator, not "
    "the model's assumptions."
)
STRUCTURES = "A result that holds only under one model's structure is weak."
SIZE_FITS = (
    "{numref}`fig-size-residuals` shows where the model and the samples differ. The figures from "
    "{numref}`fig-size-fits-1` onwards show each sample with its prediction."
)
COMPARISONS = (
    "The log of each measure is regressed on the log of size ({numref}`fig-comparisons` and "
    "{numref}`tab-comparisons`)."
)
SIZE_TRENDS = (
    "The means in {numref}`fig-size-trends` are fitted by restricted maximum likelihood, with a "
    "random effect for each sample, since animals caught together are alike."
)
PREVALENCE = (
    "{numref}`fig-prevalence` and {numref}`tab-prevalence` give Wilson's intervals. These take "
    "each animal as independent, and are too narrow if the condition comes in patches."
)
ENVIRONMENT = "The intervals allow for autocorrelation, but not for error in the model's estimates."
COHORT_GROWTH = r"""
From the juveniles' mean $\mu_0$ in the first month of each year, at time $t_0$, a cohort's mean
follows

$$
\mu(t) = L_\infty - (L_\infty - \mu_0) \exp\left(-\int_{t_0}^{t}
\max(0, k + k_c \cos 2\pi\tau + k_s \sin 2\pi\tau) d\tau\right),
$$ (eq-cohort)

with $\tau$ in years from 1 January, so growth can pause but never reverse.
""".strip()
DRAWS = (
    "The draws are in `posterior.nc`, beside this report, in ArviZ's format. {numref}`tab-mixing` "
    "gives the rank-normalised R-hat and the effective sample sizes, and the figures show the "
    "draws."
)
COMMAND = "This command makes the report again, from the folder that holds the assessment:"
REPEATING = (
    "With the inputs in {numref}`tab-hashes` and the software in {numref}`tab-versions`, one kind "
    "of computer gives the same numbers every time. On another, the posterior can differ within "
    "its sampling error. The unrounded results are in `results.json`, beside this report."
)
