format: 1
title: Made-up crab, from logbooks
model: delay-difference
data_status: simulated
months_per_step: 12

biology:
  natural_mortality_per_year: 0.25
  weight_before_recruitment_kg: 0.8
  weight_at_recruitment_kg: 1.0
  rho: 0.8

logbooks:
  file: logbooks.csv
  first_year: 2000
  last_year: 2015
  stock: crab
  regions: {bay: [A1, A2], reef: [B1]}
  map: {west: 140, north: -10}
  exclusions: [{rule: no-catch}]
  indices:
    cpue: {formula: log(catch) ~ year + region + (1 | boat)}
  harvest: [{fleet: pot}]

growth_samples: {file: lengths.csv, oldest_age: 4, variance: quadratic, bootstraps: 20}

scenarios:
  steep: {description: Steeper, settings: {parameters: {xi: {fixed: 2}}}}

comparison:
  models:
    Faster growth: {biology: {rho: 0.7}}

# Short runs, to keep the tests quick.
diagnostics: {peels: 1, jitters: 1, profile_points: 1, self_tests: 1}
sampling: {chains: 2, warmup: 150, draws: 100, retry: false}
