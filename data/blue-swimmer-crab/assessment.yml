# Settings from Lovett, O'Neill and Garland (2020). Tables, sections and equations are theirs.
format: 1
title: Blue swimmer crab (*Portunus armatus*), Queensland east coast
model: length-structured
data_status: simulated # real, once the tables hold your own data
year_start_month: 7
months_per_step: 1

# This order rebuilds the publication, but kills more crabs than it lands.
# For an assessment of your own, use fish-then-grow.
order: grow-then-fish

files:
  compositions: sizes.csv # year, month, fleet, sex, type, size_mm, count

sizes:
  name: Carapace width, tip to tip
  first_cm: 0.5 # midpoints; the selectivity parameters are in this unit too
  last_cm: 23
  width_cm: 0.5
  conversions:
    notch-to-notch: {add_mm: 16, divide_by: 0.938} # Equation 3

biology: # Section 2.4
  natural_mortality_per_year: 1.2 # 0.1 a month, Table 4
  # January to December. The publication lists eleven months; a fifth 0.4 makes up the year.
  spawning_by_month: [0.4, 0.4, 0.4, 0.4, 0.2, 0.1, 0.2, 1, 1, 1, 0.8, 0.4]
  female:
    # The gamma scale is from Sumpton et al. (2015). For a stock of your own remove classing,
    # which loses small increments.
    growth: {l_inf_cm: 19.5, k_per_year: 0.882, cosine_per_year: 0.49, sine_per_year: 0.4, scale_cm: 0.28, classing: nearest}
    weight: {a: 9.31e-5, b: 2.984} # grams from millimetres
    maturity: {intercept: -23.57965, slope_per_mm: 0.216872}
  male:
    growth: {l_inf_cm: 22.5, k_per_year: 0.882, cosine_per_year: 0.49, sine_per_year: 0.4, scale_cm: 0.28, classing: nearest}
    weight: {a: 8.55e-6, b: 3.466}

recruitment:
  size: {median_cm: 3.94, log_sd: 0.263} # 95% between 2.35 and 6.60 cm
  # This rebuilds the publication. For a stock of your own, use random and remove sd_range.
  deviations: fixed
  sd_range: [0.1, 0.4] # Equation 26

retention: # Table 2
  sexes: [male]
  legal_sizes:
    - {min_cm: 15}
    - {min_cm: 11.5, measure: notch-to-notch, since: 2003-12-13}

fleets: # each name in a curve is a parameter; the first fleet defines exploitable biomass
  inshore:
    selectivity: {form: logistic, l50: l50_inshore_male, slope: delta}
    female_selectivity: {form: logistic, l50: l50_female, slope: delta}
  offshore:
    selectivity: {form: logistic, l50: l50_offshore_male, slope: delta}
    female_selectivity: {form: logistic, l50: l50_female, slope: delta}

surveys:
  beam trawl:
    selectivity: {form: dome, rising: l50_rising, falling: l50_falling, width: l_diff, asymptote: delta_survey}

series:
  pot catch rate: {observes: inshore, unit: kg per fisher-day}
  pre-recruits:
    observes: beam trawl
    quantity: numbers
    unit: Crabs (relative)
    sizes: # Section 2.3.2
      - {months: [11], max_cm: 6.5, measure: notch-to-notch}
      - {months: [12], max_cm: 8.5, measure: notch-to-notch}
  Hervey Bay: {observes: inshore, unit: kg per fisher-day, fitted: false} # Appendix C
  Moreton Bay: {observes: inshore, unit: kg per fisher-day, fitted: false}
  Sunshine Coast: {observes: offshore, unit: kg per fisher-day, fitted: false}

catchability_first_month: 3 # Equation 21
# Each simulated crab is an independent draw, so the samples count in full. The publication gave its
# real ones a weight of 0.1 (Section 3.2.2).
compositions: {weight: 1}
initial: {state: fished, catch_years: 3} # Section 2.5

# The starts are neutral. Published values are from Tables 5 and 7.
parameters:
  xi: {start: 0, bounds: [-8, 2.944], published: -1.2958} # at most ln 19, Equation 25
  gamma: {start: 0, published: -1.5037}
  mu: {start: 6, published: 7.4706}
  kappa: {start: 1, published: 0.2816}
  l50_inshore_male: {start: 12, below: l50_offshore_male, published: 13.4312} # Equation 27
  l50_offshore_male: {start: 12, published: 14.2866}
  l50_female: {start: 12, published: 12.6101}
  delta: {start: 1, published: 1.9707}
  l50_rising: {start: 5, published: 3.7228}
  l50_falling: {start: 12, published: 9.5566}
  l_diff: {start: 2, published: 0.7439}
  delta_survey: {start: 0.5, published: 0.2117}
  varsigma_1: {start: 0, published: 0.2703}
  vartheta_1: {start: 0, published: -0.1121}
  varsigma_2: {start: 0, published: -0.1709}
  vartheta_2: {start: 0, published: 0.1261}
  zeta_1: {start: 0, published: 0.0358}
  zeta_2: {start: 0, published: -0.5975}
  zeta_3: {start: 0, published: 0.1203}
  zeta_4: {start: 0, published: 0.2353}
  zeta_5: {start: 0, published: 0.2833}
  zeta_6: {start: 0, published: 0.2456}
  zeta_7: {start: 0, published: -0.0806}
  zeta_8: {start: 0, published: 0.4855}
  zeta_9: {start: 0, published: 0.4574}
  zeta_10: {start: 0, published: -0.0158}
  zeta_11: {start: 0, published: 0.5339}
  zeta_12: {start: 0, published: 0.1488}
  zeta_13: {start: 0, published: 0.3520}
  zeta_14: {start: 0, published: 0.2243}
  zeta_15: {start: 0, published: -0.2403}
  zeta_16: {start: 0, published: -0.3757}
  zeta_17: {start: 0, published: -0.2486}
  zeta_18: {start: 0, published: -0.3233}
  zeta_19: {start: 0, published: 0.1382}
  zeta_20: {start: 0, published: -0.3224}
  zeta_21: {start: 0, published: -0.6356}
  zeta_22: {start: 0, published: -0.3495}
  zeta_23: {start: 0, published: -0.0218}
  zeta_24: {start: 0, published: -0.3021}
  zeta_25: {start: 0, published: 0.1863}
  zeta_26: {start: 0, published: -0.7843}
  zeta_27: {start: 0, published: 0.2289}
  zeta_28: {start: 0, published: -0.9616}
  zeta_29: {start: 0, published: -0.4015}
  zeta_30: {start: 0, published: 0.3222}

