# Settings from Wickens et al. (2023), scenario 1 for mud bugs. Tables and sections are theirs.
format: 1
title: Mud bug (*Thenus parindicus*), Queensland east coast
model: delay-difference
data_status: simulated # real, once the tables hold your own data
year_start_month: 1
months_per_step: 1 # 1, 2, 3, 4, 6 or 12; the two weights and rho are per step

biology:
  natural_mortality_per_year: 1.26 # Table 2.7
  weight_before_recruitment_kg: 0.109 # Table 2.6
  weight_at_recruitment_kg: 0.114
  rho: 0.941
  # January to December; Section 2.6.2
  spawning_by_month: [0.075, 0.097, 0.026, 0.021, 0.014, 0.010, 0.005, 0.060, 0.218, 0.206, 0.196, 0.071]

recruitment:
  deviations: random # none, fixed or random

initial:
  state: unfished # Section 2.7.2

# Equation E.43. This penalty gives a stock size even when the data do not, whatever the true size.
# Remove it for a stock of your own, unless you mean to follow the published method.
penalties:
  ddust_recruitment: true

parameters: # Table 2.8. The publication gives no estimates for this stock.
  log_r0: {start: 16.0}
  xi: {start: 1.0, prior: {mean: 1.0986, sd: 1.0}}
  mu: {start: -2.0, prior: {mean: -2.0, sd: 100}}
  kappa: {start: 0.5, prior: {mean: 0.5, sd: 100}}
  q1: {start: 0.0}
  q2: {start: 0.0}
  sigma_r: {start: 0.2}
  sigma_index: {fixed: 0.5}

# The publication gives no harvest strategy. These settings are an illustration.
advice: {target_depletion: 0.6, limit_depletion: 0.2, buffer: 0.9, fishing_pattern: even}

splits: # Section 2.7.5
  catch rate: {since: 2004-07-01, before: before rezoning, after: after rezoning}

logbooks: # Sections 2.2 to 2.5 and F.2.5
  file: logbooks.csv
  preset: queensland
  remove_duplicates: true
  stock: mud bug
  species:
    mud bug: [Bug - mud]
    Moreton Bay bugs: [Bugs - Moreton Bay]
    red spot king prawn: [Prawn - red spot king]
    scallop: [Scallop - saucer]
    tiger prawn: [Prawn - tiger]
    endeavour prawn: [Prawn - endeavour]
    banana prawn: [Prawn - banana]
  kg_per_animal: 0.13
  allocations:
    - {group: Moreton Bay bugs, table: grid_shares.csv} # grid, share; and site, if you have it
  regions: # the grids are an illustration
    northern: [G12, G13, H15, H17, I18]
    central: [J20, J21, K21, L22, M22, K20]
    southern: [T31, U32, V34, W37, T30]
  lookups: [trawlable.csv] # grid, year, trawlable: the fraction of the grid that is open
  targeting:
    revenue: {prices: prices.csv} # year, group, price
    zeros: # Table 2.3
      associated: [tiger prawn, endeavour prawn, banana prawn]
      indicators_kg: {red spot king prawn: 7, scallop: 6}
  exclusions:
    - {rule: multi-day}
    - {rule: keep, column: region, values: [northern, central, southern]}
    - {rule: false-zero}
    - {rule: few-years, least: 2}
    - {rule: minor-fishers, share: 0.01}
    - {rule: minor-grids, share: 0.05}
  impute: {hours: region + month + log1p(catch)}
  gear_power:
    table: gear.csv # boat, year, and a column for each gear
    formula: >- # Section 2.5
      log(catch) ~ year * month + region + lunar + lunar_advanced + log(hours) + log(hp)
      + log(knots) + nets + ground_gear + boards + brd + ted + gps + mapping + (1 | boat)
    reference_year: 1989
  indices:
    catch rate: # Section 2.4
      family: hurdle-quasi-poisson
      formula: >-
        catch ~ year * month + year * region + month * region + log(hours) + lunar
        + lunar_advanced + log(trawlable) + offset(log(fishing_power)) + (1 | fisher)
      presence_formula: catch ~ year + month + region + log(hours)
      by: month
  harvest: [{fleet: trawl}]
  history: # Section 2.3
    fleet: trawl
    first_year: 1948
    variants:
      boats: {trend: early_boats.csv, taper_until: 1975} # year, value
      pattern: {taper_until: 1987}

scenario_posteriors: true # Section 2.7.4

