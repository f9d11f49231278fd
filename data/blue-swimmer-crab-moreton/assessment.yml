# Settings from Sumpton et al. (2015). Tables and equations are theirs.
format: 1
title: Blue swimmer crab (*Portunus armatus*), Moreton Bay and the Sunshine Coast
model: length-structured
data_status: simulated # real, once the tables hold your own data
year_start_month: 7
months_per_step: 1

# This order rebuilds the publication, but kills more crabs than it lands.
# For an assessment of your own, use fish-then-grow, and remove classing from growth.
order: grow-then-fish

files:
  catch: catch.csv # year, month, fleet, sector, catch_kg
  index: index.csv # year, month, series, index; effort and surveyed harvest are series too
  compositions: sizes.csv # year, month, fleet, sex, type, size_mm, count

sizes:
  name: Carapace width, tip to tip
  first_cm: 0.5 # midpoints; the selectivity parameters are in this unit too
  last_cm: 23
  width_cm: 0.5

# Table 7, but with the growth rates of Table 19, as Lovett et al. (2020) read it. A scenario tries
# Table 19's smaller asymptotic sizes.
biology:
  natural_mortality_per_year: 1.2
  spawning_sexes: [female, male]
  spawning_by_month: [0, 0, 0, 0, 0, 0, 0, 1, 1, 1, 0, 0]
  female:
    growth: {l_inf_cm: 19.5, k_per_year: 0.882, cosine_per_year: 0.49, sine_per_year: 0.4, scale_cm: 0.28, classing: nearest}
    weight: {a: 9.31e-5, b: 2.984} # grams from millimetres
    maturity: {intercept: -23.57965, slope_per_mm: 0.216872}
  male:
    growth: {l_inf_cm: 22.5, k_per_year: 0.882, cosine_per_year: 0.49, sine_per_year: 0.4, scale_cm: 0.28, classing: nearest}
    weight: {a: 8.55e-6, b: 3.466}
    maturity: {intercept: -13.51291, slope_per_mm: 0.139929}

recruitment:
  size: {median_cm: 3.94, log_sd: 0.263}
  # This rebuilds the publication. For a stock of your own, use random and remove sd_range.
  deviations: fixed
  sd_range: [0.1, 0.4] # Equation 14

retention:
  sexes: [male]
  legal_sizes: [{min_cm: 15}, {min_cm: 13.7, since: 2003-12-13}]

catchability_first_month: 3
# Each simulated crab is an independent draw, so the samples count in full. Lovett et al. (2020) gave
# their real ones a weight of 0.1.
compositions: {weight: 1}
initial: {state: fished, catch_years: 3, warm_up_years: 20}

fleets: # each name in a curve is a parameter; the first fleet defines exploitable biomass
  Moreton Bay: {selectivity: &inshore {form: logistic, l50: l50_inshore, slope: delta}}
  Sunshine Coast: {selectivity: {form: logistic, l50: l50_offshore, slope: delta}}
  recreational: {selectivity: *inshore, effort: recreational effort}

surveys:
  beam trawl: {selectivity: {form: flat}}

series:
  Moreton Bay: {unit: kg per boat-day}
  Sunshine Coast: {unit: kg per boat-day}
  observer: {observes: Moreton Bay, quantity: numbers, unit: Crabs per pot lift}
  recruits: {observes: beam trawl, quantity: numbers, sizes: [{max_cm: 9}], unit: Crabs per shot}
  recreational harvest: {observes: recreational, quantity: harvest_t, unit: Harvest (t)}
  recreational effort: {unit: Relative effort, fitted: false}
  constant effort: {unit: Relative effort, fitted: false}
  river flow: {unit: Relative flow, fitted: false}

parameters: # The starts are neutral. Published values are from Table 21.
  # The published estimate is on its cap. The weak prior of Wickens et al. (2023) replaces that cap.
  xi: {start: 1, prior: {mean: 1.0986, sd: 1}, published: 2.944}
  gamma: {start: -1, published: -1.950}
  mu: {start: 6, published: 9.433}
  kappa: {start: 1, published: 0.429}
  l50_inshore: {start: 12, published: 13.250}
  l50_offshore: {start: 12, published: 14.684}
  delta: {start: 1, published: 1.652}
  log_q_recreational: {start: -7, published: -7.106} # ln 0.00082
  varsigma_1: {start: 0}
  vartheta_1: {start: 0}

