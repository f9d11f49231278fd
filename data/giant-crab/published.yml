# Published figures for the "Published and rebuilt" chapter. No model reads this file.
citation: "{cite:t}`gardner2009`"

figures:
  - {kind: independent, label: Years between moults of females at 200 mm, quantity: "intermoult_years:female", value: 5.5, source: Section 6.2.1}
  - {kind: independent, label: Years between moults of males at 200 mm, quantity: "intermoult_years:male", value: 6.0, source: Section 6.2.1}
  - {kind: recovery, label: "Exploitable biomass in 2007–08, by each year's own rules", quantity: own_rules_depletion, year: 2008, value: 0.18, percent: true, source: Section 5.2,
     note: "The published share is of an unfished stock that had no size limits, and so is this one. The headline applies the limits of 2007–08 to both, and is higher."}
  - {kind: recovery, label: Egg production in 2007–08, quantity: spawning_ratio, year: 2008, value: 0.29, percent: true, source: Section 6.1}

grid: # Table 4. Rows are females from 120 to 160 mm, and columns are males.
  60:
    npv:
      - [14.3e+6, 13.5e+6, 12.7e+6, 10.9e+6, 7.9e+6]
      - [14.0e+6, 13.3e+6, 12.3e+6, 10.3e+6, 7.0e+6]
      - [13.5e+6, 12.6e+6, 11.5e+6, 9.2e+6, 5.4e+6]
      - [12.1e+6, 11.1e+6, 9.7e+6, 6.8e+6, 1.3e+6]
      - [10.4e+6, 9.0e+6, 7.2e+6, 2.8e+6, -6.2e+6]
    spawning:
      - [0.303, 0.301, 0.297, 0.289, 0.280]
      - [0.310, 0.303, 0.303, 0.293, 0.282]
      - [0.313, 0.311, 0.305, 0.301, 0.287]
      - [0.323, 0.321, 0.319, 0.312, 0.302]
      - [0.338, 0.335, 0.336, 0.327, 0.316]
  50:
    npv:
      - [12.7e+6, 12.2e+6, 11.5e+6, 10.0e+6, 7.8e+6]
      - [12.5e+6, 11.8e+6, 11.1e+6, 9.7e+6, 7.3e+6]
      - [12.1e+6, 11.3e+6, 10.6e+6, 8.9e+6, 6.2e+6]
      - [11.1e+6, 10.3e+6, 9.2e+6, 7.0e+6, 3.3e+6]
      - [9.7e+6, 8.7e+6, 7.3e+6, 4.5e+6, -1.2e+6]
    spawning:
      - [0.319, 0.316, 0.312, 0.306, 0.293]
      - [0.318, 0.316, 0.313, 0.309, 0.298]
      - [0.324, 0.323, 0.321, 0.314, 0.306]
      - [0.333, 0.332, 0.326, 0.323, 0.316]
      - [0.345, 0.343, 0.337, 0.338, 0.329]
  40:
    npv:
      - [10.8e+6, 10.5e+6, 10.0e+6, 8.9e+6, 7.4e+6]
      - [10.7e+6, 10.3e+6, 9.8e+6, 8.7e+6, 7.0e+6]
      - [10.4e+6, 9.9e+6, 9.3e+6, 8.2e+6, 6.2e+6]
      - [9.7e+6, 9.1e+6, 8.4e+6, 6.9e+6, 4.3e+6]
      - [8.8e+6, 8.0e+6, 7.0e+6, 5.1e+6, 1.4e+6]
    spawning:
      - [0.328, 0.323, 0.325, 0.316, 0.308]
      - [0.330, 0.329, 0.327, 0.324, 0.313]
      - [0.336, 0.331, 0.330, 0.326, 0.321]
      - [0.338, 0.341, 0.336, 0.335, 0.324]
      - [0.350, 0.348, 0.344, 0.341, 0.341]
