# Settings from Gardner, Ziegler and Jennings (2009). Tables, sections and equations are theirs.
format: 1
title: Giant crab (Pseudocarcinus gigas), Tasmania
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

recruitment: {classes: 6, sd: 0.75} # Equations 5 and 6

retention:
  legal_sizes: [{min_mm: 150}, {max_mm: 215, since: 1999-03-01}]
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

compositions: {width_mm: 10, effective_sample_size: square-root} # Equation 17

# The fishery had no target or limit. These settings are an illustration.
advice: {target_depletion: 0.4, limit_depletion: 0.2}

economics: # Section 6.2.2
  currency: AU$
  # The prices are in a lost figure. These keep its steps of $10, and about the $35 a kg of Section 6.3.3.
  prices: [{under_kg: 3, per_kg: 38}, {under_kg: 5, per_kg: 28}, {per_kg: 18}]
  discount_rate: 0.03 # as in Table 4; the text has 7%
  fleets:
    trap:
      catch_rate: catch rate
      # The conversion is in a lost figure too. Section 6.3.4 implies 44,500 lifts for 60 t, and
      # this slope gives them at a catch rate of 0.5.
      effort: {unit: pot lifts, slope: 0.37, least: 2000}
      per_effort: {all costs: 31.69}

evaluation:
  strategies:
    A, status quo: {catch_t: 60}
    B, no upper limit: {catch_t: 60, no_maximum: true}
    C, all females: {catch_t: 60, shares: {female: 1}}
  grid: {catch_t: [60], female_mm: [130, 150], male_mm: [130, 150]}
  replicates: 20
  cost_factors: [1.16]
  discount_rates: [0.07]

supporting: # Chapter 5
  comparisons:
    Egg mass (g): {file: egg_masses.csv, response: weight_g, curved: true} # period, size_mm, weight_g

# Short runs, to keep the tests quick.
diagnostics: {peels: 1, jitters: 1, profile_points: 1, self_tests: 1}
sampling: {chains: 2, warmup: 150, draws: 100, retry: false}