advice: # Section 2.5.6 and Appendix H
  target_depletion: 0.6
  limit_depletion: 0.2
  # The publication does not say how it spread future fishing. These shares are assumed: a season
  # that peaks in March and April, and the offshore share of the pot catch in 2013-14
  # (Sumpton et al. 2015). Remove both to follow the last five years of the data.
  fleet_shares: {inshore: 0.85, offshore: 0.15}
  fishing_by_month: [9, 10, 13, 13, 10, 6, 4, 4, 5, 8, 9, 9]
  strategies:
    - {rule: hockey-stick}
    - {rule: constant-f}
    - {rule: hockey-stick, buffer: 0.82}
    - {rule: constant-f, buffer: 0.82}
    - {rule: constant-catch, catch_t: 0}
    - {rule: constant-catch, catch_t: 200}
    - {rule: constant-catch, catch_t: 300}
    - {rule: constant-catch, catch_t: 400}
    - {rule: constant-catch, catch_t: 450}
    - {rule: constant-catch, catch_t: 500}

# The publication has no such test. A report runs fewer futures than stockbook evaluate does.
closed_loop:
  years: 20
  replicates: 200
  report_replicates: 20
  procedures:
    Control rule: {kind: model}
    Buffer of 0.82: {kind: model, buffer: 0.82}
    Index rule: {kind: index-target, series: pot catch rate}
    Perfect information: {kind: perfect-information}

scenarios:
  published weighting:
    description: Size samples at the published weight of 0.1
    ensemble: false
    settings: {compositions: {weight: 0.1}}
  random recruitment:
    description: Recruitment deviations integrated out, with their spread estimated
    ensemble: false
    settings: {recruitment: {deviations: random, sd_range: null}}

logbooks: # Sections 2.2 and 2.3, with the record rules of Sumpton et al. (2015), chapter 2
  file: logbooks.csv
  preset: queensland
  columns: {pots: PotLifts}
  remove_duplicates: true
  stock: blue swimmer crab
  species:
    blue swimmer crab: [Crab - blue swimmer]
    mud crab: [Crab - mud]
  kg_per_animal: 0.35
  gears: {pot: [Potting (Crab)], trawl: [Otter trawling]}
  regions: # the published map is lost, so only W37, W36 and V32 are certain
    Moreton Bay: [W37, W38]
    Sunshine Coast: [W36, W35, X36, X35]
    Hervey Bay: [V32, V33, W33, U32, W34]
  targeting:
    proportion: {relative_prices: {mud crab: 2.7}, cutoff: 0.7, where: &pots {gear: [pot]}} # Equation 2
  exclusions:
    - {rule: keep, column: gear, values: [pot]}
    - {rule: multi-day}
    - {rule: no-catch}
    - {rule: missing, columns: [pots]}
    - {rule: range, column: number, limits: [0, 2000]}
    - {rule: missing, columns: [grid]}
    - {rule: off-target}
    - {rule: keep, column: region, values: [Moreton Bay, Sunshine Coast, Hervey Bay]}
    - {rule: few-years, least: 2}
    - {rule: few-days, least: 30}
  effort_offset:
    observations: observed_pots.csv # year, region, pots
    formula: pots ~ year * region
    reference: 50
    same_as: {Hervey Bay: Sunshine Coast}
  indices:
    pot catch rate:
      formula: log(catch) ~ year * month + region * (lunar + lunar_advanced) + offset(log(effort_offset)) + (1 | boat)
      by: month
    pre-recruits:
      records: survey_tows.csv
      formula: count ~ year * month + stratum + offset(log(hectares))
      family: quasi-poisson
      by: month
    Hervey Bay: &regional
      formula: log(catch) ~ year * month + lunar + lunar_advanced + offset(log(effort_offset)) + (1 | boat)
      by: month
      where: {region: [Hervey Bay]}
    Moreton Bay: {<<: *regional, where: {region: [Moreton Bay]}}
    Sunshine Coast: {<<: *regional, where: {region: [Sunshine Coast]}}
  harvest:
    - {fleet: offshore, sector: commercial pot, where: {gear: [pot], region: [Sunshine Coast]}}
    - {fleet: offshore, sector: commercial trawl, where: {gear: [trawl], region: [Sunshine Coast]}}
    - {fleet: inshore, sector: commercial pot, where: *pots}
    - {fleet: inshore, sector: commercial trawl}
  recreational:
    fleet: inshore
    sector: recreational
    surveys: recreational.csv # year, method, catch_numbers, identified, unspecified
    standard_method: NRIFS
    index: pot catch rate
    months_like: *pots