# The publication had no target or limit, and does not give its pattern of fishing. These are assumed.
advice:
  target_depletion: 0.6
  limit_depletion: 0.2
  fleet_shares: {Moreton Bay: 0.72, Sunshine Coast: 0.18, recreational: 0.1}
  fishing_by_month: [9, 10, 13, 13, 10, 6, 4, 4, 5, 8, 9, 9]

economics: # Tables 10 and 20
  currency: AU$
  prices: [{per_kg: [11.09, 9.26, 8.06, 7.01, 7.36, 8.49, 8.54, 8.33, 8.49, 9.55, 7.85, 10.47]}] # January first
  discount_rate: 0.05
  terminal_value: true
  cost_cv: 0.1
  legal_sizes_cm: [11.75, 12.25, 12.75, 13.25, 13.75, 14.25, 14.75, 15.25, 15.75, 16.25]
  fleets:
    Moreton Bay:
      catch_rate: Moreton Bay
      effort: {unit: boat-days}
      crew_share: 0.06
      per_effort: {repairs: 40.96, fuel: 80.79, bait: 46.0, incidentals: 64.26}
      boat: {cost_per_year: 2322.05, investment: 50000, share: 0.55, effort_per_year: 66, opportunity_rate: 0.05, depreciation_rate: 0.037}
    Sunshine Coast:
      catch_rate: Sunshine Coast
      effort: {unit: boat-days}
      crew_share: 0.13
      per_effort: {repairs: 137.5, fuel: 173, bait: 128.7, incidentals: 86.87}
      boat: {cost_per_year: 8069.3, investment: 120000, share: 0.8, effort_per_year: 34, opportunity_rate: 0.05, depreciation_rate: 0.037}

scenarios: # The numbered ones are from Table 5. The base case is its scenario 1.
  2: {description: Natural mortality of 1.8 a year, settings: {biology: {natural_mortality_per_year: 1.8}}}
  3:
    description: Natural mortality estimated
    settings: {biology: {natural_mortality_per_year: null}, parameters: {m: {start: 1.2, prior: {mean: 1.2, sd: 0.6}}}}
  4: {description: A high price of $14 a kg, ensemble: false, settings: {economics: {prices: [{per_kg: 14}]}}}
  5: {description: A low price of $8 a kg, ensemble: false, settings: {economics: {prices: [{per_kg: 8}]}}}
  6: {description: Constant recreational effort, settings: {fleets: {recreational: {effort: constant effort}}}}
  7: # the offsets are in a lost figure, and this creep is invented
    description: Catch rates not lowered for more pots (2% more each year from 1997–98)
    settings:
      multipliers:
        - {table: index, name: Moreton Bay, years: [1998, 2200], per_year: 1.02}
        - {table: index, name: Sunshine Coast, years: [1998, 2200], per_year: 1.02}
  8:
    description: Slower growth, from the published length frequencies
    settings:
      biology: {female: {growth: {l_inf_cm: 16.6, k_per_year: 0.748, cosine_per_year: 0.377, sine_per_year: 0.019}}, male: {growth: {l_inf_cm: 18.2, k_per_year: 0.692, cosine_per_year: 0.867, sine_per_year: 0.044}}}
  9:
    description: Faster growth, with no seasons
    settings:
      biology: {female: &steady {growth: {l_inf_cm: 17.7, k_per_year: 1.62, cosine_per_year: 0, sine_per_year: 0}}, male: *steady}
  10:
    description: Half selected at 11.75 cm inshore and 13.25 cm offshore
    settings: # Table 21 gives this scenario the slope of scenario 1 to the digit, so that is fixed too
      parameters: {l50_inshore: {fixed: 11.75}, l50_offshore: {fixed: 13.25}, delta: {fixed: 1.652}}
  Table 19 growth:
    description: The smaller asymptotic sizes of Table 19, in place of those of Table 7
    ensemble: false
    settings:
      biology: {female: {growth: {l_inf_cm: 17.1}}, male: {growth: {l_inf_cm: 21.0}}}
  published weighting:
    description: Size samples at the weight of 0.1 that the 2020 assessment gave them
    ensemble: false
    settings: {compositions: {weight: 0.1}}

growth_samples: {file: growth.csv, variance: four-parameter} # Appendix 1. Add use: true to put its estimates in the model.

supporting: # Chapters 3 to 5
  mean_sizes:
    Crabs in commercial pots: {file: pot_sizes.csv, by: sex, adjust_for: [region], sample: trip}
  prevalence:
    Egg-bearing, by calendar month: {file: egg_bearing.csv, along: month} # month, examined, affected
    The parasite Sacculina granifera: {file: parasites.csv, by: sex}
  environment:
    river flow: {series: river flow}
