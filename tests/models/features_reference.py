"""Retention, discards, blocks, ages and a fished start: slowly, and straight from their equations.

It imports nothing from the product, and reads the settings as they are written. Each model's
reference finds the animals that every gear meets in every step, by sex, age and size; a model
without ages has one age. `Features` then scores them. Years run from January.
"""

import numpy as np
import pandas as pd
from scipy.stats import norm

from tests.models.age_reference import AgeReference, Schedules, interpolate
from tests.models.length_reference import NODES, WEIGHTS, LengthReference
from tests.models.moult_reference import MoultReference

SEXES = ("female", "male")


def double_normal(x, p):
    def limb(distance, sd, end, place):
        height = np.exp(-0.5 * (distance.clip(min=0) / sd) ** 2)
        if end is None:
            return height
        return end + (1 - end) * (height - height[place]) / (1 - height[place])

    rising = limb(p["peak"] - x, p["rise"], p.get("first"), place=0)
    return rising * limb(x - p["peak"] - p["plateau"], p["fall"], p.get("last"), place=-1)


def multinomial(amounts, expected):
    """One sample's term, at the size that was measured."""
    size = amounts.sum()
    predicted = (1e-5 + (1 - 1e-5 * amounts.size) * expected)[amounts > 0]
    seen = amounts[amounts > 0] / size
    return size * seen @ np.log(seen / predicted) - (seen.size - 1) / 2 * np.log(size)


