"""The site's pages joined into one plain HTML document for pandoc.

The PDF and the Word document are made from the built site so that they cannot disagree on a number.
Whatever pandoc's HTML reader would lose is carried in a `div` or `span` whose `data-form` names its
handler in `typeset/filter.lua` and `typeset/word.lua`.
"""

import re
from pathlib import Path
from urllib.parse import unquote, urlsplit

from bs4 import BeautifulSoup, Tag

from analysis.core.errors import BuildError
from analysis.report.publish.contents import Contents
from analysis.report.publish.typography import UNBROKEN

_SITE_ONLY = (
    ".headerlink, .chapter-code, .table-download, .toctree-wrapper, .backrefs, .citation > .label,"
    " script, style"
)
_HEADINGS = "h1, h2, h3, h4, h5, h6"


def manuscript(contents: Contents, site: Path, image_root: Path) -> str:
    """The whole report as HTML, with the paths of its images starting from `image_root`."""
    articles = {chapter.page: _article(site, chapter.page) for chapter in contents.chapters}
    _join_links(articles)
    openers = {part.chapters[0].page for part in contents.parts if part.numbered}
    for page, article in articles.items():
        if page in openers:
            article.insert(0, _form("div", "page-break"))
        for image in article.select("img"):
            _carry_image(image, site, image_root)
        _carry_numbers(article)
        _carry_maths(article)
        _carry_boxes(article)
    return "\n".join(article.decode_contents() for article in articles.values())


def _article(site: Path, page: str) -> Tag:
    """The body of one page of the site, without what is of use only in a browser."""
    soup = BeautifulSoup((site / f"{page}.html").read_text(encoding="utf-8"), "html.parser")
    article = soup.select("article.bd-article")[0]
    for element in article.select(_SITE_ONLY):
        element.extract()
    for link in article.select(f"a.image-reference, a.download, .label > a, span.{UNBROKEN}"):
        link.unwrap()
    for element in article.select("[role]"):
        del element["role"]  # pandoc would look for footnotes in a layout that is not Sphinx's
    return article


def _form(name: str, form: str, **data: str) -> Tag:
    """An empty element for the filter's handler `form`, with `data` in its attributes."""
    attributes = {"data-form": form}
    for key, value in data.items():
        attributes[f"data-{key}"] = value
    return Tag(name=name, attrs=attributes)


def _become(element: Tag, name: str, form: str, **data: str) -> None:
    """Turn an element into what `_form` would give, keeping its contents."""
    element.name = name
    element.attrs = _form(name, form, **data).attrs


def _join_links(articles: dict[str, Tag]) -> None:
    """Turn links between pages into links within the document, whose ids must be unique."""
    targets = _take_targets(articles)
    labels: dict[int, str] = {}
    for page, article in articles.items():
        for link in article.select("a[href]"):
            address = urlsplit(str(link["href"]))
            if address.scheme:
                continue
            target = targets.get((address.path or f"{page}.html", unquote(address.fragment)))
            if target is None:
                link.unwrap()
                continue
            holder = _label_holder(target)
            if id(holder) not in labels:
                labels[id(holder)] = f"target-{len(labels)}"
                _attach_label(holder, labels[id(holder)])
            link.attrs = {"href": f"#{labels[id(holder)]}"}


def _take_targets(articles: dict[str, Tag]) -> dict[tuple[str, str], Tag]:
    """Each element that a link could reach, by its page's file and its id. The ids are removed."""
    targets = {}
    for page, article in articles.items():
        targets[f"{page}.html", ""] = article.select_one("section") or article
        for element in article.select("[id]"):
            targets[f"{page}.html", str(element.attrs.pop("id"))] = element
    return targets


def _attach_label(holder: Tag, label: str) -> None:
    if holder.css.match(_HEADINGS):
        holder["data-key"] = label
    else:
        holder.insert(0, _form("span", "anchor", key=label))


def _label_holder(target: Tag) -> Tag:
    """The element to label so that a link lands on the target's page, not on the one before."""
    if target.name == "span" and not target.contents and target.parent:
        target = target.parent  # Sphinx writes an element's further ids as empty spans inside it
    if target.name == "section":
        return target.select_one(_HEADINGS) or target
    return target.select_one("caption, p") or target


def _carry_image(image: Tag, site: Path, image_root: Path) -> None:
    """Carry an image's file, description and width. Raises BuildError if the site lacks it."""
    address = str(image.get("src", ""))
    file = site / unquote(address)
    if urlsplit(address).scheme or not file.is_file():
        raise BuildError(
            f"The image {address} is not part of the report. Save it in the text folder and "
            "refer to it as ![description](name.png)."
        )
    width = re.search(r"width: *([\d.]+)%", str(image.get("style", "")))
    _become(
        image,
        "span",
        "image",
        path="/" + file.relative_to(image_root).as_posix(),
        description=str(image.get("alt", "")),
        percent=width[1] if width else "",
    )
    image.can_be_empty_element = False


def _take_text(element: Tag, selector: str) -> str:
    """Remove the first match within an element and give its text, which is blank if none."""
    found = element.select_one(selector)
    return found.extract().get_text().strip() if found else ""


def _carry_numbers(article: Tag) -> None:
    """Carry the numbers that Sphinx gave to headings, figures and tables."""
    for heading in article.select(_HEADINGS):
        heading["data-number"] = _take_text(heading, ".section-number")
    for section in article.select("section"):
        section.unwrap()
    for number in article.select(".caption-number"):
        _become(number, "span", "caption-number")
    for caption in article.select("figcaption"):
        _become(caption, "div", "caption")
    for figure in article.select("figure"):
        _become(figure, "div", "figure")


def _carry_maths(article: Tag) -> None:
    """Carry the TeX of each formula, and the number of each equation."""
    for maths in article.select(".math"):
        number = _take_text(maths, ".eqno")
        tex = maths.get_text().strip()
        if tex.startswith((r"\(", r"\[")):
            tex = tex[2:-2]
        for text in maths.find_all(string=True):
            text.extract()
        form = "equation" if maths.name == "div" else "maths"
        _become(maths, maths.name, form, tex=tex, number=number)


def _carry_boxes(article: Tag) -> None:
    """Carry admonitions, references, footnotes and listings."""
    for box in article.select(".admonition"):
        kinds = " ".join(box.get_attribute_list("class"))
        for title in box.select(":scope > .admonition-title"):
            _become(title, "div", "box-title")
        _become(box, "div", "box", kinds=kinds)
    for entry in article.select(".citation"):
        _become(entry, "div", "reference")
    for footnote in article.select(".footnote:has(> .label):has(> p)"):
        footnote.select("p")[0].insert(0, _take_text(footnote, ".label") + " ")
    for listing in article.select("pre"):
        listing.string = listing.get_text().rstrip()
