"""What the text of a folder that is not trusted may use. Anything that is not listed is refused."""

from typing import Literal, NamedTuple

from docutils.utils.math import tex2unichar


class Form(NamedTuple):
    """What a directive takes on its first line, what its body holds, and its permitted options."""

    argument: Literal["none", "title", "image", "classes", "verbatim"]
    body: Literal["markup", "csv", "maths", "verbatim"]
    options: tuple[str, ...]


BOXES = (
    "note", "tip", "hint", "seealso", "important", "attention", "caution", "warning", "danger",
    "error",
)  # fmt: skip
_ANY = ("name", "class")
_IMAGE = (*_ANY, "alt", "width", "height", "scale", "align")
_TABLE = (*_ANY, "align", "width", "widths")
_HEADED_TABLE = (*_TABLE, "header-rows", "stub-columns")

DIRECTIVES = {
    **dict.fromkeys(BOXES, Form("none", "markup", _ANY)),
    "admonition": Form("title", "markup", _ANY),
    "rubric": Form("title", "markup", _ANY),
    "container": Form("classes", "markup", ("name",)),
    "image": Form("image", "markup", _IMAGE),
    "figure": Form("image", "markup", (*_IMAGE, "figwidth", "figclass")),
    "table": Form("title", "markup", _TABLE),
    "list-table": Form("title", "markup", _HEADED_TABLE),
    "csv-table": Form("title", "csv", (*_HEADED_TABLE, "header")),
    "math": Form("verbatim", "maths", ("name", "label")),
    "code": Form("verbatim", "verbatim", ("name", "number-lines")),
    "code-block": Form("verbatim", "verbatim", ("name", "caption", "linenos", "emphasize-lines")),
}

ROLES = (
    "ref", "numref", "eq", "doc", "download", "math", "abbr", "code", "kbd", "literal", "emphasis",
    "strong", "sub", "sup", "subscript", "superscript",
    "cite", "cite:p", "cite:ps", "cite:t", "cite:ts", "cite:ct", "cite:cts", "cite:alp",
    "cite:alps", "cite:author", "cite:authors", "cite:year", "cite:yearpar",
)  # fmt: skip

# The theme has classes that would lay a box over the report's cautions, or hide it.
CLASSES = (*BOXES, "drawing", "table-download", "glance")

WEB_LINKS = ("https://", "http://", "mailto:")
IMAGE_SUFFIXES = {".gif", ".jpeg", ".jpg", ".png", ".svg", ".webp"}

_SYMBOLS = (
    tex2unichar.mathaccent, tex2unichar.mathalpha, tex2unichar.mathbin, tex2unichar.mathclose,
    tex2unichar.mathfence, tex2unichar.mathop, tex2unichar.mathopen, tex2unichar.mathord,
    tex2unichar.mathover, tex2unichar.mathpunct, tex2unichar.mathradical, tex2unichar.mathrel,
    tex2unichar.mathunder, tex2unichar.space,
)  # fmt: skip
_LAYOUT = """
    begin end left right middle sqrt frac dfrac tfrac cfrac binom dbinom tbinom over choose
    substack smash mathstrut omicron hbar varnothing
    overset underset stackrel overline underline overbrace underbrace widehat widetilde
    overrightarrow overleftarrow xrightarrow xleftarrow boxed cancel phantom hphantom vphantom
    big Big bigg Bigg bigl bigr Bigl Bigr biggl biggr Biggl Biggr limits nolimits not
    displaystyle textstyle scriptstyle scriptscriptstyle nonumber notag hline
    quad qquad hspace enspace thinspace mathop mathbin mathrel mathord
    text textrm textit textbf textsf texttt textnormal mbox operatorname rm it bf color textcolor
    mathrm mathit mathbf mathsf mathtt mathbb mathcal mathscr mathfrak boldsymbol bm pmb
    exp ln log lg sin cos tan cot sec csc arcsin arccos arctan sinh cosh tanh coth
    min max sup inf lim liminf limsup arg det dim deg gcd ker Pr mod bmod pmod
    dots ldots cdots dotsc dotsb dotsm le ge ne lt gt to gets iff implies impliedby colon
    lvert rvert lVert rVert vert Vert mid prime circ top ell emptyset epsilon
"""
TEX_COMMANDS = frozenset(_LAYOUT.split()).union(*_SYMBOLS)

SVG_ELEMENTS = frozenset(
    """
    svg g defs symbol use switch title desc metadata style image
    path rect circle ellipse line polyline polygon text tspan textPath
    flowRoot flowRegion flowPara flowSpan
    marker pattern clipPath mask linearGradient radialGradient stop
    filter feBlend feColorMatrix feComposite feFlood feGaussianBlur feMerge feMergeNode feOffset
    """.split()  # noqa: SIM905
)
