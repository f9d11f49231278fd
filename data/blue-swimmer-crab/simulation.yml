# How `stockbook simulate` makes sizes.csv and the tables in truth/. "2020" is Lovett et al. (2020)
# and "2015" is chapter 2 of Sumpton et al. (2015). A value with no source is invented.
seed: 2020

catch:
  inshore pot:
    fleet: inshore
    sector: commercial pot
    outline_t: {1989: 180, 1997: 180, 1998: 290, 2001: 640, 2004: 1130, 2008: 520, 2009: 620, 2011: 400, 2014: 293, 2016: 330, 2019: 160}
    annual_cv: 0.05
    by_month: &season [9, 10, 13, 13, 10, 6, 4, 4, 5, 8, 9, 9] # highest in March and April (2015)
    monthly_cv: 0.12
  offshore pot:
    fleet: offshore
    sector: commercial pot
    published_t: {1997: 27, 2002: 341, 2014: 52.8} # Sunshine Coast (2015)
    outline_t: {1989: 20, 1998: 66, 2004: 280, 2016: 55, 2019: 28}
    annual_cv: 0.05
    by_month: *season
    monthly_cv: 0.12
  inshore trawl:
    fleet: inshore
    sector: commercial trawl
    outline_t: {1989: 140, 1997: 320, 1998: 340, 2001: 102, 2003: 65, 2007: 40, 2014: 38, 2019: 22}
    annual_cv: 0.05
    by_month: *season
    monthly_cv: 0.12
  offshore trawl:
    fleet: offshore
    sector: commercial trawl
    published_t: {1993: 39, 2002: 9} # Sunshine Coast (2015)
    outline_t: {1989: 22, 1998: 22, 2003: 11, 2014: 11, 2019: 8}
    annual_cv: 0.1
    by_month: *season
    monthly_cv: 0.12
  recreational:
    fleet: inshore
    sector: recreational
    outline_t: {1989: 40, 1991: 41, 1993: 27, 1997: 40, 2001: 76, 2004: 92, 2006: 58, 2010: 48, 2012: 31, 2015: 34, 2019: 20} # as abundance
    annual_cv: 0.03
    by_month: *season
    monthly_cv: 0.12

catch_totals:
  # 2015
  - {of: &pot [inshore pot, offshore pot], years: [1989, 2014], catch_t: 13852}
  - {of: *pot, years: [1989, 1997], catch_t: 200, per_year: true}
  - {of: *pot, years: [1998, 1998], catch_t: 356}
  - {of: *pot, years: [2004, 2004], catch_t: 1412}
  - {of: *pot, years: [2008, 2008], catch_t: 682}
  - {of: *pot, years: [2009, 2009], catch_t: 757}
  - {of: *pot, years: [2014, 2014], catch_t: 346}
  - {of: &trawl [inshore trawl, offshore trawl], years: [1989, 2014], catch_t: 4081}
  - {of: *trawl, years: [1998, 1998], catch_t: 362}
  - {of: *trawl, years: [2001, 2001], catch_t: 113}
  - {of: *trawl, years: [2007, 2014], catch_t: 49, per_year: true}
  - {of: [offshore trawl], years: [2003, 2014], catch_t: 10.8, per_year: true}
  # 2020, Summary and Table 1
  - {of: [inshore pot, offshore pot, inshore trawl, offshore trawl], years: [2015, 2019], catch_t: 366, per_year: true}
  - {of: [recreational], years: [2015, 2019], catch_t: 28, per_year: true}
  - {of: [inshore pot, offshore pot, inshore trawl, offshore trawl, recreational], years: [2019, 2019], catch_t: 240}

# Dates are from Table 3 (2020).
index:
  pot catch rate: {first: [1988, 7], last: [2019, 6], level: 45}
  pre-recruits: {first: [2007, 11], last: [2018, 12], months: [11, 12], without_years: [2016], level: 60}