class Features:
    """The curves of each step, and the fit to the data.

    A subclass sets `sizes` (in the parameters' unit), `weight` (by sex and size) and `legal`, and
    fills in `sampled`, `indexed` and `caught` by gear and step, after selectivity.
    """

    def __init__(self, setup, theta):
        self.assessment = setup.assessment
        self.given = self.assessment.document.content
        self.values = dict(zip([p.name for p in setup.parameters], theta, strict=True))
        self.per_year = self.assessment.steps_per_year
        self.first_year = self.assessment.years[0]
        self.gears = self.given["fleets"] | self.given.get("surveys", {})
        self.sampled, self.indexed, self.caught = {}, {}, {}
        self.other_terms = 0.0
        catch = self.assessment.catch
        self.landings = {
            fleet: amounts.reshape(-1, 12 // self.per_year).sum(axis=1)
            for fleet, amounts in zip(catch.fleets, catch.amounts, strict=True)
        }

    def unit(self, fleet):
        return 1 if fleet in self.assessment.catch.counted_fleets else self.weight[:, None]

    def slots(self, curve, step):
        """The value of each parameter that a curve names, in a step."""
        year = self.first_year + step // self.per_year
        found = {}
        for slot, name in curve.items():
            if slot in ("form", "by_age"):
                continue
            blocks = self.given.get("blocks", {}).get(name, [])
            standing = name
            for start in blocks:
                if int(start) <= year:
                    standing = blocks[start] if isinstance(blocks, dict) else f"{name}_{start}"
            found[slot] = self.values[standing]
        return found

    def shape(self, curve, x, step):
        p = self.slots(curve, step)
        if curve.get("form", "flat") == "flat":
            return np.ones(x.size)
        if curve["form"] == "double-normal":
            return double_normal(x, p)
        half = p.get("l50", p.get("a50"))
        width = p["width"] if "width" in p else half * (p["ratio"] - 1)
        return 1 / (1 + 19 ** ((half - x) / width))

    def selectivity(self, name, step):
        gear = self.gears[name]
        curves = [gear.get(f"{sex}_selectivity", gear.get("selectivity", {})) for sex in SEXES]
        return np.array([[self.shape(curve, self.sizes, step)] for curve in curves])

    def kept(self, fleet, step):
        shares = np.array(self.legal(fleet, step), dtype=float)
        rules = self.gears[fleet].get("retention", self.given["retention"])
        if "curve" in rules:
            p = self.slots(rules["curve"], step)
            halves = p["l50"] + np.array([[0], [p.get("male_offset", 0)]])
            shares *= p.get("asymptote", 1) / (1 + 19 ** ((halves - self.sizes) / p["width"]))
        return shares[:, None]

    def dying(self, fleet):
        """The share of released animals that die."""
        given = self.gears[fleet].get("retention", {}).get("discard_mortality")
        if given is None:
            given = self.given["retention"].get("discard_mortality", 0)
        by_sex = [given.get(sex, 0) if isinstance(given, dict) else given for sex in SEXES]
        return np.array([[np.ones(self.sizes.size) * shares] for shares in by_sex])

    def killed(self, fleet, step):
        kept = self.kept(fleet, step)
        return kept + (1 - kept) * self.dying(fleet)

    def steps_of(self, year, position):
        first = (year - self.first_year) * self.per_year
        if position < 0:
            return range(first, first + self.per_year)
        return [first + position * self.per_year // 12]

    def index_terms(self):
        total = 0
        for name, rows in self.assessment.index.groupby("name"):
            series = self.given["series"][name]
            gear = series.get("observes", name)
            ratios = {}
            for row in rows.itertuples():
                seen = [
                    self.indexed[gear, t] * (self.kept(gear, t) if gear in self.landings else 1)
                    for t in self.steps_of(row.year, row.position)
                ]
                kg = (np.mean(seen, axis=0) * self.weight[:, None]).sum()
                begun = [year for year in series.get("blocks", []) if int(year) <= row.year]
                ratios.setdefault(tuple(begun), []).append(np.log(row.value / kg))
            residuals = []
            for begun, own in ratios.items():
                is_fixed = begun and isinstance(series["blocks"], dict)
                log_q = np.log(series["blocks"][begun[-1]]) if is_fixed else np.mean(own)
                residuals += list(own - log_q)
            sd = max(np.sqrt(np.mean(np.square(residuals))), 0.05)
            total -= norm.logpdf(residuals, scale=sd).sum()
        return total

    def mixture(self, gear, year, position, sex, kind):
        """A sample's expected proportions by age and size."""
        mixed = 0
        for t in self.steps_of(year, position):
            held = self.sampled[gear, t]
            if kind in ("retained", "discarded"):
                held = held * (self.kept(gear, t) if kind == "retained" else 1 - self.kept(gear, t))
            held = held[SEXES.index(sex)] if sex in SEXES else held.sum(axis=0)
            weight = self.landings[gear][t] if gear in self.landings and position < 0 else 1
            mixed = mixed + weight * held / held.sum()
        return mixed / mixed.sum()

    def size_terms(self, first_mm, width_mm, merged=1):
        total = 0
        keys = ["name", "year", "position", "sex", "type"]
        for key, rows in self.assessment.compositions.groupby(keys):
            expected = self.mixture(*key).sum(axis=0).reshape(-1, merged).sum(axis=1)
            classes = ((rows.lower_mm - first_mm) // width_mm).astype(int)
            total += multinomial(np.bincount(classes, rows.amount, expected.size), expected)
        return total

    def released(self, fleet, step):
        return self.caught[fleet, step] * (1 - self.kept(fleet, step))

    def discard_terms(self):
        total = 0
        table = pd.read_csv(self.assessment.folder / "discards.csv")
        for row in table.fillna({"month": 0}).itertuples():
            steps = self.steps_of(row.year, int(row.month) - 1)
            released = sum(self.released(row.fleet, t) for t in steps)
            sd = np.sqrt(np.log(1 + row.cv**2))
            if row.discards_t > 0:
                ratio = 1000 * row.discards_t / (released * self.weight[:, None]).sum()
            elif row.discards_numbers > 0:
                ratio = row.discards_numbers / released.sum()
            else:
                all_caught = sum(self.caught[row.fleet, t] for t in steps)
                unit = self.unit(row.fleet)
                share = (released * unit).sum() / (all_caught * unit).sum()
                ratio = row.discards_fraction / (1 - row.discards_fraction) * (1 - share) / share
                sd /= 1 - row.discards_fraction
            total -= norm.logpdf(np.log(ratio), scale=sd)
        return total

    def discards_t(self):
        """By year: the weight released, and the part of it that died."""
        totals = np.zeros((2, len(self.assessment.years)))
        for fleet, step in self.caught:
            kg = self.released(fleet, step) * self.weight[:, None]
            totals[:, step // self.per_year] += [kg.sum(), (kg * self.dying(fleet)).sum()]
        return totals / 1000

    def objective(self):
        effects = [value for name, value in self.values.items() if name.startswith("z_")]
        data = self.index_terms() + self.size_terms(*self.sample_classes) + self.discard_terms()
        return data + self.other_terms - norm.logpdf(effects).sum()

    def deviation(self, year):
        return self.values["sigma_r"] * self.values.get(f"z_{year}", 0)


class AgeFeatures(Features):
    sample_classes = (15, 10)

    def __init__(self, setup, theta):
        super().__init__(setup, theta)
        self.base = AgeTables(self.given, self.values, self.first_year)
        self.life = self.base.schedules
        self.sizes, self.weight = self.life.cm, self.life.weight
        self.years_old = self.life.ages.astype(int)
        self.run()
        self.other_terms += self.age_terms()

    def legal(self, fleet, _):
        rules = self.gears[fleet].get("retention", self.given["retention"])
        least = rules.get("legal_sizes", [{"min_cm": 0}])[0]["min_cm"]
        return [(self.sizes >= least) * (sex in rules.get("sexes", SEXES)) for sex in SEXES]

    def selected(self, name, step):
        gear = self.gears[name]
        by_age = []
        for sex in SEXES:
            curve = gear.get(f"{sex}_age_selectivity", gear.get("age_selectivity", {}))
            fixed = np.take(curve.get("by_age", [1]), self.years_old, mode="clip")
            by_age.append(fixed * self.shape(curve, self.years_old, step))
        return self.life.key * self.selectivity(name, step) * np.array(by_age)[..., None]

    def per_unit_f(self, step):
        """By fleet: the deaths and the landings of one animal of each sex and age."""
        dead, landed = {}, {}
        for fleet in self.landings:
            selected = self.selected(fleet, step)
            dead[fleet] = (selected * self.killed(fleet, step)).sum(axis=2)
            landed[fleet] = (selected * self.kept(fleet, step) * self.unit(fleet)).sum(axis=2)
        return dead, landed

    def mortality(self, f, dead):
        z = self.life.natural + sum(f[fleet] * dead[fleet] for fleet in f)
        return z, (1 - np.exp(-z)) / z

    def settled(self, f_per_year):
        """The stock that one recruit a year leaves after forty years, and each fleet's catch."""
        dead, landed = self.per_unit_f(0)
        seasons = {}
        for fleet in f_per_year:
            opening = self.landings[fleet][: 3 * self.per_year].reshape(3, -1).sum(axis=0)
            seasons[fleet] = opening / opening.sum()
        shares = self.base._recruit_shares()
        numbers = np.zeros(self.life.natural.shape)
        for _ in range(40):
            catch = dict.fromkeys(f_per_year, 0)
            for k in range(self.per_year):
                self.base._recruit(numbers, shares[k])
                f = {fleet: rate * seasons[fleet][k] for fleet, rate in f_per_year.items()}
                z, alive = self.mortality(f, dead)
                for fleet in f:
                    catch[fleet] += f[fleet] * (numbers * alive * landed[fleet]).sum()
                numbers = self.base._one_step_older(numbers, z)
        return numbers, catch

    def deviation(self, year):
        share = interpolate(self.given["recruitment"]["bias_adjustment"], year)
        return super().deviation(year) - share * self.values["sigma_r"] ** 2 / 2

    def start(self, r0, h, unfished_per_recruit):
        initial = self.given["initial"]
        f = {fleet: self.values[f"initial_f_{fleet}"] for fleet in initial["fleets"]}
        numbers, catch = self.settled(f)
        recruits = r0
        if initial.get("recruitment") != "unfished":
            share = (numbers * self.fecundity).sum() / unfished_per_recruit
            recruits *= (4 * h * share - (1 - h)) / ((5 * h - 1) * share)
        for fleet, given in initial["fleets"].items():
            if "catch_t" in given:
                residual = np.log(1000 * given["catch_t"] / (recruits * catch[fleet]))
                sd = np.sqrt(np.log(1 + given["cv"] ** 2))
                self.other_terms -= norm.logpdf(residual, scale=sd)
        for back in range(1, initial["deviation_years"] + 1):
            brood = np.ceil(self.life.ages) == back
            numbers[:, brood] *= np.exp(self.deviation(self.first_year - back))
        return recruits * numbers

    def run(self):
        curve = self.given["biology"]["female"]["maturity"]
        width = curve["a95_years"] - curve["a50_years"]
        mature = (self.life.ages >= 1) / (1 + 19 ** ((curve["a50_years"] - self.years_old) / width))
        kg = self.life._length_key("female", elapsed=0) @ self.weight[0]
        self.fecundity = np.array([mature * kg, 0 * kg])

        r0 = np.exp(self.values["log_r0"])
        h = (1 + np.exp(self.values["xi"])) / (5 + np.exp(self.values["xi"]))
        s0 = r0 * (self.settled({})[0] * self.fecundity).sum()
        numbers = self.start(r0, h, s0 / r0)
        shares = self.base._recruit_shares()
        for place, year in enumerate(self.assessment.years):
            s = (numbers * self.fecundity).sum()
            recruits = 4 * h * r0 * s / ((1 - h) * s0 + (5 * h - 1) * s)
            for k in range(self.per_year):
                self.base._recruit(numbers, recruits * np.exp(self.deviation(year)) * shares[k])
                z = self.fish(numbers, place * self.per_year + k)
                numbers = self.base._one_step_older(numbers, z)

    def fish(self, numbers, t):
        dead, landed = self.per_unit_f(t)
        f = dict.fromkeys(self.landings, 0)
        for _ in range(60):
            z, alive = self.mortality(f, dead)
            f = {g: self.landings[g][t] / (numbers * alive * landed[g]).sum() for g in f}
        for gear in self.gears:
            met = (numbers * alive)[..., None] * self.selected(gear, t)
            self.sampled[gear, t] = self.indexed[gear, t] = met
            if gear in f:
                self.caught[gear, t] = f[gear] * met
        return z

    def age_terms(self):
        setting = self.given["age_compositions"]
        edges = np.r_[-np.inf, setting["classes_years"][1:], np.inf]
        table = pd.read_csv(self.assessment.folder / "ages.csv")
        table = table.fillna({"month": 0, "sex": "", "type": ""})
        total = 0
        keys = ["fleet", "year", "month", "sex", "type", "ageing_error"]
        for (gear, year, month, sex, kind, name), rows in table.groupby(keys):
            error = setting["errors"][name]
            true = self.mixture(gear, year, int(month) - 1, sex, kind).sum(axis=1)
            expected = 0
            for age, share in zip(self.years_old, true, strict=True):
                mean = error["mean_years"][age] if "mean_years" in error else age + 0.5
                sd = error["cv"] * (age + 0.5) if "cv" in error else error["sd_years"][age]
                expected = expected + share * np.diff(norm.cdf(edges, mean, sd))
            total += multinomial(np.histogram(rows.age, edges, weights=rows["count"])[0], expected)
        return setting["weight"] * total


class AgeTables(AgeReference):
    """The plain age reference's schedules and small steps, without its run."""

    def __init__(self, settings, values, first_year):
        plain = {"l50_cm": 1, "l95_cm": 2}  # `AgeFeatures` puts maturity by age in its place
        female = settings["biology"]["female"] | {"maturity": plain}
        self.settings = settings | {"biology": settings["biology"] | {"female": female}}
        self.values = values
        self.schedules = Schedules(self.settings, values)
        self.months_per_step = settings["months_per_step"]
        self.steps = 12 // self.months_per_step
        self.first_month = 12 * first_year


class LengthFeatures(Features):
    sample_classes = (15, 10)

    def __init__(self, setup, theta, base=None):
        super().__init__(setup, theta)
        self.base = base or FlatLength(setup)
        base = self.base.at(theta)
        self.sizes, self.weight = base.mm / 10, base.weight
        rows = base.unfished
        for place, year in enumerate(self.assessment.years):
            recruits = base.recruits(rows) * np.exp(self.deviation(year))
            survivors = rows[-1][2]
            rows = []
            for k in range(self.per_year):
                numbers = survivors + recruits * base.arrivals[k]
                left = self.fish(numbers[:, None], place * self.per_year + k)[:, 0]
                survivors = np.einsum("si,sij->sj", numbers * left * base.half**2, base.growth[k])
                rows.append((numbers, None, survivors))

    def legal(self, fleet, step):
        return self.base.kept[fleet][step]

    def fish(self, numbers, t):
        """Record what each gear meets in a step, and return the share that the fleets leave."""
        selected = {gear: self.selectivity(gear, t) for gear in self.gears}
        dead = {fleet: selected[fleet] * self.killed(fleet, t) for fleet in self.landings}
        landed = {fleet: self.kept(fleet, t) * self.unit(fleet) for fleet in self.landings}
        rates = dict.fromkeys(self.landings, 0)
        for _ in range(25):
            for fleet in rates:
                spared = np.ones((NODES.size, *numbers.shape))
                for rival in rates.keys() - {fleet}:
                    spared *= 1 - np.multiply.outer((NODES + 1) / 2, rates[rival] * dead[rival])
                met = (
                    numbers
                    * self.base.half
                    * selected[fleet]
                    * np.tensordot(WEIGHTS / 2, spared, 1)
                )
                rates[fleet] = self.landings[fleet][t] / (met * landed[fleet]).sum()
                self.caught[fleet, t] = rates[fleet] * met
        left = np.prod([1 - rates[fleet] * dead[fleet] for fleet in rates], axis=0)
        for gear in self.gears:
            self.sampled[gear, t] = self.indexed[gear, t] = numbers * selected[gear]
            if gear in rates:
                self.indexed[gear, t] = numbers * selected[gear] * self.base.half * np.sqrt(left)
        return left


class FlatLength(LengthReference):
    """The plain length reference, for its growth, rules and unfished stock alone."""

    def curve(self, _):
        return np.ones(self.mm.size)


class MoultFeatures(Features):
    sample_classes = (80, 10, 2)

    def __init__(self, setup, theta):
        super().__init__(setup, theta)
        self.base = base = MoultReference(setup, theta)
        self.sizes, self.weight = base.mm, base.weight
        (fleet,) = self.gears
        numbers = base.unfished
        for t, year in enumerate(self.assessment.years):
            selected = self.selectivity(fleet, t)
            middle = base.year(numbers, 0 * self.weight, 0, rate=0)[1][:, None]
            available = (middle * selected * self.kept(fleet, t) * self.weight[:, None]).sum()
            rate = self.landings[fleet][t] / available
            self.sampled[fleet, t] = self.indexed[fleet, t] = middle * selected
            self.caught[fleet, t] = rate * middle * selected
            dead = (selected * self.killed(fleet, t))[:, 0]
            numbers = base.year(numbers, dead, self.deviation(year), rate=rate)[0]

    def legal(self, _, step):
        return self.base.taken(self.first_year + step) / self.base.selectivity
