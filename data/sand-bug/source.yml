# How this report differs from Wickens et al. (2023), and what stands for each table and figure there.
departures:
  - topic: Data
    source: Section 2.1
    published: Confidential logbooks, surveys and early catch records.
    here: >-
      All are simulated. The catch meets the three figures that the text gives. Biomass is made to
      pass through the turning points of Sections 3.1.3 and 4.1, and only its levels in 2000 and
      2021 are published ones.
  - topic: Lowest biomass
    source: Summary and Section 3.2.3
    published: The low point of 2000 is 67% of unfished in one place, and about 60% in the other.
    here: The data are simulated to 67%.
  - topic: Timing of recruitment
    source: Table 2.8
    published: The peak of recruitment may fall at any time of the year.
    here: >-
      It is kept within three months of the published peak. The simulated data also allow a peak
      about half a year away, which fits a little worse, and chains cannot cross between the two.
      That peak gives the same final biomass, and an MSY about a tenth higher.
  - topic: Splitting the species
    source: Section 2.2
    published: >-
      Balmain bugs are removed by depth and by later ratios, and a distribution model gives each
      6-minute site to one species.
    here: >-
      The simulated logbooks hold no Balmain bugs. An invented table gives each 30-minute grid to
      one species.
  - topic: Catch before 1988
    source: Sections 2.3 and 4.2.3
    published: >-
      Reported landings are split between the species, and joined to the logbooks by a trend.
    here: >-
      The catch of 1988 is carried back along a simulated trend in catch per record. No reported
      landings are used.
  - topic: Minor fishers
    source: Section 2.4.1
    published: Fishers with under 1% of the total catch are left out.
    here: >-
      Read as the smallest fishers, who together take 1%. Taken one at a time, nearly every fisher
      would be left out.
  - topic: Chance of a catch
    source: Section 2.4.2
    published: A binomial model, whose terms are not listed.
    here: Its terms are year, month, region and the log of hours.
  - topic: Standard fishing
    source: Section 2.4.3
    published: Predictions hold the trawlable fraction at its mean since 2004.
    here: >-
      It is held at its mean over the last five years, like the other terms. That changes only the
      scale of the index.
  - topic: Survey index
    source: Section 2.4.4
    published: Its model also has time of night, lunar phase and a calibration of vessels.
    here: The simulated tows have none of these, so its model has year, stratum and swept area.
  - topic: Fishing power
    source: Section 2.5
    published: >-
      Year, month and grid interact. Fishing power in 2005 is interpolated, and over the last five
      years it averages 1.051.
    here: >-
      Year and month interact, and region, targeting and a random effect of boat are added. Every
      year has gear records. The uptake and effect of each gear are invented.
  - topic: Harvest rate
    source: Equations E.9 and E.10
    published: Catch over biomass at the start of the month, under a smoothed cap.
    here: >-
      As in the authors' program, it is taken after half a month of natural mortality. The cap is
      exact.
  - topic: Bias correction
    source: Equation E.4
    published: The equation has a lognormal bias correction.
    here: There is none, as in the authors' program.
  - topic: Timing of recruitment
    source: Equation E.11
    published: A curve that is read at one point in each month.
    here: >-
      As in the authors' program, a von Mises density is integrated over each month, and the sign of
      its concentration is ignored.
  - topic: Unfished state
    source: Equations E.19 to E.26
    published: It is approached by simulation.
    here: >-
      It is solved exactly. The authors' program starts two steps early, which moves biomass in the
      first years.
  - topic: Likelihoods
    source: Equations E.35 to E.37
    published: A standard deviation's symbol stands where a variance is meant.
    here: >-
      They are ordinary normal likelihoods on the log scale. Their values cannot be compared with
      the published ones.
  - topic: Catch penalty
    source: Equation E.38
    published: On the log of catch over biomass, with a spread that is not given.
    here: On the log of any harvest rate above 0.99, with a standard deviation of 0.05.
  - topic: Recruitment penalty
    source: Section E.2 and Equation E.43
    published: It applies when the catch is under 5% of the recruits. No equation is printed.
    here: >-
      It has the form and the default constants of the authors' program, with its corner smoothed.
  - topic: Variation in recruitment
    source: Table 2.8
    published: Its standard deviation has a minimum of 0.2, yet Table 3.2 estimates 0.125.
    here: No such minimum is applied.
  - topic: Test of stock size
    source: Section 4.2
    published: The model is judged to be sufficiently informed, because most scenarios converge.
    here: >-
      Stock size is also tested without the recruitment penalty. A result that needs the penalty is
      shown, and labelled.
  - topic: Sampling
    source: Section 2.7.4
    published: Five chains of 10,000 iterations in Stan.
    here: >-
      The same algorithm from another library, with the chains and checks that the appendix on
      sampling states.
  - topic: Scenarios 9 and 12
    source: Table 2.9
    published: The weights for annual steps, and for the other growth curve, are not given.
    here: They are worked out from the growth curves, with recruitment at 24 months.
  - topic: Scenario 10
    source: Section 4.2.6
    published: >-
      Seasonal catchability is fixed and recruitment made more variable, at values that are not
      given.
    here: The fixed catchability is invented, and variation in recruitment is estimated as usual.
  - topic: Advice
    source: Appendix C
    published: There is no harvest strategy or catch advice.
    here: The target, limit, control rule and projections are an illustration.
  - topic: Age-structured models
    source: Appendix F
    published: >-
      Stock Synthesis models with fleets split by gear and at 2004, fitted to several sets of
      lengths.
    here: >-
      Appendix F cannot be rebuilt from its text, which leaves out settings that the models need. At
      the estimates of Tables F.7 and F.9, without recruitment deviations, the stock cannot supply
      the catch. Stockbook's own age-structured model is fitted in its place, with one trawl fleet
      and simulated survey lengths.

