"""Use the pages in the current folder as a reader would, in headless Chromium."""

import csv
import os
import shutil
from pathlib import Path

from selenium import webdriver
from selenium.webdriver import ActionChains, Keys
from selenium.webdriver.common.actions.wheel_input import ScrollOrigin
from selenium.webdriver.common.by import By

FLAGS = """--headless --disable-gpu --disable-quic --no-first-run --disable-sync
--disable-background-networking --disable-component-update --disable-dev-shm-usage
--window-size=1280,860"""


def start():
    browser, driver = shutil.which("chromium"), shutil.which("chromedriver")
    assert browser and driver, "chromium and chromedriver must be on PATH"
    options = webdriver.ChromeOptions()
    options.binary_location = browser
    options.set_capability("goog:loggingPrefs", {"browser": "ALL"})
    for flag in FLAGS.split() + ["--no-sandbox"] * (os.geteuid() == 0):
        options.add_argument(flag)
    return webdriver.Chrome(options, webdriver.ChromeService(driver))


def every(page, selector):
    return page.find_elements(By.CSS_SELECTOR, selector)


def one(page, selector):
    return page.find_element(By.CSS_SELECTOR, selector)


def drawing(page):
    return one(page, "#cycle").get_attribute("innerHTML")


def rings(page):
    with open("rings.csv", newline="") as file:
        rows = list(csv.DictReader(file))
    assert len(every(page, ".bar")) == len(rows) > 2
    drawings = set()
    for row in rows:
        one(page, f".bar[data-bar='{row['bar']}']").click()
        assert one(page, "#title").text == f"Bar {row['bar']}"
        assert len(every(page, "#cycle .result line")) == int(row["edges"])
        assert len(every(page, "#cycle .original line")) == int(row["original_edges"])
        assert one(page, "#walks").text.replace(" → ", " ") == row["vertices"]
        drawings.add(drawing(page))
    assert len(drawings) == len(rows)
    every(page, ".bar")[0].click()
    longest = drawing(page)
    ActionChains(page).send_keys(Keys.ARROW_DOWN).perform()
    assert drawing(page) != longest
    marks = every(page, "#diagram circle")
    min(marks, key=lambda mark: float(mark.get_attribute("cy"))).click()
    assert drawing(page) == longest
    one(page, "#show-original").click()
    assert not every(page, "#cycle .original")


def named(page):
    names = {text.text for text in every(page, "#cycle text")}
    assert names == {"</script><b>", "A & B", "<!--", "]]>'é"}
    ActionChains(page).move_to_element(one(page, "#cycle .result circle")).perform()
    assert one(page, "#tip").text == "</script><b> (point 0)"
    assert not every(page, "b")


def octahedron(page):
    assert len(every(page, "#cycle .result polygon")) == 8
    view, still = one(page, "#view"), drawing(page)
    ActionChains(page).drag_and_drop_by_offset(view, 60, 30).perform()
    turned = drawing(page)
    ActionChains(page).scroll_from_origin(
        ScrollOrigin.from_element(view), 0, 200
    ).pause(0.3).perform()
    assert len({still, turned, drawing(page)}) == 3


def glass(page):
    assert one(page, "#elements").text == "OSi"
    atoms = every(page, "#cycle .result circle.atom")
    assert len({atom.get_attribute("style") for atom in atoms}) == 2

    def shades():
        faces = every(page, "#cycle .result polygon.face")
        return [face.get_attribute("style") for face in faces]

    still = shades()
    ActionChains(page).drag_and_drop_by_offset(one(page, "#view"), 90, 40).perform()
    assert len(shades()) == len(still) == 2 * len(atoms) - 4
    assert shades() != still


def crowd(page):
    assert len(every(page, ".bar")) == 600
    assert len(every(page, "#diagram circle.spare")) in range(1, 101)
    for homology in ["H₂", "H₁", "H₂"]:
        one(page, f".bar[title*='{homology}']").click()
        assert one(page, "#population").text.startswith(homology)
        assert len(every(page, "#diagram .density path")) > 3


def greys(page):
    """How many greys the canvas has, once its pictures are decoded."""
    script = """
    const [canvas, done] = [document.getElementById("points"), arguments[0]];
    Promise.all([...view.image.pictures.values()].map((picture) => picture.decode())).then(() => {
      view.draw();
      const { data } = canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height);
      done(new Set(data.filter((red, at) => at % 4 === 0 && data[at + 3] === 255 && red === data[at + 2])).size);
    });"""
    return page.execute_async_script(script)


def foam(page):
    assert len(every(page, ".bar")) == 5
    assert greys(page) > 100
    edges = len(every(page, "#cycle .result line"))
    assert f"optimal: {edges} edges" in one(page, "#layers").text
    assert one(page, "#walks").text.count("(") == edges


def cavity(page):
    assert len(every(page, "#cycle .result polygon")) == 2 * (2 * 3 + 3 * 4 + 4 * 2)
    assert "52 squares" in one(page, "#layers").text
    assert "of axis 0" in one(page, "#layers").text
    assert greys(page) >= 2


def two(page):
    assert one(page, "#title").text == "No cycles to show"


if __name__ == "__main__":
    checks = [rings, named, octahedron, glass, crowd, foam, cavity, two]
    with start() as page:
        for check in checks:
            page.get(Path(f"{check.__name__}.html").resolve().as_uri())
            check(page)
            assert page.get_log("browser") == []
    print(len(checks), "pages work")
