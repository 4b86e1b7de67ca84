"""What the view shows of each kind of data."""

import numpy as np
from geometry import crossings, overlap
from reader import rows
from selenium.webdriver import Keys


def check_each_loop_has_the_edges_and_points_of_its_report(reader):
    reader.open("rings")
    assert reader.driver.title.startswith("rings (100 points)")
    assert len(reader.listed()) == len(rows("rings")) > 2
    for row in rows("rings"):
        reader.click(f".bar[data-bar='{row['bar']}']")
        assert reader.bar() == row["bar"]
        assert [len(reader.lines(role)) for role in ["result", "original"]] == [
            int(row["edges"]),
            int(row["original_edges"]),
        ]
        assert " ".join(reader.texts("#members li")) == row["vertices"]


def check_points_have_the_colours_of_their_phases(reader):
    reader.open("phases")
    key = reader.each("#phases rect[shape-rendering]", "it.getAttribute('fill')")
    shown = set(reader.each("#points > g", "it.getAttribute('stroke')"))
    assert len(set(key)) == 24 and len(shown & set(key)) > 12
    assert f"phase along bar {reader.bar()}" in reader.texts("#phases text")
    reader.hover("#cycle .result circle")
    assert ", phase 0." in reader.text("#tip")


def check_labels_stay_text(reader):
    reader.open("named")
    labels = {"</script><b>", "A & B", "<!--", "]]>'é"}
    assert (
        set(reader.texts("#cycle text")) == set(reader.texts("#members li")) == labels
    )
    reader.hover("#cycle .result circle")
    assert reader.text("#tip") == "</script><b> (point 0)"
    reader.click("#cycle .result circle")
    assert "</script><b>" in reader.text("#found")
    assert reader.driver.title.startswith("<i>&amp;")
    assert not reader.texts("b, #data-name *")


def assert_names_are_clear(reader):
    names, atoms = (
        reader.boxes("#cycle .names rect"),
        reader.boxes("#cycle .result circle"),
    )
    assert 0 < len(names) <= len(atoms)
    for at, name in enumerate(names):
        assert not any(
            overlap(name + [1, 1, -1, -1], other) for other in [*atoms, *names[:at]]
        )
    return len(names) / len(atoms)


def check_a_void_is_lit_and_hides_its_back(reader):
    reader.open("voids", "#zoom=1")
    assert reader.texts("#elements text") == ["O", "Si"]
    shades = reader.each("#cycle .result polygon", "it.getAttribute('fill')")
    members = len(reader.texts("#members li"))
    assert len(shades) == 2 * members - 4
    assert_names_are_clear(reader)
    reader.drag([90, 40])
    assert reader.each("#cycle .result polygon", "it.getAttribute('fill')") != shades
    # Seen along a diagonal, one corner of an octahedron is right behind another.
    reader.open("octahedron", "#view=1,0,0,0,1,0.1,0,0,0,1.5")
    assert len(reader.texts("#cycle .result polygon")) == 8
    assert set(reader.texts("#cycle text")) in [set("01234"), set("01235")]


def assert_loops_are_plain(reader, name):
    reader.open(name)
    assert reader.is_ticked("#follow")
    simple = {row["bar"] for row in rows(name) if row["loops"] == "1"}
    for _ in rows(name):
        if reader.bar() in simple:
            assert crossings(reader.lines()) == 0, reader.bar()
            simple.remove(reader.bar())
        reader.press(Keys.DOWN)
    assert not simple


def check_a_loop_of_a_network_is_seen_in_its_own_plane(reader):
    assert len(rows("network")) > 15
    assert_loops_are_plain(reader, "network")


def check_what_is_shown_fills_the_view(reader):
    def growth(row):
        return float(row["original_length"]) / float(row["length"])

    reader.open("stable", f"#bar={max(rows('stable'), key=growth)['bar']}")
    assert (
        reader.share_of_view("#cycle") > 0.7
        and reader.share_of_view("#cycle .result") > 0.25
    )
    reader.click("#show-original")
    assert 0.7 < reader.share_of_view("#cycle .result") < 1
    reader.click("#show-original")
    reader.click("#show-result")
    assert 0.7 < reader.share_of_view("#cycle .original") < 1


def check_the_zoom_box_says_what_is_so_and_keeps_the_turn(reader):
    reader.open("voids")
    assert (
        not reader.is_ticked("#follow") and reader.share_of_view("#cycle .result") < 0.6
    )
    reader.press(Keys.DOWN)
    assert reader.is_ticked("#follow") and reader.share_of_view("#cycle") > 0.7
    reader.drag([70, -30])
    turn, _, radius = reader.pose()
    reader.click("#follow")
    assert reader.pose()[0] == turn and reader.pose()[2] > radius
    reader.press(Keys.DOWN)
    assert not reader.is_ticked("#follow") and reader.pose()[0] == turn


def check_a_volume_is_sliced_across_each_axis(reader):
    def bright_part():
        """The height and width of what is bright in the slice, in voxels."""
        script = """const [picture, done] = [new Image(), arguments[0]];
        picture.src = document.querySelector("#points image").getAttribute("href");
        picture.decode().then(() => {
          const pen = new OffscreenCanvas(picture.width, picture.height).getContext("2d");
          pen.drawImage(picture, 0, 0);
          done([picture.width, [...pen.getImageData(0, 0, picture.width, picture.height).data]]);
        });"""
        width, channels = reader.driver.execute_async_script(script)
        return [
            sorted(set(along))
            for along in np.nonzero(np.reshape(channels[::4], (-1, width)) > 128)
        ]

    reader.open("cavity")
    assert len(
        reader.texts("#cycle .result polygon")
    ) == 52 and "52 squares" in reader.text("#layers")
    block = [[2, 3], [2, 3, 4], [1, 2, 3, 4]]
    for axis in range(3):
        reader.fill("#slice-axis", Keys.DOWN if axis else Keys.HOME)
        assert f"of axis {axis}" in reader.texts("#caption")[0]
        assert bright_part() == block[:axis] + block[axis + 1 :]
    reader.click("#view")
    assert "voxel (" in reader.text("#found") and not reader.text("#found").startswith(
        "No"
    )
    reader.press("]")
    assert "slice 5 of" in reader.texts("#caption")[0] and bright_part() == [[], []]


def check_a_page_with_no_cycle_says_so(reader):
    reader.open("two")
    assert reader.text("#title") == "No cycles to show"
    reader.click("#view")
    reader.press(Keys.DOWN, "z", "n", "0")
    assert reader.text("#found").startswith("No cycle")
