# Settings from Sumpton et al. (2015). Tables and equations are theirs.
format: 1
title: Blue swimmer crab (*Portunus armatus*), Hervey Bay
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
initial: {state: fished, catch_years: 3}

fleets: # each name in a curve is a parameter
  Hervey Bay: {selectivity: &pots {form: logistic, l50: l50, slope: delta}}
  recreational: {selectivity: *pots, effort: recreational effort}

series:
  Hervey Bay: {unit: kg per boat-day}
  recreational harvest: {observes: recreational, quantity: harvest_t, unit: Harvest (t)}
  recreational effort: {unit: Relative effort}

parameters: # No estimates are published for this stock.
  xi: {start: 1, prior: {mean: 1.0986, sd: 1}} # the weak prior of Wickens et al. (2023)
  mu: {start: 6}
  kappa: {start: 1}
  varsigma_1: {start: 0}
  vartheta_1: {start: 0}

# The publication had no target or limit, and does not give its pattern of fishing. These are assumed.
advice:
  target_depletion: 0.6
  limit_depletion: 0.2
  fleet_shares: {Hervey Bay: 0.95, recreational: 0.05}
  fishing_by_month: [9, 10, 13, 13, 10, 6, 4, 4, 5, 8, 9, 9]

economics: # Tables 10 and 20
  currency: AU$
  prices: [{per_kg: [11.09, 9.26, 8.06, 7.01, 7.36, 8.49, 8.54, 8.33, 8.49, 9.55, 7.85, 10.47]}] # January first
  discount_rate: 0.05
  terminal_value: true
  cost_cv: 0.1
  legal_sizes_cm: [11.75, 12.25, 12.75, 13.25, 13.75, 14.25, 14.75, 15.25, 15.75, 16.25]
  fleets:
    Hervey Bay:
      catch_rate: Hervey Bay
      effort: {unit: boat-days}
      crew_share: 0.1
      per_effort: {repairs: 33.0, fuel: 141.9, bait: 57.67, incidentals: 78.6}
      boat: {cost_per_year: 4620, investment: 131500, share: 0.23, effort_per_year: 61, opportunity_rate: 0.05, depreciation_rate: 0.037}

scenarios:
  Table 19 growth:
    description: The smaller asymptotic sizes of Table 19, in place of those of Table 7
    ensemble: false
    settings: {biology: {female: {growth: {l_inf_cm: 17.1}}, male: {growth: {l_inf_cm: 21.0}}}}
  published weighting:
    description: Size samples at the weight of 0.1 that the 2020 assessment gave them
    ensemble: false
    settings: {compositions: {weight: 0.1}}
