"""The length-structured model, slowly and plainly, from the published equations.

It shares the settings and the tables as read with the product, and none of its arithmetic.
"""

import datetime

import numpy as np
from scipy import integrate, stats

from tests.models.reference import barycentric_basis

NODES, WEIGHTS = np.polynomial.legendre.leggauss(4)


class LengthReference:
    def __init__(self, setup):
        self.assessment, self.settings = setup.assessment, setup.assessment.settings
        self.names = [p.name for p in setup.parameters]
        self.n, self.months = self.assessment.steps_per_year, self.settings.months_per_step
        self.mm, self.lives = self.settings.sizes.midpoints, self.settings.biology.sexes
        self.calendar_months = np.roll(np.arange(1, 13), 1 - self.settings.year_start_month)
        self.weight = np.array(
            [s.weight.a * self.mm**s.weight.b / 1000 for s in self.lives.values()]
        )
        self.growth = [
            [self.step_growth(life.growth, k) for life in self.lives.values()]
            for k in range(self.n)
        ]
        catch = self.assessment.catch
        self.catch = {
            f: self.by_step(a.ravel()) for f, a in zip(catch.fleets, catch.amounts, strict=True)
        }
        self.kept = {f: [self.rules(f, t) for t in range(len(c))] for f, c in self.catch.items()}

    def by_step(self, by_month):
        return np.reshape(by_month, (-1, self.months)).sum(axis=1)

    def step_growth(self, growth, k):
        months, one = (
            self.calendar_months[k * self.months : (k + 1) * self.months],
            np.zeros((self.mm.size,) * 2),
        )
        if growth.moult_months:
            moulting = np.array(growth.moult_probability) * any(
                np.isin(months, growth.moult_months)
            )
            for row in self.assessment.growth.itertuples():
                one[row.from_class - 1, row.to_class - 1] = row.probability
            return one * moulting[:, None] + np.diag(1 - moulting)
        t, width = 2 * np.pi * (months[:, None] - 0.5 + NODES / 2) / 12, self.mm[1] - self.mm[0]
        rate = (
            growth.k_per_year
            + growth.cosine_per_year * np.cos(t)
            + growth.sine_per_year * np.sin(t)
        )
        for i, mean in enumerate(
            (growth.l_inf_mm - self.mm) * (1 - np.exp(-(rate @ WEIGHTS).sum() / 24))
        ):
            below = (
                stats.gamma(mean / growth.scale_mm, scale=growth.scale_mm).cdf
                if mean > 0
                else np.ones_like
            )
            starts = self.mm[i:-1] - self.mm[i]
            if growth.classing == "nearest":
                staying = below(starts + width / 2)
            else:  # the chance of not passing a midpoint, averaged over the gap to the next
                staying = (
                    integrate.quad_vec(
                        lambda x, f=below, s=starts: f(s + width * x**4) * 4 * x**3, 0, 1
                    )[0]
                    if starts.size
                    else []
                )
            one[i, i:] = np.diff(staying, prepend=0, append=1)
        return one

    def within(self, limit):
        lower, upper = limit.min_mm or -np.inf, limit.max_mm or np.inf
        if limit.measure:
            way = self.settings.sizes.conversions[limit.measure]
            lower, upper = (
                (lower + way.add_mm) / way.divide_by,
                (upper + way.add_mm) / way.divide_by,
            )
        return (self.mm >= lower) & (self.mm < upper)

    def rules(self, fleet, t):
        start, rules = self.settings.year_start_month, self.settings.kept_by(fleet)
        month = 12 * (self.assessment.years[0] - (start > 1)) + start - 1 + (t + 0.5) * self.months
        day = datetime.date(int(month // 12), int(month % 12) + 1, 15 if month % 1 else 1)
        limit = [r for r in rules.legal_sizes if not r.since or r.since <= day][-1]
        return np.array(
            [self.within(limit) * (sex in (rules.sexes or [sex])) for sex in self.lives]
        )

    def curve(self, curve):
        size, p = self.mm / 10, {slot: self.p[name] for slot, name in curve.parameters.items()}
        if curve.form == "logistic":
            return 1 / (1 + np.exp(p["slope"] * (p["l50"] - size)))
        if curve.form == "flat":
            return np.array(curve.by_size)
        d1 = 1 + np.exp(-np.log(19) * (size - p["rising"]) / p["width"])
        d2 = 1 + np.exp(np.log(19) * (size - p["falling"]) / p["width"])
        v = (p["asymptote"] + (1 - p["asymptote"]) / d2) / d1
        return v / v.max()

    def at(self, theta):
        """Take these parameters, and find the unfished stock by running it out."""
        self.p, settings = dict(zip(self.names, theta, strict=True)), self.settings
        rates = np.array(settings.biology.natural_mortality_per_year or [1])
        self.half = np.exp(-self.p["m"] * rates / rates[0] / self.n / 2)
        self.v = {
            name: np.array([self.curve(g.curve(sex)) for sex in self.lives])
            for name, g in settings.gears.items()
        }
        timing = np.exp(
            self.p["kappa"] * np.cos(2 * np.pi * (np.arange(1, 13) - self.p["mu"]) / 12)
        )
        size = stats.lognorm.pdf(
            self.mm, settings.recruitment.size.log_sd, scale=settings.recruitment.size.median_mm
        )
        self.arrivals = np.multiply.outer(
            self.by_step(timing / timing.sum()), size / size.sum() / len(self.lives)
        )
        self.r0 = 1e8 * np.exp(self.p["gamma"])
        self.unfished = self.settle(
            lambda k, _: dict.fromkeys(self.catch, 0), lambda _: self.r0, 30
        )
        return self

    def year(self, rows, recruits, harvest, kept):
        """Twelve months on from `rows`. A row has the numbers, harvest rates, survivors and
        rules."""
        survivors, result = rows[-1][2] if rows else np.zeros(self.weight.shape), []
        for k in range(self.n):
            numbers = survivors + recruits * self.arrivals[k]
            rates = harvest(k, numbers)
            survival = self.half**2 * np.prod(
                [1 - self.v[f] * kept(f, k) * u for f, u in rates.items()], axis=0
            )
            if self.settings.order == "grow-then-fish":
                survivors = survival * np.einsum("si,sij->sj", numbers, self.growth[k])
            else:
                survivors = np.einsum("si,sij->sj", survival * numbers, self.growth[k])
            result.append((numbers, rates, survivors, {f: kept(f, k) for f in rates}))
        return result

    def current(self, fleet, _):
        return self.kept[fleet][-1]

    def settle(self, harvest, recruits, years):
        rows = self.year([], self.r0, harvest, self.current)
        for _ in range(years):
            rows = self.year(rows, recruits(rows), harvest, self.current)
        return rows

    def spawning(self, rows):
        first = next(iter(self.lives.values())).maturity
        if first.l50_mm:
            mature = 1 / (1 + 19 ** ((first.l50_mm - self.mm) / (first.l95_mm - first.l50_mm)))
        else:
            mature = 1 / (1 + np.exp(-first.intercept - first.slope_per_mm * self.mm))
        theta = self.by_step(
            np.array(self.settings.biology.spawning_by_month)[self.calendar_months - 1]
        )
        return sum(
            share * (row[0][0] * mature * self.weight[0]).sum()
            for share, row in zip(theta, rows, strict=True)
        )

    def recruits(self, rows):
        r_max, now, unfished = (
            1 + np.exp(self.p["xi"]),
            self.spawning(rows),
            self.spawning(self.unfished),
        )
        h = r_max / (4 + r_max)
        return 4 * h * self.r0 * now / (unfished * (1 - h) + now * (5 * h - 1))

    def available(self, fleet, numbers, rates, kept, unit):
        others = [
            1 - np.multiply.outer((NODES + 1) / 2, self.v[g] * kept(g) * u)
            for g, u in rates.items()
            if g != fleet
        ]
        left = np.tensordot(WEIGHTS / 2, np.prod(others, axis=0), 1) if others else 1
        return (numbers * self.half * unit * self.v[fleet] * kept(fleet) * left).sum()

    def run(self):
        """Every assessed step's row, and the penalty for catch above the cap."""
        settings, rows, history, penalties = self.settings, self.unfished, [], []
        counted, years = (
            self.assessment.catch.counted_fleets,
            settings.recruitment.years(self.assessment.years),
        )
        zeta = np.array([value for name, value in self.p.items() if name.startswith("zeta")])
        self.eta = {}
        if settings.recruitment.deviations == "random":
            self.eta = {year: self.p["sigma_r"] * self.p[f"z_{year}"] for year in years}
        elif years:
            self.eta = dict(zip(years, zeta @ barycentric_basis(zeta.size), strict=True))
        for y in range(-(settings.initial.warm_up_years or 0), len(self.assessment.years)):

            def kept(fleet, k, y=y):
                return self.kept[fleet][max(y * self.n + k, 0)]

            def harvest(k, numbers, y=y):
                catch = {
                    f: c[k : 3 * self.n : self.n].mean() if y < 0 else c[y * self.n + k]
                    for f, c in self.catch.items()
                }
                rates, previous = dict.fromkeys(catch, 0.0), np.full(len(catch), np.inf)
                while np.abs(previous - list(rates.values())).max() > 1e-14:
                    previous = np.array(list(rates.values()))
                    demand = {
                        f: c
                        / self.available(
                            f,
                            numbers,
                            rates,
                            lambda g: kept(g, k),
                            1 if f in counted else self.weight,
                        )
                        for f, c in catch.items()
                    }
                    rates = {f: min(u, 0.99) for f, u in demand.items()}
                penalties.extend(
                    0.5 * (np.log(u / 0.99) / 0.05) ** 2 for u in demand.values() if u > 0.99
                )
                return rates

            recruits = self.recruits(rows) * np.exp(self.eta.get(self.assessment.years[0] + y, 0))
            rows = self.year(rows, recruits, harvest, kept)
            history += rows * (y >= 0)
        return history, sum(penalties)

    def biomass(self, row, fleet="pot", kept=None, unit=None):
        kept, unit = (
            self.kept[fleet][-1] if kept is None else kept,
            self.weight if unit is None else unit,
        )
        left = np.prod([1 - self.v[f] * row[3][f] * u for f, u in row[1].items()], axis=0)
        return (row[0] * self.half * self.v[fleet] * kept * unit * np.sqrt(left)).sum()

    def summary(self, rows):
        """A year's catch in tonnes, and its depletion."""
        landed = sum(
            u * self.available(f, numbers, rates, lambda g: self.kept[g][-1], self.weight)
            for numbers, rates, *_ in rows
            for f, u in rates.items()
        )
        return landed / 1000, sum(map(self.biomass, rows)) / sum(map(self.biomass, self.unfished))

    def steps(self, year, position):
        first = (year - self.assessment.years[0]) * self.n
        return range(first, first + self.n) if position < 0 else [first + position // self.months]

    def observed(self, name, row, t):
        series = self.settings.index_series(name)
        numbers = (
            series.quantity == "numbers" or series.observes in self.assessment.catch.counted_fleets
        )
        if series.observes in self.catch:
            return self.biomass(
                row, series.observes, self.kept[series.observes][t], 1 if numbers else None
            )
        month = self.calendar_months[t % self.n * self.months]
        window = next(w for w in series.sizes if not w.months or month in w.months)
        return (row[0] * self.v[series.observes] * self.within(window)).sum()

    def index_terms(self, history):
        first = self.settings.catchability_first_month or self.settings.year_start_month
        t = 2 * np.pi * ((self.calendar_months - first) % 12 + 1) / 12
        waves = [
            self.p[f"varsigma_{i}"] * np.cos(i * t) + self.p[f"vartheta_{i}"] * np.sin(i * t)
            for i in (1, 2)
        ]
        season, total = self.by_step(np.exp(sum(waves))) / self.months, 0
        for name, rows in self.assessment.index.groupby("name"):
            by_steps = {}
            for row in rows.itertuples():
                by_steps.setdefault(tuple(self.steps(row.year, row.position)), []).append(
                    (row.value, row.cv)
                )
            value, cv = np.array([np.mean(pairs, axis=0) for pairs in by_steps.values()]).T
            predicted = np.array(
                [np.mean([self.observed(name, history[t], t) for t in ts]) for ts in by_steps]
            )
            if name in ("cpue", "pot catch rate"):
                predicted *= [season[ts[0] % self.n] for ts in by_steps]
            residuals, variance = (
                np.log(value / predicted),
                np.log1p(cv**2) if cv.any() else np.ones(cv.size),
            )
            q = self.settings.index_series(name).catchability
            residuals -= np.log(q) if q else np.average(residuals, weights=1 / variance)
            scale = max(np.sqrt(np.mean(residuals**2 / variance)), 1 if cv.any() else 0.05)
            total -= stats.norm.logpdf(residuals, 0, scale * np.sqrt(variance)).sum()
        for row in () if (table := self.assessment.biomass) is None else table.itertuples():
            predicted = self.biomass(history[self.steps(row.year, row.position)[0]])
            total -= stats.norm.logpdf(
                np.log(row.value / predicted), 0, np.sqrt(np.log1p(row.cv**2))
            )
        return total

    def composition_terms(self, history):
        total, keys = 0, ["name", "year", "position", "sex", "type"]
        for (gear, year, position, sex, kind), rows in self.assessment.compositions.groupby(keys):
            mixture = np.zeros(self.mm.size)
            for t in (steps := self.steps(year, position)):
                caught = history[t][0] * self.v[gear] * (self.half if gear in self.catch else 1)
                if kind in ("retained", "discarded"):
                    caught = caught * (self.kept[gear][t] == (kind == "retained"))
                caught = sum(
                    c
                    for s, c in zip(self.lives, caught, strict=True)
                    if "combined" in (s, sex) or s == sex
                )
                weight = self.catch[gear][t] if gear in self.catch and len(steps) > 1 else 1
                mixture += weight * caught / caught.sum()
            p = 1e-5 + (1 - 1e-5 * self.mm.size) * mixture / mixture.sum()
            rows = rows[rows.amount > 0]
            seen, p = (
                (rows.amount / rows.amount.sum()).to_numpy(),
                p[np.searchsorted(self.mm, rows.lower_mm)],
            )
            v_hat = (seen.size - 1) / (2 * seen @ np.log(seen / p))
            v = np.clip(v_hat, 2, rows.amount.sum())
            total -= 0.5 * (seen.size - 1) * (np.log(v) - v / v_hat)
        return self.settings.compositions.weight * total

    def objective(self):
        history, total = self.run()
        if self.settings.recruitment.deviations == "random":
            total -= stats.norm.logpdf([self.p[f"z_{year}"] for year in self.eta]).sum()
        elif self.eta:
            eta = np.array(list(self.eta.values()))
            sigma = np.clip(np.sqrt(np.mean(eta**2)), *self.settings.recruitment.sd_limits)
            total -= stats.norm.logpdf(eta, 0, sigma).sum()
        return total + self.index_terms(history) + self.composition_terms(history)
