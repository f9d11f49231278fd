# How this report differs from Lovett, O'Neill and Garland (2020), and where to find what that shows.
# Sections, tables, figures and equations are the publication's. No model reads this file.
departures:
  - topic: Data
    source: Section 2.1
    published: Confidential logbooks, surveys and size samples.
    here: >-
      All are simulated. The catch meets the totals that the text states, and its path between them
      is invented.
  - topic: Path of the stock
    source: Section 3.2.3
    published: >-
      Biomass starts near 75% of unfished, falls to about 50%, peaks at about 90% and declines to
      33%.
    here: >-
      Simulated recruitment is moved from Table 7's values so that the stock passes through 50% in
      1992–93, 90% in 2001–02 and 33% in 2018–19, and through an invented 85% in 2003–04 and 68% in
      2008–09. The start is left free.
  - topic: Offshore catch
    source: Section 1
    published: The offshore share peaks at about 70% in 2003.
    here: >-
      The simulated catch follows the 2015 assessment, whose offshore peak is 341 t of pot catch in
      2002, a much smaller share.
  - topic: Regions
    source: Appendix A
    published: A map assigns the logbook grids to three regions.
    here: >-
      The map was not available. Grids W37, W36 and V32 are placed as the 2015 assessment names
      them, and the rest are assumed.
  - topic: Correction for unreported pots
    source: Section 2.3.1
    published: >-
      Pots a day are modelled as in the 2015 assessment, which then tried several paths between the
      years observed.
    here: The Poisson model's estimates are interpolated between the years observed.
  - topic: Pre-recruit index
    source: Section 2.3.2
    published: The index is taken ready-made from a separate report.
    here: A quasi-Poisson model standardises simulated tows.
  - topic: Months of spawning
    source: Section 2.4
    published: Eleven monthly fractions are listed.
    here: A fifth month at 0.4 makes up the year.
  - topic: Legal size
    source: Section 2.4
    published: >-
      15 cm tip to tip, and then 11.5 cm notch to notch. How a limit divides a size class is not
      stated.
    here: >-
      A class is legal if its midpoint is. Equation 3 makes the later limit 13.97 cm tip to tip, so
      the two act as 14.75 and 13.75 cm.
  - topic: Growth increments
    source: Section 2.4, Equations 6 and 7
    published: >-
      Growth is gamma distributed, with a seasonal rate. The month in which the seasons' clock
      starts is not given with the model.
    here: >-
      The increment is gamma distributed, with a scale of 0.28 cm, and each new size goes to the
      nearest class. The clock starts on 1 January.
  - topic: Order of events
    source: Equation 8
    published: >-
      Crabs grow, and then meet the survival that was worked out for their earlier sizes.
    here: >-
      The printed order is kept, although it kills more crabs than it lands. The results also show
      the order that does not.
  - topic: Spawning output
    source: Equation 9
    published: Mature biomass is summed over the months of spawning.
    here: >-
      It is their weighted mean. Only its ratio to the unfished level enters the model, so no result
      changes.
  - topic: Biomass in mid-month
    source: Equation 14
    published: The whole harvest rate is applied to crabs of every size.
    here: Each size loses only its own share of the harvest.
  - topic: Competing fleets
    source: Equation 16
    published: >-
      Each fleet's harvest rate is found by iteration, with an approximate allowance for what the
      other fleets take.
    here: >-
      The share that the others leave is averaged exactly over the month, so that the fleets'
      landings add up to what they take.
  - topic: Catch penalty
    source: Section 2.5.3
    published: >-
      No cap on harvest rates is stated, nor any penalty for a catch that the stock cannot supply.
    here: >-
      A fleet's harvest rate in a month is capped at 0.99. If its catch needs more, the log of the
      ratio is penalised as a normal deviate with a standard deviation of 0.05.
  - topic: Survey selectivity
    source: Equation 18
    published: As printed, the curve never falls.
    here: >-
      The sign in its second limb is reversed, which gives the dome that the text describes. The
      rising size is kept below the falling one.
  - topic: Errors of the indices
    source: Equation 23
    published: Each standard deviation is estimated from the residuals, with no limit.
    here: It is held to at least 0.05 on the log scale.
  - topic: Size samples
    source: Equation 24
    published: >-
      Effective sample sizes are estimated from the fit, and are at least 2. Appendix D.2 does not
      make clear which sizes of the survey are fitted.
    here: >-
      They also cannot exceed the number of crabs measured. Survey samples are fitted over all
      sizes, although the index counts only the small ones.
  - topic: Weight of the size samples
    source: Section 3.2.2
    published: 0.1.
    here: >-
      1, because each simulated crab is an independent draw. The scenario “published weighting” uses
      0.1.
  - topic: Penalties on parameters
    source: Equations 25, 27 and 28
    published: >-
      Penalties begin abruptly at thresholds of steepness, of the order of two selectivities and of
      the timing of recruitment.
    here: >-
      Steepness has a bound at its threshold, the timing wraps round the year, and the penalty on
      order is gentler. Other parameters have wide bounds.
  - topic: Fished start
    source: Section 2.5
    published: The stock is in equilibrium with the mean catch of the first three years.
    here: That catch is taken through a warm-up of ten years.
  - topic: Estimation
    source: Section 2.5.5
    published: Maximum likelihood, followed by Metropolis-Hastings sampling.
    here: >-
      Maximum likelihood, followed by the No-U-Turn Sampler. The report leads with posterior medians
      if the sampling converges.
  - topic: Future fishing
    source: Section 2.5.6
    published: Its spread over the year and between the regions is not stated.
    here: It peaks in March and April, and 15% of fishing mortality is offshore.
  - topic: Projections
    source: Section 3.2.5
    published: Recruitment has no random variation.
    here: >-
      Projections are made over many draws, with random recruitment, and the target fishing
      mortality is lowered if it would then miss the target. The comparison with Table 8 has no
      random variation.
  - topic: Sensitivity
    source: Section 2.5.5
    published: No other assumptions are tried.
    here: Two scenarios are added, for the weight of the size samples and for random recruitment.

