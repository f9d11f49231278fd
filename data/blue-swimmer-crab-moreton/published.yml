# Published figures for the "Published and rebuilt" chapter. No model reads this file.
citation: "{cite:t}`sumpton2015`"

figures:
  - kind: independent
    label: "MSY (t), scenarios 1, 4 and 5"
    note: >-
      The publication gives only a range for the MSY of its scenarios. Each row is computed at one
      scenario's estimates in Table 21, with Table 7's asymptotic sizes except in scenarios 8 and 9.
    quantity: msy_t
    value: 375
    up_to: 750
    source: Table 21 and chapter 7
    settings:
      <<: &equilibrium {recruitment: {deviations: none}, economics: null}
      parameters: &first {xi: {published: 2.944}, gamma: {published: -1.95}, mu: {published: 9.433}, kappa: {published: 0.429}, l50_inshore: {published: 13.25}, delta: {published: 1.652}, l50_offshore: {published: 14.684}, varsigma_1: null, vartheta_1: null}
  - kind: independent
    label: "MSY (t), scenario 2"
    quantity: msy_t
    value: 375
    up_to: 750
    source: Table 21 and chapter 7
    settings:
      <<: *equilibrium
      parameters: {xi: {published: 0.612}, gamma: {published: -0.772}, mu: {published: 9.433}, kappa: {published: 0.318}, l50_inshore: {published: 13.524}, delta: {published: 1.647}, l50_offshore: {published: 14.837}, varsigma_1: null, vartheta_1: null}
      biology: {natural_mortality_per_year: 1.8}
  - kind: independent
    label: "MSY (t), scenario 3"
    quantity: msy_t
    value: 375
    up_to: 750
    source: Table 21 and chapter 7
    settings:
      <<: *equilibrium
      parameters: {xi: {published: -0.246}, gamma: {published: 0.098}, mu: {published: 9.267}, kappa: {published: 0.222}, l50_inshore: {published: 13.738}, delta: {published: 1.664}, l50_offshore: {published: 14.948}, varsigma_1: null, vartheta_1: null}
      biology: {natural_mortality_per_year: 2.304}
  - kind: independent
    label: "MSY (t), scenario 6"
    quantity: msy_t
    value: 375
    up_to: 750
    source: Table 21 and chapter 7
    settings:
      <<: *equilibrium
      parameters: {xi: {published: 2.944}, gamma: {published: -1.946}, mu: {published: 9.418}, kappa: {published: 0.416}, l50_inshore: {published: 13.25}, delta: {published: 1.652}, l50_offshore: {published: 14.683}, varsigma_1: null, vartheta_1: null}
  - kind: independent
    label: "MSY (t), scenario 7"
    quantity: msy_t
    value: 375
    up_to: 750
    source: Table 21 and chapter 7
    settings:
      <<: *equilibrium
      parameters: {xi: {published: 2.944}, gamma: {published: -2.028}, mu: {published: 9.877}, kappa: {published: 0.45}, l50_inshore: {published: 13.209}, delta: {published: 1.673}, l50_offshore: {published: 14.591}, varsigma_1: null, vartheta_1: null}
  - kind: independent
    label: "MSY (t), scenario 8"
    note: The publication itself sets this scenario's yield aside as unrealistically low.
    quantity: msy_t
    value: 375
    up_to: 750
    source: Table 21 and chapter 7
    settings:
      <<: *equilibrium
      parameters: {xi: {published: 0.064}, gamma: {published: -1.204}, mu: {published: 7.461}, kappa: {published: 3.849}, l50_inshore: {published: 13.04}, delta: {published: 1.502}, l50_offshore: {published: 13.938}, varsigma_1: null, vartheta_1: null}
      biology: {female: {growth: {l_inf_cm: 16.6, k_per_year: 0.748, cosine_per_year: 0.377, sine_per_year: 0.019}}, male: {growth: {l_inf_cm: 18.2, k_per_year: 0.692, cosine_per_year: 0.867, sine_per_year: 0.044}}}
  - kind: independent
    label: "MSY (t), scenario 9"
    quantity: msy_t
    value: 375
    up_to: 750
    source: Table 21 and chapter 7
    settings:
      <<: *equilibrium
      parameters: {xi: {published: 2.944}, gamma: {published: -1.867}, mu: {published: 7.689}, kappa: {published: 0.749}, l50_inshore: {published: 12.818}, delta: {published: 1.699}, l50_offshore: {published: 14.158}, varsigma_1: null, vartheta_1: null}
      biology: {female: &steady {growth: {l_inf_cm: 17.7, k_per_year: 1.62, cosine_per_year: 0, sine_per_year: 0}}, male: *steady}
  - kind: independent
    label: "MSY (t), scenario 10"
    quantity: msy_t
    value: 375
    up_to: 750
    source: Table 21 and chapter 7
    settings:
      <<: *equilibrium
      parameters: {xi: {published: 0.719}, gamma: {published: -1.509}, mu: {published: 7.539}, kappa: {published: 0.565}, l50_inshore: {published: 11.75}, delta: {published: 1.652}, l50_offshore: {published: 13.25}, varsigma_1: null, vartheta_1: null}
  - kind: independent
    contrast: true
    label: "MSY (t), scenario 1 with the asymptotic sizes of Table 19"
    note: >-
      Tables 7 and 19 disagree about these sizes. This book uses Table 7's, as the 2020 assessment
      did. They were chosen partly for the yields above, which are therefore a weaker test.
    quantity: msy_t
    value: 375
    up_to: 750
    source: Table 21 and chapter 7
    settings:
      <<: *equilibrium
      parameters: *first
      biology: {female: {growth: {l_inf_cm: 17.1}}, male: {growth: {l_inf_cm: 21.0}}}
  - {kind: recovery, label: "Log of unfished recruitment", quantity: gamma, value: -1.95, source: Table 21}
  - {kind: recovery, label: "Steepness, transformed", quantity: xi, value: 2.944, source: Table 21, note: "The published value is at a cap. The fit here has a prior centred on 1.1 instead, which pulls the estimate down."}
  - {kind: recovery, label: "Peak of recruitment", quantity: mu, value: 9.433, source: Table 21}
  - {kind: recovery, label: "Concentration of recruitment", quantity: kappa, value: 0.429, source: Table 21}
  - {kind: recovery, label: "Size at 50% selection, inshore", quantity: l50_inshore, value: 13.25, source: Table 21}
  - {kind: recovery, label: "Slope of selection", quantity: delta, value: 1.652, source: Table 21}
  - {kind: recovery, label: "Size at 50% selection, offshore", quantity: l50_offshore, value: 14.684, source: Table 21}
