"""The moult model, slowly and plainly, from the published equations and the shipped settings."""

import numpy as np
from scipy import stats

YEARS_WAITED = 15


class MoultReference:
    """Numbers are by sex, size and years since the last moult, at the start of a year."""

    def __init__(self, setup, theta):
        self.assessment, biology = setup.assessment, setup.assessment.settings.biology
        self.p = dict(zip([p.name for p in setup.parameters], theta, strict=True))
        self.mm = mm = np.arange(82.5, 250, 5)
        self.moults, self.growth, self.weight, self.selectivity = [], [], [], []
        for sex, life in biology.sexes.items():
            curves = [life.moulting[min(life.moulting, key=lambda x, s=s: abs(x - s))] for s in mm]
            years = np.arange(1, YEARS_WAITED + 1)
            self.moults.append([1 / (1 + np.exp(-(a + b * years))) for a, b in curves])
            x, matrix = life.increment, np.zeros((mm.size, mm.size))
            for i, size in enumerate(mm):
                new = stats.norm(
                    size + x.intercept_mm + x.slope * size, x.sd_intercept_mm + x.sd_slope * size
                )
                matrix[i, i:] = np.diff(new.cdf(mm[i:-1] + 2.5), prepend=0, append=1)
            self.growth.append(matrix)
            self.weight.append(life.weight.a * mm**life.weight.b / 1000)
            l50 = self.p[f"l50_{sex}"]
            self.selectivity.append(
                1 / (1 + np.exp(-np.log(19) * (mm - l50) / (l50 * self.p[f"ratio_{sex}"] - l50)))
            )
        self.moults, self.growth, self.weight, self.selectivity = map(
            np.array, (self.moults, self.growth, self.weight, self.selectivity)
        )
        self.eggs = 0.85 * 181.7 * mm**1.755 / (1 + np.exp(47.37 - 0.4352 * mm))
        self.unfished = self.settle(0)

    def taken(self, year=9999, least=(150, 150)):
        least = least if year >= 1994 else (0, 0)
        legal = (self.mm > np.array(least)[:, None]) & (self.mm < (215 if year >= 2000 else 999))
        return self.selectivity * legal * [[0.825], [1]]

    def year(self, numbers, taken, deviation, *, catch=None, rate=None):
        """The next year's numbers, those by sex and size in mid-year, and the harvest rate."""
        numbers = numbers * np.exp(-0.025)
        moulting = numbers * self.moults
        staying, grown = numbers - moulting, np.zeros(numbers.shape)
        grown[..., 1:] = staying[..., :-1]
        grown[..., -1] += staying[..., -1]
        grown[..., 0] = np.einsum(
            "si,sij->sj", moulting.sum(axis=2) * np.exp(-0.01 - 0.006 * self.mm), self.growth
        )
        middle = grown.sum(axis=2)
        rate = catch / (middle * taken * self.weight).sum() if rate is None else rate
        grown *= 1 - min(rate, 0.99) * taken[..., None]
        grown[:, :6, 0] += np.exp(self.p["log_r"] + deviation) / 12
        return grown * np.exp(-0.025), middle, rate

    def settle(self, rate):
        numbers = np.zeros(self.moults.shape)
        for _ in range(300):
            numbers = self.year(numbers, self.taken(), 0, rate=rate)[0]
        return numbers

    def run(self):
        numbers, middles, rates = self.unfished, {}, []
        for year, catch in zip(self.assessment.years, self.assessment.catch.annual_kg, strict=True):
            deviation = self.p.get(f"epsilon_{year}", 0)
            if f"z_{year}" in self.p:
                deviation = self.p["sigma_r"] * self.p[f"z_{year}"]
            numbers, middles[year], rate = self.year(
                numbers, self.taken(year), deviation, catch=catch
            )
            rates.append(rate)
        return numbers, middles, np.array(rates)

    def objective(self):
        _, middles, rates = self.run()
        index = self.assessment.index
        residuals = np.log(
            index.value / [(middles[y] * self.taken(y) * self.weight).sum() for y in index.year]
        )
        total = -stats.norm.logpdf(residuals, residuals.mean(), np.std(residuals)).sum()
        for (year, sex), rows in self.assessment.compositions.groupby(["year", "sex"]):
            caught = (
                (middles[year] * self.selectivity)[int(sex == "male")].reshape(-1, 2).sum(axis=1)
            )
            predicted = (1e-5 + (1 - 17e-5) * caught / caught.sum())[
                ((rows.lower_mm - 80) // 10).astype(int)
            ]
            seen, size = rows.amount / rows.amount.sum(), np.sqrt(rows.amount.sum())
            total += size * (seen * np.log(seen / predicted)).sum() - (len(rows) - 1) / 2 * np.log(
                size
            )
        total -= stats.norm.logpdf(
            [v for k, v in self.p.items() if k.startswith("eps")], 0, 0.75
        ).sum()
        total -= stats.norm.logpdf([v for k, v in self.p.items() if k.startswith("z_")]).sum()
        return total + (0.5 * (np.log(np.maximum(rates / 0.99, 1)) / 0.05) ** 2).sum()

    def npvs(self, start, catch_t, least, deviations, catchability):
        """One for each row of deviations, with the shipped prices and costs."""
        taken, values = self.taken(least=least), []
        price = np.select([self.weight < 3, self.weight < 5], [42.5, 32.5], 22.5)
        for row in deviations:
            numbers, value = start, 0
            for year, deviation in enumerate(row, 1):
                numbers, middle, rate = self.year(numbers, taken, deviation, catch=1000 * catch_t)
                open_kg, rate = middle * taken * self.weight, min(rate, 0.99)
                lifts = max(0.37 * rate * 1e3 / catchability, 2000)
                value += (rate * (open_kg * price).sum() - 31.69 * lifts) / 1.03**year
            values.append(value)
        return np.array(values)
