"""`fishdash.analyse` gives what the page gives, and the command line writes it to files."""

import io
import json
import re
import shlex
from pathlib import Path

import pandas as pd
import pytest
from harness import ROOT

import fishdash
from fishdash import ScenarioError
from fishdash.cli import main
from fishdash.pages import PAGES
from tests.model.survey.surveys import caught
from tests.ui.client import post, shown

pytestmark = pytest.mark.usefixtures("no_repeated_work")

GUIDE = (ROOT / "docs" / "notebook.md").read_text("utf-8")
SURVEY = {"format": 1, "model": "survey"}


def quick_lake(**keys):
    few = {"plausible": {"count": 10}, "uncertainty": {"runs": 10}, "comparisons": []}
    return fishdash.preset("crappie_limit") | few | keys


def answer_on(page, scenario, **more):
    return dict(
        each for each in shown(scenario, page=page, **more)["props"] if each[0] == "answer"
    )["answer"]["children"]


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_each_page_gives_its_sentence_its_charts_and_their_numbers(page):
    scenario = fishdash.preset(page.presets[0])
    if page.name == "lab":
        scenario |= {"trials": {"count": 1000}, "bifurcation": {"years": 10}}
    analysis = fishdash.analyse(scenario)
    assert analysis.headline == answer_on(page.path, scenario)
    assert analysis.reason
    assert not re.search(r"[{}]|children|None", analysis.reason)
    assert analysis.result == fishdash.run(scenario)
    examples = ("cohort", "key") if page.name == "vpa" else ()
    assert analysis.charts == [each.key for each in page.charts if each.tab not in examples]
    for name in analysis.charts:
        figure = analysis.figure(name)
        assert figure.layout.title.text.startswith(page.chart(name).title)
        assert bool(figure.data) != analysis.table(name).empty
    name = analysis.charts[1]
    download = pd.read_csv(io.BytesIO(post(scenario, "download", page.path, chart=name).data))
    pd.testing.assert_frame_equal(
        analysis.table(name).select_dtypes("number"), download.select_dtypes("number")
    )


def test_a_key_that_is_changed_by_hand_is_not_overruled_by_the_forms():
    saved = shown(quick_lake(), page="fishery", action={"act": "example", "value": "crappie_limit"})
    lake = saved["opened"] | quick_lake(entered=saved["opened"]["entered"], natural_mortality=0.2)
    lake["entered"]["mortality_from"] = "annual"
    analysis = fishdash.analyse(lake)
    bare = fishdash.analyse(lake | {"entered": None})
    assert analysis.result == fishdash.run(lake)
    assert analysis.headline == bare.headline != answer_on("fishery", lake)
    assert analysis.figure("scans").layout.title.text == "One unknown at a time: Yield"
    assert analysis.table("ranges").equals(bare.table("ranges"))


def test_no_rule_is_made_up(tmp_path):
    analysis = fishdash.analyse(quick_lake(management=None))
    assert "no rule" in analysis.headline
    assert (analysis.reason, analysis.charts) == ("", ["growth", "sizes"])
    with pytest.raises(ScenarioError, match=r"no report\. There is no rule"):
        analysis.report(tmp_path / "r.html")


def test_a_serious_caution_is_printed_with_the_survey_and_with_its_verdict():
    survey = fishdash.analyse(SURVEY | {"rows": caught(1, 300), "natural_mortality": 0.9})
    title = "mortality is below the natural mortality given"
    for text in survey.reason, repr(survey), survey._repr_html_():
        assert "Assumed: " in text
        assert f"{title}. The fish die at a rate" in text
    rule = {"management": {"keep": []}, "plausible": {"count": 10}}
    assert title in repr(fishdash.analyse(survey.result["fishery"] | rule))


@pytest.mark.parametrize(
    ("scenario", "message"),
    [
        (pd.DataFrame({"length": [200]}), "The scenario comes first"),
        ("fish.csv", "The scenario comes first"),
        (quick_lake(management={"keep": 450}), "[[450, null]]"),
        (quick_lake(management={"keep": [450, None]}), "[[450, null]]"),
        (quick_lake(management={"keep": [[450, float("inf")]]}), "None in Python"),
        (SURVEY | {"management": {"keep": []}}, 'rule to its result["fishery"]'),
    ],
)
def test_a_likely_slip_is_told_what_to_write(scenario, message):
    with pytest.raises(ScenarioError, match=re.escape(message)):
        fishdash.analyse(scenario)


def test_long_jobs_are_finished():
    analysis = fishdash.analyse(fishdash.preset("random_lakes") | {"trials": {"count": 20_001}})
    assert analysis.headline.startswith("Of 20,001 random lakes")
    lake = fishdash.preset("length_limit") | {"uncertainty": {"runs": 5000}, "goal": None}
    analysis = fishdash.analyse(lake)
    assert "Runs so far" in post(lake, "download", "manage", chart="odds").text
    assert "Runs so far" not in analysis.table("odds")
    assert analysis.figure("odds").data


