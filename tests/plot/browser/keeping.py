"""A view in the address, in a file, and on paper."""

from xml.etree import ElementTree

import numpy as np
import pypdfium2
from geometry import difference
from PIL import Image
from selenium.webdriver import Keys

# Of 255. Letters and thin lines are smoothed in different ways, but a line that is out of place differs by over 60.
ALIKE = 25


def check_the_address_brings_back_the_bar_and_the_view(reader):
    reader.open("voids")
    reader.press(Keys.DOWN, Keys.DOWN)
    reader.drag([60, 25])
    reader.drag([30, -40], shift=True)
    reader.scroll(120)
    reader.click("#show-names")
    address, bar, picture = (
        reader.run("return location.hash"),
        reader.bar(),
        reader.screenshot("#view"),
    )
    reader.open("voids", address)
    assert (
        reader.bar() == bar
        and not reader.is_ticked("#show-names")
        and reader.driver.title.endswith(f"bar {bar}")
    )
    assert difference(picture, reader.screenshot("#view")) < 3
    other = reader.listed()[-1]
    reader.driver.get(reader.driver.current_url.split("#")[0] + f"#bar={other}")
    reader.settle()
    assert reader.bar() == other and reader.share_of_view("#cycle") > 0.7


def check_a_damaged_address_still_opens(reader):
    for view in ["0,0,0,0,0,0,0,0,0,0", "1,0,0,1,0,0,0,0,0,-1", "x,%"]:
        reader.open(
            "cavity",
            f"#bar=<b>&view={view}&slice=7,1&near=1&sort=constructor&min-size=z",
        )
        assert (
            reader.text("#found") == "This page has no bar <b>."
            and reader.share_of_view("#cycle") > 0.1
        )


def check_a_saved_view_is_the_screens(reader):
    for name in ["named", "foam", "voids"]:
        reader.open(name, "#zoom=1")
        reader.drag([40, 20])
        screen, labels = reader.screenshot("#view"), reader.texts("#scene text")
        png, svg = [reader.saved(ending, reader.click) for ending in ["png", "svg"]]
        assert Image.open(png).size == (3 * screen.width, 3 * screen.height)
        assert difference(screen, Image.open(png)) < ALIKE
        assert [
            text.text for text in ElementTree.parse(svg).iterfind(".//{*}text")
        ] == labels
        reader.driver.get(svg.resolve().as_uri())
        assert (
            difference(screen, reader.screenshot().crop((0, 0, *screen.size))) < ALIKE
        )
        reader.open(name, "#zoom=1")
        assert difference(screen, reader.screenshot("#view")) > 2 * ALIKE


def yellow_box(picture):
    """The box round the other cycles, whose colour nothing else on a sheet has."""
    red, green, blue = np.asarray(picture.convert("RGB"), int).transpose(2, 0, 1)
    down, across = np.nonzero(
        (green - blue > 45) & (red >= green) & (red - green < 0.33 * (red - blue))
    )
    return np.array([across.min(), down.min(), across.max() + 1, down.max() + 1])


def check_a_print_has_the_rows_in_sight_and_leaves_them_there(reader):
    reader.open("crowd")
    reader.press(Keys.END)
    bars = reader.listed()
    [sheet] = pypdfium2.PdfDocument(reader.printed(landscape=False))
    assert all(f" {bar} " in sheet.get_textpage().get_text_range() for bar in bars[-5:])
    reader.settle()
    assert reader.listed() == bars


def check_a_print_is_what_is_on_the_screen(reader):
    for name, landscape in [("rings", False), ("foam", True)]:
        reader.open(name)
        reader.drag([25, 10])
        screen, bars = reader.screenshot("#view"), reader.listed()
        [sheet] = pypdfium2.PdfDocument(reader.printed(landscape))
        paper = sheet.render(scale=2).to_pil()
        here, there = yellow_box(screen), yellow_box(paper)
        scale = (there[2] - there[0]) / (here[2] - here[0])
        corner = there[:2] - scale * here[:2]
        frame = (*corner, *(corner + scale * np.array(screen.size)))
        assert difference(screen, paper.crop(frame)) < 2 * ALIKE, difference(
            screen, paper.crop(frame)
        )
        assert all(
            f" {bar} " in sheet.get_textpage().get_text_range() for bar in bars[:5]
        )
        # The chosen row of the barcode, with its bar.
        assert (
            np.abs(np.asarray(paper.convert("RGB"), int) - [0xE6, 0xF1, 0xF8]).sum(
                axis=2
            )
            < 4
        ).sum() > 3000
        assert difference(screen, reader.screenshot("#view")) < 3
