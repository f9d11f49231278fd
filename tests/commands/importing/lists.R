# Writes monthly-random.rda: the simulated case of that name, as a DDUST user would hold it.
# Run from this folder with: Rscript lists.R monthly-random.rda
catch <- read.csv("../../cases/monthly-random/catch.csv")
index <- read.csv("../../cases/monthly-random/index.csv")
step <- function(rows) 12 * (rows$year - 1968) + rows$month
rates <- matrix(0, length(unique(index$series)), nrow(catch))
rates[cbind(as.integer(factor(index$series)), step(index))] <- index$index

data <- list(
  Number_months_per_timestep = 1, first_year_catch = 1968, last_year_catch = 2021,
  first_year_rec_devs = 1968, rec_dev_type = "redundant", month_sequence = 1:12,
  ctch = catch$catch_kg[order(step(catch))], cpue = rates, cpue_sd = 0 * rates, use_cpue_sd = 0,
  weight_at_recruitment = c(0.102, 0.109), weight_inf = 0.34, calculate_rho = 0, rho_input = 0.971,
  proportion_spawning = c(75, 97, 26, 21, 14, 10, 5, 60, 218, 206, 196, 71) / 1000,
  prior_mean_xi = 1.0986, prior_mean_mu = 0, prior_mean_k = 5, use_recruit_penalty = 0,
  projection_years = 50, economic_data = list(cK = 1)
)
parameters <- list(
  Rinit = 16.6, xi = 1, M = 0.92, k = 3, mu = -0.5, q1 = 0, q2 = 0,
  lsigmaR_sq = log(0.2^2), lsigmaI_sq = log(0.2^2), zeta = rep(0, 53), log_R_star = rep(16.6, 54)
)
map <- list(M = factor(NA), lsigmaI_sq = factor(NA), zeta = factor(rep(NA, 53)))

file <- commandArgs(TRUE)[1]
if (endsWith(file, ".rds")) {
  saveRDS(list(data = data, parameters = parameters, map = map), file)
} else {
  save(data, parameters, map, file = file)
}
