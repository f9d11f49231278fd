"""What the text of a folder that is not trusted may do, and how it is told otherwise."""

import os
import re
import subprocess
import sys

import pytest
from markdown_it import MarkdownIt
from ruamel.yaml import YAML

import analysis
from analysis.core.resources import shipped_assessments
from analysis.inputs.screening import allowed, shown_text
from analysis.inputs.screening.attachments import bibliography_faults, svg_faults
from analysis.inputs.screening.cleaning import clean
from analysis.inputs.screening.folder import MOST_CHARACTERS, screen, screen_text
from analysis.inputs.screening.parsing import SYNTAX
from analysis.inputs.text import TRUST_VARIABLE
from analysis.inputs.validation.findings import Findings
from tests.folders import ROOT, problems

ADDRESSES = [
    *["javascript:x", "JaVaScRiPt&#58;x", "data:text/html,x", "file:///x", "path:x", "C:\\x"],
    *["_config.yml", "HTTPS://../../x", "ftp://../../x", "//example.org"],
]


def refused(text):
    findings = Findings()
    screen_text("a.md", text, {"title": r"\.\.\/x\.png"}, {"bay.png", "maps/a b.svg"}, findings)
    return [str(problem) for problem in findings.problems]


@pytest.mark.parametrize(
    ("text", "line", "words"),
    [
        ("A\n\n```{include} ../x\n```", 3, "{include}"),
        ("<!-- a\nb\nc -->\n% d\n\n~~~{raw} html\n~~~", 6, "{raw}"),
        ("::::{note}\n:name: a\n\nA\n\n:::{literalinclude} /x\n:::\n\n\n::::", 6, "literalinclude"),
        ("> - ```{eval-rst}\n>   ```", 1, "{eval-rst}"),
        (":::\n```{Include} x\n```\n:::", 2, "{Include}"),
        ("```{csv-table}\n:file: /x\n```", 1, ":file:"),
        ("```{csv-table}\n---\nurl: https://example.org\n---\n```", 1, ":url:"),
        ('```{csv-table}\na,b\nc,"![a](../x.png)"\n```', 3, "../x.png"),
        ('```{csv-table}\n:header: a,"[b](/x/y)"\n\nc,d\n```', 1, "/x/y"),
        ('```{code-block}\n:caption: "\\x3cb>"\n\na\n```', 1, "<b>"),
        ("```{admonition} [a](/x/y)\nb\n```", 1, "/x/y"),
        ("```{note} [a](/x/y)\n```", 1, "/x/y"),
        ("```{note}\n:class: fixed-top\n\na\n```", 1, "fixed-top"),
        ("```{figure} bay.png\n:target: javascript:x\n```", 1, ":target:"),
        ("```{image} https://example.org/bay.png\n```", 1, "not an image in text/"),
        ("```{bibliography} /x.bib\n```", 1, "{bibliography}"),
        ("A\nB ![a](//bay.png)", 2, "not an image in text/"),
        ("![a](maps/../../bay.png)", 1, "not an image in text/"),
        ("![a]({{ title }})", 1, "../x.png"),
        ("![a][r]\n\n[r]: https://example.org/a.png", 1, "not an image in text/"),
        ("A\n\n[unused]: /x/y", 3, "/x/y"),
        ("[^1]: {download}`a </x/y>`", 1, "/x/y"),
        ("| a |\n|-|\n| b |\n| [c](%2E%2E/x) |", 4, "../x"),
        *[(f"[a]({address})", 1, "the link to") for address in ADDRESSES],
        ("<project:../x.md>", 1, "the link to"),
        ("```{figure} bay.png\n\n% a\n```", 1, "caption is blank"),
        ("{eval}`1`", 1, "{eval}"),
        ("---\nmyst:\n  substitutions: {a: b}\n---\nA", 1, "front matter"),
        (r"$\href{javascript:x}{y}$", 1, r"\href"),
        ("A\n\n$$\n\\input{x}\n$$", 3, r"\input"),
        ("```{math} \\require{html}\n```", 1, r"\require"),
        ('{math}`\\text{" #read("x") "}`', 1, "maths may not"),
        ("A\n\nB <!-- private", 3, "not closed"),
        ("A <!-- private\n\nB", 1, "not closed"),
        ("A\n\n```\nB", 3, "never closed"),
        ("A\n\n$$\nx", 3, "never closed"),
        ("".join(":" * n + "{note}\n" for n in range(20, 3, -1)), 12, "nested"),
    ],
)
def test_what_reaches_out_is_named_with_its_line(text, line, words):
    (problem,) = refused(text)
    assert problem.startswith(f"a.md, line {line}: ")
    assert words in problem


