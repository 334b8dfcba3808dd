"""The pages in headless Chromium, with the network off."""

import csv
import json
import os
import shutil
import subprocess
from xml.etree import ElementTree

import numpy as np
import pytest
from harness import ROOT, qfid
from playwright.sync_api import sync_playwright

SVG = "{http://www.w3.org/2000/svg}"
BLUE = "#0072b2"
NASTY = "=1+1 <img src=x onerror=alert(1)> \"é' $(x) &amp;"


@pytest.fixture(scope="module")
def browser():
    chromium = shutil.which("chromium") or shutil.which("chromium-browser")
    assert chromium, "these tests need Chromium on the PATH"
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=chromium)


def opened(browser, file):
    page = browser.new_context(offline=True).new_page()
    trouble = []
    for event in ("console", "pageerror", "dialog"):
        page.on(event, lambda what: trouble.append(str(what)))
    page.on("request", lambda request: request.url == file.as_uri() or trouble.append(request.url))
    page.goto(file.as_uri())
    assert not trouble
    return page


def drawn(page):
    """The figures' names, once each is seen to have data of some extent drawn in it."""
    figures = page.locator("figure").all()
    for figure in figures:
        marks = figure.locator(f"svg path[fill='{BLUE}'], svg path[stroke='{BLUE}']")
        # One is the legend's.
        assert marks.count() > 1 and figure.locator("svg text").count() > 4
        assert figure.locator("svg").bounding_box()["width"] > 400
        assert "NaN" not in figure.locator("svg").inner_html()
    return [figure.get_attribute("id") for figure in figures]


def saved(page, name):
    with page.expect_download() as download:
        page.locator(f"a[download='{name}']").click()
    assert download.value.suggested_filename == name
    return download.value.path().read_text()


def rows(text):
    return list(csv.DictReader(text.splitlines()))


def repeated(page, folder):
    environment = os.environ | {"PATH": f"{ROOT}{os.pathsep}{os.environ['PATH']}"}
    command = page.locator("pre").inner_text() + " --json"
    return json.loads(subprocess.check_output(command, shell=True, cwd=folder, env=environment))


def test_an_estimate(browser, tmp_path, monkeypatch, brief_java):
    monkeypatch.chdir(tmp_path)
    shutil.copy(ROOT / "circuits/random4.qasm", NASTY)
    profile = json.loads((ROOT / "backends/iqm_garnet.json").read_text()) | {"name": "</script><b>mine"}
    (tmp_path / "mine.json").write_text(json.dumps(profile))
    flags = ("--device", "mine.json", "--noisy", "--mitigate", "--method", "grover", "-N", 300, "-P", 100)
    result = qfid("estimate", NASTY, *flags, "--noise", "twirl:0.3", "--out", "run", "--seed", 2)
    page = opened(browser, tmp_path / qfid("report", "run")["file"])

    assert drawn(page) == ["convergence", "spread", "mitigation", "bob-qubits", "alice-qubits"]
    answer = page.locator("h1 + .answer").inner_text()
    assert all(f"{number:.4f}" in answer for number in (result["fidelity"], *result["interval"]))
    assert result["warnings"] and page.locator("li").all_inner_texts() == result["warnings"]
    assert NASTY in page.locator("h1").inner_text() and profile["name"] in page.locator("#bob-qubits h3").inner_text()
    assert page.locator("img, b").count() == 0
    assert {"Setting": "Target", "Value": "'" + NASTY} in rows(saved(page, "run.csv"))

    curve = [row for row in rows(saved(page, "convergence.csv")) if row["series"] == "Raw mean"]
    values = [json.loads(line)["value"] for line in (tmp_path / "run/values.jsonl").read_text().splitlines()]
    assert np.median(np.reshape(values, (100, 3)).mean(axis=1)) == pytest.approx(result["rawFidelity"])
    assert [float(row["Fidelity"]) for row in curve] == pytest.approx((np.cumsum(values) / np.arange(1, 301))[29:])
    assert sum(float(row["Bases"]) for row in rows(saved(page, "spread.csv")) if row["series"] == "Bases") == 300
    layout = qfid("compile", "shadow", NASTY, "--device", "mine.json", "-N", 1, "-o", "bob", "--seed", 2)["layout"]
    state = [int(row["label"]) for row in rows(saved(page, "bob-qubits.csv")) if row["series"] == "The state"]
    assert state == sorted(layout)
    assert "Snapshots" in [
        text.text for text in ElementTree.fromstring(saved(page, "convergence.svg")).iter(SVG + "text")
    ]
    assert repeated(page, "run")["interval"] == result["interval"]


def test_a_crosscheck(browser, tmp_path):
    flags = ("-N", 3, "-M", 16, "--powers", "textbook", "--no-dither", "--out", tmp_path / "run", "--seed", 3)
    result = qfid("crosscheck", ROOT / "circuits/random4.qasm", *flags)
    qfid("report", tmp_path / "run")
    page = opened(browser, tmp_path / "run/report.html")
    assert drawn(page) == ["laws", "distances"]
    distributions = rows(saved(page, "laws.csv"))
    gates, closed = (
        [float(row["Probability"]) for row in distributions[half]] for half in (slice(16), slice(16, None))
    )
    assert sum(gates) == pytest.approx(1) and gates == pytest.approx(closed, abs=1e-9)
    assert repeated(page, tmp_path / "run")["worst"] == result["worst"]


def test_the_paper(browser, quick_paper):
    assert len(drawn(opened(browser, quick_paper / "report.html"))) == 14

    def table(name):
        return rows((quick_paper / f"{name}.csv").read_text())

    def truth(row):
        strength, d = float(row["strength"]), 2 ** int(row["qubits"])
        twirled = (d * np.cos(strength) ** 2 + 1) / (d + 1)
        return {"z": 1 - strength, "twirl": twirled, "depolarizing": 1 - strength + strength / d}[row["noise"]]

    plain, dithered = ([row for row in table("dither") if row["dither"] == on] for on in ("false", "true"))
    for row in table("fidelity") + table("histogram-fits") + table("other-targets") + dithered:
        assert float(row["true_fidelity"]) == pytest.approx(truth(row), abs=1e-9)
        assert float(row["mean"]) == pytest.approx(truth(row), abs=0.02)
    assert float(plain[0]["mean"]) == pytest.approx(1 - 0.073, abs=0.02)

    means = [float(row["mean"]) for row in table("gate-level")]
    assert means[::2] != means[1::2] and means[::2] == pytest.approx(means[1::2], abs=0.005)

    least = np.array(
        [[int(row["qubits"]), np.log2(int(row["sufficient_M"]))] for row in table("sufficient-iterations")]
    )
    beta = np.polyfit(*least.T, 1)[0]
    assert 0.45 < beta < 0.55
    assert json.loads((quick_paper / "result.json").read_text())["beta"] == pytest.approx(beta)
