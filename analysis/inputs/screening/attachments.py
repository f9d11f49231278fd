"""Finds what is not allowed in the drawings and bibliographies of `text/`."""

import re
from collections.abc import Iterator
from xml.parsers import expat

from pybtex.database.input.bibtex import Parser
from pybtex.exceptions import PybtexError
from pybtex.utils import CaseInsensitiveDict

from analysis.inputs.screening.allowed import SVG_ELEMENTS, WEB_LINKS

_SVG = "http://www.w3.org/2000/svg"
# Drawing programs keep notes in namespaces of their own. A browser acts only on these.
_ACTIVE_NAMESPACES = (
    "",
    _SVG,
    "http://www.w3.org/1999/xhtml",
    "http://www.w3.org/1998/Math/MathML",
)
_WITHIN = r"(#|data:image/(png|jpeg|gif|webp);base64,)"
# A backslash is among these because CSS could spell any of the others with it.
_FETCHES = re.compile(rf"""(?i)url\((?!["']?{_WITHIN})|@import|(image-set|image|src)\(|\\""")
_LONGEST_ABBREVIATION = 10_000
_ADDRESS_OF_A_FILE = re.compile(r"\s*([\w+.-]+:|[/\\.])")


def svg_faults(content: bytes) -> list[tuple[int, str]]:
    """Return the line and the fault of whatever in an SVG could run, fetch or link."""
    found: list[tuple[int, str]] = []
    open_elements: list[str] = []
    style: list[str] = []
    reader = expat.ParserCreate(namespace_separator=" ")

    def refuse(fault: str) -> None:
        found.append((reader.CurrentLineNumber, fault))

    def start(name: str, attributes: dict[str, str]) -> None:
        open_elements.append(name)
        for fault in _element_faults(name, attributes):
            refuse(fault)

    def text(words: str) -> None:
        if open_elements[-1] == f"{_SVG} style":
            style.append(words)

    def end(name: str) -> None:
        if open_elements.pop() == f"{_SVG} style" and _FETCHES.search("".join(style)):
            refuse("its style sheet could load another file")

    reader.StartElementHandler = start
    reader.CharacterDataHandler = text
    reader.EndElementHandler = end
    reader.ProcessingInstructionHandler = lambda name, _: refuse(f"<?{name}?> is not allowed")
    reader.StartDoctypeDeclHandler = _refuse_definitions
    try:
        reader.Parse(content, True)
    except (expat.ExpatError, ValueError, LookupError) as error:
        refuse(f"it is not a plain SVG drawing ({error})")
    return found


def _refuse_definitions(name: str, system: str | None, public: str | None, inner: int) -> None:
    """Stop at a document type that defines entities, which can read files or grow without end."""
    if inner:
        raise ValueError("its DOCTYPE holds definitions")


def _element_faults(name: str, attributes: dict[str, str]) -> Iterator[str]:
    """Yield the faults of one element. Each name follows its namespace and a space."""
    namespace, _, element = name.rpartition(" ")
    if namespace in _ACTIVE_NAMESPACES and (namespace != _SVG or element not in SVG_ELEMENTS):
        yield f"the element <{element}> is not allowed"
    for qualified, value in attributes.items():
        own_namespace, _, attribute = qualified.rpartition(" ")
        if attribute.lower().startswith("on") and not own_namespace:
            yield f"the script in '{attribute}' is not allowed"
        elif attribute in ("href", "src", "base") and not re.match(_WITHIN, value):
            yield f"'{attribute}' refers to something outside the drawing"
        elif not own_namespace and _FETCHES.search(value):
            yield f"'{attribute}' could load another file"


class _Abbreviations(CaseInsensitiveDict):
    """The `@string`s of a bibliography, each of which could double the one before."""

    def __setitem__(self, name: str, value: str) -> None:
        if len(value) > _LONGEST_ABBREVIATION:
            raise PybtexError(f"@string {name} is over {_LONGEST_ABBREVIATION:,} characters long")
        super().__setitem__(name, value)


def bibliography_faults(content: bytes) -> list[tuple[int, str]]:
    """Return the line and the fault of each link in a `.bib` file that is not to the web."""
    reader = Parser()
    reader.macros = _Abbreviations(reader.macros)
    try:
        text = content.decode("utf-8-sig")
        entries = reader.parse_string(text).entries
    except (PybtexError, ValueError, RecursionError) as error:
        return [(getattr(error, "lineno", None) or 1, f"it is not BibTeX in UTF-8 ({error})")]
    found = []
    for key, entry in entries.items():
        addresses = re.findall(r"\\url\s*\{([^}]*)", " ".join(entry.fields.values()))
        for address in [entry.fields.get("url", ""), *addresses]:
            if _ADDRESS_OF_A_FILE.match(address) and not address.startswith((*WEB_LINKS, "ftp://")):
                position = text.find(address) if address in text else text.find(key)
                line = text.count("\n", 0, position) + 1
                found.append((line, f"the link of '{key}', to '{address}', is not allowed"))
    return found
