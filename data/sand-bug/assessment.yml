# Settings from Wickens et al. (2023), scenario 1 for sand bugs. Tables and sections are theirs.
format: 1
title: Sand bug (Thenus australiensis), Queensland east coast
model: delay-difference
data_status: simulated # real, once the tables hold your own data
year_start_month: 1
months_per_step: 1 # 1, 2, 3, 4, 6 or 12; the two weights and rho are per step

files:
  catch: catch.csv # year, month, fleet, catch_kg
  index: index.csv # year, month, series, index, and optionally cv

biology:
  natural_mortality_per_year: 0.92 # Table 2.7
  weight_before_recruitment_kg: 0.102 # Table 2.6
  weight_at_recruitment_kg: 0.109
  rho: 0.971
  # January to December; Section 2.6.2
  spawning_by_month: [0.075, 0.097, 0.026, 0.021, 0.014, 0.010, 0.005, 0.060, 0.218, 0.206, 0.196, 0.071]

recruitment:
  deviations: random # none, fixed or random; every year has one unless first_year is given

# Priors are from Table 2.8, and published values from the MLE column of Tables 3.1 and 3.2.
parameters:
  log_r0: {start: 17.0, published: 16.619}
  xi: {start: 1.0, prior: {mean: 1.0986, sd: 1.0}, published: 0.892}
  mu: {start: 0.0, prior: {mean: 0.0, sd: 1.0}, published: -1.282}
  kappa: {start: 3.0, prior: {mean: 5.0, sd: 1.0}, published: 2.151}
  q1: {start: 0.0, published: -0.152}
  q2: {start: 0.0, published: 0.176}
  sigma_r: {start: 0.2, published: 0.125}
  sigma_index: {fixed: 0.2}

# The publication gives no harvest strategy. These settings are an illustration.
advice:
  target_depletion: 0.6
  limit_depletion: 0.2
  buffer: 0.9
  fishing_pattern: even # or recent, to keep the seasonal pattern of the last five years
