"""Keys and fingers do what the mouse does."""

import numpy as np
from reader import PHONE
from selenium.webdriver import Keys


def tab_stops(reader):
    stops = []
    while not stops or stops[-1] != "members":
        reader.press(Keys.TAB)
        stops.append(
            reader.run(
                "return document.activeElement.id || document.activeElement.className"
            )
        )
        assert len(stops) < 40
    return stops


def check_the_barcode_is_one_stop(reader):
    reader.open("network")
    stops = tab_stops(reader)
    assert stops.count("barcode") == 1 and {
        "view",
        "search",
        "save-png",
        "copy-csv",
    } <= set(stops)
    reader.press(Keys.DOWN, Keys.DOWN)
    assert reader.text("#tip") == f"point {reader.texts('#members li')[1]}"


def focus_the_view(reader):
    reader.press("/")
    while reader.run("return document.activeElement.id") != "view":
        reader.press(Keys.TAB)


def check_keys_turn_move_and_zoom_as_the_mouse_does(reader):
    reader.open("voids")
    reader.drag([24, 0])
    reader.drag([0, 24])
    reader.drag([-24, 0], shift=True)
    by_mouse = reader.pose()
    reader.open("voids")
    focus_the_view(reader)
    reader.press(Keys.RIGHT, Keys.DOWN)
    reader.press(Keys.LEFT, holding=Keys.SHIFT)
    assert np.allclose(np.hstack(reader.pose()), np.hstack(by_mouse))
    reader.press("+")
    assert reader.pose()[2] < by_mouse[2]


def check_keys_pick_what_is_under_the_cross(reader):
    reader.open("rings")
    second = reader.listed()[1]
    across, down = (
        (
            (reader.middle("#view") - reader.middle(f"#others [data-bar='{second}']"))
            / 24
        )
        .round()
        .astype(int)
    )
    focus_the_view(reader)
    reader.press(
        *[Keys.LEFT] * -across,
        *[Keys.RIGHT] * across,
        *[Keys.UP] * -down,
        *[Keys.DOWN] * down,
        Keys.ENTER,
    )
    assert reader.bar() == second


def check_fingers_on_a_phone(reader):
    reader.open("rings", screen=PHONE)
    assert reader.run(
        "return [document.documentElement.scrollWidth, innerHeight]"
    ) == list(PHONE)
    longest, second = reader.listed()[:2]
    reader.tap(f"#others [data-bar='{second}']")
    assert reader.bar() == second
    reader.touch(["#cycle .result circle"], seconds=1)
    assert reader.text("#tip").startswith("point ") and reader.bar() == second
    reader.tap(f".bar[data-bar='{longest}']")
    assert reader.bar() == longest
    reader.tap("#tab-diagram")
    spot = reader.middle("#diagram .chosen")
    reader.tap("#after")
    assert reader.bar() == second
    reader.tap(spot)
    assert reader.bar() == longest
    reader.tap("#tab-members")
    assert reader.text("#member-count").startswith(f"{len(reader.lines())} points")
    assert reader.saved("svg", reader.tap).name == f"rings-bar-{longest}.svg"


def check_fingers_turn_pinch_and_move(reader):
    reader.open("voids", "#zoom=1", screen=PHONE)
    (turn, centre, radius), middle = reader.pose(), reader.middle("#view")
    pair = np.array([[-30, 0], [30, 0]])
    reader.touch(middle + pair, middle + 1.5 * pair, middle + 2 * pair)
    assert reader.pose()[0] == turn and np.isclose(
        reader.pose()[2], radius / 2, rtol=0.02
    )
    reader.touch(middle + pair, middle + pair + [0, 30], middle + pair + [0, 60])
    assert reader.pose()[0] == turn and not np.allclose(
        reader.pose()[1], centre, atol=0.01
    )
    reader.touch([middle], [middle + 30], [middle + 60])
    assert reader.pose()[0] != turn
