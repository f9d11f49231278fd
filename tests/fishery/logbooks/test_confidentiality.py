import os
from pathlib import Path

import pandas as pd

import analysis
from tests.fishery.logbooks.folders import FISHER, MARK, logbook_rows, write_logbooks
from tests.reports import assert_sound, pages, pdf_pages, words


def test_no_output_holds_a_boat_or_a_cell_of_few_boats(tmp_path):
    rows = logbook_rows()
    lone = rows[(rows.boat == f"{MARK}3") & (rows.date.dt.year == 2005)].head(30)
    lone = lone.assign(boat=f"{MARK}LONE", fisher=f"{FISHER}99", grid="C9", kg=271.8)
    indices = {
        "cpue": {"formula": "log(catch) ~ year * region + lunar + fisher + boat"},
        "lone": {"formula": "catch ~ year + (1 | boat)", "family": "negative-binomial"},
    }
    folder = write_logbooks(
        *(tmp_path / "stock", pd.concat([rows, lone])),
        indices=indices,
        exclusions=[
            {"rule": "keep", "column": "boat", "values": [f"{MARK}{n}" for n in range(12)]}
        ],
        harvest=[{"fleet": "far", "where": {"region": ["elsewhere"]}}, {"fleet": "near"}],
    )
    out = analysis.build(folder, tmp_path / "out", quick=True)
    cache = Path(os.environ["STOCKBOOK_CACHE_DIR"])
    kept = [
        path for kind in ("chapters", "results", "logbooks") for path in (cache / kind).rglob("*")
    ]
    assert any(path.suffix == ".ipynb" for path in kept)
    contents = [
        path.read_bytes()
        for path in [*out.rglob("*"), *kept]
        if path.is_file() and ".partial" not in str(path)
    ]
    for content in [*contents, " ".join(pdf_pages(out)).encode()]:
        assert MARK.lower().encode() not in content.lower()
    summary = analysis.read_results(out / "results.json").logbooks
    assert FISHER not in summary.model_dump_json()
    assert (summary.withheld_years, len(summary.map)) == ([2005], 3)
    assert summary.boats["elsewhere"] == {2005: None}
    assert [step.catch_t for step in summary.exclusions[1:]] == [None, None]
    assert "Too few boats to divide" in next(out.rglob("fig-catch.svg")).read_text(encoding="utf-8")
    assert "withheld" in words(pages(out)["logbooks"])
    assert_sound(out)