# Table 2.10. The base case is its scenario 1.
scenarios:
  2: {description: One catch rate through the rezoning, settings: {splits: null}}
  3: {description: Natural mortality of 1.06, settings: {biology: {natural_mortality_per_year: 1.06}}}
  4: {description: Natural mortality of 1.46, settings: {biology: {natural_mortality_per_year: 1.46}}}
  5: {description: Another pattern of early catch, settings: {logbooks: {history: {use: pattern}}}}
  6: {description: Early catch 25% lower, settings: {multipliers: [{table: catch, years: [1948, 1987], by: 0.75}]}}
  7: {description: Early catch 25% higher, settings: {multipliers: [{table: catch, years: [1948, 1987], by: 1.25}]}}
  8: {description: Index error of 1.5, settings: {parameters: {sigma_index: {fixed: 1.5}}}}
  9:
    description: Annual steps
    settings:
      months_per_step: 12
      recruitment: {lag_years: 1} # as published, whatever the age at recruitment
      biology:
        <<: &no-weights {weight_before_recruitment_kg: null, weight_at_recruitment_kg: null, rho: null}
        growth: &courtney {l_inf_mm: 66.84, k_per_year: 0.894, weight_a: 5.186e-4, weight_b: 3.0417, age_at_recruitment_months: 24}
  10: # the fixed values are not published, and these are invented
    description: Strong seasonal catchability
    settings: {parameters: {q1: {fixed: 0.4}, q2: {fixed: 0.5}}}
  11:
    description: Targeting in the catch rate
    settings:
      logbooks:
        indices:
          catch rate:
            formula: >-
              catch ~ year * month + year * region + month * region + target + log(hours) + lunar
              + lunar_advanced + log(trawlable) + offset(log(fishing_power)) + (1 | fisher)
  12:
    description: Another published growth curve # Jones (1988)
    settings:
      recruitment: {lag_years: 1}
      biology:
        <<: *no-weights
        growth: {<<: *courtney, l_inf_mm: 91, k_per_year: 0.73, t0_years: -0.21}
  13:
    description: Without large residuals
    settings: {logbooks: {indices: {catch rate: {largest_residual: 1.5249}}}}

# A second opinion from an age-structured model, over the scenarios of Table F.6. It follows the
# outline of Appendix F, which cannot be rebuilt from its text.
comparison:
  models:
    Annual age-structured: &age-structured
      model: age-structured
      penalties: null
      months_per_step: 12
      files: {compositions: survey_lengths.csv}
      sizes: {name: Carapace length, first_mm: 11, last_mm: 109, width_mm: 2}
      biology:
        natural_mortality_per_year: 1.26
        oldest_age_years: 5
        female: # Table 2.4. The CV and the size at 95% maturity are not published, and are invented
          growth: {l_inf_mm: 72.44, k_per_year: 0.84, cv: 0.1}
          weight: &weight {a: 5.186e-4, b: 3.0417}
          maturity: {l50_mm: 53, l95_mm: 61}
        male: {growth: {l_inf_mm: 61.23, k_per_year: 0.949, cv: 0.1}, weight: *weight}
      retention: # Table 1.1, as carapace lengths by Equation 2.5, to the nearest class
        legal_sizes: [{min_mm: 44, since: 1995-01-01}, {min_mm: 54, since: 2000-01-01}]
      fleets: # as in the publication, only the surveys have lengths to shape the curves
        trawl: {selectivity: &curve {form: logistic-width, l50: l50, width: width}}
      surveys:
        survey: {selectivity: *curve}
      series:
        before rezoning: {observes: trawl}
        after rezoning: {observes: trawl}
      compositions: {effective_sample_size: francis}
      parameters: &shared {sigma_r: {fixed: 0.3}, l50: {start: 35}} # sigma_r is invented
    Monthly age-structured:
      <<: *age-structured
      months_per_step: 1
      parameters: {<<: *shared, mu: {start: 6}, kappa: {start: 1}, q1: {start: 0}, q2: {start: 0}}
  factors:
    Rezoning:
      two series: {}
      one series:
        splits: null
        series: {before rezoning: null, after rezoning: null, catch rate: {observes: trawl}}
    Early catch:
      usual early catch: {}
      other early catch: {logbooks: {history: {use: pattern}}}
      25% less early catch: {multipliers: [{table: catch, years: [1948, 1987], by: 0.75}]}
      25% more early catch: {multipliers: [{table: catch, years: [1948, 1987], by: 1.25}]}
    Natural mortality:
      M 1.26: {}
      M 1.06: {biology: {natural_mortality_per_year: 1.06}}
      M 1.46: {biology: {natural_mortality_per_year: 1.46}}
