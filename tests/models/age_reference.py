"""The age-structured model, slowly and by size, straight from its equations.

It imports nothing from the product. It reads a folder's settings and tables as they are written,
and works out every schedule itself, so that a fault in one of the product's cannot hide here too.
It knows only the options that the tests use. Arrays are by sex, age and size, in that order.
"""

import datetime
import json

import numpy as np
import pandas as pd
from scipy.optimize import brentq, minimize_scalar
from scipy.stats import norm

SEXES = ("female", "male")
HIGHEST_F = -np.log(1 - 0.99)
CATCH_SD = 0.05
LEAST_INDEX_SD = 0.05


def interpolate(setting, at):
    """A setting that is one value, or values at some points with lines between them."""
    if not isinstance(setting, dict):
        return setting
    return np.interp(at, [float(point) for point in setting], list(setting.values()))


def logistic(sizes, l50, width):
    """It is 50% at `l50`, and 95% at a size that is `width` larger."""
    return 1 / (1 + 19 ** ((l50 - sizes) / width))


class Schedules:
    """What the settings and the parameters fix about each sex, age and size."""

    def __init__(self, settings, values):
        self.settings = settings
        self.values = values
        self.biology = settings["biology"]
        self.steps = 12 // settings["months_per_step"]
        self.ages = np.arange(self.biology["oldest_age_years"] * self.steps + 1) / self.steps
        sizes = settings["sizes"]
        self.cm = np.arange(sizes["first_cm"], sizes["last_cm"] + 1e-6, sizes["width_cm"])

        self.weight = np.array([self._weight_kg(sex) for sex in SEXES])
        relative = np.array([self._relative_mortality(sex) for sex in SEXES])
        self.natural = values["m"] * relative / self.steps
        self.key = np.array([self._length_key(sex, elapsed=0.5) for sex in SEXES])
        self.fecundity = np.array([self._female_fecundity(), np.zeros(self.ages.size)])

    def _weight_kg(self, sex):
        curve = self.biology[sex]["weight"]
        grams = curve["a"] * (10 * self.cm) ** curve["b"]
        return grams / 1000

    def _relative_mortality(self, sex):
        multiples = self.biology[sex].get("relative_mortality", [1])
        return np.array([multiples[min(int(age), len(multiples) - 1)] for age in self.ages])

    def _mean_cm(self, sex, elapsed):
        """The last age is averaged over the next 2,000 steps of an unfished life."""
        growth = self.biology[sex]["growth"]

        def length(age):
            years = age + elapsed / self.steps - growth.get("t0_years", 0)
            return growth["l_inf_cm"] * (1 - np.exp(-growth["k_per_year"] * years))

        years_beyond = np.arange(2000) / self.steps
        mortality = self.biology["natural_mortality_per_year"] * self._relative_mortality(sex)[-1]
        means = length(self.ages)
        means[-1] = np.average(
            length(self.ages[-1] + years_beyond), weights=np.exp(-mortality * years_beyond)
        )
        return means.clip(min=1e-9)

    def _length_key(self, sex, elapsed):
        edges = np.r_[-np.inf, (self.cm[:-1] + self.cm[1:]) / 2, np.inf]
        rows = []
        for mean in self._mean_cm(sex, elapsed):
            cv = interpolate(self.biology[sex]["growth"]["cv"], at=10 * mean)
            rows.append(np.diff(norm.cdf(edges, loc=mean, scale=cv * mean)))
        return np.array(rows)

    def _female_fecundity(self):
        curve = self.biology["female"]["maturity"]
        mature = logistic(self.cm, curve["l50_cm"], width=curve["l95_cm"] - curve["l50_cm"])
        kg = self._length_key("female", elapsed=0) @ (mature * self._weight_kg("female"))
        kg[self.ages < self.biology["first_mature_age_years"]] = 0
        return kg

    def caught(self, name):
        """The share of each sex and age that is of each size, and that a gear selects."""
        gear = (self.settings["fleets"] | self.settings["surveys"])[name]
        shares = self.key.copy()
        for place, sex in enumerate(SEXES):
            curve = gear.get(f"{sex}_selectivity", gear["selectivity"])
            l50 = self.values[curve["l50"]]
            shares[place] *= logistic(self.cm, l50, width=self.values[curve["width"]])
        youngest, oldest = gear.get("ages_years", (0, np.inf))
        whole_years = np.floor(self.ages)
        shares[:, (whole_years < youngest) | (whole_years > oldest)] = 0
        return shares

    def kept(self, fleet, day):
        """The part of `caught` that a fleet may keep on a day, under the latest limits."""
        rules = self.settings["fleets"][fleet].get("retention", self.settings["retention"])
        least_cm = 0
        most_cm = np.inf
        for limit in rules["legal_sizes"]:
            if "since" in limit and day < datetime.date.fromisoformat(limit["since"]):
                continue
            if "min_cm" in limit:
                least_cm = self._as_modelled(limit["min_cm"], limit.get("measure"))
            if "max_cm" in limit:
                most_cm = self._as_modelled(limit["max_cm"], limit.get("measure"))

        shares = self.caught(fleet)
        shares[:, :, (self.cm < least_cm) | (self.cm >= most_cm)] = 0
        for place, sex in enumerate(SEXES):
            if sex not in rules.get("sexes", SEXES):
                shares[place] = 0
        return shares

    def _as_modelled(self, cm, measure):
        if measure is None:
            return cm
        conversion = self.settings["sizes"]["conversions"][measure]
        return (cm + conversion["add_mm"] / 10) / conversion["divide_by"]

    def per_animal(self, shares, *, counted):
        """Sum over sizes, to give animals or kg for one animal of each sex and age."""
        if counted:
            return shares.sum(axis=2)
        return (shares * self.weight[:, None, :]).sum(axis=2)


