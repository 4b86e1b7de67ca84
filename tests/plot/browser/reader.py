"""A reader at headless Chromium, with a mouse, two fingers and a keyboard. All input goes in as the browser's own events."""

import base64
import csv
import io
import os
import shutil
import tempfile
import time
from pathlib import Path

import numpy as np
from PIL import Image
from selenium import webdriver
from selenium.webdriver import ActionChains
from selenium.webdriver.common.by import By

FLAGS = """--headless --disable-gpu --disable-quic --no-first-run --disable-sync
--disable-background-networking --disable-component-update --disable-dev-shm-usage"""
DESKTOP, PHONE = (1280, 760), (390, 844)


def rows(name):
    """The report that `cycle-stats` made of the same cycles as a page."""
    with open(f"{name}.csv", newline="") as file:
        return list(csv.DictReader(file))


def wait_for(condition):
    for _ in range(600):
        if found := condition():
            return found
        time.sleep(0.05)
    raise AssertionError("it never happened")


class Reader:
    def __init__(self):
        browser, driver = shutil.which("chromium"), shutil.which("chromedriver")
        assert browser and driver, "chromium and chromedriver must be on PATH"
        options = webdriver.ChromeOptions()
        options.binary_location = browser
        options.set_capability("goog:loggingPrefs", {"browser": "ALL"})
        for flag in FLAGS.split() + ["--no-sandbox"] * (os.geteuid() == 0):
            options.add_argument(flag)
        self.driver = webdriver.Chrome(options, webdriver.ChromeService(driver))
        self.run = self.driver.execute_script
        self.send("Emulation.setFocusEmulationEnabled", enabled=True)
        self.send(
            "Browser.grantPermissions",
            permissions=["clipboardReadWrite", "clipboardSanitizedWrite"],
        )

    def send(self, command, **parameters):
        return self.driver.execute_cdp_cmd(command, parameters)

    def open(self, name, address="", screen=DESKTOP):
        is_phone = min(screen) < 500
        self.driver.get("about:blank")
        size = {"width": screen[0], "height": screen[1], "deviceScaleFactor": 1}
        self.send("Emulation.setDeviceMetricsOverride", mobile=is_phone, **size)
        self.send(
            "Emulation.setTouchEmulationEnabled", enabled=is_phone, maxTouchPoints=2
        )
        self.driver.get(Path(f"{name}.html").resolve().as_uri() + address)
        self.settle()

    def settle(self):
        """Waits until a frame has been drawn."""
        self.driver.execute_async_script(
            "requestAnimationFrame(() => setTimeout(arguments[0]))"
        )

    # What is on the screen.

    def each(self, selector, expression):
        """An expression in `it`, for each element that matches."""
        return self.run(
            f"return [...document.querySelectorAll(arguments[0])].map((it) => {expression})",
            selector,
        )

    def texts(self, selector):
        return self.each(selector, "it.textContent")

    def text(self, selector):
        """Empty unless it can be seen."""
        return self.each(selector, "it.checkVisibility() ? it.textContent : ''")[0]

    def boxes(self, selector):
        """Left, top, right and bottom."""
        sides = "['left', 'top', 'right', 'bottom'].map((side) => it.getBoundingClientRect()[side])"
        return np.array(self.each(selector, sides)).reshape(-1, 4)

    def middles(self, selector):
        return self.boxes(selector).reshape(-1, 2, 2).mean(axis=1)

    def middle(self, selector):
        return self.middles(selector)[0]

    def lines(self, role="result"):
        """The two ends of each edge, on the screen."""
        ends = self.each(
            f"#cycle .{role} line",
            "['x1', 'y1', 'x2', 'y2'].map((at) => Number(it.getAttribute(at)))",
        )
        return np.array(ends).reshape(-1, 2, 2) + self.boxes("#view")[0, :2]

    def share_of_view(self, selector):
        """How much of the view's width or height something spans, whichever is more."""
        [own], [view] = self.boxes(selector), self.boxes("#view")
        return max((own[2:] - own[:2]) / (view[2:] - view[:2]))

    def pixel(self, row, column):
        """Where the middle of a pixel of the image is."""
        script = """const at = new DOMPoint(arguments[1] + 0.5, arguments[0] + 0.5);
        const { x, y } = at.matrixTransform(document.querySelector("#points image").getScreenCTM());
        return [x, y];"""
        return np.array(self.run(script, row, column))

    def bar(self):
        return self.text("#title").removeprefix("Bar ")

    def listed(self):
        return self.each(".bar", "it.dataset.bar")

    def is_ticked(self, selector):
        return self.each(selector, "it.checked")[0]

    def drawing(self):
        return self.each("#cycle", "it.innerHTML")[0]

    def pose(self):
        """The camera's right and up, its centre and its radius, from the address."""
        numbers = [
            float(it)
            for it in self.run("return location.hash").split("view=")[1].split(",")
        ]
        return numbers[:6], numbers[6:9], numbers[9]

    def screenshot(self, selector=None):
        whole = Image.open(io.BytesIO(self.driver.get_screenshot_as_png())).convert(
            "RGB"
        )
        return whole.crop(tuple(self.boxes(selector)[0].round())) if selector else whole

    # The mouse and the fingers go to a pixel, or to the middle of the element that a selector names.

    def aim(self, target):
        if isinstance(target, str):
            self.run(
                "document.querySelector(arguments[0]).scrollIntoView({ block: 'nearest' })",
                target,
            )
            target = self.middle(target)
        return {"x": float(target[0]), "y": float(target[1])}

    def mouse(self, kind, target, **parameters):
        self.send(
            "Input.dispatchMouseEvent", type=kind, **self.aim(target), **parameters
        )

    def hover(self, target):
        self.mouse("mouseMoved", target)

    def click(self, target):
        pixel = list(self.aim(target).values())
        for kind in ["mousePressed", "mouseReleased"]:
            self.mouse(kind, pixel, button="left", clickCount=1)

    def drag(self, way, shift=False):
        start, held = self.middle("#view"), {"button": "left", "modifiers": 8 * shift}
        self.mouse("mousePressed", start, clickCount=1, **held)
        self.mouse("mouseMoved", start + way, buttons=1, **held)
        self.mouse("mouseReleased", start + way, clickCount=1, **held)

    def scroll(self, pixels):
        address = self.run("return location.hash")
        self.mouse("mouseWheel", "#view", deltaX=0, deltaY=pixels)
        wait_for(lambda: self.run("return location.hash") != address)

    def touch(self, *steps, seconds=0.0):
        """Each step has a pixel for each finger. The events carry their own times, so a slow machine changes nothing."""
        start = time.time()
        for at, fingers in enumerate(steps):
            points = [
                {"id": finger, **self.aim(pixel)}
                for finger, pixel in enumerate(fingers)
            ]
            kind = "touchMove" if at else "touchStart"
            self.send(
                "Input.dispatchTouchEvent",
                type=kind,
                touchPoints=points,
                timestamp=start + 0.01 * at,
            )
        end = start + 0.01 * len(steps) + seconds
        self.send(
            "Input.dispatchTouchEvent", type="touchEnd", touchPoints=[], timestamp=end
        )
        self.settle()

    def tap(self, target):
        self.touch([target])

    def press(self, *keys, holding=None):
        actions = ActionChains(self.driver)
        if holding:
            actions.key_down(holding).send_keys(*keys).key_up(holding).perform()
        else:
            actions.send_keys(*keys).perform()

    def fill(self, selector, text):
        self.driver.find_element(By.CSS_SELECTOR, selector).send_keys(text)

    # What leaves the page.

    def copied(self, button):
        self.run("document.getElementById('copied').replaceChildren()")
        self.click(button)
        assert wait_for(lambda: self.text("#copied")).startswith("Copied")
        return self.driver.execute_async_script(
            "navigator.clipboard.readText().then(arguments[0])"
        )

    def saved(self, ending, press):
        folder = Path(tempfile.mkdtemp(dir="."))
        self.send(
            "Browser.setDownloadBehavior",
            behavior="allow",
            downloadPath=str(folder.resolve()),
        )
        press(f"#save-{ending}")
        return wait_for(
            lambda: [path for path in folder.glob(f"*.{ending}") if path.stat().st_size]
        )[0]

    def printed(self, landscape):
        return base64.b64decode(
            self.send("Page.printToPDF", landscape=landscape)["data"]
        )
