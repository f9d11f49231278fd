# Settings from Wickens et al. (2023), scenario 1 for sand bugs. Tables and sections are theirs.
format: 1
title: Sand bug (*Thenus australiensis*), Queensland east coast
model: delay-difference
data_status: simulated # real, once the tables hold your own data
year_start_month: 1
months_per_step: 1 # 1, 2, 3, 4, 6 or 12; the two weights and rho are per step

biology:
  natural_mortality_per_year: 0.92 # Table 2.7
  weight_before_recruitment_kg: 0.102 # Table 2.6
  weight_at_recruitment_kg: 0.109
  rho: 0.971
  # January to December; Section 2.6.2
  spawning_by_month: [0.075, 0.097, 0.026, 0.021, 0.014, 0.010, 0.005, 0.060, 0.218, 0.206, 0.196, 0.071]

recruitment:
  deviations: random # none, fixed or random; every year has one unless first_year is given

initial:
  state: unfished # Section 2.7.2

# Equation E.43. This penalty gives a stock size even when the data do not, whatever the true size.
# Remove it for a stock of your own, unless you mean to follow the published method.
penalties:
  ddust_recruitment: true

# Priors are from Table 2.8, and published values from the MLE column of Tables 3.1 and 3.2.
parameters:
  log_r0: {start: 17.0, published: 16.619}
  xi: {start: 1.0, prior: {mean: 1.0986, sd: 1.0}, published: 0.892}
  # The bounds keep to the half of the year round the published peak. See source.yml.
  mu: {start: -1.0, bounds: [-2.85, 0.29], prior: {mean: 0.0, sd: 1.0}, published: -1.282}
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

series:
  survey: {unit: Bugs a hectare, seasonal: false, fitted: false} # only scenario 11 fits it

splits: # Section 2.7.5
  catch rate: {since: 2004-07-01, before: before rezoning, after: after rezoning}

logbooks: # Sections 2.2 to 2.5 and F.2.5
  file: logbooks.csv
  preset: queensland
  remove_duplicates: true
  stock: sand bug
  species:
    sand bug: [Bug - sand]
    Moreton Bay bugs: [Bugs - Moreton Bay]
    red spot king prawn: [Prawn - red spot king]
    scallop: [Scallop - saucer]
    tiger prawn: [Prawn - tiger]
    endeavour prawn: [Prawn - endeavour]
    banana prawn: [Prawn - banana]
  kg_per_animal: 0.2
  allocations:
    - {group: Moreton Bay bugs, table: grid_shares.csv} # grid, share; and site, if you have it
  gears: {prawn trawl: [Prawn trawl], scallop trawl: [Scallop trawl]}
  gear_from_catch:
    groups: [red spot king prawn, tiger prawn, endeavour prawn, banana prawn]
    threshold_kg: 3.266
    below: scallop trawl
    above: prawn trawl
  regions: # the grids are an illustration
    northern: [H15, H16, I17, G14, I18, H17, G13]
    central: [K20, L21, K21, M21, J19, M22, N22, J20, J21, L22]
    southern: [T30, U31, S29, V32, T29, U30, S28, V31, T31, U32]
  lookups: [trawlable.csv] # grid, year, trawlable: the fraction of the grid that is open
  targeting:
    revenue: {prices: prices.csv} # year, group, price
    zeros: # Table 2.3
      associated: [red spot king prawn, scallop]
      indicators_kg: {tiger prawn: 48, endeavour prawn: 28, banana prawn: 14}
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
      log(catch) ~ year * month + region + target + lunar + lunar_advanced + log(hours) + log(hp)
      + log(knots) + nets + ground_gear + boards + brd + ted + gps + mapping + (1 | boat)
    reference_year: 1989
  indices:
    catch rate: # Equations 2.1 and 2.2
      family: hurdle-negative-binomial
      formula: >-
        catch ~ year * month + year * region + month * region + target + log(hours) + lunar
        + lunar_advanced + log(trawlable) + offset(log(fishing_power)) + (1 | fisher)
      presence_formula: catch ~ year + month + region + log(hours)
      by: month
    survey: # Section 2.4.4
      records: survey_tows.csv
      family: quasi-poisson
      formula: count ~ year + stratum + offset(log(hectares))
  harvest: [{fleet: trawl}]
  history: # Sections 2.3 and 4.2
    fleet: trawl
    first_year: 1968
    variants:
      catch per record: {trend: early_catch_rate.csv} # year, value
      pattern: {trend: early_boats.csv, taper_until: 1975}
      75%: {trend: early_catch_rate.csv, multiplier: 0.75}
      125%: {trend: early_catch_rate.csv, multiplier: 1.25}

