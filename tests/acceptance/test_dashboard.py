"""The dashboard and the report in Chromium. The tests share one browser, and some a server."""

import csv
import re

import httpx
import openpyxl
import pytest
from selenium.webdriver import Keys

import betaline
from betaline.data_folder import DataFolder
from betaline_schema.api.roles import Role
from betaline_schema.refusals import Unauthorized
from betaline_services import tokens
from tests.support import many_runs, several_modes
from tests.support.beam import Beam
from tests.support.browser import Browser
from tests.support.cluster import QuickCluster
from tests.support.rig import STUDY
from tests.support.servers import Redis
from tests.support.shell import Shell
from tests.support.waiting import PATIENCE, eventually

NAME = "=1+1 <img src=x onerror=alert(1)>"
UNIT = "</text><b>$\\kN$</b>"
LOG = "=2+2 </pre><script>alert(1)</script>"
OWNER = "<b>ann</b>"

SECOND_FAILS = f"if hold.name == 'hold-2': print({LOG!r}); raise betaline.NonConverged({LOG!r})"
INTRUDERS = "main script, main b, nav b, td b, img[src=x], section script"

MISTYPED = f"""\
name: "{NAME}"
variables:
  strength: {{distribution: normal, mean: 10, std: 1.5, unit: N/mm²}}
  load: {{distribution: normal, mean: 5, sd: 1, unit: '{UNIT}'}}
model: {{name: elsewhere, type: python, function: "model.py:evaluate"}}
failure: margin < 0
target_beta: 2
stop: verdict
"""

LABEL_STARTS = """Chart.getChart(each).scales.y.getLabelItems().map(({label, font, options}) => {
  const context = Object.assign(new OffscreenCanvas(1, 1).getContext("2d"), {font: font.string});
  return options.translation[0] - context.measureText(label).width;
})"""

DESKTOP, PHONE = 1440, 390


@pytest.fixture(scope="module")
def browser(tmp_path_factory):
    with Browser(tmp_path_factory.mktemp("browser")) as browser:
        browser.resize(DESKTOP)
        yield browser


@pytest.fixture(scope="module")
def finished(tmp_path_factory):
    """Yield the link to the dashboard of a folder of ended studies, and the folder."""
    folder = tmp_path_factory.mktemp("finished")
    (folder / ".betaline").mkdir()
    several_modes.stored(folder / ".betaline")
    with Shell(folder) as shell:
        server = shell.start("dashboard", BETALINE_URL="")
        yield server.stdout.readline().strip(), folder
        server.terminate()
        assert server.wait(PATIENCE) == 0


def is_sound(browser):
    """Check the page that is shown: it holds no user's markup, and anyone can use it."""
    assert not browser.driver.find_elements("css selector", INTRUDERS)
    assert browser.barriers() == []
    browser.resize(PHONE)
    try:
        eventually(lambda: not browser.is_too_wide(), "the page fits a phone")
    finally:
        browser.resize(DESKTOP)
    return True


