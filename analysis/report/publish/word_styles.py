"""The Word document's styles: Stockbook's, with an agency's in place of any of the same name."""

import copy

from lxml import etree

from analysis.inputs.word_styles import W
from analysis.report.publish.pandoc import TYPESET

# No other document's styles may change how the report's cautions show.
_ALWAYS_OURS = "notice "
_REFERENCES = (f"{W}basedOn", f"{W}next", f"{W}link")


def style_sheet(theirs: etree._Element | None) -> etree._Element:
    """The `w:styles` of the report. `theirs` is that of an agency's document, if there is one.

    Styles are matched by name, because their ids differ with the language of Word.
    """
    parser = etree.XMLParser(remove_comments=True, remove_blank_text=True)
    sheet = etree.fromstring((TYPESET / "word-styles.xml").read_bytes(), parser)
    if theirs is None:
        return sheet
    theirs = copy.deepcopy(theirs)
    if (defaults := theirs.find(f"{W}docDefaults")) is not None:
        sheet.replace(sheet.find(f"{W}docDefaults"), defaults)

    ours = {_name(style): style for style in sheet.iterfind(f"{W}style")}
    taken = {
        name: style
        for style in theirs.iterfind(f"{W}style")
        if (name := _name(style)) and _may_take(style, ours.get(name))
    }
    ids = {}
    for number, (name, style) in enumerate(taken.items()):
        new_id = ours[name].get(f"{W}styleId") if name in ours else f"Agency{number}"
        ids[style.get(f"{W}styleId")] = new_id
    for name, style in taken.items():
        _rename(style, ids)
        if name in ours:
            sheet.replace(ours[name], style)
        else:
            style.attrib.pop(f"{W}default", None)
            sheet.append(style)
    return sheet


def ids_by_name(sheet: etree._Element) -> dict[str, str]:
    """The id of each style in a sheet, by its name in lower case."""
    return {_name(style): style.get(f"{W}styleId") for style in sheet.iterfind(f"{W}style")}


def _name(style: etree._Element) -> str:
    """A style's name in lower case, as Word compares them."""
    name = style.find(f"{W}name")
    return "" if name is None else name.get(f"{W}val", "").lower()


def _may_take(style: etree._Element, ours: etree._Element | None) -> bool:
    """Whether an agency's style may be used. `ours` is the style of the same name, if any."""
    kind = style.get(f"{W}type")
    if ours is None:
        return kind != "numbering"
    return kind == ours.get(f"{W}type") and not _name(style).startswith(_ALWAYS_OURS)


def _rename(style: etree._Element, ids: dict[str, str]) -> None:
    """Give a style, and those that it refers to, their ids in the report."""
    style.set(f"{W}styleId", ids[style.get(f"{W}styleId")])
    for reference in list(style.iterchildren(*_REFERENCES)):
        if new_id := ids.get(reference.get(f"{W}val")):
            reference.set(f"{W}val", new_id)
        else:
            style.remove(reference)
