# How `stockbook simulate` makes catch.csv, index.csv and sizes.csv. "2020" is Lovett et al. (2020)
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
    outline_t: {1989: 45, 1994: 32, 2002: 55, 2008: 45, 2014: 34, 2019: 22}
    annual_cv: 0.1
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
  Hervey Bay: {first: [1997, 7], last: [2019, 6], level: 55}
  Moreton Bay: {first: [1988, 7], last: [2019, 6], level: 42}
  Sunshine Coast: {first: [1997, 7], last: [2019, 6], level: 70}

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
    Hervey Bay: {sd: 0.3, fitted: true}
    Moreton Bay: {sd: 0.2, fitted: true}
    Sunshine Coast: {sd: 0.3, fitted: true}

depletion: {2019: 0.33} # Table 1 (2020)