@pytest.mark.parametrize(
    "text",
    [
        "See https://example.org/a?b=1, <https://example.org>, <a@example.org> and ftp://a.org/b.",
        "[a](#b), [a](fig-catch), [a](results.md), [a](bay.png) and [a][r].\n\n[r]: http://a.org",
        "![a](./bay.png) ![a](<maps/a b.svg>) {download}`the map <bay.png>`",
        "```html\n<b> <!-- a -->\n% b\n```{include} x\n```\n\n`<i>` `<!--` and `-->`",
        "$a<b$, 5% of $c>d$, and \\<b>\n\n$$\n% a\n\\frac{\\alpha}{2} \\\\b\n$$ (eq-a)",
        "```{code-block} html\n<b>\n```",
    ],
)
def test_ordinary_text_passes_unchanged(text):
    assert refused(text) == []
    assert clean(text).myst == text


@pytest.mark.parametrize(
    "html",
    [
        "sizes <MLS and >100 mm",
        '<script>a = "*b*" + [c](d)</script>',
        "<span data-key='x>]#text(*a*)<y'>z</span>",
        "<div",
        "<?php a ?> <!DOCTYPE html> <![CDATA[ a ]]>",
    ],
)
def test_html_shows_as_typed(html):
    assert refused(html) == []
    (words,) = MarkdownIt().parse(clean(html).myst)[1].children
    assert (words.type, words.content) == ("text", html)


@pytest.mark.parametrize(
    "text",
    [
        "kept <!-- private -- 5% --> too",
        "<!-- private\n\n```{include} private\n```\n\n$$ -->\nkept",
        "<div>\n<!-- private -->\nkept</div>",
        "```{note}\n- kept\n  % private, 5% private\n  % private\n```",
        "> % private\n> kept",
    ],
)
def test_comments_are_dropped(text):
    assert refused(text) == []
    assert "private" not in clean(text).myst
    assert "kept" in clean(text).myst


def test_a_text_that_would_take_too_long_is_refused():
    assert "over the limit" in refused("{" * (MOST_CHARACTERS + 1))[0]


def drawing(inner, before=""):
    names = 'xmlns="http://www.w3.org/2000/svg" xmlns:x="http://www.w3.org/1999/xlink"'
    return f"{before}<svg {names}>\n{inner}</svg>".encode()


@pytest.mark.parametrize(
    "content",
    [
        drawing("<script>1</script>"),
        drawing('<g onload="1"/>'),
        drawing('<image x:href="../x.png"/>'),
        drawing('<image href="data:image/svg+xml;base64,AA=="/>'),
        drawing('<set attributeName="href" to="x"/>'),
        drawing('<metadata><img xmlns="http://www.w3.org/1999/xhtml"/></metadata>'),
        drawing("<style>@im<!-- -->port 'x';</style>"),
        drawing('<g style="fill: u\\72l(x)"/>'),
        drawing('<g fill="URL(https://example.org)"/>'),
        drawing("", '\n<?xml-stylesheet href="x"?>'),
        drawing("&a;", '\n<!DOCTYPE svg [<!ENTITY a SYSTEM "x">]>'),
        drawing("<g>"),
    ],
)
def test_a_drawing_that_could_act_is_named(content):
    assert [line for line, _ in svg_faults(content)] == [2]


def test_a_plotted_drawing_passes(tmp_path):
    from matplotlib.figure import Figure

    figure = Figure(figsize=(2, 2))
    figure.subplots().imshow([[1, 2]])
    figure.savefig(tmp_path / "a.svg")
    assert svg_faults((tmp_path / "a.svg").read_bytes()) == []


@pytest.mark.parametrize(
    ("field", "lines"),
    [
        ("url = {https://example.org/a}, file = {/home/a.pdf}", []),
        ("url = {javascript:x}", [2]),
        (r"note = {See \url{file:///x}}", [2]),
        ("title = = ", [2]),
    ],
)
def test_a_bibliography_links_only_to_the_web(field, lines):
    assert [line for line, _ in bibliography_faults(f"@misc{{a,\n{field}}}".encode())] == lines


def test_a_bibliography_cannot_grow_without_end():
    doubling = '@string{a = "x"}\n' + "@string{a = a # a}\n" * 20
    assert "characters long" in bibliography_faults(doubling.encode())[0][1]


