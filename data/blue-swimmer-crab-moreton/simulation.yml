# How `stockbook simulate` makes the tables. Figures of catch are from chapter 2 of Sumpton et al.
# (2015). A value with no source is invented.
seed: 2015

catch:
  bay pot:
    fleet: Moreton Bay
    sector: pot
    published_t: {2001: 542, 2009: 381, 2011: 165, 2014: 257}
    outline_t: {1989: 165, 1997: 160, 1999: 300, 2004: 430, 2007: 300}
    annual_cv: 0.05
    by_month: &season [9, 10, 13, 13, 10, 6, 4, 4, 5, 8, 9, 9] # highest in March and April
    monthly_cv: 0.12
  coast pot:
    fleet: Sunshine Coast
    sector: pot
    published_t: {1997: 27, 2002: 341, 2014: 52.8}
    outline_t: {1989: 20, 1999: 90, 2005: 230}
    annual_cv: 0.05
    by_month: *season
    monthly_cv: 0.12
  bay trawl:
    fleet: Moreton Bay
    sector: trawl
    outline_t: {1989: 110, 1998: 100, 2003: 18, 2014: 17}
    mean: {years: [2003, 2014], catch_t: 17.7}
    annual_cv: 0.05
    by_month: *season
    monthly_cv: 0.12
  coast trawl:
    fleet: Sunshine Coast
    sector: trawl
    published_t: {1993: 39, 2002: 9}
    outline_t: {1989: 22, 1998: 22, 2003: 11, 2014: 11}
    mean: {years: [2003, 2014], catch_t: 10.8}
    annual_cv: 0.05
    by_month: *season
    monthly_cv: 0.12

# Pots took 13,852 t in Queensland (Table 2), and 95.2% of the catch came from these two regions and
# Hervey Bay. The totals from 1999 bring this stock and that one to 13,187 t, by an invented split.
catch_totals:
  - {of: &pot [bay pot, coast pot], years: [1999, 2014], catch_t: 7477}
  - {of: *pot, years: [2004, 2004], catch_t: 704} # 95.2% of the peak of 1,412 t, less Hervey Bay's 640

index:
  Moreton Bay: {first: [1988, 7], last: [2014, 6], level: 45}
  Sunshine Coast: {first: [1997, 7], last: [2014, 6], level: 100}
  observer: {first: [2007, 10], last: [2013, 11], months: [10, 11], level: 2}
  recruits: {first: [2007, 11], last: [2013, 12], months: [11, 12], level: 30}
  recreational harvest:
    {first: [1998, 1], last: [2011, 1], months: [], without_years: [1999, 2001, 2002, 2004, 2005, 2007, 2008, 2009, 2010], level: 40}
  recreational effort: {first: [1989, 1], last: [2014, 1], months: [], level: 160, outline: {1996: 1, 2011: 0.6}}
  constant effort: {first: [1989, 1], last: [2014, 1], months: [], level: 130}
  river flow: {first: [1989, 1], last: [2014, 1], months: [], level: 1, cv: 0.9} # it has no effect

compositions:
  Moreton Bay: &pot-samples
    {years: [1998, 1999, 2000, 2001, 2013, 2014], sexes: [female, male], animals: 500, usual_size_mm: 150}
  Sunshine Coast: *pot-samples

settings:
  series:
    Moreton Bay: {sd: 0.15}
    Sunshine Coast: {sd: 0.25}
    observer: {sd: 0.3}
    recruits: {sd: 0.3}
    recreational harvest: {sd: 0.25}
  compositions: {effective_sample_size: given}

# Every other parameter is at its published value for scenario 1.
parameters: {varsigma_1: 0.25, vartheta_1: -0.1}
deviation_sd: 0.15
# This path is invented. It is shaped so that the stock supplies every catch and peaks in the early
# 2000s, as the published one did. The spread of the deviations is then the 0.36 that Table 22 implies.
deviation_outline:
  {1989: -0.3, 1992: -0.15, 1996: -0.2, 1998: 0.2, 2000: 0.6, 2003: 0.25, 2007: 0.1, 2010: -0.15, 2014: -0.6}

tables:
  growth.csv: # at the estimates of Tables 14 and 15, in the months that they used
    groups:
      - {year: 1985, sex: male, k: 0.692, l_inf: 182.2, c: 0.867, first: 71.5}
      - {year: 1985, sex: female, k: 0.748, l_inf: 165.5, c: 0.377, first: 59.6}
    cross: {month: [2, 3, 4, 5, 6, 7, 8], age: [0, 1, 2]}
    rows: 80
    columns:
      grown: k * (age + (month - 2) / 12) + c / 6.2832 * (sin(0.5236 * (month - 0.5)) - 0.7071)
      mean: l_inf - (l_inf - first) * exp(-grown)
      size_mm: mean + z * sqrt(40 + 30 * mean * exp(-0.03 * mean))
    hidden: [k, l_inf, c, first, age, grown, mean]
  pot_sizes.csv:
    groups:
      - {sex: male, region: Moreton Bay, usual: 150, skip: 0}
      - {sex: male, region: Sunshine Coast, usual: 160, skip: 4}
      - {sex: female, region: Moreton Bay, usual: 143, skip: 0}
      - {sex: female, region: Sunshine Coast, usual: 150, skip: 4}
    cross: {year: [1985, 1998, 1999, 2000, 2001, 2013, 2014], trip: [1, 2, 3, 4]}
    rows: 12
    columns: {trip: trip + skip, size_mm: usual - 0.25 * (year - 2000) + 3 * u + 11 * z}
    hidden: [usual, skip]
  egg_bearing.csv:
    cross: {month: [1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12]}
    columns: {examined: 200 + 0 * month, affected: 0.25 + 0.15 * cos(0.5236 * (month - 9.5))}
    counted: {affected: examined}
  parasites.csv:
    groups: [{sex: male, usual: 0.04}, {sex: female, usual: 0.09}]
    cross: {year: [1985, 1999, 2000, 2013, 2014]}
    columns: {examined: 600 + 0 * year, affected: usual * exp(0.2 * z)}
    counted: {affected: examined}
    hidden: [usual]
