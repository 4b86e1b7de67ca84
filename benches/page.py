"""The HTML page: its size, and how soon it answers a click in headless Chromium."""

import os
import random
import shlex
import shutil
import statistics
from pathlib import Path

from measure import print_table, run
from selenium import webdriver
from sets import scratch

# Notes the milliseconds from each release of the mouse until the frame that answers it has been drawn.
STOPWATCH = """window.delays = [];
addEventListener("pointerup", ({ timeStamp }) =>
  requestAnimationFrame(() => setTimeout(() => delays.push(performance.now() - timeStamp))));"""
NEXT_FRAME = "requestAnimationFrame(() => setTimeout(arguments[0], 100))"
CLICKS = 21


def start_chromium() -> webdriver.Chrome:
    options = webdriver.ChromeOptions()
    options.binary_location = shutil.which("chromium") or "chromium"
    flags = ["--headless", "--disable-background-networking", "--window-size=1280,860"]
    for flag in flags + ["--no-sandbox"] * (os.geteuid() == 0):
        options.add_argument(flag)
    return webdriver.Chrome(
        options, webdriver.ChromeService(shutil.which("chromedriver"))
    )


def click_delays(browser: webdriver.Chrome, path: Path) -> list[float]:
    browser.get(path.as_uri())
    browser.execute_script(STOPWATCH)
    view, rng = browser.find_element("id", "view"), random.Random(0)
    for _ in range(CLICKS):
        offset = [rng.randrange(-200, 200) for _ in "xy"]
        mouse = webdriver.ActionChains(browser, duration=0)
        mouse.move_to_element_with_offset(view, *offset).click().perform()
        browser.execute_async_script(NEXT_FRAME)
    return [float(it) for it in browser.execute_script("return delays")]


def page() -> None:
    data = shlex.quote(str(Path(os.environ["MINCYCLE_DATA"], "data")))
    cases = {
        "gravel.png": f"cube-build {data}/images/gravel.png",
        "1ubq.pdb": f"alpha-build {data}/atoms/1ubq.pdb.gz --radii vdw",
        "silica.pdb": f"alpha-build {data}/atoms/silica.pdb.gz",
    }
    rows, cycles, html = [], scratch("page.cycles"), scratch("page.html")
    path = Path(shlex.split(html)[0])
    with start_chromium() as browser:
        for name, build in cases.items():
            run([build, "persist", "lp-emit", f"lp-solve -o {cycles}"])
            seconds = run([f"cycle-plot {cycles} -o {html}"]).wall
            delays = click_delays(browser, path)
            sizes = [
                browser.find_element("id", "count").text,
                f"{path.stat().st_size / 1e6:.1f}",
            ]
            times = [
                f"{seconds:.2f}",
                f"{statistics.median(delays):.0f}",
                f"{max(delays):.0f}",
            ]
            rows.append([name, *sizes, *times])
    header = ["Data", "Holds", "MB", "Written in, s", "Median click, ms", "Slowest, ms"]
    print_table("The page", header, rows)


TABLES = [page]