scenario_posteriors: true # Section 2.7.4

# Table 2.9. The base case is its scenario 1.
scenarios:
  2: {description: One catch rate through the rezoning, settings: {splits: null}}
  3: {description: Natural mortality of 0.72, settings: {biology: {natural_mortality_per_year: 0.72}}}
  4: {description: Natural mortality of 1.12, settings: {biology: {natural_mortality_per_year: 1.12}}}
  5: {description: Another pattern of early catch, settings: {logbooks: {history: {use: pattern}}}}
  6: {description: Early catch 25% lower, settings: {multipliers: [{table: catch, years: [1968, 1987], by: 0.75}]}}
  7: {description: Early catch 25% higher, settings: {multipliers: [{table: catch, years: [1968, 1987], by: 1.25}]}}
  8: {description: Index error of 1.5, settings: {parameters: {sigma_index: {fixed: 1.5}}}}
  9:
    description: Annual steps
    settings:
      months_per_step: 12
      recruitment: {lag_years: 1} # as published, whatever the age at recruitment
      biology:
        <<: &no-weights {weight_before_recruitment_kg: null, weight_at_recruitment_kg: null, rho: null}
        growth: &courtney {l_inf_mm: 83.25, k_per_year: 0.548, weight_a: 6.718e-4, weight_b: 2.9653, age_at_recruitment_months: 24}
  10: # the fixed values are not published, and these are invented
    description: Strong seasonal catchability, and an index error of 0.5
    settings: {parameters: {sigma_index: {fixed: 0.5}, q1: {fixed: -0.3}, q2: {fixed: 0.35}}}
  11: {description: With the survey, settings: {series: {survey: {fitted: true}}}}
  12:
    description: Another published growth curve # Jones (1988)
    settings:
      recruitment: {lag_years: 1}
      biology:
        <<: *no-weights
        growth: {<<: *courtney, l_inf_mm: 152, k_per_year: 0.27, t0_years: -0.44}
  13:
    description: Targeted fishing only
    settings: &targeted
      logbooks:
        indices:
          catch rate:
            where: {target: [target]}
            formula: >-
              catch ~ year * month + year * region + month * region + log(hours) + lunar
              + lunar_advanced + log(trawlable) + offset(log(fishing_power)) + (1 | fisher)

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
        natural_mortality_per_year: 0.92
        oldest_age_years: 7
        female: # Table 2.4. The CV and the size at 95% maturity are not published, and are invented
          growth: {l_inf_mm: 89.04, k_per_year: 0.584, cv: 0.1}
          weight: &weight {a: 6.718e-4, b: 2.9653}
          maturity: {l50_mm: 59, l95_mm: 67}
        male: {growth: {l_inf_mm: 77.45, k_per_year: 0.511, cv: 0.1}, weight: *weight}
      retention: # Table 1.1, as carapace lengths by Equation 2.5, to the nearest class
        legal_sizes: [{min_mm: 44, since: 1995-01-01}, {min_mm: 54, since: 2000-01-01}]
      fleets: # as in the publication, only the surveys have lengths to shape the curves
        trawl: {selectivity: &curve {form: logistic-width, l50: l50, width: width}}
      surveys:
        early survey: {selectivity: {form: logistic-width, l50: l50_early, width: width_early}}
        survey: {selectivity: *curve}
      series:
        before rezoning: {observes: trawl}
        after rezoning: {observes: trawl}
        survey: {fitted: true, quantity: numbers}
      compositions: {effective_sample_size: francis}
      parameters: &shared {sigma_r: {fixed: 0.3}, l50: {start: 50}, l50_early: {start: 50}} # sigma_r is invented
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
      25% less early catch: {multipliers: [{table: catch, years: [1968, 1987], by: 0.75}]}
      25% more early catch: {multipliers: [{table: catch, years: [1968, 1987], by: 1.25}]}
    Natural mortality:
      M 0.92: {}
      M 0.72: {biology: {natural_mortality_per_year: 0.72}}
      M 1.12: {biology: {natural_mortality_per_year: 1.12}}
  extra:
    targeted fishing only: *targeted
