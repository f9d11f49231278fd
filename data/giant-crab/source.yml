# Where this report departs from Gardner, Ziegler and Jennings (2009), and where to find the
# counterpart of each of their tables and figures.
departures:
  - topic: Data
    source: Sections 5.3 and 6.2.1
    published: Logbooks, sizes measured by fishers, and dissected females.
    here: All simulated. Recruitment is adjusted to end at the published 18% of exploitable biomass and 29% of egg production. The catch rates are drawn as an index, so nothing is standardised.
  - topic: Exploitable biomass
    source: Sections 5.2 and 7.5
    published: Each year is measured by its own size limits, and the unfished stock has none.
    here: The headline measures every year by the last year's limits, and so is higher. The published measure is shown beside it, and is the one compared with the published 18%.
  - topic: Start of the minimum size
    source: Section 6.1
    published: The 150 mm limit was set when the fishery began. No date is given.
    here: It applies from March 1993, as in the authors' assessment of 2006–07.
  - topic: Growth classes
    source: Section 6.2.1
    published: Sizes are in 5 mm classes, but growth is worked out in 10 mm classes.
    here: Growth is in 5 mm classes too, because the text does not say how the two are joined. Each class takes the chance of moulting of the nearest size in Table 2.
  - topic: Chance of moulting
    source: Section 7.1, Equation 4
    published: Printed as logistic in length.
    here: Logistic in the years since the last moult, which gives the stated 5.5 and 6.0 years at 200 mm. Waits of over 15 years count as 15.
  - topic: Moulting mortality
    source: Section 6.2.1, Equation 1
    published: A line in length, whose unit is not stated.
    here: Length is that before the moult, in millimetres.
  - topic: Fishing
    source: Sections 7.1 and 7.5
    published: An instantaneous rate in Equation 2, and a harvest rate in Equation 11.
    here: The harvest rate.
  - topic: Catch penalty
    source: Section 7.6, Equation 13
    published: The only penalty is on the recruitment residuals.
    here: That penalty is kept. The harvest rate is also capped at 0.99, and the log of any excess is penalised with a standard deviation of 0.05. This adds nothing while the stock can supply the catch.
  - topic: Bound on selectivity
    source: Section 7.4
    published: The size at 95% selection is from 1.01 to 1.5 times that at 50%.
    here: Kept for these simulated data. It is dropped when this model is checked against the real fishery's data, because the males' estimate then lies on it. The limit there is 3.
  - topic: Fit to the catch rates
    source: Section 7.6, Equations 13 and 14
    published: The weights on catch rates and sizes are not given, and Equation 14 has the sign of a log likelihood.
    here: Both weights are 1, and the sign is reversed. The estimated standard deviation is at least 0.05.
  - topic: Fit to the sizes
    source: Section 7.6, Equation 17
    published: A sample counts as the square root of the number measured.
    here: Its effective size is estimated, up to the number measured, because simulated crabs are independent. The scenario "published weighting" uses the square root. Samples are in 10 mm classes, and 0.00001 is added to each predicted proportion.
  - topic: Unfished stock
    source: Section 7.7
    published: Found by running the model for 200 years.
    here: Solved exactly.
  - topic: Estimator and advice
    source: Sections 6.2.1 and 6.2.3
    published: Maximum likelihood, with no target, limit or advised catch.
    here: The headline is from the posterior, and the strategies are by maximum likelihood. The target, the limit, the advised catch and the maximum economic yield are illustrations.
  - topic: Future recruitment
    source: Section 6.2.3
    published: The fitted residuals set its variation. Their years are not stated.
    here: The strategies draw the residuals of the ten years before the last, whose recruits no sample has seen. Drawing from every year rebuilds egg production, which the published projection does not.
  - topic: Prices
    source: Sections 6.2.2 and 6.3.3
    published: They are only in Figure 3. The text gives steps of about $10 between grades, and about $350,000 for 10 t.
    here: $42.50, $32.50 and $22.50 a kg, which give the status quo that revenue.
  - topic: Pot lifts
    source: Sections 6.2.2 and 6.3.4
    published: A fitted line, with a power curve at low effort and at least 2,000 lifts. Its coefficients are not given.
    here: In proportion to the model's effort, and at least 2,000. The status quo is given the 44,500 lifts a year that Section 6.3.4 implies. That section also implies that lifts fall faster than this when catch rates rise, so lower limits gain less here.
  - topic: Discount rate
    source: Section 6.2.2 and Table 4
    published: 7% in the text, and 3% in the table and figures.
    here: 3%, with 4%, 7% and 10% as sensitivities.
  - topic: Other costs
    source: Section 6.3.4
    published: $5 a lift more and less.
    here: 16% more and less, which is $5.07 a lift.

contents:
  - {item: Figure 1, shows: Egg mass and spermatheca weight against size, counterpart: [fig-comparisons, tab-comparisons]}
  - {item: Table 1, shows: Share of the catch that was female or oversize, reason: "It is of logbook counts that no model uses. The simulated catch is by weight and has no sexes."}
  - {item: Figure 2, shows: Map of the catch, reason: "The positions are not published, and the simulated catch has none."}
  - {item: Table 2, shows: Biological parameters, counterpart: [tab-settings, fig-biology]}
  - {item: Figure 3, shows: Beach prices by grade, counterpart: [fig-prices, tab-costs], reason: "The text gives the steps between grades but no yearly or monthly prices, so ours are constant."}
  - {item: Figure 4, shows: Catch of a trap against soak time, reason: "The text gives only the days at which the curve turns and no catches, and the model does not use soak time."}
  - {item: Figure 5, shows: Pot lifts and pot days against the model's effort, counterpart: [fig-effort-conversion], reason: "Only the conversion to pot lifts is drawn. The observed lifts and pot days are not in the text."}
  - {item: Table 3, shows: The harvest strategies, counterpart: [tab-evaluated, tab-grid]}
  - {item: Figure 6, shows: Past and projected revenue by grade, counterpart: [fig-grades]}
  - {item: Figure 7, shows: The past and the projection of the status quo, counterpart: [fig-fans]}
  - {item: Figure 8, shows: Median projections of six strategies, counterpart: [fig-medians]}
  - {item: Figure 9, shows: Box plots of the outcomes of six strategies, counterpart: [fig-boxes], reason: "Total biomass is not drawn."}
  - {item: Figure 10, shows: Contours of net present value and egg production, counterpart: [fig-contours]}
  - {item: Table 4, shows: Net present value and egg production of 75 strategies, counterpart: [tab-grid, tab-published-grid, tab-published-npv, tab-published-spawning]}
  - {item: Figure 11, shows: Box plots of net present value and egg production for each catch limit, counterpart: [fig-grid-boxes]}
  - {item: Figure 12, shows: Net present value at other costs, counterpart: [fig-sensitivities]}
