"""A slow, obvious delay-difference model, written from Appendix E of Wickens et al. (2023).

It shares no code with the kernel: it uses the second-order recursion, finds equilibria by running
until nothing changes, and integrates with SciPy.
"""

import numpy as np
from scipy import integrate, stats


def barycentric_basis(n):
    basis = np.zeros((n, n + 1))
    for i in range(1, n + 1):
        basis[i - 1, :i] = -np.sqrt(i / (2 * (i + 1))) / i
        basis[i - 1, i] = np.sqrt(i / (2 * (i + 1)))
    return basis / np.sqrt(n / (2 * (n + 1)))


class Reference:
    def __init__(self, setup, theta):
        self.assessment, self.settings = setup.assessment, setup.assessment.settings
        self.p = p = dict(zip([item.name for item in setup.parameters], theta, strict=True))
        self.effects = np.array([v for k, v in p.items() if k.startswith(("z_", "zeta_"))])
        self.n = n = 12 // self.settings.months_per_step
        self.catch = self.assessment.catch.kg.sum(0).reshape(-1, 12 // n).sum(1)
        first = self.settings.year_start_month - 1
        spawning = np.array(
            [self.settings.biology.spawning_by_month[(first + i) % 12] for i in range(12)]
        )
        self.spawning = (spawning / spawning.sum()).reshape(n, -1).sum(1)
        edges = np.linspace(-np.pi, np.pi, n + 1)

        def density(angle):
            return np.exp(abs(p["kappa"]) * np.cos(angle - p["mu"]))

        mass = np.array([integrate.quad(density, *edges[k : k + 2])[0] for k in range(n)])
        self.shares = mass / mass.sum()
        angle = 2 * np.pi * np.arange(1, 13) / 12
        self.season = (
            np.exp(p["q1"] * np.cos(angle) + p["q2"] * np.sin(angle)).reshape(n, -1).mean(1)
        )
        self.r0, self.h = np.exp(p["log_r0"]), (1 + np.exp(p["xi"])) / (5 + np.exp(p["xi"]))
        self.natural = np.exp(-p["m"] / n)
        unfished = self.settle(np.zeros(n), lambda _: self.r0)
        self.s0, self.b0 = self.spawners(unfished), np.mean([row["B"] for row in unfished[-n:]])

    def year(self, rows, recruits, harvest):
        """Append a year of steps. `harvest(k, available)` gives the wanted harvest rate."""
        before, at, rho = self.settings.growth
        for k in range(self.n):
            one, two, r = rows[-1], rows[-2], recruits * self.shares[k]
            b = (1 + rho) * one["s"] * one["B"] - rho * one["s"] * two["s"] * two["B"]
            b += at * r - rho * one["s"] * before * one["R"]
            wanted = harvest(k, b * np.sqrt(self.natural))
            u = min(wanted, 0.99)
            s = self.natural * (1 - u)
            rows.append(
                {"B": b, "N": one["N"] * one["s"] + r, "R": r, "s": s, "wanted": wanted}
                | {"mid": (1 - s) / -np.log(s), "C": u * b * np.sqrt(self.natural)}
            )

    def spawners(self, rows):
        return sum(
            p / 2 * r["mid"] * r["N"] for p, r in zip(self.spawning, rows[-self.n :], strict=True)
        )

    def recruits(self, rows):
        alpha = self.s0 * (1 - self.h) / (4 * self.h * self.r0)
        beta = (5 * self.h - 1) / (4 * self.h * self.r0)
        years_back = self.settings.lag_years - 1
        parents = self.spawners(rows[: len(rows) - years_back * self.n])
        return parents / (alpha + beta * parents)

    def settle(self, fishing, recruits):
        rows = [{"B": 0.0, "N": 0.0, "R": 0.0, "s": 0.0}] * 2
        for _ in range(self.settings.lag_years):
            self.year(rows, self.r0, lambda k, _: 0.0)
        for _ in range(3000):
            last = rows[-1 - (self.settings.lag_years - 1) * self.n]["B"]
            self.year(rows, recruits(rows), lambda k, _: 1 - np.exp(-fishing[k]))
            if abs(rows[-1]["B"] - last) <= 1e-15 * last:
                break
        return rows

    def summary(self, rows):
        """The last year's catch in tonnes and its depletion."""
        year = rows[-self.n :]
        return sum(r["C"] for r in year) / 1000, np.mean([r["B"] for r in year]) / self.b0

    def run(self):
        """The equilibrium before the data, and all steps up to the data's end."""
        years, kind = self.assessment.years, self.settings.recruitment.deviations
        early = self.catch[: 3 * self.n].reshape(3, -1).sum(0)
        start = self.settle(self.p["f_initial"] * early / early.sum(), self.recruits)
        effects = self.p["sigma_r"] * self.effects
        if kind == "fixed":
            effects = self.effects @ barycentric_basis(self.effects.size)
        eta = dict(enumerate(effects, self.settings.recruitment.first_year or years[0]))
        rows = list(start)
        for year, catch in zip(years, self.catch.reshape(-1, self.n), strict=True):
            recruits = self.recruits(rows) * np.exp(eta.get(year, 0))
            self.year(rows, recruits, lambda k, available, catch=catch: catch[k] / available)
        return start, rows

    def recruitment_penalty(self, rows, *, smoothed=True):
        """DDUST's penalty over these steps, with its hinge smoothed or as DDUST has it."""
        rule = self.settings.penalties
        recruits = np.array([row["R"] for row in rows]).reshape(-1, self.n).sum(1)
        catch = self.catch.reshape(-1, self.n).sum(1)
        gap = rule.ddust_least_share - catch / (recruits * self.settings.growth.at_recruitment)
        width = rule.ddust_least_share / 20
        shortfall = width * np.logaddexp(0, gap / width) if smoothed else np.maximum(0, gap)
        return np.sum(shortfall**rule.ddust_exponent) / rule.ddust_divisor

    def objective(self):
        (start, rows), settings, n = self.run(), self.settings, self.n
        rows = rows[len(start) :]
        mid = np.array([r["B"] * r["mid"] for r in rows]).reshape(-1, n)
        spread = self.p["sigma_r"] if settings.recruitment.deviations == "fixed" else 1
        total = -stats.norm.logpdf(self.effects, 0, spread).sum()
        excess = np.log([max(r["wanted"] / 0.99, 1) for r in rows])
        total += 0.5 * np.sum((excess / settings.penalties.catch_sd) ** 2)
        if settings.penalties.ddust_recruitment:
            total += self.recruitment_penalty(rows)
        if settings.initial.catch_kg:
            ratio = (1000 * self.summary(start)[0] + 1) / (settings.initial.catch_kg + 1)
            total += 0.5 * np.log(ratio) ** 2 / np.log(1 + settings.initial.catch_cv**2)
        for table in (self.assessment.index, self.assessment.biomass):
            for name, series in [] if table is None else table.groupby("name"):
                steps = {}
                for row in series.itertuples():
                    step = None if row.position < 0 else row.position * n // 12
                    steps.setdefault((row.year - self.assessment.years[0], step), []).append(
                        (row.value, row.cv)
                    )
                value, cv = np.array([np.mean(pairs, axis=0) for pairs in steps.values()]).T
                ratio = np.log(
                    value / [mid[y].mean() if k is None else mid[y, k] for y, k in steps]
                )
                variance = np.log(1 + cv**2)
                if table is self.assessment.index:
                    variance += self.p["sigma_index"] ** 2
                    ratio -= np.average(ratio, weights=1 / variance)
                    if name not in settings.series or settings.series[name].seasonal:
                        ratio -= np.log([1 if k is None else self.season[k] for _, k in steps])
                total -= stats.norm.logpdf(ratio, 0, np.sqrt(variance)).sum()
        return total


def finite_difference(function, x, step=2e-5):
    """The fourth-order central difference in each coordinate."""
    return np.array(
        [
            (8 * (function(x + h) - function(x - h)) - function(x + 2 * h) + function(x - 2 * h))
            / (12 * step)
            for h in step * np.eye(x.size)
        ]
    )