def test_an_engineer_mends_a_file_follows_a_point_compares_a_copy_and_saves_the_report(
    browser, shell, postgres, tmp_path
):
    with Redis() as redis:
        cluster = QuickCluster(shell, postgres.new_database(), redis.url)
        ann, viewer = (cluster.access(*who) for who in (("engineer", OWNER), ("viewer",)))
        cluster.serve()
        cluster.worker(Beam(tmp_path / "beam", "print('solved for', strength)").file)
        with cluster.client() as client:
            eventually(client.workers, "the worker has joined")
            browser.open(cluster.url)
            browser.see("Sign in", "h1")
            assert is_sound(browser)
            browser.enter("#token", f"{ann['BETALINE_TOKEN']}\n")

            browser.click("New study")
            browser.choose("Model", "beam")
            (file := tmp_path / "mistyped.yaml").write_text(MISTYPED, "utf-16")
            browser.press("input[name=study]", str(file))
            browser.see('Line 3 variables.strength: unknown key "std"; did you mean "sd"?', "li")
            assert browser.all(".mark.mistake", "each.style.getPropertyValue('--line')") == ["3"]
            assert browser.all("button.primary", "each.disabled") == [True]
            assert is_sound(browser)
            browser.click("Line 3")
            browser.press("textarea", "  strength: {distribution: normal, mean: 10, sd: 1.5}")
            browser.see("The study is valid", ".check")
            browser.see("7.533", ".check td")  # The 5% value is 10 − 1.645 × 1.5.
            browser.see(UNIT, ".check td")
            browser.click("Start the study")

            browser.see("converged", ".title .badge")
            browser.see(f"by {OWNER}", ".title")
            [first] = client.studies()
            browser.see("design point", ".slice .legend")
            run = client.evaluation(first.id, 1)
            if "Show all points" in browser.all(".slice button"):
                browser.click("Show all points", ".slice button")
            mouse = browser.point_at(".slice", run.inputs["strength"], run.inputs["load"])
            browser.see("Evaluation 1: safe", ".slice .tip")
            browser.see(f"load [{UNIT}]: {run.inputs['load']:.4g}", ".slice .tip")
            assert is_sound(browser)
            browser.point_at(".slice", run.inputs["strength"], run.inputs["load"])
            mouse.click().perform()
            browser.see(f"solved for {run.inputs['strength']}", "dialog pre")
            browser.click("Fetch the files")
            browser.click("betaline.log")
            assert "solved for" in browser.downloaded("run-1-betaline.log").read_text()
            assert browser.barriers() == []
            browser.click("×")
            browser.press(".slice canvas", Keys.HOME, Keys.ARROW_RIGHT, Keys.ENTER)
            browser.see("Evaluation 2", "dialog h2")
            browser.click("×")

            browser.click("Copy and change")
            browser.see("The study is valid", ".check")
            [text] = browser.all("textarea", "each.value")
            line = 1 + next(k for k, each in enumerate(text.splitlines()) if "failure" in each)
            keys = [Keys.DOWN * (line - 1), Keys.END, ".5"]
            browser.press("textarea", Keys.CONTROL, Keys.HOME, Keys.NULL, *keys)
            browser.see("margin < 0.5", ".check td")
            browser.see(f"Earlier evaluations that it reuses: {first.evaluations.total}.")
            browser.click("Start the study")
            browser.see(f"derived from {first.id[:8]}", ".title")

            browser.click("Compare")
            browser.see(f"{first.beta:.3f}", ".compared td")
            assert browser.all(".inputs mark") == ["margin < 0", "margin < 0.5"]
            assert browser.all(".inputs th[scope=row]") == ["failure"]
            assert is_sound(browser)
            browser.click(f"1. {NAME}")
            browser.click("Report")
            report = browser.downloaded(f"report-{first.id[:8]}.html")
            assert f"{first.beta:.3f}" in report.read_text("utf-8")

            browser.click("Workers")
            browser.see("beam", ".workers")
            browser.see("solved", ".timeline .legend")
            assert is_sound(browser)
            browser.click("Sign out")
            browser.enter("#token", f"{viewer['BETALINE_TOKEN']}\n")
            browser.click("Studies")
            browser.see(f"by {OWNER}", ".studies")
            assert "New study" not in browser.all("a")
            assert is_sound(browser)
            browser.click(NAME)
            browser.click("1", ".evaluations button")
            browser.see(f"It was reused from {first.id[:8]}", "dialog")
            assert browser.all("dialog button") == ["×"]
            waiting = client.submit(STUDY | {"model": "unserved"})
            browser.driver.get(f"{cluster.url}/#/studies/{waiting.id}")
            browser.see("unserved", ".title")
            assert browser.all(".title .badge, .title + .controls > *") == [
                "running",
                "Compare",
                "Report",
            ]

        assert browser.complaints() == []
        requests = browser.requests()
        assert f"{cluster.url}/dashboard/vendor/chart.umd.min.js" in requests
        assert [each for each in requests if not each.startswith(f"{cluster.url}/")] == []
        browser.open("about:blank")