compositions:
  inshore: &pot-samples
    {years: [1998, 1999, 2000, 2001, 2013, 2014], sexes: [female, male], animals: 500, usual_size_mm: 150}
  offshore: *pot-samples
  beam trawl:
    years: [2007, 2008, 2009, 2010, 2011, 2012, 2013, 2014, 2015, 2017, 2018]
    months: [11, 12]
    sexes: [female, male]
    animals: 200
    usual_size_mm: 50

# The errors to draw with. The publication says only that the survey fitted less well.
settings:
  compositions: {effective_sample_size: given}
  series:
    pot catch rate: {sd: 0.15}
    pre-recruits: {sd: 0.4}
    Hervey Bay: null
    Moreton Bay: null
    Sunshine Coast: null

# Section 3.2.3 (2020) gives the path in round figures, and its years loosely. Its 75% at the start
# is left free: that follows from the early catch, and recruitment can force it only by a wild year.
depletion:
  1993: 0.5 # the low of the early to middle 1990s
  2002: 0.9 # the peak of the early 2000s
  2004: 0.85 # invented, so that the stock declines after that peak, as the text says
  2009: 0.68 # invented: on the straight line from 2004 to 2019, since that decline was steady
  2019: 0.33 # Table 1

# The logbooks and their supporting tables are made from the truth on first use. Appendix B (2020)
# counts about 570,000 records. Effort per day rises unreported, newcomers catch more than the boats
# they replace, and pot fishers turn to mud crabs.
logbooks:
  catch: truth/catch.csv
  index: truth/index.csv
  series: [pot catch rate]
  first_year: 1989
  species: Crab - blue swimmer
  kg_per_animal: 0.35
  dirty_share: 0.005
  regions: # pots a day rose from 50 to about 70 in Moreton Bay, and to 150 offshore (2015)
    Moreton Bay: {grids: [W37, W38], effort: {1998: 1, 2014: 1.4}}
    Sunshine Coast: {grids: [W36, W35, X36, X35], rate: 1.1, effort: &offshore {1998: 1, 2001: 2, 2014: 3}}
    Hervey Bay: {grids: [V32, V33, W33, U32, W34], rate: 0.8, effort: *offshore}
    north: {grids: [T30, S29, U31, R28, S30], rate: 0.6}
  streams:
    - &pot-fleet
      fleet: inshore
      sector: commercial pot
      method: Potting (Crab)
      regions: {Moreton Bay: {0: 1}, Hervey Bay: {1996: 0.1, 2004: 0.5, 2014: 0.1}, north: {0: 0.06}}
      boats: 160
      newcomer_gain: 0.012
      pots: 50
      behaviours:
        - {share: {0: 1}, others: {Crab - mud: [0.1, 1.5]}}
        - {share: {1989: 0.1, 2019: 0.2}, rate: 0.45, others: {Crab - mud: [1, 9]}}
        - {share: {1989: 0.35, 2019: 0.9}, rate: 0.05, presence: 0.25, others: {Crab - mud: [1, 25]}}
    - {<<: *pot-fleet, fleet: offshore, regions: {Sunshine Coast: {0: 1}}, boats: 40}
    - &trawl-fleet
      fleet: inshore
      sector: commercial trawl
      method: Otter trawling
      regions: {Moreton Bay: {0: 1}, Hervey Bay: {0: 0.7}, north: {0: 0.1}}
      boats: 220
      rate: 0.55
      hours: 10
      behaviours: [{share: {0: 1}}]
    - {<<: *trawl-fleet, fleet: offshore, regions: {Sunshine Coast: {0: 1}}, boats: 50}
  observer: {years: [1985, 1998, 1999, 2000, 2001, 2011, 2012, 2013, 2014], regions: [Moreton Bay, Sunshine Coast], days: 25, pots: 50}
  survey: {series: pre-recruits, tows: 60, theta: 3}
  recreational: # survey years from Section 2.2 (2020)
    sector: recreational
    methods: {RFISH: [1998, 2000, 2003, 2006], NRIFS: [2001, 2011, 2014]}
    bias: {RFISH: 2}
    level: 0.87 # so that the reconstruction gives the published mean of 28 t
    unspecified: 0.08
    cv: 0.05
