"""The age-structured model, slowly and by size, straight from its equations."""

import numpy as np
from scipy.optimize import brentq
from scipy.stats import norm

from analysis.models.observations import observations_by_step
from analysis.models.protocol import HIGHEST_STEP_F
from analysis.models.sized import schedules as sized


class AgeReference:
    """Arrays are by sex, age and size. Every selectivity is logistic, by its 50% size and width."""

    def __init__(self, setup, theta):
        self.assessment, self.settings = setup.assessment, setup.assessment.settings
        self.value = dict(zip([p.name for p in setup.parameters], theta, strict=True))
        self.steps, biology = self.assessment.steps_per_year, self.settings.biology
        self.ages = np.arange(biology.oldest_age_years * self.steps + 1) / self.steps
        self.lives, self.weight = list(biology.sexes.values()), sized.weights(self.settings)
        self.relative = np.array(
            [
                [
                    x.relative_mortality[min(int(a), len(x.relative_mortality) - 1)]
                    for a in self.ages
                ]
                for x in self.lives
            ]
        )
        self.natural = self.value["m"] * self.relative / self.steps
        self.key = self.length_key(0.5)
        mature = self.length_key(0) * (sized.maturity(self.settings) * self.weight)[:, None]
        self.fecundity = mature.sum(axis=2) * (
            self.ages >= max(biology.first_mature_age_years, 1e-6)
        )
        months = np.roll(np.arange(1, 13), 1 - self.settings.year_start_month)
        weights = np.array(self.settings.recruitment.by_month)[months - 1]
        weights *= np.exp(
            self.value["kappa"] * np.cos(2 * np.pi * (months - self.value["mu"]) / 12)
        )
        self.shares = weights.reshape(self.steps, -1).sum(axis=1) / weights.sum()
        self.middles = (months[0] + np.arange(12)).reshape(self.steps, -1).mean(axis=1)

    def length_key(self, elapsed):
        keys, edges = [], np.r_[-np.inf, self.settings.sizes.edges[1:-1], np.inf]
        for life, relative in zip(self.lives, self.relative, strict=True):
            g, older = life.growth, np.arange(2000) / self.steps
            ages = np.r_[self.ages[:-1], self.ages[-1] + older] + elapsed / self.steps
            means = g.l_inf_mm * (1 - np.exp(-g.k_per_year * (ages - g.t0_years)))
            alive = np.exp(-self.settings.biology.natural_mortality_per_year * relative[-1] * older)
            means = np.r_[means[:-2000], np.average(means[-2000:], weights=alive)].clip(1e-9)
            cv = (
                np.interp(means, *zip(*g.cv.items(), strict=True))
                if isinstance(g.cv, dict)
                else g.cv
            )
            keys.append(np.diff(norm.cdf(edges, means[:, None], (cv * means)[:, None])))
        return np.array(keys)

    def caught(self, name):
        """The share of each sex and age that is of each size, and is selected."""
        gear, cm = self.settings.gears[name], self.settings.sizes.midpoints / 10
        curves = [gear.curve(sex) for sex in self.settings.biology.sexes]
        by_size = [1 / (1 + 19 ** ((self.value[c.l50] - cm) / self.value[c.width])) for c in curves]
        years = np.floor(self.ages)
        by_age = (years >= gear.ages_years[0]) & (years <= gear.ages_years[1])
        return self.key * np.array(by_size)[:, None] * by_age[:, None]

    def step(self, numbers, recruits, z):
        numbers, share = numbers.copy(), self.settings.recruitment.female_share
        numbers[:, 0] = recruits * np.array([share, 1 - share] if len(numbers) == 2 else [1])
        z = z(numbers) if callable(z) else z
        survivors = numbers * np.exp(-z)
        later = np.column_stack([0 * survivors[:, 0], survivors[:, :-1]])
        later[:, -1] += survivors[:, -1]
        return later, numbers * (1 - np.exp(-z)) / z

    def fish(self, numbers, t):
        """Each fleet in turn finds its F, given the others', until none changes."""
        fleets, wanted = list(self.settings.fleets), sized.catch_by_step(self.assessment)[t]
        kept = [self.caught(x) * sized.retained(self.assessment, x, t)[:, None] for x in fleets]
        counted = self.assessment.catch.counted_fleets
        units = [
            k if x in counted else k * self.weight[:, None]
            for x, k in zip(fleets, kept, strict=True)
        ]
        f, taken, units = np.zeros(len(fleets)), np.sum(kept, axis=3), np.sum(units, axis=3)

        def landed(x, i):
            f[i] = x
            z = self.natural + np.tensordot(f, taken, 1)
            return x * (numbers * units[i] * (1 - np.exp(-z)) / z).sum()

        for _ in range(200):
            before = f.copy()
            for i in np.flatnonzero(wanted):
                if landed(HIGHEST_STEP_F, i) > wanted[i]:
                    f[i] = brentq(
                        lambda x, i=i: landed(x, i) - wanted[i], 0, HIGHEST_STEP_F, xtol=1e-16
                    )
            if np.allclose(f, before, rtol=1e-13, atol=0):
                break
        for i in np.flatnonzero(f == HIGHEST_STEP_F):
            self.penalty += 0.5 * (np.log(wanted[i] / landed(f[i], i)) / 0.05) ** 2
        self.f.append(f)
        return self.natural + np.tensordot(f, taken, 1)

    def run(self):
        """Spawning biomass by year, and the mean numbers in each step."""
        r0, e, sigma = np.exp(self.value["log_r0"]), np.exp(self.value["xi"]), self.value["sigma_r"]
        h, numbers, recruitment = (1 + e) / (5 + e), 0 * self.natural, self.settings.recruitment
        for t in range(80 * self.steps):
            numbers = self.step(numbers, r0 * self.shares[t % self.steps], self.natural)[0]
        s0, spawning, alive, self.penalty, self.f = (
            (numbers * self.fecundity).sum(),
            [],
            [],
            0.0,
            [],
        )
        for place, year in enumerate(self.assessment.years):
            spawning.append(s := (numbers * self.fecundity).sum())
            eta = self.value.get(f"epsilon_{year}", sigma * self.value.get(f"z_{year}", 0))
            eta -= (
                (year in recruitment.years(self.assessment.years))
                * recruitment.bias_adjustment
                * sigma**2
                / 2
            )
            recruits = 4 * h * r0 * s / ((1 - h) * s0 + (5 * h - 1) * s) * np.exp(eta)
            for k in range(self.steps):
                t = place * self.steps + k
                numbers, mean = self.step(
                    numbers, recruits * self.shares[k], lambda n, t=t: self.fish(n, t)
                )
                alive.append(mean)
        return np.array(spawning), np.array(alive)

    def index_term(self, alive, name):
        """For a series of weight from one step, with its catchability and added variance found by
        search."""
        rows = observations_by_step(self.assessment).query("name == @name")
        gear = self.settings.index_series(name).observes
        logs = []
        for row in rows.itertuples():
            seen = (alive[row.step, :, :, None] * self.caught(gear)).sum(axis=1) * self.weight
            if gear in self.settings.fleets:
                angle = 2 * np.pi * self.middles[row.step % self.steps] / 12
                season = self.value["q1"] * np.cos(angle) + self.value["q2"] * np.sin(angle)
                seen *= sized.retained(self.assessment, gear, row.step) * np.exp(season)
            logs.append(np.log(row.value / seen.sum()))

        def term(added):
            variance = rows.log_variance.to_numpy() + added
            residuals = logs - np.average(logs, weights=1 / variance)
            return -norm.logpdf(residuals, 0, np.sqrt(variance)).sum()

        return term