def test_a_user_watches_a_local_study_move_and_cancels_it(browser, shell, tmp_path):
    variables = STUDY["variables"] | {"load": STUDY["variables"]["load"] | {"unit": UNIT}}
    method = {"name": "auto", "extra_probes": 20}  # so that it is far from its end
    beam = Beam(
        tmp_path, SECOND_FAILS, name=NAME, variables=variables, method=method, target_beta=1
    )
    early, _ = beam.hold(4), beam.hold(11)
    run = shell.start("run", beam.file)
    eventually(lambda: len(beam.calls()) == 4)
    with DataFolder(tmp_path / ".betaline") as folder, folder.database.writing() as tx:
        left_behind = tokens.create(tx, Role.ENGINEER, "betaline dashboard")  # by an older release
    server = shell.start("dashboard")
    url, _, token = server.stdout.readline().strip().partition("#token=")
    assert url.startswith("http://127.0.0.1:")
    assert httpx.get(f"{url}v1/studies", timeout=PATIENCE).status_code == 401
    policy = httpx.get(url).headers["Content-Security-Policy"]
    assert "default-src 'none'" in policy
    assert "unsafe" not in policy

    browser.open(f"{url}#token={token}")
    browser.click(NAME)
    assert token not in browser.driver.current_url
    browser.see(NAME, "h1")
    browser.see("no estimate", ".headlines")
    browser.see(f"load [{UNIT}]", "td")
    browser.see("There is no estimate.", ".progress")

    browser.click("non-converged", ".tab")
    eventually(lambda: browser.all(".evaluations button") == ["2"], "only that run is listed")
    browser.click("2", ".evaluations button")
    browser.see(LOG, "dialog pre")
    assert not browser.driver.find_elements("css selector", INTRUDERS)
    browser.click("×")

    early.unlink()
    browser.see("9 solved", ".runs")
    browser.see("95%: 2.", ".headlines")  # beta is 2.77
    browser.see("undecided", ".notice")
    assert browser.drawn(".progress")[0][-1][1] == pytest.approx(2.77, abs=0.2)
    browser.see("limit state", ".slice .legend")
    browser.see("running", ".timeline .legend")

    for action, status in (("Pause", "paused"), ("Resume", "running")):
        browser.click(action)
        browser.see(status, ".title .badge")
    browser.enter(".go-to input", "11\n")
    browser.click("End this run")
    browser.click("Confirm")
    browser.see("its run was ended on request", "dialog")
    browser.click("×")
    browser.click("Cancel")
    browser.click("Cancel the study")
    browser.see("cancelled", ".title .badge")
    assert run.wait(PATIENCE) == 3

    short_id = re.search(r"studies/(\w{8})", browser.driver.current_url)[1]
    browser.click("Save as .xlsx")
    sheet = openpyxl.load_workbook(browser.downloaded(f"runs-{short_id}.xlsx")).active
    assert (sheet[3][-1].value, sheet[3][-1].data_type) == (LOG, "s")
    browser.click("Save as .csv")
    rows = list(csv.reader(browser.downloaded(f"runs-{short_id}.csv").read_text().splitlines()))
    assert rows[2][-1] == f"'{LOG}"

    browser.click("Report")
    browser.driver.get(browser.downloaded(f"report-{short_id}.html").as_uri())
    for text in (NAME, UNIT, LOG, "Target β = 1: undecided"):
        browser.see(text)
    assert {*browser.all("img", "each.naturalWidth > 0")} == {True}
    assert not browser.driver.find_elements("css selector", INTRUDERS)
    assert browser.complaints() == []

    browser.driver.get(f"{url}#token=bl_wrong")
    browser.see("The token is unknown", ".sign-in")

    server.kill()
    server.wait(PATIENCE)
    with DataFolder(tmp_path / ".betaline") as folder:
        for each in (token, left_behind):
            with pytest.raises(Unauthorized):
                tokens.identify(folder.database, each)


