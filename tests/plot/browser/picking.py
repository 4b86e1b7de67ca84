"""From the data and the diagram to the bar."""

import numpy as np
from geometry import loops_of, meets
from reader import rows
from selenium.webdriver import Keys


def assert_clicks_pick_the_smallest_loop(reader, name, pixels):
    """Gives how many of the pixels have a loop."""
    reader.open(name, "#result=0&original=0&others=0")
    report, hits = [(row, loops_of(row)) for row in rows(name)], 0
    lows, highs = [
        np.array([end(np.concatenate(loops), axis=0) for _, loops in report])
        for end in (np.min, np.max)
    ]
    for pixel in pixels:
        near = np.flatnonzero(((lows <= pixel) & (pixel <= highs)).all(axis=1))
        lengths = {
            report[at][0]["bar"]: float(report[at][0]["length"])
            for at in near
            if meets(report[at][1], pixel)
        }
        reader.click(reader.pixel(*pixel))
        said = reader.text("#found")
        assert said.endswith(f"pixel ({pixel[0]}, {pixel[1]})."), (said, pixel)
        if lengths:
            assert lengths.get(reader.bar()) == min(lengths.values()), (
                pixel,
                lengths,
                reader.bar(),
            )
            assert said.startswith(
                f"1 of {len(lengths)} " if len(lengths) > 1 else "The only one"
            ), (said, lengths)
            hits += 1
        else:
            assert said.startswith("No cycle"), said
    return hits


def check_a_click_on_an_image_picks_the_smallest_loop_round_it(reader):
    pixels = [[0, 0], *np.random.default_rng(1).integers(0, 64, (14, 2)).tolist()]
    assert (
        3 < assert_clicks_pick_the_smallest_loop(reader, "foam", pixels) < len(pixels)
    )


def check_a_click_on_a_place_a_line_or_a_point_of_a_cloud(reader):
    reader.open("rings")
    longest, second = reader.listed()[:2]
    ends = reader.lines()
    reader.click(f"#others [data-bar='{second}']")
    assert reader.bar() == second
    reader.click(ends[ends[:, :, 0].sum(axis=1).argmin()].mean(axis=0))
    assert reader.bar() == longest
    reader.click(reader.boxes("#view")[0, :2] + 40)
    assert (
        reader.text("#found") == "No cycle passes through or round this place."
        and reader.bar() == longest
    )
    for pixel in reader.middles("#cycle .result circle")[::5]:
        reader.click(pixel)
        point = reader.text("#found").removesuffix(".").split("point ")[1]
        through = [row for row in rows("rings") if point in row["vertices"].split()]
        assert reader.bar() == min(through, key=lambda row: float(row["length"]))["bar"]


def check_a_click_on_an_atom_picks_the_smallest_ring_through_it(reader):
    reader.open("stable", "#zoom=1")
    reader.click(reader.middles("#cycle .result circle")[-1])
    point = reader.text("#found").removesuffix(").").split("point ")[1]
    through = [row for row in rows("stable") if point in row["vertices"].split()]
    assert (
        reader.bar()
        == min(through, key=lambda row: float(row["support_length"]))["bar"]
    )


def check_bars_that_coincide_can_each_be_reached(reader):
    reader.open("sieve")
    twins, spot, reached = (
        {row["bar"] for row in rows("sieve")},
        reader.middle("#diagram .chosen"),
        [],
    )
    for _ in twins:
        reader.click(spot)
        reached.append(reader.bar())
    assert set(reached) == twins and reader.text("#found").startswith("4 of 4")
    reader.click("#next")
    assert reader.bar() == reached[0]
    reader.press("n")
    assert reader.bar() == reached[1]


def check_the_tooltip_and_the_members_follow_what_is_shown(reader):
    reader.open("foam")
    reader.hover("#view")
    assert reader.text("#tip").startswith("pixel (")
    reader.run("document.getElementById('members').scrollTop = 200")
    assert reader.each("#members", "it.scrollTop") != [0]
    reader.press(Keys.DOWN)
    assert reader.text("#tip") == "" and reader.each("#members", "it.scrollTop") == [0]
    reader.open("rings")
    [row] = [row for row in rows("rings") if row["bar"] == reader.bar()]
    reader.click("#members li")
    assert reader.text("#tip") == f"point {row['vertices'].split()[0]}"
    reader.click("#show-result")
    assert (
        len(reader.texts("#members li"))
        == int(row["original_edges"])
        != int(row["edges"])
    )
    assert (
        reader.text("#members-name") == "Members of the original"
        and reader.text("#tip") == ""
    )
