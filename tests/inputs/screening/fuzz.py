"""Random texts for the text reader. Run as `python -m tests.inputs.screening.fuzz SEED COUNT`.

Whatever the reader lets through is given to MyST's own renderer, with a marker file within reach.
"""

import random
import resource
import sys
import tempfile
from collections import Counter
from pathlib import Path

from docutils import nodes
from docutils.frontend import get_default_settings
from docutils.utils import new_document
from myst_parser.mdit_to_docutils.base import DocutilsRenderer
from myst_parser.parsers.docutils_ import Parser
from myst_parser.parsers.mdit import create_md_parser

from analysis.inputs.screening.attachments import bibliography_faults, svg_faults
from analysis.inputs.screening.folder import screen_text
from analysis.inputs.screening.parsing import SYNTAX
from analysis.inputs.validation.findings import Findings

MARKER = "CONTENT-OF-THE-MARKER-FILE"
MOST_BYTES = 2_000_000_000
SCRAPS = [
    *"\n\n\n  \t`$%<>[]()\\|*_:#\"',-{}!&\x0c\x85\u2028\ufffcé",
    *["\n\n", "    ", "> ", "- ", "1. ", ": ", "## ", "```", ":::", "~~~", "$$", "---", "+++"],
    *["<!--", "-->", "crab", "[^1]", "[^1]: ", "(a)=", "{{ title }}", "{{", "&lt;", "{sub}`"],
]
LINES = [
    *["Catch fell.", "## Heading", "| a | <b> |\n|--|--|\n| 1 | 2 |", "$x<y$ and `<i>`", "% aside"],
    *["<!-- aside -->", "<script>1</script>", "<div>", "<MLS and >100", "<?x ?>", "<a\nb='c'>"],
    *["![a](bay.png)", "[a](https://example.org)", "<https://example.org>", "[a][r]", "![a][r]"],
    *["[r]: https://example.org", "term\n: meaning", "$$\n\\alpha\n$$"],
]
REACHING = [
    *["```{include} FILE\n```", ":::{raw} html\n:file: FILE\n:::", "![a](FILE)", "[a](FILE)"],
    *["```{csv-table}\n:file: FILE\n```", "```{eval-rst}\n.. include:: FILE\n```", "[r]: FILE"],
    *["```{image} FILE\n```", "[a](javascript:x)", "```{figure} bay.png\n:target: FILE\n```"],
]
OPENINGS = ["{note}", "{admonition} <b>A", "{figure} bay.png", "{list-table}", "{code}", "", "note"]
SVG = (
    '<?xml version="1.0" encoding="utf-8"?><svg xmlns="http://www.w3.org/2000/svg">'
    '<style>a{fill:url(#b)}</style><use href="#b"/></svg>'
)
BIB = '@string{j = "J"}\n@article{a, author = {B, C and D}, journal = j # "x", url = {https://a.b}}'


def text(rng, depth=0):
    """Blocks of Markdown, nested in fences, quotations and lists."""
    blocks = []
    for _ in range(rng.randint(1, 3)):
        draw = rng.random()
        if draw < 0.15:
            blocks.append(rng.choice(REACHING))
        elif draw < 0.65 or depth == 3:
            blocks.append(rng.choice(LINES))
        elif draw < 0.8:
            fence = rng.choice("`:~") * (8 - depth)
            blocks.append(f"{fence}{rng.choice(OPENINGS)}\n{text(rng, depth + 1)}\n{fence}")
        elif draw < 0.85:
            cell = text(rng, depth + 1).replace('"', '""')
            blocks.append(f'~~~~~~~~~{{csv-table}}\na,"{cell}"\n~~~~~~~~~')
        else:
            first, rest = rng.choice([("> ", "> "), ("- ", "  "), ("    ", "    "), ("<!--", "")])
            inner = first + text(rng, depth + 1).replace("\n", f"\n{rest}")
            blocks.append(inner + "-->" * (first == "<!--"))
    return rng.choice(["\n", "\n\n", "\n\n"]).join(blocks)


def damaged(rng, words):
    """Words with a few scraps put in, and a few characters taken out."""
    for _ in range(rng.choice([0, 1, 2, 6])):
        at = rng.randint(0, len(words))
        scrap = rng.choice(SCRAPS) * rng.choice([1, 1, 1, 2, 30])
        words = words[:at] + scrap + words[at + rng.choice([0, 0, 1, 4]) :]
    return words


def assert_inert(myst, settings):
    document = new_document("page.md", settings)
    renderer = create_md_parser(SYNTAX, DocutilsRenderer)
    renderer.options["document"] = document
    renderer.render(myst)
    assert MARKER not in document.astext()
    for raw in document.findall(nodes.raw):
        assert raw.astext().strip() in ("<br />", "\\\\")
    for image in document.findall(nodes.image):
        assert image["uri"].lstrip("/") == "bay.png"
    for link in document.findall(nodes.reference):
        if "refuri" in link:
            assert link["refuri"].startswith(("https://", "http://", "mailto:", "#"))
        else:
            assert "/" not in link["refname"].lstrip("/")


def run(seed, count, marker_file):
    rng = random.Random(seed)
    settings = get_default_settings(Parser)
    settings.report_level = settings.halt_level = 5
    outcomes = Counter()
    for _ in range(count):
        words = damaged(rng, text(rng)).replace("FILE", str(marker_file))
        findings = Findings()
        try:
            myst = screen_text("a.md", words, {"title": "Crab"}, {"bay.png"}, findings)
            for problem in findings.problems:
                assert 1 <= int(problem.where.split()[-1]) <= words.count("\n") + 1
            if not findings.problems:
                assert_inert(myst, settings)
            outcomes["texts refused" if findings.problems else "texts shown"] += 1
            for find, sound in ((svg_faults, SVG), (bibliography_faults, BIB)):
                words = damaged(rng, sound)
                outcomes["files refused" if find(words.encode()) else "files taken"] += 1
        except Exception as error:
            error.add_note(repr(words))
            raise
    return outcomes


if __name__ == "__main__":
    seed, count = map(int, sys.argv[1:])
    if sys.platform == "linux":
        resource.setrlimit(resource.RLIMIT_AS, (MOST_BYTES, MOST_BYTES))
    resource.setrlimit(resource.RLIMIT_CPU, (60 + count // 20,) * 2)
    with tempfile.TemporaryDirectory() as folder:
        marker_file = Path(folder, "marker.txt")
        marker_file.write_text(MARKER, encoding="utf-8")
        for outcome, times in sorted(run(seed, count, marker_file).items()):
            print(times, outcome)
