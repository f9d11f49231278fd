# How this report differs from Sumpton et al. (2015), and where to find what that shows.
# Sections, tables, figures and equations are the publication's. No model reads this file.
departures:
  - topic: Data
    source: Chapters 2 and 7
    published: Confidential logbooks, surveys and size samples.
    here: >-
      All are simulated. The catch meets the peaks, means and total of pot catch that the text
      states, and its path between them is invented. Catch rates are drawn as if already
      standardised, so there are no logbooks.
  - topic: The simulated stock
    source: Table 21
    published: >-
      The estimates of scenario 1 are given, but not its recruitment deviations or its seasonal
      catchability.
    here: >-
      The stock is simulated at those estimates, unfished recruitment among them. Its seasons are
      invented, and so is a path of recruitment that supplies every catch.
  - topic: Equations
    source: Table 6
    published: Several could not be read in the copy that was available.
    here: They are taken from the 2020 assessment, which prints nearly the same model.
  - topic: Asymptotic sizes
    source: Tables 7 and 19
    published: >-
      Table 7 gives 19.5 cm for females and 22.5 cm for males. Table 19 gives 17.1 and 21.0 cm for
      the same growth.
    here: >-
      Table 7's are used. The 2020 assessment cites them, and they put the Moreton region's MSY
      within its published range. The scenario “Table 19 growth” tries the others.
  - topic: Growth rate
    source: Tables 7 and 19
    published: >-
      Table 7 appears to give k as 1.83 a year, with seasonal terms of 1.64 and 0.949. Table 19
      gives 0.882, 0.49 and 0.4.
    here: >-
      Table 19's are used, as in the 2020 assessment. The others would put the Moreton region's MSY
      far above its published range.
  - topic: Growth increments
    source: Table 7 and Appendix 2
    published: >-
      Growth is gamma distributed, with a seasonal rate. The month in which the seasons' clock
      starts is not given with the model.
    here: >-
      The increment is gamma distributed, with a scale of 0.28 cm, and each new size goes to the
      nearest class. The clock starts on 1 January.
  - topic: Weight of females
    source: Table 7 and Appendix 2
    published: The coefficient is 0.0000931 in the table, and a tenth of that in the appendix.
    here: The table's is used.
  - topic: Fecundity
    source: Table 7
    published: A formula is given, which as printed hardly varies with size.
    here: It is not used. Spawning output follows the weight of mature crabs of both sexes.
  - topic: Legal size
    source: Table 6, Equation 7
    published: 15 cm tip to tip, and then 11.5 cm between the bases of the spines.
    here: >-
      The later limit is taken as 13.7 cm tip to tip. A class is legal if its midpoint is, so the
      two act as 14.75 and 13.75 cm.
  - topic: Order of events
    source: Table 6, Equation 1
    published: >-
      Crabs grow, and then meet the survival that was worked out for their earlier sizes.
    here: >-
      That order is kept, although it kills more crabs than it lands. The results also show the
      order that does not.
  - topic: Spawning output
    source: Table 6, Equation 3
    published: Mature biomass is summed over the months of spawning.
    here: >-
      It is their weighted mean. Only its ratio to the unfished level enters the model, so no result
      changes.
  - topic: Biomass in mid-month
    source: Table 6, Equation 5
    published: The whole harvest rate is applied to crabs of every size.
    here: Each size loses only its own share of the harvest.
  - topic: Competing fleets
    source: Table 6, Equation 6
    published: >-
      Each fleet's harvest rate is found by iteration, with an approximate allowance for what the
      other fleets take.
    here: >-
      The share that the others leave is averaged exactly over the month, so that the fleets'
      landings add up to what they take.
  - topic: Catch penalty
    source: Table 22
    published: A penalty against a small population is listed, but its form is not given.
    here: >-
      A fleet's harvest rate in a month is capped at 0.99. If its catch needs more, the log of the
      ratio is penalised as a normal deviate with a standard deviation of 0.05.
  - topic: Recreational effort
    source: Appendix 2
    published: >-
      It follows participation in recreational fishing, and commercial pot effort by month.
    here: It is an invented yearly series, which declines.
  - topic: River flow
    source: Table 6, Equation 2
    published: Recruitment has a term for river flow, for which no estimate is given.
    here: The term is left out. An invented flow is only correlated with the results.
  - topic: Survey of recruits
    source: Table 6
    published: The yearly index follows the recruitment of October and November.
    here: >-
      Each November and December has its own value, which follows the number of crabs under 9 cm.
  - topic: Seasonal catchability
    source: Table 7 and chapter 7
    published: The table gives a seasonal curve, but the discussion calls catchability constant.
    here: The curve is estimated.
  - topic: Errors of the indices
    source: Table 8, Equation 10
    published: Each standard deviation is estimated from the residuals, with no limit.
    here: It is held to at least 0.05 on the log scale.
  - topic: Effective sample sizes
    source: Table 8, Equation 11
    published: They are estimated from the fit, and are at least 2.
    here: They also cannot exceed the number of crabs measured.
  - topic: Steepness
    source: Table 9, Equation 12
    published: >-
      A steep penalty caps the compensation ratio at 20, and scenario 1 stops at that cap.
    here: A weak prior, centred on a ratio of 4, replaces the cap.
  - topic: Fished start
    source: Chapter 7
    published: >-
      The stock is in equilibrium with the mean catch or effort of the first three years.
    here: >-
      That fishing is taken through a warm-up of 20 years. A fit with low steepness may not have
      settled by then.
  - topic: Estimation
    source: Chapter 7
    published: >-
      Maximum likelihood, followed by Metropolis-Hastings sampling for scenarios 1 and 3. Intervals
      are of 90%.
    here: >-
      Maximum likelihood, followed by the No-U-Turn Sampler. The report leads with posterior medians
      if the sampling converges. Intervals are of 95%.
  - topic: Pattern of future fishing
    source: Chapter 7
    published: >-
      Each fleet keeps its monthly pattern and share of the last five years, which are not given.
    here: Both are assumed, with a peak in March and April.
  - topic: Target, limit and projections
    source: Chapter 7
    published: There are none.
    here: >-
      The target of 60%, the limit of 20% and the control rule are borrowed from the 2020
      assessment.
  - topic: Scenario 7
    source: Table 5
    published: >-
      Catch rates are not corrected for the rise in pots. The size of that correction is only in a
      figure.
    here: The catch rates rise by an invented 2% more each year from 1997–98.
  - topic: Scenario 10
    source: Tables 5 and 21
    published: >-
      Vulnerability is fixed. The text gives the two sizes at 50% selection, and does not mention
      the slope.
    here: The slope is fixed too, because Table 21 gives it exactly the value of scenario 1.
  - topic: Added scenarios
    source: Table 5
    published: There are ten.
    here: >-
      Two more, outside the ensemble, try Table 19's asymptotic sizes and a weight of 0.1 on the
      size samples.
  - topic: Growth from length frequencies
    source: Appendix 1
    published: >-
      Eleven months of two years are fitted, with Nelder-Mead steps. The chance of belonging to a
      cohort is printed without the third cohort, and the males' curve is allowed to turn negative.
    here: >-
      Seven simulated months of one year are fitted, with scoring steps and bootstrap errors. All
      three cohorts count, and growth is never negative.
  - topic: Supporting analyses
    source: Chapters 3 to 5
    published: They use field samples taken over several decades, and recorded river flows.
    here: Mean size, egg-bearing, one parasite and river flow are analysed, from invented tables.

