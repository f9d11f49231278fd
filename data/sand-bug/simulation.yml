# How `stockbook simulate` makes the tables in truth/. Sections and tables are those of
# Wickens et al. (2023). A value with no source is invented.
seed: 2023

catch:
  trawl:
    published_t: {1997: 581, 2021: 530} # the peak, Section 3.1.2; Table 3.3
    mean: {years: [2017, 2021], catch_t: 495} # Section 3.1.2
    outline_t: {1968: 5, 1975: 110, 1988: 330, 2003: 400, 2008: 330, 2013: 440, 2017: 480}
    annual_cv: 0.08
    by_month: [9, 7, 8, 8, 9, 9, 9, 9, 8, 5, 10, 9]
    monthly_cv: 0.15

# Catch rates begin with the logbooks, and are split at the 2004 rezoning (Section 2.7.5).
index:
  before rezoning: {first: [1988, 1], last: [2004, 6], level: 10}
  after rezoning: {first: [2004, 7], last: [2021, 12], level: 13}
  survey: {first: [2017, 10], last: [2021, 10], months: [10], level: 2.5} # Section 2.4.4
settings: {series: {survey: {fitted: true}}}

# The fit allows an index error of 0.2, but the catch rates' own was under 0.1 (Section 4.2.5).
parameters: {sigma_index: 0.1}

# Biomass passes through the turning points of Sections 3.1.3 and 4.1. Only the levels of 2000
# (Summary) and 2021 (Table 3.3) are published.
depletion:
  1988: 0.78
  2000: 0.67 # the lowest point
  2003: 0.8
  2008: 0.71
  2013: 0.92 # the peak of the catch rates
  2019: 0.73
  2021: 0.78
  # Random recruitment would carry these years past a turning point, so each is on the line between two.
  1990: 0.76
  1991: 0.75
  1992: 0.74
  1999: 0.68
  2001: 0.71
  2002: 0.76
  2005: 0.76
  2007: 0.73
  2020: 0.76

# The logbooks and their supporting tables are made from the truth on first use: about 850,000
# records. Engines grow, newcomers catch more than the boats they replace, and bugs become a target.
logbooks:
  catch: truth/catch.csv
  index: truth/index.csv
  series: [before rezoning, after rezoning]
  first_year: 1988
  species: Bug - sand
  broad_name: Bugs - Moreton Bay
  named_since: 2021-09-01
  kg_per_animal: 0.2
  dirty_share: 0.005
  regions:
    northern: {grids: [H15, H16, I17, G14, I18], rate: 0.7}
    central: {grids: [K20, L21, K21, M21, J19, M22, N22], rate: 1.2}
    southern: {grids: [T30, U31, S29, V32, T29, U30, S28, V31]}
  streams:
    - fleet: trawl
      method: Prawn trawl
      method_since: 2006
      regions: {northern: {0: 0.15}, central: {1988: 0.35, 2021: 0.5}, southern: {1988: 0.5, 2021: 0.35}}
      boats: 200
      newcomer_gain: 0.008
      gear_gain: 0.4
      rate: 2.28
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
        - {share: {1988: 0.05, 2005: 0.1, 2021: 0.4}, rate: 6, presence: 0.8, others: {Prawn - red spot king: [0.6, 6]}}
        - {share: {1988: 0.5, 2021: 0.4}, presence: 0.8, others: {Prawn - red spot king: [1, 150]}}
        - {share: {1988: 0.45, 2021: 0.2}, presence: 0.8, method: Scallop trawl, others: {Scallop - saucer: [1, 140], Prawn - red spot king: [0.1, 2]}}
        - share: {0: 0.15} # inshore, where the bugs are mud bugs
          presence: 0
          grids: [H17, G13, J20, J21, L22, T31, U32]
          others: {Prawn - tiger: [1, 90], Prawn - endeavour: [0.4, 35], Prawn - banana: [0.1, 40], Bugs - Moreton Bay: [0.4, 8]}
  closures: # the fractions average about the published 0.71 over the days fished (Section 2.4.3)
    since: 2004
    effect: 0.2
    open: {H15: 0.6, H16: 0.85, I17: 0.5, G14: 0.7, K20: 0.75, L21: 0.55, K21: 0.9, M21: 0.45, T30: 0.7, U31: 0.85, S29: 0.5}
  survey: {series: survey, tows: 300, theta: 2}
  prices:
    sand bug: {1988: 14, 2021: 30}
    red spot king prawn: {1988: 11, 2021: 17}
    scallop: {1988: 14, 2021: 20}
    tiger prawn: {1988: 14, 2021: 19}

# Survey lengths, from the same stock described by age. Its recruits at two years old are the main
# model's, with the same steepness, timing and deviations. Selectivity is from Table F.9.
comparison:
  model: Monthly age-structured
  lag_years: 2
  parameters: {log_r0: 18.459, xi: 0.892, mu: 4.05, kappa: 2.151, l50: 62.7, width: 15.7, l50_early: 66.3, width_early: 17.8}
  settings: {compositions: {multipliers: {survey: 0.1, early survey: 0.1}}} # tows hold bugs of a size
  compositions:
    early survey: {years: [1998, 1999, 2000, 2001, 2002, 2003], months: [10], sexes: [female, male], animals: 600, usual_size_mm: 60}
    survey: {years: [2004, 2005, 2006, 2017, 2018, 2019, 2020, 2021], months: [10], sexes: [female, male], animals: 600, usual_size_mm: 60}
