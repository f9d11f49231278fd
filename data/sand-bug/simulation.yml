# How `stockbook simulate` makes catch.csv and index.csv. Sections and tables are those of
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

# The fit allows an index error of 0.2, but the catch rates' own was under 0.1 (Section 4.2.5).
parameters: {sigma_index: 0.1}

depletion: {2000: 0.67, 2021: 0.78} # Summary; Table 3.3
