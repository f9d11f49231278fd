# ---
# jupyter:
#   kernelspec:
#     display_name: Python 3
#     language: python
#     name: python3
# ---

# %% [markdown]
# # Results

# %% tags=["parameters"]
assessment = "blue-swimmer-crab"
quick = True
through = None
since = None

# %%
from analysis.report import figures, open_report, prose, tables
from analysis.report.show import show

report = open_report(assessment, quick=quick, through=through, since=since)

# %%
show(prose.own_text(report, "results"))

# %% [markdown]
# ## Convergence

# %%
show(prose.results.convergence(report), tables.checklist(report))

# %% [markdown]
# ## Assumptions about structure

# %% [markdown] tags=["explanation"]
# A model can converge and still be wrong, because of something that its settings leave out. So it
# was fitted again with each such thing added ({numref}`tab-assumptions`). A structure fits clearly
# better if it gains more in log likelihood than chance would give. The data allow a structure
# unless it fits clearly worse than the one given.

# %%
show(prose.assumptions.outcome(report), tables.assumptions(report))

# %% [markdown]
# ## Parameters

# %%
show(prose.results.parameters(report), tables.parameters(report), tables.quantities(report))

# %% [markdown] tags=["explanation"]
# ## Fit to the data
#
# {numref}`fig-fits` compares the model with the observations, {numref}`fig-residuals` shows the
# residuals and {numref}`tab-fit` sums them up.

# %%
show(
    prose.results.autocorrelation(report),
    figures.fits(report),
    figures.residuals(report),
    tables.fit_statistics(report),
)

# %% [markdown]
# ## Fit to the sizes

# %%
show(prose.sizes.misses(report))

# %% [markdown] tags=["explanation"]
# {numref}`tab-sample-sizes` shows how much the samples count, and {doc}`compositions` has the fit
# to each.

# %%
show(figures.mean_sizes(report), tables.sample_sizes(report))

# %% [markdown]
# ## Fit to the ages

# %%
show(prose.sizes.misses(report, ages=True))

# %% [markdown] tags=["explanation"]
# {numref}`tab-age-sample-sizes` shows how much the samples count, and {doc}`ages` has the fit to
# each.

# %%
show(figures.mean_sizes(report, ages=True), tables.sample_sizes(report, ages=True))

# %% [markdown]
# ## Selectivity

# %%
show(
    prose.sizes.selectivity(report),
    figures.selectivity(report),
    figures.age_selectivity(report),
    figures.retention(report),
)

# %% [markdown]
# ## Released animals

# %%
show(prose.discards.misses(report), figures.discard_fits(report))

# %%
show(prose.discards.weights(report), figures.discards(report))

# %% [markdown]
# ## Biomass

# %%
show(prose.results.biomass(report), figures.depletion(report), figures.biomass(report))

# %%
show(prose.own_rules.biomass(report), figures.by_own_rules(report))

# %%
show(prose.results.within_years(report), figures.depletion_by_step(report))

# %% [markdown]
# ## Recruitment

# %%
show(prose.results.recruitment(report), figures.recruitment(report), figures.stock_recruit(report))

# %% [markdown]
# ## Seasonal patterns

# %%
show(prose.results.seasons(report), figures.seasonal_patterns(report))

# %% [markdown]
# ## Fishing mortality

# %%
show(prose.results.fishing(report), figures.fishing_mortality(report), figures.phase_plot(report))

# %% [markdown]
# ## Reference points

# %%
show(
    prose.results.reference_points(report),
    figures.yield_curve(report),
    tables.reference_points(report),
)

# %%
show(prose.results.against_msy(report), figures.kobe(report))

# %% [markdown] tags=["explanation"]
# ## What the order of events does to MSY
#
# This assessment applies growth first, and then the survival that was worked out before growth. An
# animal that grows into the legal size can therefore die of fishing without being landed.

# %%
show(prose.sizes.order_effects(report), figures.orders(report), tables.orders(report))

# %% [markdown] tags=["explanation"]
# ## The two estimators compared
#
# Maximum likelihood gives the one set of parameters that fits best. The posterior weighs every set
# by how well it fits, and its median lies away from that peak wherever uncertainty is lopsided.

# %%
show(prose.results.estimators(report), tables.estimators(report), figures.estimators(report))

# %% [markdown]
# ## Estimates by year

# %%
show(tables.annual(report))
