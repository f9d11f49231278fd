"""What the words of a heading, or of a file's name, suggest that it holds."""

import re

from analysis.inputs.reading.units import split_unit
from analysis.inputs.reading.words import column_name

_YEAR = re.compile(
    r"((fishing|fish|calendar|cal|quota|crop|financial|model|f)_?)?(year|yr|season)s?(_end(ing)?)?"
    r"|time_?[cie]?_?\d*|date|fy|yy|yyyy|a[nñ]o|ann[eé]e|jahr"
)


def _vocabulary(text: str) -> frozenset[str]:
    """Return the words in some text."""
    return frozenset(text.split())


CATCH = _vocabulary("catch catches landing landings landed harvest yield removals discards obsc")
INDEX = _vocabulary("index indices idx cpue lpue survey surveys abundance biomass density obsi")
EFFORT = _vocabulary(
    "effort obse days boatday boatdays daysfished nights hours hooks potlifts lifts sets tows "
    "hauls trips"
)
ERRORS = _vocabulary(
    "se ses sd cv cvs rse err error errors stderr stdev sigma logse selog logsd sdlog"
)
_NOT_DATA = _vocabulary(
    "n records samples stations boats vessels lower upper lci uci lcl ucl lwr upr ci tac tacc "
    "quota limit value price quarter id ssb recruits recruitment predicted fitted"
)
_BESIDE_ERRORS = _vocabulary("log ln std standard of pct percent")
_VERSIONS = _vocabulary(
    "nominal raw standardised standardized std stand geom reported adjusted corrected estimated "
    "revised old new low high min max scenario alt cumulative mean scaled relative smoothed log ln"
)
_TOTALS = _vocabulary("total totals sum all combined")


def words(heading: str) -> list[str]:
    """Return a heading's words in lower case, so "seSWO_SA2" gives se, swo, sa and 2."""
    if re.fullmatch(r"obs[cie][\W_]?\d*", heading.lower()):
        heading = heading.lower()
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])|(?<=[A-Z]{2})(?=[A-Z][a-z]{2})", " ", heading)
    return re.findall(r"[^\W\d_]+|\d+", spaced.lower())


def is_year(heading: str) -> bool:
    """Return whether a heading is one that years, or dates, usually go under."""
    return bool(_YEAR.fullmatch(column_name(heading)))


def role(heading: str) -> str:
    """Return catch, index, effort, errors or other, as a heading suggests, or "" if it is mute."""
    found = set(words(heading))
    if found & ERRORS:
        return "errors"
    if found == {"value"}:
        return ""
    if found & _NOT_DATA or {"harvest", "rate"} <= found:
        return "other"
    if found & INDEX or _is_a_rate(heading):
        return "index"
    if found & CATCH:
        return "catch"
    if found & EFFORT:
        return "effort"
    name, unit = split_unit(heading)
    if unit and (name or len(heading) > 2 or unit == "kg"):  # T or MT alone could be anything
        return "catch"
    return ""


def role_of_title(title: str) -> str:
    """Return what the name of a file or a sheet says that it holds, or "" unless it is one thing.

    Errors are of an index, so "cpue_se" is errors. In "catch_se", SE may be a region.
    """
    found = set(words(title))
    roles = []
    if found & INDEX or _is_a_rate(title):
        roles.append("index")
    if found & CATCH and not _is_a_rate(title):
        roles.append("catch")
    if found & EFFORT and not _is_a_rate(title):
        roles.append("effort")
    if found & ERRORS and roles in ([], ["index"]):
        return "errors"
    return roles[0] if len(roles) == 1 else ""


def _is_a_rate(heading: str) -> bool:
    """Return whether a heading is a catch for each unit of effort, as in "kg/day"."""
    spelled = " ".join(words(heading.replace("/", " per ")))
    if re.search(r"\bcatch ?rates?\b", spelled):
        return True
    return bool(re.search(r"\b(catch|kgs?|t|tonnes|lbs?) per (?!(year|yr|y|annum)\b)", spelled))


def subject(heading: str, without: frozenset[str]) -> tuple[str, ...]:
    """Return the words that say whose a column is, so "Trawl catch (t)" gives trawl."""
    return tuple(word for word in words(split_unit(heading)[0]) if word not in without)


def subject_of_errors(heading: str) -> tuple[str, ...]:
    """Return the words that say what a column's errors are of, so "log SE of pots" gives pots."""
    return subject(heading, without=ERRORS | _BESIDE_ERRORS)


def is_a_version(heading: str) -> bool:
    """Return whether a heading suggests one version of a series, such as the nominal."""
    return bool(set(words(heading)) & _VERSIONS)


def is_a_total(heading: str) -> bool:
    """Return whether a heading suggests the sum of other columns."""
    return bool(set(words(heading)) & _TOTALS)