def test_a_finished_study_shows_its_modes_its_search_and_its_stray_results(browser, finished):
    browser.open(finished[0])
    browser.see("4 failure modes", ".studies")
    browser.click("embankment")
    browser.see("0.0123", ".headlines")
    browser.see(several_modes.STATEMENT, ".remarks")
    browser.see(several_modes.REMARK, ".remarks .note")
    for text in ("<b>deep</b>", "no design point", "0.412", "resistance"):
        browser.see(text, "td")
    browser.see("stray result", ".slice .legend")
    browser.see("<b>deep</b>", ".influence .legend")
    assert browser.all(".evaluations tr:has(.badge.stray) button") == ["7"]
    assert not browser.driver.find_elements("css selector", INTRUDERS)


def test_a_design_with_limit_states_shows_its_verdicts_and_its_curves(browser, finished):
    link, folder = finished
    strength = STUDY["variables"]["strength"] | {"mean": "size"}
    beam = Beam(
        folder,
        variables=STUDY["variables"] | {"strength": strength},
        failure=None,
        limit_states={NAME: "margin < 0", "sag": {"failure": "margin < 2", "target_beta": 1}},
        target_beta=3,
        design={"variables": {"size": {"lower": 8, "upper": 14, "step": 1}}, "minimise": "size"},
        accuracy=0.3,
    )
    Shell(folder).run("run", beam.file)
    browser.open(link)
    browser.see("met", ".studies .badge.met")
    browser.see("design size = 11", ".studies")
    browser.click("beam")
    browser.see("Targets of all limit states: met", ".notice.met")
    browser.see("Its cost, size, is 11.")  # 5 + 3 √3.25 = 10.4
    browser.see(NAME, "td")
    assert dict(browser.drawn(".design")[0])[11] == pytest.approx(6 / 3.25**0.5, abs=0.2)
    browser.see(f'of "{NAME}", which governs', ".influence")
    browser.choose("Limit state", "sag")
    browser.see('of "sag" at the design', ".plot")
    assert not browser.driver.find_elements("css selector", INTRUDERS)
    assert browser.complaints() == []


def test_reversals_reasons_long_names_and_a_check_can_be_read(browser, finished):
    link, folder = finished
    reason, home = "no equilibrium after 60 iterations", folder / ".betaline"

    def gives_up(strength, load):
        if strength < 6.2:
            raise betaline.NonConverged(reason)
        return strength - load

    name = "a wall whose name is much too long for a phone"
    study = STUDY | {"name": name, "target_beta": 2.6, "accuracy": 0.3}
    result = betaline.run(study, model=gives_up, data_dir=home)
    check = betaline.verify(result.id, 5, model=gives_up, data_dir=home)
    browser.open(link)
    browser.see("too few runs", ".studies .badge")
    browser.click(name)
    browser.see("on_non_converged: fail", ".verdict p + p")
    assert "on_non_converged" not in browser.all(".verdict p")[0]
    browser.click("non-converged", ".tab")
    browser.see(reason, ".evaluations .clipped")
    assert {*browser.all(".clipped", "each.scrollWidth <= each.clientWidth")} <= {True}
    tops = browser.all(".headlines .value", "each.getBoundingClientRect().top")
    assert len({*tops}) == 1

    browser.driver.get(f"{link.partition('#')[0]}#/compare?study={result.id}&study={check.id}")
    browser.see("too few runs", ".compared .badge")
    assert "none" not in browser.all(".compared td")
    browser.drawn(".plot")
    browser.resize(PHONE)
    try:
        eventually(lambda: browser.all(".plot canvas", "each.width")[0] < PHONE, "it is redrawn")
        [starts] = browser.all(".plot canvas", LABEL_STARTS)
        assert min(starts) >= 0
    finally:
        browser.resize(DESKTOP)
    assert browser.complaints() == []


