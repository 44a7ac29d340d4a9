"""The dashboard and the report in Chromium, beside a `betaline run` that the test holds up."""

import httpx

from betaline.data_folder import DataFolder
from betaline_services import tokens
from tests.support import several_modes
from tests.support.beam import Beam
from tests.support.browser import Browser
from tests.support.rig import STUDY
from tests.support.waiting import PATIENCE, eventually

NAME = "=1+1 <img src=x onerror=alert(1)>"
UNIT = "</text><b>$\\kN$</b>"
LOG = "</pre><script>alert(1)</script>"

SECOND_FAILS = f"if hold.name == 'hold-2': print({LOG!r}); raise betaline.NonConverged({LOG!r})"
INTRUDERS = "main script, main b, img[src=x], td b, section script"


def test_a_user_signs_in_watches_a_study_move_and_cancels_it(shell, tmp_path):
    with Browser(tmp_path) as browser:
        variables = STUDY["variables"] | {"load": STUDY["variables"]["load"] | {"unit": UNIT}}
        method = {"name": "auto", "extra_probes": 20}  # so that it is far from its end
        beam = Beam(
            tmp_path, SECOND_FAILS, name=NAME, variables=variables, method=method, target_beta=1
        )
        early, _ = beam.hold(4), beam.hold(11)
        run = shell.start("run", beam.file)
        eventually(lambda: len(beam.calls()) == 4)
        server = shell.start("dashboard")
        url, _, token = server.stdout.readline().strip().partition("#token=")
        assert url.startswith("http://127.0.0.1:")
        assert httpx.get(f"{url}v1/studies", timeout=PATIENCE).status_code == 401
        policy = httpx.get(url).headers["Content-Security-Policy"]
        assert "default-src 'none'" in policy
        assert "unsafe" not in policy

        browser.driver.get(url)
        browser.enter("#token", f"{token}\n")
        browser.click(NAME)
        browser.see(NAME, "h1")
        browser.see("no estimate", ".headlines")
        browser.see(f"load [{UNIT}]", "td")
        empty = browser.picture(".progress")

        browser.click("non-converged 1")
        browser.click("Log")
        browser.see(LOG, "dialog pre")
        assert not browser.driver.find_elements("css selector", INTRUDERS)
        browser.click("×")

        early.unlink()
        browser.see("ok 9", ".tab")
        browser.see("95%: 2.", ".headlines")  # beta is 2.77
        browser.see("undecided", ".notice")
        browser.picture(".progress", unlike=empty)
        browser.picture(".slice")
        browser.picture(".timeline")

        for action, status in (("Pause", "paused"), ("Resume", "running")):
            browser.click(action)
            browser.see(status, ".title .badge")
        browser.click("Cancel")
        browser.click("Cancel the study")
        browser.see("cancelled", ".title .badge")
        assert run.wait(PATIENCE) == 3

        browser.click("Report")
        [report] = eventually(lambda: list(browser.downloads.glob("*.html")))
        browser.click("Workers")
        browser.see("beam", ".workers")
        browser.picture(".timeline")
        browser.click("Sign out")
        browser.see("Sign in", "h1")

        browser.driver.get(f"{url}#token={token}")
        browser.see("cancelled", ".studies")
        assert token not in browser.driver.current_url

        browser.driver.get(report.as_uri())
        for text in (NAME, UNIT, LOG, "Target β = 1: undecided"):
            browser.see(text)
        assert {*browser.all("img", "each.naturalWidth > 0")} == {True}
        assert not browser.driver.find_elements("css selector", INTRUDERS)
        assert browser.complaints() == []

        browser.driver.get(f"{url}#token=bl_wrong")
        browser.see("The token is unknown", ".sign-in")

    server.terminate()
    assert server.wait(PATIENCE) == 0
    with DataFolder(tmp_path / ".betaline") as folder, folder.database.reading() as tx:
        assert not tokens.in_force(tx)


def test_a_finished_study_shows_its_modes_its_search_and_its_stray_results(shell, tmp_path):
    with Browser(tmp_path) as browser:
        (data_dir := tmp_path / ".betaline").mkdir()
        several_modes.stored(data_dir)
        server = shell.start("dashboard")
        browser.driver.get(server.stdout.readline().strip())
        browser.click("embankment")
        browser.see("0.0123", ".headlines")
        browser.see(several_modes.STATEMENT, ".remarks")
        browser.see(several_modes.REMARK, ".remarks .note")
        for text in ("<b>deep</b>", "no design point", "0.412", "resistance"):
            browser.see(text, "td")
        assert not browser.driver.find_elements("css selector", INTRUDERS)
    server.terminate()
    assert server.wait(PATIENCE) == 0


def test_a_design_with_limit_states_shows_its_verdicts_and_its_curves(shell, tmp_path):
    with Browser(tmp_path) as browser:
        strength = STUDY["variables"]["strength"] | {"mean": "size"}
        beam = Beam(
            tmp_path,
            variables=STUDY["variables"] | {"strength": strength},
            failure=None,
            limit_states={NAME: "margin < 0", "sag": {"failure": "margin < 2", "target_beta": 1}},
            target_beta=3,
            design={
                "variables": {"size": {"lower": 8, "upper": 14, "step": 1}},
                "minimise": "size",
            },
            accuracy=0.3,
        )
        shell.run("run", beam.file)
        server = shell.start("dashboard")
        browser.driver.get(server.stdout.readline().strip())
        browser.see("met", ".studies .badge.met")
        browser.click("beam")
        browser.see("Targets of all limit states: met", ".notice.met")
        browser.see("Its cost, size, is 11.")  # 5 + 3 √3.25 = 10.4
        browser.see(NAME, "td")
        for plot in (".design", ".progress"):
            browser.picture(plot)
        assert not browser.driver.find_elements("css selector", INTRUDERS)
        assert browser.complaints() == []
    server.terminate()
    assert server.wait(PATIENCE) == 0
