# Settings from Gardner, Ziegler and Jennings (2009). Tables, sections and equations are theirs.
format: 1
title: Giant crab (*Pseudocarcinus gigas*), Tasmania
model: moult
data_status: simulated # real, once the tables hold your own data
year_start_month: 3

files:
  catch: catch.csv # year, month, fleet, catch_kg
  index: index.csv # year, series, index
  compositions: sizes.csv # year, fleet, sex, type, size_mm, count

sizes: {name: Carapace length, first_mm: 82.5, last_mm: 247.5, width_mm: 5} # midpoints

biology: # Table 2
  natural_mortality_per_year: 0.05
  moulting_mortality: {intercept: 0.01, slope_per_mm: 0.006}
  reference_size_mm: 200 # the report states the years between moults at this size
  female:
    increment: {intercept_mm: 43.97, slope: -0.17, sd_intercept_mm: 0.17, sd_slope: 0.021}
    # By size in mm: a and b of the logistic in years since the last moult. The nearest size applies.
    moulting: {
      85: [-7.16, 10.26], 95: [-6.72, 7.72], 105: [-6.28, 5.80], 115: [-5.84, 4.37], 125: [-5.40, 3.28],
      135: [-4.96, 2.47], 145: [-4.52, 1.86], 155: [-3.86, 1.21], 165: [-3.86, 1.21], 175: [-3.80, 0.90],
      185: [-3.80, 0.90], 195: [-3.50, 0.63], 205: [-3.50, 0.63], 215: [-3.20, 0.46],
    }
    weight: {a: 1.166e-3, b: 2.878} # grams from millimetres
    maturity: {intercept: -47.37, slope_per_mm: 0.4352}
    fecundity: {a: 181.7, b: 1.755, share: 0.85}
  male:
    increment: {intercept_mm: 33.84, slope: -0.038, sd_intercept_mm: -0.88, sd_slope: 0.03}
    moulting: {
      85: [-9.26, 19.23], 95: [-8.79, 13.86], 105: [-8.32, 9.99], 115: [-7.85, 7.20], 125: [-7.38, 5.19],
      135: [-6.91, 3.74], 145: [-6.44, 2.69], 155: [-5.74, 1.87], 165: [-5.74, 1.87], 175: [-4.80, 1.09],
      185: [-4.80, 1.09], 195: [-3.86, 0.64], 205: [-3.86, 0.64], 215: [-3.80, 0.47],
    }
    weight: {a: 1.099e-4, b: 3.384}

# This rebuilds the publication. For a stock of your own, use deviations: random and remove sd.
recruitment: {classes: 6, deviations: fixed, sd: 0.75} # Equations 5 and 6

retention:
  # The date of the minimum is from Ziegler, Haddon and Gardner (2008). That of the maximum is in Section 5.2.
  legal_sizes: [{min_mm: 150, since: 1993-03-01}, {max_mm: 215, since: 1999-03-01}]
  shares: {female: 0.825} # the closed season and egg-bearing females, Section 6.2.3

fleets:
  trap: # Equation 10
    selectivity: {form: logistic-ratio, l50: l50_male, ratio: ratio_male}
    female_selectivity: {form: logistic-ratio, l50: l50_female, ratio: ratio_female}

parameters:
  ratio_male: {start: 1.2, bounds: [1.01, 1.5]}
  ratio_female: {start: 1.2, bounds: [1.01, 1.5]}

series:
  catch rate: {unit: Relative catch rate}

# Each simulated crab is an independent draw, so a sample may count in full. The publication counted
# each real one as the square root of its size (Equation 17).
compositions: {width_mm: 10, effective_sample_size: estimated}

scenarios:
  published weighting:
    description: Each size sample counted as the square root of the number measured, as published
    ensemble: false
    settings: {compositions: {effective_sample_size: square-root}}
  random recruitment:
    description: Recruitment deviations integrated out, with their spread estimated
    ensemble: false
    settings: {recruitment: {deviations: random, sd: null}}

# The fishery had no target or limit. These settings are an illustration.
advice: {target_depletion: 0.4, limit_depletion: 0.2}

economics: # Section 6.2.2
  currency: AU$
  # The prices are in a lost figure. These keep its steps of $10, and give the catch of the status
  # quo the mean price of $35 a kg that Section 6.3.3 states.
  prices: [{under_kg: 3, per_kg: 42.5}, {under_kg: 5, per_kg: 32.5}, {per_kg: 22.5}]
  discount_rate: 0.03 # as in Table 4; the text has 7%
  fleets:
    trap:
      catch_rate: catch rate
      # The conversion is in a lost figure too. Section 6.3.4 implies 44,500 lifts for 60 t, and
      # this slope gives them at a catch rate of 0.5.
      effort: {unit: pot lifts, slope: 0.37, least: 2000}
      per_effort: {all costs: 31.69}

evaluation: # Table 3. The grid is scenarios D to F, and the last three strategies are from it.
  strategies:
    A, status quo: {catch_t: 60}
    B, no upper limit: {catch_t: 60, no_maximum: true}
    C, all females: {catch_t: 60, shares: {female: 1}}
    M140 F140: {catch_t: 60, legal_sizes: [{sex: male, min_mm: 140}, {sex: female, min_mm: 140}]}
    M130 F130: {catch_t: 60, legal_sizes: [{sex: male, min_mm: 130}, {sex: female, min_mm: 130}]}
    M130 F150: {catch_t: 60, legal_sizes: [{sex: male, min_mm: 130}, {sex: female, min_mm: 150}]}
  grid: {catch_t: [60, 50, 40], female_mm: [120, 130, 140, 150, 160], male_mm: [120, 130, 140, 150, 160]}
  # Section 6.2.3 does not say which years' residuals it draws. Its egg production stays near 30%, which
  # only recent recruitment gives. The last year's recruits arrive after the last sample.
  recent_recruitment: {years: 10, omit_last: 1}
  cost_factors: [0.84, 1.16] # $5 a lift either way
  discount_rates: [0.04, 0.07, 0.1]

# The publication has no such test. A report runs fewer futures than stockbook evaluate does.
closed_loop:
  years: 20
  replicates: 200
  report_replicates: 35
  procedures:
    Control rule: {kind: model}
    Index rule: {kind: index-target}
    Status quo: {kind: constant-catch, catch_t: 60}
    Perfect information: {kind: perfect-information}

supporting: # Chapter 5
  comparisons:
    Egg mass (g): {file: egg_masses.csv, response: weight_g, curved: true} # period, size_mm, weight_g
    Spermatheca weight (g): {file: spermathecae.csv, response: weight_g}
