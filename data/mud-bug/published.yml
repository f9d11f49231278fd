# Published figures for the "Published and rebuilt" chapter. No model reads this file.
citation: "{cite:t}`wickens2023`"

figures:
  - kind: recovery
    label: Biomass in 2021
    quantity: depletion
    year: 2021
    value: 0.92
    percent: true
    source: Table 3.5
    note: >-
      The published run did not converge, and its authors give the stock's status as undefined.
      They publish no parameter estimates for it, so no independent check is possible.

scenarios: # Table 3.5, the MCMC columns
  Base: {depletion: 0.92, msy_t: 157, converged: false, plausible: false}
  2: {depletion: 0.91, msy_t: 99, converged: false, plausible: false}
  3: {depletion: 0.93, msy_t: 174, converged: false, plausible: false}
  4: {depletion: 0.92, msy_t: 230, converged: true, plausible: false}
  5: {depletion: 0.92, msy_t: 85, converged: false, plausible: false}
  6: {depletion: 0.91, msy_t: 116, converged: false, plausible: false}
  7: {depletion: 0.93, msy_t: 315, converged: true, plausible: false}
  8: {depletion: 0.95, msy_t: 277, converged: false, plausible: true}
  9: {depletion: 0.98, msy_t: 275, converged: false, plausible: true}
  10: {depletion: 0.93, msy_t: 247, converged: true, plausible: false}
  11: {depletion: 0.88, msy_t: 119, converged: true, plausible: true}
  12: {depletion: 0.88, msy_t: 94, converged: true, plausible: false}
  13: {depletion: 0.85, msy_t: 127, converged: false, plausible: false}
ensemble: {depletion: 0.91, interval: [0.73, 1.12]} # Table 3.5
direction: undefined # Table 3.3

comparison: # Section F.7.6. None of these runs passed the publication's checks.
  Annual age-structured: {1: 0.79, 2: 0.79, 3: 0.81, 4: 0.79, 7: 0.80, 10: 0.81, 13: 0.81}
  Monthly age-structured: {1: 1.23, 2: 1.12, 3: 0.98, 4: 0.91, 7: 0.96, 10: 1.24, 13: 0.94}
