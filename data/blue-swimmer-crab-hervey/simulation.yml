# How `stockbook simulate` makes the tables. Figures of catch are from chapter 2 of Sumpton et al.
# (2015). A value with no source is invented.
seed: 2016

catch:
  pot:
    fleet: Hervey Bay
    sector: pot
    published_t: {2004: 640, 2014: 30}
    outline_t: {1989: 13, 1996: 15, 1999: 60, 2002: 300, 2007: 280, 2011: 110}
    mean: {years: [1989, 1996], catch_t: 13.8}
    annual_cv: 0.05
    by_month: &season [9, 10, 13, 13, 10, 6, 4, 4, 5, 8, 9, 9]
    monthly_cv: 0.12
  trawl:
    fleet: Hervey Bay
    sector: trawl
    published_t: {1998: 202, 2003: 44}
    outline_t: {1989: 20, 1995: 90, 2004: 22, 2014: 12}
    mean: {years: [2003, 2014], catch_t: 18}
    annual_cv: 0.05
    by_month: *season
    monthly_cv: 0.12

# With the Moreton region's, this makes 95.2% of the 13,852 t that pots took in Queensland (Table 2).
# The split between the two stocks is invented.
catch_totals:
  - {of: [pot], years: [1999, 2014], catch_t: 3552}

index:
  Hervey Bay: {first: [1995, 7], last: [2014, 6], level: 80}
  recreational harvest:
    {first: [1998, 1], last: [2011, 1], months: [], without_years: [1999, 2001, 2002, 2004, 2005, 2007, 2008, 2009, 2010], level: 6}
  recreational effort: {first: [1989, 1], last: [2014, 1], months: [], level: 30, outline: {1996: 1, 2011: 0.6}}

compositions:
  Hervey Bay: {years: [1999, 2000, 2001, 2013, 2014], sexes: [female, male], animals: 400, usual_size_mm: 150}

settings:
  series: {Hervey Bay: {sd: 0.25}, recreational harvest: {sd: 0.3}}
  compositions: {effective_sample_size: given}

# As for the Moreton region, with half of its published recruitment: chapter 7 puts MSY at about half.
parameters:
  {xi: 2.944, gamma: -2.643, mu: 9.433, kappa: 0.429, l50: 14, delta: 1.652, log_q_recreational: -7.106, varsigma_1: 0.25, vartheta_1: -0.1}
deviation_sd: 0.15
# This path is invented, and is shaped so that the stock supplies every catch.
deviation_outline: {1989: -0.4, 1993: -0.3, 1996: 0.2, 2000: 0.5, 2003: 1, 2006: 0.2, 2011: -0.6, 2014: -0.7}
