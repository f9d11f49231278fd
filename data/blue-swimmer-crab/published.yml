# Published figures for the "Published and rebuilt" chapter. No model reads this file.
citation: "{cite:t}`lovett2020`"
tolerance: 0.1

figures:
  - kind: independent
    label: MSY (t)
    quantity: msy_t
    value: 722
    source: Table 6
    note: >-
      The publication does not say how future fishing is spread over the year or between regions.
      The first three rows assume a season that peaks in March and April, with 15% of fishing
      mortality offshore.
  - {kind: independent, label: "Biomass at MSY", quantity: depletion_at_msy, percent: true, value: 0.23, source: Table 6}
  - {kind: independent, label: "Yield at 60% (t)", quantity: yield_at_target_t, value: 476, source: Table 6}
  - kind: independent
    label: MSY (t), with even fishing through the year
    quantity: msy_t
    settings: {advice: {fishing_by_month: null, fishing_pattern: even}}
    value: 722
    source: Table 6
  - kind: independent
    contrast: true
    label: MSY (t), with fishing before growth
    quantity: msy_t
    settings: &conserving {order: fish-then-grow}
    value: 722
    source: Table 6
    note: >-
      This row and the next two reverse the order of events. Their distance from the published
      figures is the evidence that the published model applied growth first, as its Equation 8 is
      printed.
  - {kind: independent, contrast: true, label: "Biomass at MSY, with fishing before growth", quantity: depletion_at_msy, settings: *conserving, percent: true, value: 0.23, source: Table 6}
  - {kind: independent, contrast: true, label: "Yield at 60% (t), with fishing before growth", quantity: yield_at_target_t, settings: *conserving, value: 476, source: Table 6}

  - {kind: recovery, label: "Biomass in 2018–19", quantity: depletion, year: 2019, percent: true, value: 0.33, source: Table 6}
  - kind: recovery
    label: Biomass in 2001–02
    quantity: depletion
    year: 2002
    value: 0.9
    percent: true
    source: Section 3.2.3
    note: >-
      The publication gives its path only roughly, and 1992–93 and 2001–02 stand here for its low
      of the 1990s and its peak of the early 2000s. Simulated recruitment was adjusted to pass
      through both, and through two invented points on the decline that followed: 85% in 2003–04
      and 68% in 2008–09. With this book's catch, the published deviations alone would give a peak
      of 137%.
  - {kind: recovery, label: "Biomass in 1992–93", quantity: depletion, year: 1993, percent: true, value: 0.5, source: Section 3.2.3}
  - {kind: recovery, label: "Biomass in 1988–89", quantity: depletion, year: 1989, percent: true, value: 0.75, source: Section 3.2.3}
  - {kind: recovery, label: "MSY (t)", quantity: msy_t, value: 722, source: Table 6}
  - {kind: recovery, label: "Yield at 60% (t)", quantity: yield_at_target_t, value: 476, source: Table 6}
  - {kind: recovery, label: "Control rule catch in 2019–20 (t)", quantity: advised_catch_t, value: 129, source: Table 6}
  - {kind: recovery, label: "Steepness, transformed", quantity: xi, value: -1.2958, source: Table 5}
  - {kind: recovery, label: "Log of unfished recruitment", quantity: gamma, value: -1.5037, source: Table 5}
  - {kind: recovery, label: "Peak of recruitment", quantity: mu, value: 7.4706, source: Table 5}
  - {kind: recovery, label: "Concentration of recruitment", quantity: kappa, value: 0.2816, source: Table 5}
  - {kind: recovery, label: "50% selection, inshore males (cm)", quantity: l50_inshore_male, value: 13.4312, source: Table 5}
  - {kind: recovery, label: "50% selection, offshore males (cm)", quantity: l50_offshore_male, value: 14.2866, source: Table 5}
  - {kind: recovery, label: "50% selection, females (cm)", quantity: l50_female, value: 12.6101, source: Table 5}
  - {kind: recovery, label: "Slope of selection", quantity: delta, value: 1.9707, source: Table 5}
  - {kind: recovery, label: "Survey dome, rising (cm)", quantity: l50_rising, value: 3.7228, source: Table 5}
  - {kind: recovery, label: "Survey dome, falling (cm)", quantity: l50_falling, value: 9.5566, source: Table 5}
  - {kind: recovery, label: "Survey dome, width (cm)", quantity: l_diff, value: 0.7439, source: Table 5}
  - {kind: recovery, label: "Survey dome, asymptote", quantity: delta_survey, value: 0.2117, source: Table 5}
  - {kind: recovery, label: "Catchability, yearly cosine", quantity: varsigma_1, value: 0.2703, source: Table 5}
  - {kind: recovery, label: "Catchability, yearly sine", quantity: vartheta_1, value: -0.1121, source: Table 5}
  - {kind: recovery, label: "Catchability, half-yearly cosine", quantity: varsigma_2, value: -0.1709, source: Table 5}
  - {kind: recovery, label: "Catchability, half-yearly sine", quantity: vartheta_2, value: 0.1261, source: Table 5}
  - {kind: recovery, label: "Target F: catch in 2019–20 (t)", quantity: catch_t, strategy: Target F, year: 2020, value: 342.23, source: Table 8}
  - {kind: recovery, label: "Target F: biomass in 2019–20", quantity: depletion, strategy: Target F, year: 2020, percent: true, value: 0.412, source: Table 8}
  - {kind: recovery, label: "Target F: catch in 2020–21 (t)", quantity: catch_t, strategy: Target F, year: 2021, value: 368.04, source: Table 8}
  - {kind: recovery, label: "Target F: biomass in 2020–21", quantity: depletion, strategy: Target F, year: 2021, percent: true, value: 0.498, source: Table 8}
  - {kind: recovery, label: "Target F: catch in 2021–22 (t)", quantity: catch_t, strategy: Target F, year: 2022, value: 368.6, source: Table 8}
  - {kind: recovery, label: "Target F: biomass in 2021–22", quantity: depletion, strategy: Target F, year: 2022, percent: true, value: 0.498, source: Table 8}
  - {kind: recovery, label: "Target F: catch in 2022–23 (t)", quantity: catch_t, strategy: Target F, year: 2023, value: 385.48, source: Table 8}
  - {kind: recovery, label: "Target F: biomass in 2022–23", quantity: depletion, strategy: Target F, year: 2023, percent: true, value: 0.518, source: Table 8}
  - {kind: recovery, label: "Target F: catch in 2023–24 (t)", quantity: catch_t, strategy: Target F, year: 2024, value: 398.75, source: Table 8}
  - {kind: recovery, label: "Target F: biomass in 2023–24", quantity: depletion, strategy: Target F, year: 2024, percent: true, value: 0.538, source: Table 8}
  - {kind: recovery, label: "Control rule: catch in 2019–20 (t)", quantity: catch_t, strategy: Control rule, year: 2020, value: 128.61, source: Table 8}
  - {kind: recovery, label: "Control rule: biomass in 2019–20", quantity: depletion, strategy: Control rule, year: 2020, percent: true, value: 0.434, source: Table 8}
  - {kind: recovery, label: "Control rule: catch in 2020–21 (t)", quantity: catch_t, strategy: Control rule, year: 2021, value: 268.22, source: Table 8}
  - {kind: recovery, label: "Control rule: biomass in 2020–21", quantity: depletion, strategy: Control rule, year: 2021, percent: true, value: 0.597, source: Table 8}
  - {kind: recovery, label: "Control rule: catch in 2021–22 (t)", quantity: catch_t, strategy: Control rule, year: 2022, value: 395.74, source: Table 8}
  - {kind: recovery, label: "Control rule: biomass in 2021–22", quantity: depletion, strategy: Control rule, year: 2022, percent: true, value: 0.562, source: Table 8}
  - {kind: recovery, label: "Control rule: catch in 2022–23 (t)", quantity: catch_t, strategy: Control rule, year: 2023, value: 345.72, source: Table 8}
  - {kind: recovery, label: "Control rule: biomass in 2022–23", quantity: depletion, strategy: Control rule, year: 2023, percent: true, value: 0.542, source: Table 8}
  - {kind: recovery, label: "Control rule: catch in 2023–24 (t)", quantity: catch_t, strategy: Control rule, year: 2024, value: 341.85, source: Table 8}
  - {kind: recovery, label: "Control rule: biomass in 2023–24", quantity: depletion, strategy: Control rule, year: 2024, percent: true, value: 0.562, source: Table 8}
