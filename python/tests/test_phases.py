"""A bar's cocycle, phase and turns, against the commands."""

import dataclasses
import io
import pickle
from copy import deepcopy
from fractions import Fraction

import numpy as np
import pandas
import pytest
from matplotlib import pyplot

import mincycle

TIME = np.arange(150)
SIGNAL = np.sin(TIME / 4) + np.random.default_rng(0).normal(0, 0.05, len(TIME))


@pytest.mark.parametrize("build", [mincycle.rips, mincycle.alpha])
def test_a_bar_and_its_cycle_give_what_the_commands_do(build, shell):
    bars = build(SIGNAL, delays=2)
    bars.save("signal.bars")
    bar, (cycle,) = bars.longest_loop(), bars.optimize(top=1)

    def table(command):
        return pandas.read_csv(io.StringIO(shell(f"{command} signal.bars")))

    terms = table("cycle-cat --table cocycles").query(f"bar == {bar.bar}")
    edges = [tuple(map(int, simplex.split())) for simplex in terms.simplex]
    for it in bar, cycle, cycle._cycles.barcode[bar.bar]:
        assert list(it.cocycle) == list(zip(edges, map(Fraction, terms.coefficient)))
        assert it.phase() == pytest.approx(table("cycle-stats --phase longest").phase)
        assert it.turns().equals(table("cycle-stats --turns longest"))
    assert bar.turns().period.mean() == pytest.approx(8 * np.pi, rel=0.02)
    late = table(f"cycle-stats --phase longest --at {bar.death / 2}").phase
    assert bar.phase(at=bar.death / 2) == pytest.approx(late)
    assert mincycle.stats([bars], turns=bar).equals(bar.turns())


def test_a_point_apart_from_the_loop_has_nan():
    bars = mincycle.rips([[0, 0], [1, 0], [1, 1], [0, 1], [9, 9]])
    np.testing.assert_equal(bars.longest_loop().phase(), [0, 0.25, 0.5, 0.75, np.nan])


def test_a_bar_is_still_its_plain_values():
    bars = mincycle.rips(SIGNAL, delays=2)
    bar = bars.longest_loop()
    copy = pickle.loads(pickle.dumps(bar))
    assert copy == bar and vars(bar) == dataclasses.asdict(bar)
    with pytest.raises(ValueError, match=rf"barcode\[{bar.bar}\]"):
        copy.phase()
    assert deepcopy(bar).cocycle == bar.cocycle


def test_mistakes_are_value_errors():
    bars, other = mincycle.rips(SIGNAL, delays=2), mincycle.alpha(SIGNAL, delays=2)
    for mistake, cause in [
        (bars[0].phase, "the longest loop is bar"),
        (lambda: bars[0].cocycle, "dimension 0"),
        (lambda: bars.longest_loop().turns(at=99), "not alive"),
        (lambda: bars.plot(phase=other.longest_loop()), "another barcode"),
        (lambda: bars.plot(at=1), "needs phase"),
        (
            mincycle.rips([[0, 0], [1, 0], [5, 5], [9, 0]], threshold=1).longest_loop,
            "no loop",
        ),
    ]:
        with pytest.raises(ValueError, match=cause):
            mistake()


def test_plots_colour_all_points_by_phase():
    bars = mincycle.rips(SIGNAL, delays=2, landmarks=30)
    bar, cycles = bars.longest_loop(), bars.optimize(top=1)
    for ax in (
        bars.plot(phase=bar),
        cycles.plot(phase="longest"),
        cycles[0].plot(phase=True),
    ):
        np.testing.assert_equal(np.array(ax.collections[1].get_array()), bar.phase())
        assert ax.figure.axes[1].get_ylabel() == f"phase along bar {bar.bar}"
    assert b"phase along bar" in cycles.picture(phase=cycles[0])
    image = mincycle.cubical(np.pad([[7, 7]], 1))
    shown = image.plot(phase="longest").images[1].get_array().filled(np.nan)
    np.testing.assert_equal(shown.ravel(), image.longest_loop().phase())
    pyplot.close("all")