def test_what_is_not_there_is_named(tmp_path):
    lake = fishdash.preset("case_3")
    with pytest.raises(
        ScenarioError, match=r'no chart "starts"\. The charts are biomass, overview'
    ):
        fishdash.analyse(lake).table("starts")
    assert "starts" in fishdash.analyse(lake, page="lab").charts
    with pytest.raises(ScenarioError, match="It has explorer, manage, lab"):
        fishdash.analyse(lake, page="vpa")
    with pytest.raises(ScenarioError, match="has no report"):
        fishdash.analyse(lake).report(tmp_path / "r.html")
    assert list(tmp_path.iterdir()) == []


def test_a_users_text_stays_text(tmp_path, capsys):
    text = '=</script><i src="figure:0">'
    lake = quick_lake(name=text, management={"name": text, "keep": []})
    analysis = fishdash.analyse(lake)
    assert text in analysis.headline
    assert analysis.headline in repr(analysis)
    assert "<i " not in analysis._repr_html_()
    (tmp_path / "lake.json").write_text(json.dumps(lake))
    outputs = ["--report", str(tmp_path / "r.html"), "--charts", str(tmp_path / "a" / "b")]
    assert main(["run", str(tmp_path / "lake.json"), *outputs]) == 0
    printed = capsys.readouterr()
    assert json.loads(printed.out) == analysis.result
    assert printed.err == f"{analysis.headline}\n{analysis.reason}\n"
    report = (tmp_path / "r.html").read_text("utf-8")
    assert "<i src" not in report
    assert f"fishdash {fishdash.__version__}" in report
    written = {each.stem: each.read_text("utf-8") for each in (tmp_path / "a" / "b").iterdir()}
    assert set(written) == set(analysis.charts)
    assert "'=</script>" in written["ranges"]
    assert not any(re.search(r'(^|,)"?=', each, re.MULTILINE) for each in written.values())


@pytest.mark.parametrize(
    ("scenario", "flags", "message"),
    [
        ("length_limit", "--report no/r.html", r"Cannot write no.r\.html: No such file"),
        ("length_limit", "--report s.json", "one of the files being read"),
        ("length_limit", "--report r.pdf", r"must end in \.html"),
        ("doubling", "--charts s.json", r"Cannot write s\.json"),
        ("doubling", "--report r.html", "has no report"),
        ("doubling", "--rules rules.json", "--rules is for a survey"),
        ("bluegill_survey", "--rules s.json", "must hold a rule"),
        ("bluegill_survey", "--rules rules.json", "since no fish was aged"),
    ],
)
def test_the_command_says_what_it_cannot_write(
    scenario, flags, message, tmp_path, monkeypatch, capsys
):
    monkeypatch.chdir(tmp_path)
    Path("s.json").write_text(json.dumps(fishdash.preset(scenario)))
    Path("rules.json").write_text('{"management": {"keep": []}}')
    assert main(["run", "s.json", *flags.split()]) == 2
    printed = capsys.readouterr()
    assert re.search(message, printed.err)
    assert not printed.out


def test_the_guides_python_runs(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    pd.DataFrame(caught(1, 300)).rename(columns=str.title).to_csv("fish.csv", index=False)
    names = {}
    for block in re.findall(r"```python\n(.*?)```", GUIDE, re.DOTALL):
        exec(block, names)
    assert "450\xa0mm" in names["verdict"].headline
    assert names["verdict"].headline.split(",")[0] in Path("report.html").read_text("utf-8")


def test_the_guides_python_says_why_there_is_no_lake(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("fish.csv").write_text("length (mm)\n300\n400\n")
    with pytest.raises(ValueError, match="since no fish was aged"):
        exec(re.findall(r"```python\n(.*?)```", GUIDE, re.DOTALL)[0], {})


def test_the_guides_loop_takes_a_survey_to_a_report(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    (script,) = re.findall(r"```sh\n(.*?)```", GUIDE, re.DOTALL)
    for content, name in re.findall(r"echo '(.*)' > (\S+)", script):
        Path(name).write_text(content)
    pd.DataFrame(caught(1, 300)).to_csv("Long Lake.csv", index=False)
    command = re.search(r"fishdash (run .*) >", script)[1]
    command = command.replace("$file", "Long Lake.csv").replace("$lake", "Long Lake")
    assert main(shlex.split(command)) == 0
    assert json.loads(capsys.readouterr().out)["managed"]["long_run"]["yield"] > 0
    assert "<h1>Walleye, from Long Lake.csv</h1>" in Path("Long Lake.html").read_text("utf-8")
    assert not pd.read_csv("Long Lake/ranges.csv").empty
