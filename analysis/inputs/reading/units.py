"""Units of weight, and how a heading such as "Landings ('000 t)" names one."""

import re

from analysis.inputs.reading.words import column_name

KG_PER_LB = 0.45359237
KILOGRAMS = {
    "kg": 1.0,
    "t": 1000.0,
    "lb": KG_PER_LB,
    "thousand_t": 1e6,
    "thousand_lb": 1e3 * KG_PER_LB,
    "million_lb": 1e6 * KG_PER_LB,
}
"""The kilograms in one of each unit."""

# A "ton" is left out, since it may be 907, 1,000 or 1,016 kg.
_SPELLINGS = {
    "kg": "kgs?|kilos?|kilograms?",
    "t": "t|mt|tonnes?|metric_ton(?:ne)?s?",
    "lb": "lbs?|pounds?",
}
_THOUSAND = "thousands?|(?:x_?)?(?:1_?)?000(?:_?s)?|10_3"
_MILLION = "millions?|10_6"
_ABBREVIATED = {
    "kt": "thousand_t",
    "kilotonnes": "thousand_t",
    "klb": "thousand_lb",
    "klbs": "thousand_lb",
    "mlb": "million_lb",
    "mlbs": "million_lb",
}
_MULTIPLES = {
    (_THOUSAND, "kg"): "t",
    (_THOUSAND, "t"): "thousand_t",
    (_THOUSAND, "lb"): "thousand_lb",
    (_MILLION, "kg"): "thousand_t",
    (_MILLION, "lb"): "million_lb",
}
_CHANGES_A_UNIT = re.compile(
    r"(^|_)((tens|hundreds?|thous\w*|mill\w*|mn|per|log|ln|x?1?0+s?)(_|$)|(x?\d+|[km])$)|[/²³⁶]"
)


def unit_named(text: str) -> str | None:
    """Return the key of `KILOGRAMS` that words such as "thousands of tonnes" mean, or None."""
    words = column_name(text).removeprefix("in_")
    for unit, spellings in _SPELLINGS.items():
        if re.fullmatch(spellings, words):
            return unit
    for (times, base), unit in _MULTIPLES.items():
        before = f"(?:{times})_?(?:of_)?(?:{_SPELLINGS[base]})"
        after = f"(?:{_SPELLINGS[base]})_(?:in_)?(?:{times})"
        if re.fullmatch(f"{before}|{after}", words):
            return unit
    return _ABBREVIATED.get(words)


def split_unit(heading: str) -> tuple[str, str | None]:
    """Split a heading into its name and the unit that it ends with, or None if that is unclear.

    "Trawl ('000 t)" gives "Trawl" and `thousand_t`, but "Trawl (100 t)" has no known unit.
    """
    for word in re.finditer(r"[^\W_]+", heading):
        unit = unit_named(heading[word.start() :])
        if unit is None:
            continue
        name = heading[: word.start()].rstrip(" _([-,.:'’×*\N{LEFT SINGLE QUOTATION MARK}")
        if name.endswith("/") or _CHANGES_A_UNIT.search(column_name(name)):
            break
        return name, unit
    return heading, None


def in_words(unit: str) -> str:
    """Write a unit for a sentence, as in "thousands of tonnes"."""
    times, _, base = unit.rpartition("_")
    word = {"kg": "kilograms", "t": "tonnes", "lb": "pounds"}[base]
    return f"{times}s of {word}" if times else word
