# How `stockbook simulate` makes the tables in truth/. Sections and tables are those of
# Wickens et al. (2023). A value with no source is invented.
seed: 1948

catch:
  trawl:
    published_t: {1994: 183, 2021: 42} # the peak, Section 3.1.2; Table 3.3
    mean: {years: [2017, 2021], catch_t: 31} # Section 3.1.2; the summary has 110 t
    outline_t: {1948: 1, 1969: 8, 1975: 45, 1988: 130, 2000: 120, 2006: 70, 2012: 45, 2017: 30}
    annual_cv: 0.1
    by_month: [4, 3, 11, 12, 12, 10, 9, 9, 8, 7, 8, 5]
    monthly_cv: 0.15

# Catch rates begin with the logbooks, and are split at the 2004 rezoning (Section 2.7.5).
index:
  before rezoning: {first: [1988, 1], last: [2004, 6], level: 6}
  after rezoning: {first: [2004, 7], last: [2021, 12], level: 5}

# No estimates are published. Steepness and the timing of recruitment are their priors' means.
parameters: {log_r0: 15.9, xi: 1.0986, mu: -2, kappa: 0.5, q1: 0.2, q2: 0.25, sigma_r: 0.2, sigma_index: 0.2}

depletion: {2021: 0.92} # Table 3.5, from a run that did not converge

# The logbooks and their supporting tables are made from the truth on first use.
logbooks:
  catch: truth/catch.csv
  index: truth/index.csv
  series: [before rezoning, after rezoning]
  first_year: 1988
  species: Bug - mud
  broad_name: Bugs - Moreton Bay
  named_since: 2021-09-01
  kg_per_animal: 0.13
  dirty_share: 0.005
  regions:
    northern: {grids: [G12, G13, H15, H17], rate: 1.1}
    central: {grids: [J20, J21, K21, L22, M22]}
    southern: {grids: [T31, U32, V34, W37], rate: 0.7}
  streams:
    - fleet: trawl
      method: Prawn trawl
      regions: {northern: {0: 0.45}, central: {0: 0.4}, southern: {0: 0.15}}
      boats: 200
      newcomer_gain: 0.004
      gear_gain: 0.3
      rate: 2.4
      hours: 11
      behaviours:
        - {share: {0: 0.05}, rate: 3, presence: 0.8, others: {Prawn - tiger: [0.7, 8]}}
        - {share: {0: 0.85}, presence: 0.8, others: {Prawn - tiger: [1, 90], Prawn - endeavour: [0.3, 35], Prawn - banana: [0.05, 40]}}
        - share: {0: 0.1} # offshore, where the bugs are sand bugs
          presence: 0
          grids: [I18, K20, T30]
          others: {Prawn - red spot king: [1, 150], Scallop - saucer: [0.3, 100], Bugs - Moreton Bay: [0.6, 20]}
  prices:
    mud bug: {1988: 12, 2021: 26}
    red spot king prawn: {1988: 11, 2021: 17}
    scallop: {1988: 14, 2021: 20}
    tiger prawn: {1988: 14, 2021: 19}

# Survey lengths, from the same stock described by age. Its recruits at two years old are the main
# model's, with the same steepness, timing and deviations. Selectivity is from Table F.10.
comparison:
  model: Monthly age-structured
  lag_years: 2
  parameters: {log_r0: 18.42, xi: 1.0986, mu: 2.68, kappa: 0.5, l50: 39.6, width: 10}
  settings: {compositions: {multipliers: {survey: 0.2}}} # tows hold bugs of a size
  compositions:
    survey: {years: [1998, 1999, 2000, 2001, 2002, 2017, 2018, 2019, 2020, 2021], months: [10], sexes: [female, male], animals: 200, usual_size_mm: 50}