contents:
  - {item: Figure 1, shows: Harvest by sector, counterpart: [fig-catch]}
  - {item: Figure 2, shows: Annual standardised catch rates, counterpart: [fig-indices, fig-standardised]}
  - {item: Figure 3, shows: Exploitable biomass as a share of unfished, counterpart: [fig-status]}
  - {item: Table 1, shows: Current and target indicators, counterpart: [tab-status]}
  - {item: Table 2, shows: Changes in management, counterpart: [tab-history]}
  - {item: Table 3, shows: Sources of data, counterpart: [tab-data]}
  - {item: Figure 4, shows: Years and amounts of each source of data, counterpart: [fig-data]}
  - {item: Table 4, shows: Fixed and estimated parameters, counterpart: [tab-priors]}
  - {item: Figure 5, shows: The harvest control rule, counterpart: [fig-rule]}
  - {item: Figure 6, shows: Annual harvest by sector, counterpart: [fig-catch, fig-sectors]}
  - {item: Figure 7, shows: Recreational harvest, counterpart: [fig-recreational]}
  - {item: Figure 8, shows: "Monthly harvest, inshore and offshore", counterpart: [fig-catch-by-month]}
  - {item: Figure 9, shows: Annual and monthly pot catch rates, counterpart: [fig-indices]}
  - {item: Figure 10, shows: The survey's index of pre-recruits, counterpart: [fig-indices]}
  - {item: Table 5, shows: Parameter estimates, counterpart: [tab-parameters, tab-recovery]}
  - {item: Figure 11, shows: Exploitable biomass as a share of unfished, counterpart: [fig-depletion]}
  - {item: Figure 12, shows: Spawning biomass as a share of unfished, counterpart: [fig-biomass]}
  - {item: Figure 13, shows: Fishing pressure against biomass, counterpart: [fig-phase]}
  - {item: Table 6, shows: Current and target indicators, counterpart: [tab-status, tab-reference-points, tab-independent]}
  - {item: Figure 14, shows: Biomass projected under the control rule, counterpart: [fig-projections]}
  - {item: Figure 15, shows: Map of the logbook grids and regions, counterpart: [fig-map], reason: "Ours shows simulated catch by grid, and most grids' regions are assumed."}
  - {item: Figure 16, shows: Catches of blue swimmer crab against those of mud crab, reason: "It plots single fishing days, and this report shows no single record."}
  - {item: Figure 17, shows: Mixtures fitted to the share of blue swimmer crab in a day's catch, counterpart: [fig-mixture], reason: Only the best mixture is drawn.}
  - {item: Figure 18, shows: Nominal catch rates under each rule for targeting, counterpart: [fig-mixture]}
  - {item: Figures 19 to 21, shows: "Catch rates of Hervey Bay, Moreton Bay and the Sunshine Coast", counterpart: [fig-unfitted], reason: "The simulated regions share one stock, so they show no real differences."}
  - {item: Figures 22 and 23, shows: Sizes in offshore and inshore commercial samples, counterpart: [fig-size-samples, fig-size-fits-3, fig-size-fits-2]}
  - {item: Figure 24, shows: Sizes in the survey, counterpart: [fig-size-samples, fig-size-fits-1], reason: "Ours are tip to tip, where the publication's are notch to notch."}
  - {item: Figures 25 to 28, shows: Traces and histograms of the parameters, counterpart: [fig-traces-1, fig-traces-2]}
  - {item: Figures 29 and 30, shows: Traces and histograms of the recruitment coordinates, counterpart: [fig-coordinates-1]}
  - {item: Table 7, shows: Estimates of the recruitment coordinates, counterpart: [tab-coordinates], reason: "The simulated truth was moved from the published values, to follow the published path."}
  - {item: Figures 31 and 32, shows: Fits to the catch rate and the survey index, counterpart: [fig-fits]}
  - {item: Figures 33 to 35, shows: "Fits to the inshore, offshore and survey sizes", counterpart: [fig-size-fits-2, fig-size-fits-3, fig-size-fits-1]}
  - {item: Figure 36, shows: Exploitable biomass by month, counterpart: [fig-depletion-by-step]}
  - {item: Figures 37 to 40, shows: Biomass projected under ten harvest strategies, counterpart: [fig-projections, tab-strategies]}
  - {item: Table 8, shows: Projected catch and biomass under two strategies, counterpart: [tab-paths-1, tab-recovery]}
