# Published figures for the "Published and rebuilt" chapter. No model reads this file.
citation: "{cite:t}`wickens2023`"
tolerance: 0.05

figures:
  - kind: independent
    label: Steepness
    quantity: steepness
    value: 0.462
    source: Table 3.2
  - kind: independent
    label: MSY (t), at the maximum likelihood estimates
    quantity: msy_t
    value: 636
    source: Table 3.4
    note: >-
      The publication reports MSY from its MCMC run, and does not say at which parameter values or
      with what seasonal pattern of fishing. Both of its parameter sets are tried here, with even
      fishing through the year.
  - kind: independent
    label: Biomass at MSY, at the same estimates
    quantity: depletion_at_msy
    value: 0.34
    percent: true
    source: Table 3.4
  - kind: independent
    label: MSY (t), at the draw with the median biomass
    quantity: msy_t
    settings: &median-draw
      parameters:
        log_r0: {published: 16.513}
        xi: {published: 1.374}
        mu: {published: -1.233}
        kappa: {published: -1.934}
        q1: {published: 0.147}
        q2: {published: 0.033}
        sigma_r: {published: 0.119}
    value: 636
    source: Tables 3.1 and 3.4
  - kind: independent
    label: Biomass at MSY, at the same draw
    quantity: depletion_at_msy
    settings: *median-draw
    value: 0.34
    percent: true
    source: Tables 3.1 and 3.4
  - kind: independent
    label: Growth coefficient, from the growth curve
    quantity: rho
    # Section 2.6.4, with the mean of the two sexes' coefficients in Equations 2.9 and 2.10
    settings: &growth-curve
      biology:
        weight_before_recruitment_kg: null
        weight_at_recruitment_kg: null
        rho: null
        growth:
          l_inf_mm: 83.25
          k_per_year: 0.548
          weight_a: 6.718e-4
          weight_b: 2.9653
          age_at_recruitment_months: 24
    value: 0.971
    source: Table 2.6
  - kind: independent
    label: Weight at recruitment (kg), from the growth curve
    quantity: weight_at_recruitment_kg
    settings: *growth-curve
    value: 0.109
    source: Table 2.6
    note: >-
      The curve is the publication's, averaged over the sexes, with length in millimetres and
      weight in grams. The assessment itself uses the published weights.
  - kind: independent
    label: Weight a month earlier (kg), from the growth curve
    quantity: weight_before_recruitment_kg
    settings: *growth-curve
    value: 0.102
    source: Table 2.6

  - {kind: recovery, label: Biomass in 2021, quantity: depletion, year: 2021, value: 0.78, percent: true, source: Table 3.3}
  - kind: recovery
    label: Biomass in 2000
    quantity: depletion
    year: 2000
    value: 0.67
    percent: true
    source: Summary
    note: Section 3.2.3 of the publication puts the same low point at about 60%.
  - {kind: recovery, label: Log of unfished recruitment, quantity: log_r0, value: 16.619, source: Table 3.1}
  - {kind: recovery, label: "Steepness, transformed", quantity: xi, value: 0.892, source: Table 3.1}
  - {kind: recovery, label: Timing of recruitment, quantity: mu, value: -1.282, source: Table 3.1}
  - kind: recovery
    label: Concentration of recruitment
    quantity: kappa
    value: 2.151
    source: Table 3.1
    note: >-
      The published prior, centred on 5, is applied again to data simulated at the published
      estimate, and pulls this parameter upwards.
  - {kind: recovery, label: "Seasonal catchability, cosine term", quantity: q1, value: -0.152, source: Table 3.1}
  - {kind: recovery, label: "Seasonal catchability, sine term", quantity: q2, value: 0.176, source: Table 3.1}
  - kind: recovery
    label: Standard deviation of log recruitment
    quantity: sigma_r
    value: 0.125
    source: Table 3.2
    note: >-
      The simulated stock keeps close to straight lines between its turning points, and the fit
      allows its catch rates twice the error that they were drawn with. Both lower this estimate,
      and smooth the estimated path of biomass.

scenarios: # Table 3.4, the MCMC columns
  Base: {depletion: 0.78, msy_t: 636, converged: true, plausible: true}
  2: {depletion: 0.84, msy_t: 455, converged: true, plausible: true}
  3: {depletion: 0.8, msy_t: 641, converged: true, plausible: true}
  4: {depletion: 0.78, msy_t: 643, converged: true, plausible: true}
  5: {depletion: 0.85, msy_t: 752, converged: false, plausible: true}
  6: {depletion: 0.76, msy_t: 526, converged: true, plausible: true}
  7: {depletion: 0.76, msy_t: 323, converged: true, plausible: true}
  8: {depletion: 0.93, msy_t: 1895, converged: false, plausible: true}
  9: {depletion: 0.79, msy_t: 489, converged: false, plausible: true}
  10: {depletion: 0.24, msy_t: 342, converged: false, plausible: false}
  11: {depletion: 0.81, msy_t: 717, converged: true, plausible: true}
  12: {depletion: 0.99, msy_t: 2618, converged: true, plausible: true}
  13: {depletion: 0.82, msy_t: 701, converged: true, plausible: true}
ensemble: {depletion: 0.81, interval: [0.63, 1.05]} # Table 3.4
direction: decreasing # Table 3.3

comparison: # Section F.7.6. None of these runs passed the publication's checks.
  Annual age-structured: {1: 0.42, 2: 0.30, 3: 0.54, 4: 0.41, 7: 0.44, 10: 0.41, 13: 0.33}
  Monthly age-structured: {1: 0.47, 2: 0.37, 3: 0.52, 4: 0.47, 7: 0.48, 10: 0.47, 13: 0.41}