contents:
  - {item: Figure 1, shows: "Crabs marketed from 1937, and logged from 1988", reason: "The market records are not published as numbers, and the model does not use them."}
  - {item: Table 1, shows: Management in four states, reason: "It is background, and no part of the assessment."}
  - {item: Table 2, shows: Total catch of each crab species by method, reason: Only blue swimmer crabs are simulated. The table's total for pots sets the simulated catch.}
  - {item: Figure 2, shows: Annual pot and trawl catch of the state, counterpart: [fig-sectors], reason: Ours is of this stock alone.}
  - {item: Figure 3, shows: Map of the regions and logbook grids, reason: "The map was not available, and these data have no grids."}
  - {item: Figure 4, shows: Annual pot and trawl catch by region, counterpart: [fig-catch, fig-sectors]}
  - {item: Figures 5 and 6, shows: "Days fished and boats, by region", reason: "It needs logbooks, which are not simulated for this stock. The report on the whole east coast has one like them."}
  - {item: Figure 7, shows: Nominal catch rates, reason: "It needs logbooks, which are not simulated for this stock. The report on the whole east coast has those of pots."}
  - {item: Figures 8 and 9, shows: Pot lifts reported in a day, reason: "It needs logbooks, which are not simulated for this stock."}
  - {item: Figures 10 and 11, shows: "The correction for unreported pots, and fishing power", reason: "It needs logbooks, which are not simulated for this stock. The report on the whole east coast has both."}
  - {item: Figure 12, shows: Standardised and nominal catch rates by month, counterpart: [fig-indices], reason: Only standardised rates are simulated.}
  - {item: Figure 13, shows: Sizes in the trawl survey, reason: "The model is not fitted to them, and they are not simulated for this stock."}
  - {item: Figure 14, shows: The survey's index of juveniles, counterpart: [fig-indices]}
  - {item: Figures 15 and 16, shows: Sections of gastric mills and a carapace, reason: These are photographs.}
  - {item: Figure 17, shows: "Sizes of egg-bearing females, by decade", reason: "It needs field records, which are not published or simulated."}
  - {item: Figure 18, shows: Share of mature females that bear eggs, counterpart: [fig-prevalence, tab-prevalence], reason: "Ours is by month, from an invented table, and does not compare periods."}
  - {item: Figure 19, shows: Share of females that had recently mated, reason: "It needs field records, which are not published or simulated."}
  - {item: Figure 20, shows: Sizes caught in the 1940s, reason: The counts are not published as numbers.}
  - {item: Figures 21 and 22, shows: "Mean sizes of males and females in pots, by year", counterpart: [fig-size-trends], reason: The table behind ours is invented.}
  - {item: Figure 23, shows: Developing eggs, reason: These are photographs.}
  - {item: Figure 24, shows: "Share of eggs that fail to develop, by size of female", reason: "It needs field records, which are not published or simulated."}
  - {item: Figures 25 and 26, shows: Dissected and parasitised crabs, reason: These are photographs.}
  - {item: Figures 27 and 28, shows: Prevalence of Sacculina granifera in each sex, counterpart: [fig-prevalence, tab-prevalence], reason: "Ours is from an invented table, and is not split by area."}
  - {item: Figure 29, shows: Barnacles and infected muscle, reason: These are photographs.}
  - {item: Figure 30, shows: River flows, counterpart: [fig-unfitted], reason: Ours is one invented series.}
  - {item: Figure 31, shows: Catch rates against river flow, counterpart: [fig-environment, tab-environment], reason: The invented flow has no effect on the stock.}
  - {item: Figure 32, shows: Recruitment against river flow, counterpart: [fig-environment, tab-environment], reason: The invented flow has no effect on the stock.}
  - {item: Tables 3 and 4, shows: "The economic questionnaire, and who answered it", reason: They describe a survey that is not repeated here.}
  - {item: Figure 33, shows: "Income and days fished, by region", reason: "It needs the answers of single fishers, which are not published."}
  - {item: Figure 34, shows: "Daily costs, and the catch that would cover them", counterpart: [tab-costs, tab-fleet-accounts], reason: Ours follow from the means in Table 10.}
  - {item: Figures 35 and 36, shows: Daily costs by kind and region, counterpart: [tab-costs], reason: "Ours are the means in Table 10, as a table."}
  - {item: Figure 37, shows: Prices of fuel and crabs since 1985, reason: "The series are not published as numbers, and the model holds prices constant."}
  - {item: Table 5, shows: The ten scenarios, counterpart: [tab-scenarios]}
  - {item: Table 6, shows: Equations of the population, reason: The chapter on methods sets them out as numbered equations.}
  - {item: Table 7, shows: Parameters of the population, counterpart: [tab-settings, tab-priors]}
  - {item: Table 8, shows: Likelihoods of the data, reason: The chapter on methods describes them.}
  - {item: Table 9, shows: Penalties and priors, counterpart: [tab-priors]}
  - {item: Table 10, shows: Economic inputs, counterpart: [tab-costs]}
  - {item: Figure 38, shows: Exploitable and spawning biomass under each scenario, counterpart: [fig-scenario-paths, fig-biomass], reason: Spawning biomass is shown for the base case only.}
  - {item: Figure 39, shows: "MSY and MEY against legal size, for each scenario", counterpart: [fig-legal-sizes, tab-scenario-economics]}
  - {item: Figure 40, shows: Fishing mortality under five scenarios, counterpart: [fig-fishing-mortality], reason: "Ours is a yearly rate, for the base case."}
  - {item: Figure 41, shows: Fishing mortality over that at MEY, counterpart: [fig-f-over-f-mey]}
  - {item: Figure 42, shows: Exploitable and spawning biomass in Hervey Bay, reason: It is left to the report on Hervey Bay.}
  - {item: Figure 43, shows: MSY and MEY in Hervey Bay, reason: It is left to the report on Hervey Bay.}
  - {item: Tables 11 and 12, shows: A simulation study of the growth estimator, reason: It tests the method and not the stock. Stockbook's tests and benchmarks repeat it.}
  - {item: Tables 13 to 15, shows: "Growth of both sexes together, of males and of females", counterpart: [tab-growth], reason: The variance is given as a standard deviation at the asymptotic size.}
  - {item: Tables 16 and 17, shows: Growth rate by month, counterpart: [fig-growth], reason: Ours is a curve through the year.}
  - {item: Figure 44, shows: Cohorts fitted in the simulation study, reason: It tests the method and not the stock.}
  - {item: Figures 45 to 47, shows: "Cohorts fitted to each month, the seasons and the variance", counterpart: [fig-cohorts-1, fig-cohorts-2, fig-cohorts-3, fig-growth]}
  - {item: Table 18, shows: "The ten scenarios, again", counterpart: [tab-scenarios]}
  - {item: Figure 48, shows: Crabs by size and age under three kinds of growth, counterpart: [fig-biology], reason: "Ours shows a year's growth by size, for the base case."}
  - {item: Table 19, shows: Parameters of the three kinds of growth, counterpart: [tab-settings, tab-scenarios], reason: "The base case has its first rates, with Table 7's asymptotic sizes. The scenarios “Table 19 growth”, 8 and 9 have this table's three kinds."}
  - {item: Table 20, shows: Price by month, counterpart: [tab-costs]}
  - {item: Figure 49, shows: "Catch by year and month, and recreational effort", counterpart: [fig-catch, fig-catch-by-month, fig-unfitted]}
  - {item: Figure 50, shows: "Weight, fecundity, maturity and the size of recruits", counterpart: [fig-biology], reason: Fecundity is not used.}
  - {item: Figure 51, shows: Observers' catch rates and the survey of juveniles, counterpart: [fig-indices]}
  - {item: Figure 52, shows: Surveys of recreational harvest, counterpart: [fig-indices]}
  - {item: Figure 53, shows: "Catch in Hervey Bay, by year and month", reason: It is left to the report on Hervey Bay.}
  - {item: Table 21, shows: Estimates under each scenario, counterpart: [tab-scenario-estimates-1, tab-scenario-estimates-2, tab-recovery]}
  - {item: Table 22, shows: Negative log likelihoods under each scenario, counterpart: [tab-scenario-likelihoods-1, tab-scenario-likelihoods-2]}
  - {item: Figure 54, shows: "Fits to the catch rates, and their residuals", counterpart: [fig-fits, fig-residuals], reason: Residuals are shown through time.}
  - {item: Figure 55, shows: The same for scenario 7, counterpart: [tab-scenario-checks], reason: Ours summarises each scenario's fit in numbers.}
  - {item: Figures 56 to 59, shows: Fits to the sizes of each sex in each region, counterpart: [fig-size-fits-1, fig-size-fits-2]}
  - {item: Figures 60 and 61, shows: Correlations between the estimates, counterpart: [fig-correlations], reason: The recruitment coordinates are left out.}
  - {item: Figures 62 to 65, shows: Traces and posterior densities, counterpart: [fig-traces-1, fig-traces-2, fig-coordinates-1]}
  - {item: Figure 66, shows: Autocorrelation of the draws, counterpart: [tab-mixing], reason: Ours gives the effective sample sizes that follow from it.}
  - {item: Figure 67, shows: Posterior densities under scenario 3, counterpart: [tab-scenario-estimates-1], reason: Ours gives that scenario's estimates by maximum likelihood.}
  - {item: Figure 68, shows: Fits to recreational harvest under each scenario, counterpart: [fig-fits], reason: Ours is for the base case.}
  - {item: Figure 69, shows: "Fit to the Hervey Bay catch rate, and its residuals", reason: It is left to the report on Hervey Bay.}
  - {item: Figures 70 and 71, shows: Fits to the sizes of each sex in Hervey Bay, reason: It is left to the report on Hervey Bay.}