def test_check_lists_these_with_every_other_problem_and_trust_lifts_them(make_folder):
    files = {"text/data.md": "A <b>\n\n```{include} /x\n```", "text/a.svg": drawing("<script/>")}
    folder = make_folder(files | {"text/summary.md": "{{ nonsense }}"})
    places = [problem.partition(":")[0] for problem in problems(folder)]
    assert places == ["text/summary.md, line 1", "text/data.md, line 3", "text/a.svg, line 2"]
    (folder / "text" / "summary.md").unlink()
    assert analysis.check(folder, trust=True).notes == []
    with pytest.raises(analysis.InputError, match="--trust"):
        analysis.build(folder, folder / "out")


def test_the_citation_of_a_publication_is_screened_too(make_folder):
    published = 'figures: []\ncitation: "{cite:t}`a` [b](/x/y)"'
    (problem,) = problems(make_folder({"published.yml": published}))
    assert problem.startswith("published.yml, line 2, citation: the link to '/x/y'")


def test_a_chapter_screens_the_text_unless_this_very_folder_is_trusted(make_folder, monkeypatch):
    assessment = analysis.check(make_folder({"text/data.md": "<b>{{ msy }}<!-- a -->"}))
    assert assessment.notes == ["text/data.md, line 1: what looks like HTML is shown as typed."]
    for named in ["", "1", str(assessment.folder.parent)]:
        monkeypatch.setenv(TRUST_VARIABLE, named)
        assert shown_text(assessment, "data", {"msy": "5 t"}) == r"\<b\>5 t"
    monkeypatch.setenv(TRUST_VARIABLE, str(assessment.folder))
    assert shown_text(assessment, "data", {"msy": "5 t"}) == "<b>5 t<!-- a -->"


@pytest.mark.parametrize("name", shipped_assessments())
def test_the_shipped_folders_need_no_trust(name):
    assert screen(shipped_assessments()[name]) == Findings()


def test_the_reports_own_equations_use_only_listed_commands():
    sources = [*(ROOT / "analysis" / "models").rglob("*.py"), *(ROOT / "book").glob("*.py")]
    code = " ".join(path.read_text(encoding="utf-8") for path in sources)
    used = set(re.findall(r"\\([a-z]{2,}|[A-Z][a-z]+)\b", code))
    assert {"sqrt", "frac"} <= used
    assert {name for name in used if name[0] != "n"} <= allowed.TEX_COMMANDS  # less "\\nword"


def test_the_text_is_parsed_as_the_site_parses_it():
    config = YAML(typ="safe").load(ROOT / "_config.yml")
    assert set(config["parse"]["myst_enable_extensions"]) == SYNTAX.enable_extensions
    for key, value in config["sphinx"]["config"].items():
        if key.startswith("myst_"):
            assert getattr(SYNTAX, key.removeprefix("myst_")) == value


def test_each_directive_is_split_into_its_parts_as_docutils_would():
    from docutils.parsers.rst import directives, languages
    from sphinx.directives import code, other, patches

    of_sphinx = {"code-block": code.CodeBlock, "math": patches.MathDirective}
    for name, form in allowed.DIRECTIVES.items():
        real = (of_sphinx | {"seealso": other.SeeAlso}).get(name)
        real = real or directives.directive(name, languages.get_language("en"), None)[0]
        assert bool(real.required_arguments + real.optional_arguments) == (form.argument != "none")
        assert set(form.options) <= set(real.option_spec), name


def test_the_manual_lists_all_that_is_allowed():
    page = (ROOT / "docs" / "text.md").read_text(encoding="utf-8")
    options = [option for form in allowed.DIRECTIVES.values() for option in form.options]
    names = {*allowed.DIRECTIVES, *options, *allowed.ROLES, *allowed.CLASSES}
    assert {name for name in names if f"`{name}`" not in page} == set()


def test_random_texts_end_in_inert_markup_or_a_refusal():
    pytest.importorskip("resource", reason="this system cannot cap time and memory")
    command = [sys.executable, "-m", "tests.inputs.screening.fuzz", "0", "400"]
    one_thread = os.environ | {"OPENBLAS_NUM_THREADS": "1"}
    done = subprocess.run(command, cwd=ROOT, env=one_thread, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    counts = [int(line.split()[0]) for line in done.stdout.splitlines()]
    assert len(counts) == 4
    assert min(counts) > 50