contents:
  - {item: Figure 1, shows: Catch of both species, counterpart: [fig-catch], reason: This stock only.}
  - {item: Figure 2, shows: Sand bug catch rates, counterpart: [fig-indices]}
  - {item: Figure 3, shows: Sand bug survey index, counterpart: [fig-unfitted]}
  - {item: Figure 4, shows: Mud bug catch rates, reason: See the mud bug report.}
  - {item: Figure 5, shows: Sand bug biomass, counterpart: [fig-status]}
  - {item: Table 1, shows: "Status, direction and catch", counterpart: [tab-status]}
  - {item: Figure 1.1, shows: Management regions, reason: "Their boundaries are not in the text, and the simulated grids are an illustration."}
  - {item: Table 1.1, shows: History of management, reason: The introduction gives the changes that bear on the data.}
  - {item: Table 2.1, shows: Sources of data, counterpart: [tab-data]}
  - {item: Figure 2.1, shows: Where each species dominates, reason: It comes from another study's model. The map here shows only the simulated catch.}
  - {item: Figure 2.2, shows: How the catch was reconstructed, counterpart: [fig-reconstructions], reason: "The outcome is drawn, and the steps are in the text."}
  - {item: Tables 2.2 and 2.3, shows: Rules for false zeros, counterpart: [fig-kinds-of-day, tab-exclusions], reason: The rules are in the text beside the figure.}
  - {item: Tables 2.4 and 2.5, shows: Growth curves, reason: The base case takes its weights from Table 2.6. The curves are in the settings of scenarios 9 and 12.}
  - {item: Table 2.6, shows: Weights and growth coefficient, counterpart: [tab-settings]}
  - {item: Table 2.7, shows: Natural mortality, counterpart: [tab-priors]}
  - {item: Table 2.8, shows: Priors, counterpart: [tab-priors]}
  - {item: Table 2.9, shows: The sand bug scenarios, counterpart: [tab-scenarios]}
  - {item: Table 2.10, shows: The mud bug scenarios, reason: See the mud bug report.}
  - {item: Figure 3.1, shows: Years with data, counterpart: [fig-data]}
  - {item: Figure 3.2, shows: Catch of both species, counterpart: [fig-catch], reason: This stock only.}
  - {item: Figures 3.3 and 3.4, shows: Annual and monthly sand bug catch, counterpart: [fig-catch, fig-catch-by-month]}
  - {item: Figures 3.5 and 3.6, shows: Annual and monthly mud bug catch, reason: See the mud bug report.}
  - {item: Figure 3.7, shows: Reconstructions of the sand bug catch, counterpart: [fig-reconstructions]}
  - {item: Figure 3.8, shows: Reconstructions of the mud bug catch, reason: See the mud bug report.}
  - {item: Figure 3.9, shows: Standardised sand bug catch rates, counterpart: [fig-indices, fig-standardised]}
  - {item: Figure 3.10, shows: Standardised mud bug catch rates, reason: See the mud bug report.}
  - {item: Figure 3.11, shows: Sand bug survey index, counterpart: [fig-unfitted]}
  - {item: Figure 3.12, shows: Weight at age of sand bugs, counterpart: [tab-settings], reason: "The three numbers that define the curve are given, and it is not drawn."}
  - {item: Figure 3.13, shows: Weight at age of mud bugs, reason: See the mud bug report.}
  - {item: Table 3.1, shows: Sand bug parameters, counterpart: [tab-parameters, tab-estimators]}
  - {item: Table 3.2, shows: Sand bug derived quantities, counterpart: [tab-quantities]}
  - {item: Figure 3.14, shows: Sand bug biomass, counterpart: [fig-depletion]}
  - {item: Figure 3.15, shows: Biomass in every sand bug scenario, counterpart: [fig-scenario-paths, fig-ensemble]}
  - {item: Figure 3.16, shows: Biomass in every mud bug scenario, reason: See the mud bug report.}
  - {item: Table 3.3, shows: "Status, direction and catch", counterpart: [tab-status]}
  - {item: Table 3.4, shows: "Results of the sand bug scenarios, and their ensemble", counterpart: [tab-scenarios, tab-scenario-posteriors, tab-scenario-outlook, tab-published-scenarios, tab-ensemble, fig-ensemble-final]}
  - {item: Table 3.5, shows: "Results of the mud bug scenarios, and their ensemble", reason: See the mud bug report.}
  - {item: Figure A.1, shows: Influence of each term on sand bug catch rates, counterpart: [fig-influence-1]}
  - {item: Figure A.2, shows: Influence of each term on mud bug catch rates, reason: See the mud bug report.}
  - {item: Figures A.3 to A.5, shows: Residuals of sand bug catch rates, counterpart: [fig-rate-residuals-1]}
  - {item: Figures A.6 to A.8, shows: Residuals of mud bug catch rates, reason: See the mud bug report.}
  - {item: Figure A.9, shows: Effects of the sand bug fishers by year, counterpart: [fig-fleet-1]}
  - {item: Figure A.10, shows: Effects of the mud bug fishers by year, reason: See the mud bug report.}
  - {item: Figures A.11 and A.12, shows: Uptake of gear, counterpart: [fig-gear, fig-effort], reason: The uptake is invented.}
  - {item: Figure A.13, shows: Two growth curves of sand bugs, reason: The model has no lengths. Scenario 12 shows what the second curve does.}
  - {item: Figure A.14, shows: Two growth curves of mud bugs, reason: See the mud bug report.}
  - {item: Figure A.15, shows: Spawning by month, counterpart: [fig-seasons]}
  - {item: Figure A.16, shows: Recruitment at one age, reason: "It is a single step at 24 months, and the methods state the assumption."}
  - {item: Figures B.1 to B.13, shows: Posterior densities in each sand bug scenario, counterpart: [fig-traces-1], reason: For the base case only.}
  - {item: Figures B.14 to B.26, shows: Posterior densities in each mud bug scenario, reason: See the mud bug report.}
  - {item: Figures B.27 to B.39, shows: Traces in each sand bug scenario, counterpart: [fig-traces-1], reason: For the base case only.}
  - {item: Figures B.40 to B.52, shows: Traces in each mud bug scenario, reason: See the mud bug report.}
  - {item: Figures B.53 to B.65, shows: Correlations in each sand bug scenario, counterpart: [fig-correlations], reason: For the base case only.}
  - {item: Figures B.66 to B.78, shows: Correlations in each mud bug scenario, reason: See the mud bug report.}
  - {item: Figure B.79, shows: R-hat in each sand bug scenario, counterpart: [tab-mixing, tab-scenario-posteriors], reason: Each parameter's is given for the base case only.}
  - {item: Figure B.80, shows: R-hat in each mud bug scenario, reason: See the mud bug report.}
  - {item: Figure B.81, shows: Parameters in each sand bug scenario, counterpart: [fig-scenarios], reason: The figure compares results. The tables of that chapter give the parameters.}
  - {item: Figure B.82, shows: Parameters in each mud bug scenario, reason: See the mud bug report.}
  - {item: Figure B.83, shows: Biomass in each sand bug scenario, counterpart: [fig-scenario-biomass]}
  - {item: Figure B.84, shows: Biomass in each mud bug scenario, reason: See the mud bug report.}
  - {item: Figures B.85 and B.86, shows: Fits to the sand bug catch rates and survey, counterpart: [fig-fits, fig-scenario-index]}
  - {item: Figure B.87, shows: Fits to the mud bug catch rates, reason: See the mud bug report.}
  - {item: Figure B.88, shows: "Fits to sand bug catch rates, by year", counterpart: [fig-scenario-index]}
  - {item: Figure B.89, shows: "Fits to mud bug catch rates, by year", reason: See the mud bug report.}
  - {item: Figure B.90, shows: "Fits to sand bug catch rates, by month", counterpart: [fig-fits, fig-seasons], reason: "The fit to every month is drawn, and not its mean over the years."}
  - {item: Figure B.91, shows: "Fits to mud bug catch rates, by month", reason: See the mud bug report.}
  - {item: Figure B.92, shows: Stock-recruit curves of sand bugs, counterpart: [fig-stock-recruit], reason: For the base case only.}
  - {item: Figure B.93, shows: Stock-recruit curves of mud bugs, reason: See the mud bug report.}
  - {item: Figure B.94, shows: Recruitment deviations of sand bugs, counterpart: [fig-recruitment, fig-scenario-recruitment]}
  - {item: Figure B.95, shows: Recruitment deviations of mud bugs, reason: See the mud bug report.}
  - {item: Figure B.96, shows: Seasonal recruitment of sand bugs, counterpart: [fig-seasons], reason: For the base case only.}
  - {item: Figure B.97, shows: Seasonal recruitment of mud bugs, reason: See the mud bug report.}
  - {item: Figure B.98, shows: Seasonal catchability of sand bugs, counterpart: [fig-seasons], reason: For the base case only.}
  - {item: Figure B.99, shows: Seasonal catchability of mud bugs, reason: See the mud bug report.}
  - {item: Figure B.100, shows: Fishing mortality of sand bugs, counterpart: [fig-fishing-mortality], reason: For the base case only.}
  - {item: Figure B.101, shows: Fishing mortality of mud bugs, reason: See the mud bug report.}
  - {item: Figure B.102, shows: Phase plots of sand bugs, counterpart: [fig-kobe, fig-scenario-phase]}
  - {item: Figure B.103, shows: Phase plots of mud bugs, reason: See the mud bug report.}
  - {item: Figure B.104, shows: Yield curves of sand bugs, counterpart: [fig-yield, fig-scenario-yield]}
  - {item: Figure B.105, shows: Yield curves of mud bugs, reason: See the mud bug report.}
  - {item: Figure E.1, shows: Recruitment in steps of two months, reason: It illustrates a step that no scenario uses.}
  - {item: Figure E.2, shows: The prior for steepness, counterpart: [fig-priors], reason: On the transformed scale only.}
  - {item: Tables F.1 to F.5, shows: Fleets and parameters of the Stock Synthesis models, reason: Appendix F cannot be rebuilt from its text.}
  - {item: Table F.6, shows: Scenarios of the Stock Synthesis models, counterpart: [tab-structures-1, tab-structures-2], reason: From Stockbook's own age-structured model.}
  - {item: Figures F.1 to F.9, shows: "Data, catch and indices of those models", counterpart: [fig-data, fig-catch, fig-indices], reason: "They are the main model's, and are not split by gear."}
  - {item: Figures F.10 to F.17, shows: Length samples and growth curves, reason: "The real lengths are not published, and the simulated ones are not drawn."}
  - {item: Tables F.7 to F.10, shows: Estimates of those models, reason: Appendix F cannot be rebuilt from its text.}
  - {item: Figures F.18 to F.32, shows: "Fits, selectivity and timing of recruitment", reason: Appendix F cannot be rebuilt from its text.}
  - {item: "Figures F.33, F.35, F.37 and F.39", shows: Biomass in each scenario of those models, counterpart: [fig-structures], reason: From Stockbook's own age-structured model.}
  - {item: "Figures F.34, F.36, F.38 and F.40", shows: Yield curves of those models, counterpart: [tab-structures-1, tab-structures-2], reason: "Only MSY is given, from Stockbook's own age-structured model."}
  - {item: Figures F.41 to F.44, shows: Parameters in each scenario of those models, reason: Appendix F cannot be rebuilt from its text.}