def test_a_draft_that_names_a_table_is_valid_once_that_is_attached(browser, finished, tmp_path):
    browser.open(finished[0])
    browser.click("New study")
    tested = "variables: {su: {distribution: normal, tests: {file: lab/su.csv, column: su}}}"
    browser.enter("textarea", f"name: clay\n{tested}\nmodel: wall\nfailure: fs < 1")
    browser.see('Line 2 variables.su.tests: the server opens no file; attach "su.csv"', "li")
    (table := tmp_path / "su.csv").write_text("su\n41\n38\n45\n40\n43\n")
    browser.press("input[name=tables]", str(table))
    browser.see("41.4", ".check td")
    assert "Start the study" not in browser.all("button"), "no coordinator would run it"
    assert browser.complaints() == []


def test_a_run_made_by_hand_shows_its_result_and_offers_no_files(browser, finished):
    link, folder = finished
    study = STUDY | {"name": "by hand", "model": {"name": "wall", "type": "manual"}}
    with betaline.Study(study, data_dir=folder / ".betaline") as by_hand:
        told, _ = by_hand.ask(2)
        by_hand.tell(told, {"margin": -0.25})
    browser.open(link)
    browser.click("by hand")
    browser.see("waiting", ".evaluations .badge")
    browser.click("1", ".evaluations button")
    browser.see("failed", "dialog .badge")
    browser.see("made by hand", "dialog .attempt")
    browser.see("−0.25", "dialog td")
    assert "Fetch the files" not in browser.all("dialog button")
    eventually(lambda: not browser.all(".timeline"), "there is no timeline")
    assert browser.complaints() == []


def test_a_study_of_5000_runs_takes_few_requests_and_a_small_page(browser, finished):
    link, folder = finished
    others = {f"gamma_{k}": {"distribution": "normal", "mean": 18, "sd": 1} for k in range(8)}
    with DataFolder(folder / ".betaline") as opened:
        variables = STUDY["variables"] | others
        _, margins = many_runs.stored(opened.database, 5000, name="many", variables=variables)
    browser.open(link)
    browser.click("many")
    assert 1000 < sum(map(len, browser.drawn(".slice"))) <= 2000
    browser.see("of 5,000 evaluations", ".slice")
    browser.see("safe", ".evaluations")
    assert browser.all(".evaluations th")[2:5] == ["margin", "strength", "load"]
    assert len(browser.all(".evaluations th")) == 2 + 2 + 10
    assert browser.all(".evaluations .scroll", "each.scrollWidth <= each.clientWidth") == [True]

    browser.point_at(".slice", 8, 7).click_and_hold().perform()
    browser.point_at(".slice", 12, 4).release().perform()
    ends = "Object.values(Chart.getChart(each).scales).flatMap(({min, max}) => [min, max])"
    assert browser.all(".slice canvas", ends) == [pytest.approx([8, 12, 4, 7], abs=0.1)]

    browser.click("failed", ".tab")
    failed = [str(number) for number, margin in enumerate(margins, start=1) if margin < 0][:15]
    eventually(lambda: browser.all(".evaluations button") == failed, "the failed runs are listed")
    browser.enter(".go-to input", "5000\n")
    browser.see("No worker ran it", "dialog")
    browser.see(f"{margins[-1]:.7g}", "dialog td")

    assert len(browser.driver.find_elements("css selector", "*")) < 1000
    # Polls repeat a request for as long as the test takes, so each is counted once.
    asked = {each for each in browser.requests() if "/v1/" in each}
    assert len(asked) < 15
    sizes = "performance.getEntriesByType('resource').map((each) => each.decodedBodySize)"
    assert max(browser.driver.execute_script(f"return {sizes}")) < 400_000
    assert browser.complaints() == []
