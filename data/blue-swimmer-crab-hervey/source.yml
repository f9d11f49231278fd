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
    source: Chapter 7
    published: >-
      No estimates are given for Hervey Bay. Its MSY is said to be about half of the Moreton
      region's.
    here: >-
      The stock is simulated with half of the Moreton region's published recruitment, and otherwise
      with its estimates. The size at selection and the seasons are invented, and so is a path of
      recruitment that supplies every catch.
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
    here: The term is left out.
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
    published: A steep penalty caps the compensation ratio at 20.
    here: A weak prior, centred on a ratio of 4, replaces the cap.
  - topic: Fished start
    source: Chapter 7
    published: >-
      The stock is in equilibrium with the mean catch or effort of the first three years.
    here: >-
      That fishing is taken through a warm-up of ten years. A fit with low steepness may not have
      settled by then.
  - topic: Estimation
    source: Chapter 7
    published: >-
      Maximum likelihood, followed by Metropolis-Hastings sampling. Intervals are of 90%.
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
  - topic: Scenarios
    source: Chapter 7
    published: None is reported, as most failed to converge.
    here: Two try Table 19's asymptotic sizes and a weight of 0.1 on the size samples.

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
  - {item: Figure 14, shows: The survey's index of juveniles, reason: It is left to the report on the Moreton region.}
  - {item: Figures 15 and 16, shows: Sections of gastric mills and a carapace, reason: These are photographs.}
  - {item: Figure 17, shows: "Sizes of egg-bearing females, by decade", reason: "It needs field records, which are not published or simulated."}
  - {item: Figure 18, shows: Share of mature females that bear eggs, reason: It is left to the report on the Moreton region.}
  - {item: Figure 19, shows: Share of females that had recently mated, reason: "It needs field records, which are not published or simulated."}
  - {item: Figure 20, shows: Sizes caught in the 1940s, reason: The counts are not published as numbers.}
  - {item: Figures 21 and 22, shows: "Mean sizes of males and females in pots, by year", reason: It is left to the report on the Moreton region.}
  - {item: Figure 23, shows: Developing eggs, reason: These are photographs.}
  - {item: Figure 24, shows: "Share of eggs that fail to develop, by size of female", reason: "It needs field records, which are not published or simulated."}
  - {item: Figures 25 and 26, shows: Dissected and parasitised crabs, reason: These are photographs.}
  - {item: Figures 27 and 28, shows: Prevalence of Sacculina granifera in each sex, reason: It is left to the report on the Moreton region.}
  - {item: Figure 29, shows: Barnacles and infected muscle, reason: These are photographs.}
  - {item: Figure 30, shows: River flows, reason: No flow is simulated for this stock.}
  - {item: Figure 31, shows: Catch rates against river flow, reason: No flow is simulated for this stock.}
  - {item: Figure 32, shows: Recruitment against river flow, reason: It is left to the report on the Moreton region.}
  - {item: Tables 3 and 4, shows: "The economic questionnaire, and who answered it", reason: They describe a survey that is not repeated here.}
  - {item: Figure 33, shows: "Income and days fished, by region", reason: "It needs the answers of single fishers, which are not published."}
  - {item: Figure 34, shows: "Daily costs, and the catch that would cover them", counterpart: [tab-costs, tab-fleet-accounts], reason: Ours follow from the means in Table 10.}
  - {item: Figures 35 and 36, shows: Daily costs by kind and region, counterpart: [tab-costs], reason: "Ours are the means in Table 10, as a table."}
  - {item: Figure 37, shows: Prices of fuel and crabs since 1985, reason: "The series are not published as numbers, and the model holds prices constant."}
  - {item: Table 5, shows: The ten scenarios, reason: It is left to the report on the Moreton region.}
  - {item: Table 6, shows: Equations of the population, reason: The chapter on methods sets them out as numbered equations.}
  - {item: Table 7, shows: Parameters of the population, counterpart: [tab-settings, tab-priors]}
  - {item: Table 8, shows: Likelihoods of the data, reason: The chapter on methods describes them.}
  - {item: Table 9, shows: Penalties and priors, counterpart: [tab-priors]}
  - {item: Table 10, shows: Economic inputs, counterpart: [tab-costs]}
  - {item: Figure 38, shows: Exploitable and spawning biomass under each scenario, reason: It is left to the report on the Moreton region.}
  - {item: Figure 39, shows: "MSY and MEY against legal size, for each scenario", reason: It is left to the report on the Moreton region.}
  - {item: Figure 40, shows: Fishing mortality under five scenarios, reason: It is left to the report on the Moreton region.}
  - {item: Figure 41, shows: Fishing mortality over that at MEY, reason: It is left to the report on the Moreton region.}
  - {item: Figure 42, shows: Exploitable and spawning biomass in Hervey Bay, counterpart: [fig-depletion, fig-biomass]}
  - {item: Figure 43, shows: MSY and MEY in Hervey Bay, counterpart: [fig-legal-sizes, tab-mey]}
  - {item: Tables 11 and 12, shows: A simulation study of the growth estimator, reason: It tests the method and not the stock. Stockbook's tests and benchmarks repeat it.}
  - {item: Tables 13 to 15, shows: "Growth of both sexes together, of males and of females", reason: It is left to the report on the Moreton region.}
  - {item: Tables 16 and 17, shows: Growth rate by month, reason: It is left to the report on the Moreton region.}
  - {item: Figure 44, shows: Cohorts fitted in the simulation study, reason: It tests the method and not the stock.}
  - {item: Figures 45 to 47, shows: "Cohorts fitted to each month, the seasons and the variance", reason: It is left to the report on the Moreton region.}
  - {item: Table 18, shows: "The ten scenarios, again", reason: It is left to the report on the Moreton region.}
  - {item: Figure 48, shows: Crabs by size and age under three kinds of growth, counterpart: [fig-biology], reason: "Ours shows a year's growth by size, for the base case."}
  - {item: Table 19, shows: Parameters of the three kinds of growth, counterpart: [tab-settings, tab-scenarios], reason: "The base case has its first rates, with Table 7's asymptotic sizes. The scenario “Table 19 growth” has this table's first kind."}
  - {item: Table 20, shows: Price by month, counterpart: [tab-costs]}
  - {item: Figure 49, shows: "Catch by year and month, and recreational effort", reason: It is left to the report on the Moreton region.}
  - {item: Figure 50, shows: "Weight, fecundity, maturity and the size of recruits", counterpart: [fig-biology], reason: Fecundity is not used.}
  - {item: Figure 51, shows: Observers' catch rates and the survey of juveniles, reason: It is left to the report on the Moreton region.}
  - {item: Figure 52, shows: Surveys of recreational harvest, counterpart: [fig-indices]}
  - {item: Figure 53, shows: "Catch in Hervey Bay, by year and month", counterpart: [fig-catch, fig-sectors, fig-catch-by-month]}
  - {item: Table 21, shows: Estimates under each scenario, reason: It is left to the report on the Moreton region.}
  - {item: Table 22, shows: Negative log likelihoods under each scenario, reason: It is left to the report on the Moreton region.}
  - {item: Figure 54, shows: "Fits to the catch rates, and their residuals", reason: It is left to the report on the Moreton region.}
  - {item: Figure 55, shows: The same for scenario 7, reason: It is left to the report on the Moreton region.}
  - {item: Figures 56 to 59, shows: Fits to the sizes of each sex in each region, reason: It is left to the report on the Moreton region.}
  - {item: Figures 60 and 61, shows: Correlations between the estimates, reason: It is left to the report on the Moreton region.}
  - {item: Figures 62 to 65, shows: Traces and posterior densities, reason: It is left to the report on the Moreton region.}
  - {item: Figure 66, shows: Autocorrelation of the draws, reason: It is left to the report on the Moreton region.}
  - {item: Figure 67, shows: Posterior densities under scenario 3, reason: It is left to the report on the Moreton region.}
  - {item: Figure 68, shows: Fits to recreational harvest under each scenario, reason: It is left to the report on the Moreton region.}
  - {item: Figure 69, shows: "Fit to the Hervey Bay catch rate, and its residuals", counterpart: [fig-fits, fig-residuals]}
  - {item: Figures 70 and 71, shows: Fits to the sizes of each sex in Hervey Bay, counterpart: [fig-size-fits-1]}
