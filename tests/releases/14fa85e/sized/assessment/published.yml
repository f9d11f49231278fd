# Published figures for the "Published and rebuilt" chapter. No model reads this file.
citation: "{cite:t}`gardner2009`"

figures:
  - {kind: independent, label: Years between moults of females at 200 mm, quantity: "intermoult_years:female", value: 5.5, source: Section 6.2.1}
  - {kind: independent, label: Years between moults of males at 200 mm, quantity: "intermoult_years:male", value: 6.0, source: Section 6.2.1}
  - {kind: recovery, label: Exploitable biomass in 2007–08, quantity: depletion, year: 2008, value: 0.18, percent: true, source: Section 5.2}
  - {kind: recovery, label: Egg production in 2007–08, quantity: spawning_ratio, year: 2008, value: 0.29, percent: true, source: Section 6.1}