class AgeReference:
    """The stock in a folder, under the parameter `values` given by name.

    `spawning_kg` and `recruits` are by year. `alive` has the mean numbers in each step, and `f`
    each fleet's fishing mortality. `penalty` is that for the catch that could not be taken.
    """

    def __init__(self, folder, values):
        self.settings = json.loads((folder / "assessment.yml").read_text())
        self.values = values
        self.schedules = Schedules(self.settings, values)
        self.catch = pd.read_csv(folder / "catch.csv")
        self.index = pd.read_csv(folder / "index.csv")

        # Months are counted from January of year 0. The tables start with a fishing year.
        self.months_per_step = self.settings["months_per_step"]
        self.steps = 12 // self.months_per_step
        self.first_month = int((12 * self.catch.year + self.catch.month - 1).min())
        self.catch["step"] = self.step_of(self.catch.year, self.catch.month)
        first_year = (self.first_month + 11) // 12  # a fishing year is named for its end
        self.years = range(first_year, first_year + (self.catch.step.max() + 1) // self.steps)

        self.spawning_kg = []
        self.recruits = []
        self.alive = []
        self.f = []
        self.penalty = 0.0
        self._run()

    def step_of(self, year, month):
        return (12 * year + month - 1 - self.first_month) // self.months_per_step

    def _middle_day(self, step):
        month = self.first_month + (step + 0.5) * self.months_per_step
        year, months_gone = divmod(int(month), 12)
        return datetime.date(year, months_gone + 1, 15 if month % 1 else 1)

    def _recruit_shares(self):
        by_month = self.settings["recruitment"].get("by_month", [1] * 12)
        shares = np.zeros(self.steps)
        for position in range(12):
            month = (self.first_month + position) % 12 + 1
            wave = np.cos(2 * np.pi * (month - self.values["mu"]) / 12)
            weight = by_month[month - 1] * np.exp(self.values["kappa"] * wave)
            shares[position // self.months_per_step] += weight
        return shares / shares.sum()

    def _deviation(self, year):
        recruitment = self.settings["recruitment"]
        if year < recruitment.get("first_year", year):
            return 0
        sigma = self.values["sigma_r"]
        if recruitment.get("deviations") == "random":
            deviation = sigma * self.values[f"z_{year}"]
        else:
            deviation = self.values[f"epsilon_{year}"]
        return deviation - interpolate(recruitment.get("bias_adjustment", 0), year) * sigma**2 / 2

    def _recruit(self, numbers, recruits):
        female = self.settings["recruitment"].get("female_share", 0.5)
        numbers[:, 0] = recruits * np.array([female, 1 - female])

    def _one_step_older(self, numbers, z):
        survivors = numbers * np.exp(-z)
        later = np.zeros(numbers.shape)
        later[:, 1:] = survivors[:, :-1]
        later[:, -1] += survivors[:, -1]
        return later

    def _fleets(self, step):
        """By fleet: the step's catch, and the animals and the catch that a unit of F takes."""
        wanted = []
        taken = []
        units = []
        for fleet in self.settings["fleets"]:
            rows = self.catch[(self.catch.fleet == fleet) & (self.catch.step == step)]
            counted = rows.catch_kg.isna().all()
            kept = self.schedules.kept(fleet, self._middle_day(step))
            wanted.append(rows["catch_numbers" if counted else "catch_kg"].sum())
            taken.append(self.schedules.per_animal(kept, counted=True))
            units.append(self.schedules.per_animal(kept, counted=counted))
        return np.array(wanted), np.array(taken), np.array(units)

    def _fish(self, numbers, step):
        """Total mortality. Each fleet in turn finds its F, given the others', until none moves."""
        wanted, taken, units = self._fleets(step)
        f = np.zeros(wanted.size)

        def excess(own_f, fleet):
            trial = f.copy()
            trial[fleet] = own_f
            z = self.schedules.natural + np.tensordot(trial, taken, axes=1)
            landed = own_f * (numbers * units[fleet] * (1 - np.exp(-z)) / z).sum()
            return landed - wanted[fleet]

        for _ in range(200):
            before = f.copy()
            for fleet in np.flatnonzero(wanted):
                if excess(HIGHEST_F, fleet) > 0:
                    f[fleet] = brentq(excess, 0, HIGHEST_F, args=(fleet,), xtol=1e-16)
                else:
                    f[fleet] = HIGHEST_F
            if np.allclose(f, before, rtol=1e-13, atol=0):
                break

        for fleet in np.flatnonzero(f == HIGHEST_F):
            landed = wanted[fleet] + excess(HIGHEST_F, fleet)
            self.penalty += 0.5 * (np.log(wanted[fleet] / landed) / CATCH_SD) ** 2
        self.f.append(f)
        return self.schedules.natural + np.tensordot(f, taken, axes=1)

    def _run(self):
        r0 = np.exp(self.values["log_r0"])
        h = (1 + np.exp(self.values["xi"])) / (5 + np.exp(self.values["xi"]))
        shares = self._recruit_shares()

        # Eighty years without fishing reach the unfished state.
        numbers = np.zeros(self.schedules.natural.shape)
        for step in range(80 * self.steps):
            self._recruit(numbers, r0 * shares[step % self.steps])
            numbers = self._one_step_older(numbers, self.schedules.natural)
        s0 = (numbers * self.schedules.fecundity).sum()

        for place, year in enumerate(self.years):
            s = (numbers * self.schedules.fecundity).sum()
            expected = 4 * h * r0 * s / ((1 - h) * s0 + (5 * h - 1) * s)
            recruits = expected * np.exp(self._deviation(year))
            self.spawning_kg.append(s)
            self.recruits.append(recruits)
            for k in range(self.steps):
                self._recruit(numbers, recruits * shares[k])
                z = self._fish(numbers, step=place * self.steps + k)
                self.alive.append(numbers * (1 - np.exp(-z)) / z)
                numbers = self._one_step_older(numbers, z)

    def _seen(self, name, step):
        """The animals or kg that an index series observes in a step."""
        series = self.settings["series"][name]
        gear = series.get("observes", name)
        if gear in self.settings["fleets"]:
            shares = self.schedules.kept(gear, self._middle_day(step))
        else:
            shares = self.schedules.caught(gear)
        counted = series.get("quantity") == "numbers"
        return (self.alive[step] * self.schedules.per_animal(shares, counted=counted)).sum()

    def _season(self, step):
        """The multiplier of a fleet's catchability, at the mean calendar month of a step."""
        month = self.first_month + 1 + step * self.months_per_step + (self.months_per_step - 1) / 2
        angle = 2 * np.pi * (month % 12) / 12
        return np.exp(self.values["q1"] * np.cos(angle) + self.values["q2"] * np.sin(angle))

    def _observations(self, name):
        """A series' values and CVs, each with its prediction before catchability."""
        rows = self.index[self.index.series == name].fillna({"cv": 0})
        if rows.month.isna().all():  # each value is for a whole fishing year
            predicted = []
            for year in rows.year:
                first = self.years.index(year) * self.steps
                predicted.append(np.mean([self._seen(name, first + k) for k in range(self.steps)]))
            return rows.assign(predicted=predicted)

        steps = self.step_of(rows.year, rows.month).astype(int)
        rows = rows.groupby(steps)[["index", "cv"]].mean()
        rows["predicted"] = [self._seen(name, step) for step in rows.index]
        if self.settings["series"][name].get("observes") in self.settings["fleets"]:
            rows["predicted"] *= [self._season(step) for step in rows.index]
        return rows

    def index_term(self, name):
        """A series' negative log likelihood, with its added variance found by search."""
        rows = self._observations(name)
        log_ratios = np.log(rows["index"] / rows.predicted)
        fixed_q = self.settings["series"][name].get("catchability")

        def term(added):
            variance = np.log(1 + rows.cv**2) + added
            log_q = np.log(fixed_q) if fixed_q else np.average(log_ratios, weights=1 / variance)
            return -norm.logpdf(log_ratios, loc=log_q, scale=np.sqrt(variance)).sum()

        least = 0 if rows.cv.any() else LEAST_INDEX_SD**2
        return minimize_scalar(term, bounds=(least, 100), options={"xatol": 1e-12}).fun
