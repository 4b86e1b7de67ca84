"""The pages of the reference data."""

from pathlib import Path

import numpy as np
from drawing import assert_loops_are_plain, assert_names_are_clear
from picking import assert_clicks_pick_the_smallest_loop


def check_a_page_holds_all_bars_of_a_photograph(reader):
    assert Path("gravel.html").stat().st_size < 10_000_000
    assert assert_clicks_pick_the_smallest_loop(
        reader, "gravel", np.random.default_rng(2).integers(0, 512, (12, 2)).tolist()
    )
    assert reader.text("#count") == "all 11,050 bars"
    reader.open("initial")
    assert reader.text("#count") == "all 11,050 bars"


def check_the_rings_of_a_glass(reader):
    reader.open("glass", "#bar=1020")
    assert "24 edges, length 38.6; coefficients not ±1" in reader.text(
        "#result-caption"
    )
    reader.open("glass", "#bar=1016")
    assert reader.share_of_view("#cycle .result") > 0.7


def check_the_atoms_in_front_of_a_pocket_are_named(reader):
    reader.open("protein", "#bar=2909")
    assert assert_names_are_clear(reader) > 0.7
    assert len(reader.texts("#cycle .result circle")) < len(
        reader.texts("#members [role=option]")
    )
    reader.open("protein", "#bar=2943")
    share = assert_names_are_clear(reader)
    reader.press("++")
    assert assert_names_are_clear(reader) > share


def check_no_loop_of_a_connectome_crosses_itself(reader):
    assert_loops_are_plain(reader, "celegans")
