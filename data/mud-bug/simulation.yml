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
  after rezoning: {first: [2004, 7], last: [2021, 12], level: 6.8} # catchability is a little lower (Section 4.2.2)

# No estimates are published. Steepness and the timing of recruitment are their priors' means.
parameters: {log_r0: 15.9, xi: 1.0986, mu: -2, kappa: 0.5, q1: 0.2, q2: 0.25, sigma_r: 0.2, sigma_index: 0.2}

# Biomass passes through the turning points of the catch rates in Section 3.1.3. Only the level of
# 2021 is published (Table 3.5), from a run that did not converge.
depletion:
  1988: 0.76
  1992: 0.88
  1996: 0.72
  2008: 0.9
  2013: 1.15 # the peak of the catch rates
  2016: 0.92
  2021: 0.92
  # Random recruitment would carry these years past a turning point, so each is on the line between two.
  1990: 0.82
  1993: 0.84
  1997: 0.73
  2002: 0.81
  2004: 0.84
  2007: 0.89
  2009: 0.95
  2011: 1.05
  2014: 1.07
  2015: 1.0
  2017: 0.92
  2018: 0.92
  2020: 0.92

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
      # The gears are those of Section 2.5. Their uptake and effects are invented.
      knots: {1988: 2.6, 2021: 2.9}
      devices:
        mapping: {share: {1991: 0, 2004: 0.8, 2012: 1}, effect: 0.03}
        brd: {share: {1995: 0, 2004: 1}, effect: -0.06}
        ted: {share: {1997: 0, 2003: 1}, effect: -0.1}
      rigs:
        nets:
          quad: {share: {1988: 0.35, 2021: 0.65}, effect: 0.03}
          triple: {share: {1988: 0.45, 2021: 0.25}}
          twin: {share: {1988: 0.2, 2021: 0.1}, effect: -0.03}
        ground_gear:
          drop chain: {share: {1988: 0.65, 2021: 0.75}}
          looped chain: {share: {1988: 0.35, 2021: 0.25}, effect: -0.02}
        boards:
          louvred: {share: {1988: 0.12, 2021: 0.6}, effect: 0.02}
          flat: {share: {1988: 0.88, 2021: 0.4}}
      behaviours:
        - {share: {0: 0.05}, rate: 3, presence: 0.8, others: {Prawn - tiger: [0.7, 8]}}
        - {share: {0: 0.85}, presence: 0.8, others: {Prawn - tiger: [1, 90], Prawn - endeavour: [0.3, 35], Prawn - banana: [0.05, 40]}}
        - share: {0: 0.1} # offshore, where the bugs are sand bugs
          presence: 0
          grids: [I18, K20, T30]
          others: {Prawn - red spot king: [1, 150], Scallop - saucer: [0.3, 100], Bugs - Moreton Bay: [0.6, 20]}
  closures: # the fractions average about the published 0.43 over the days fished (Section 2.4.3)
    since: 2004
    effect: 0.2
    open: {G12: 0.35, G13: 0.55, H15: 0.25, H17: 0.5, J20: 0.45, J21: 0.3, K21: 0.6, L22: 0.4, M22: 0.3, T31: 0.4, U32: 0.55, V34: 0.7}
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
