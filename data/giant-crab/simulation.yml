# How `stockbook simulate` makes the tables. Sections are those of Gardner, Ziegler and Jennings
# (2009). A value with no source is invented. A year is the one in which a quota year ends.
seed: 2009

catch:
  trap:
    published_t: {1992: 0.9, 1995: 295} # Section 5.2: 0.9 t in 1991, and almost 300 t in 1994–95
    # Under 1 t in the first three years, low in 1998 and 1999, and limits of about 100 t from 1999
    # and 62 t from 2004 (Sections 6.2.1 and 6.3.1)
    outline_t: {1990: 0.3, 1993: 100, 1994: 210, 1997: 160, 1999: 70, 2000: 70, 2001: 90, 2004: 80, 2005: 58, 2008: 58}
    annual_cv: 0.03
    by_month: [14, 13, 12, 10, 7, 3, 2, 2, 3, 4, 14, 16] # low in winter, Section 6.2.3
    monthly_cv: 0.15

# Section 6.2.1. The unit is arbitrary: this level puts the status quo near the catch rate of 0.5 at
# which assessment.yml converts effort.
index:
  catch rate: {first: [1996, 1], last: [2008, 1], months: [], level: 0.9}

compositions:
  trap:
    years: [1994, 1995, 1996, 1998, 1999, 2000, 2001, 2002, 2003, 2004, 2005, 2006, 2007, 2008]
    sexes: [female, male]
    animals: 1600
    usual_size_mm: 150

settings: {series: {catch rate: {sd: 0.12}}, compositions: {effective_sample_size: given}}

# No estimates are published.
parameters: {log_r: 13.2, l50_female: 135, ratio_female: 1.18, l50_male: 130, ratio_male: 1.18}
deviation_sd: 0.4
own_rules_depletion: {2008: 0.18} # Section 5.2. Its unfished stock has no size limit.
spawning_ratio: {2008: 0.29} # Section 6.1

tables: # Section 5.3 has the numbers of crabs, and Section 5.4 finds only 2000–01 to differ
  egg_masses.csv:
    groups: [{period: "1995", rows: 151}, {period: "2008", rows: 22}]
    columns:
      size_mm: 160 * exp(0.1 * z)
      weight_g: 230 * exp(2.2 * log(size_mm / 160) - 3 * log(size_mm / 160)^2 + 0.2 * z)
  spermathecae.csv:
    groups:
      - {period: 1994–95, rows: 90, level: 1}
      - {period: 2000–01, rows: 88, level: 1.3}
      - {period: 2007–08, rows: 22, level: 1}
    columns:
      size_mm: 155 * exp(0.1 * z)
      weight_g: 4 * level * exp(2 * log(size_mm / 155) + 0.45 * z)
    hidden: [level]
