"""A batch in Python is the commands' batch, and its items are the results of their data alone."""

import io
import pickle
import shlex
import sys
from pathlib import Path

import ase.io
import numpy as np
import pandas as pd
import pytest

import mincycle

SOLVE = "persist | lp-emit --top 3 | lp-solve"


@pytest.fixture
def clouds():
    return np.random.default_rng(3).random((5, 30, 3))


@pytest.fixture
def trajectory(clouds):
    ase.io.write("run.xyz", [ase.Atoms("C30", 5 * cloud) for cloud in clouds])
    return "run.xyz"


def stored(result):
    content = io.BytesIO()
    result.save(content)
    return content.getvalue()


def test_frames_and_files_give_the_batch_of_the_commands(trajectory, shell):
    for frames in ["2:4:2", (2, 4, 2), (2, None, 2), range(2, 6, 2)]:
        cycles = mincycle.alpha(trajectory, frames=frames).optimize(top=3)
        assert cycles.origins == [("run.xyz", 2, None), ("run.xyz", 4, None)]
    shell(f"alpha-build run.xyz --frames 2:4:2 | {SOLVE} -o theirs")
    assert stored(cycles) == Path("theirs").read_bytes()
    assert stored(pickle.loads(pickle.dumps(cycles))) == stored(mincycle.load("theirs"))
    assert cycles.export(to="csv").decode() == shell("cycle-cat theirs --to csv")
    assert cycles.check() == shell("cycle-check theirs").replace("theirs", "the batch")
    theirs = pd.read_csv(io.StringIO(shell("cycle-stats theirs")))
    columns = ["source", "frame", "bar", "cost"]
    pd.testing.assert_frame_equal(cycles.to_pandas()[columns], theirs[columns])
    assert cycles.to_pandas(summary=True).bars.sum() == len(theirs)
    both = mincycle.rips([trajectory, Path(trajectory)], frames="all", threshold=1)
    shell("rips-build run.xyz run.xyz --frames all --threshold 1 | persist -o both")
    assert stored(both) == Path("both").read_bytes()
    table = pd.read_csv(io.StringIO(shell("cycle-cat both --to csv")))
    columns = ["source", "frame", "sample", "bar", "death"]
    pd.testing.assert_frame_equal(both.to_pandas()[columns], table[columns])


@pytest.mark.parametrize("builder", [mincycle.rips, mincycle.alpha, mincycle.cubical])
def test_the_items_of_data_in_memory_are_its_results_alone(builder, clouds):
    data = [*clouds, pd.DataFrame(clouds[0], columns=["x", "y", "z"])][-5:]
    if builder is mincycle.cubical:
        data = clouds.reshape(5, 9, 10)
    cycles = builder(iter(data), batch=True).optimize(top=2)
    assert repr(cycles) == "<Batch of Cycles: 5 items>"
    alone = [stored(builder(it).optimize(top=2)) for it in data]
    assert list(map(stored, cycles)) == alone and stored(cycles[-1]) == alone[-1]
    assert list(map(stored, cycles[1:3])) == alone[1:3]
    assert cycles.origins[1] == mincycle.Origin("input 2", None, None)
    with pytest.raises(IndexError):
        cycles[5]


def test_a_bad_item_is_named_or_left_out(clouds):
    for bad in [np.full((4, 3), np.nan), [[0, 1], [2]]]:
        data = [clouds[0], bad, clouds[1]]
        with pytest.raises(ValueError, match="^input 2: "):
            mincycle.alpha(data, batch=True)
        with pytest.warns(mincycle.MincycleWarning, match="left out input 2: "):
            kept = mincycle.alpha(data, batch=True, keep_going=True)
        assert [origin.source for origin in kept.origins] == ["input 1", "input 3"]
    with pytest.raises(FileNotFoundError):
        mincycle.rips(["absent.csv"])
    with pytest.raises(ZeroDivisionError):
        mincycle.rips((clouds[1 // at] for at in (1, 0)), batch=True)
    with pytest.raises(TypeError, match="colour"):
        mincycle.rips(clouds, batch=True, colour=1)
    with pytest.raises(ValueError, match="only to a file"):
        mincycle.rips(clouds[0], frames="all")
    assert len(mincycle.rips([], batch=True).optimize().to_pandas()) == 0


def test_shards_joins_and_comparisons(clouds):
    bars = mincycle.rips(clouds, batch=True)
    whole = bars.optimize()
    shards = [bars.programs(shard=(2, 2)).solve(), bars.optimize(shard=(1, 2))]
    assert [len(shard) for shard in shards] == [2, 3]
    assert stored(mincycle.merge(shards)) == stored(whole)
    with pytest.raises(ValueError, match="missing"):
        mincycle.merge(shards[:1])
    joined = mincycle.merge([shards[0], whole[0]], batch=True)
    assert list(map(stored, joined)) == [stored(whole[at]) for at in (1, 3, 0)]
    pooled = mincycle.stats([whole, bars.optimize(weight="uniform")], compare=True)
    assert list(pooled.bars) == [sum(map(len, whole))] * 2
    programs = bars.programs(top=1)
    programs.save_mps("models")
    assert len(list(Path("models").glob("item-[1-5]/bar-*.mps"))) == 5


def test_the_xyz_file_has_a_frame_for_each_item(trajectory):
    cycles = mincycle.alpha(trajectory, frames=(2, 4)).optimize(top=3, dim=1)
    cycles.picture("cycles.xyz")
    frames, atoms = ase.io.read("cycles.xyz", ":"), ase.io.read(trajectory, ":")
    assert [frame.info["frame"] for frame in frames] == [2, 3, 4]
    for frame, item, own in zip(frames, cycles, atoms[1:4], strict=True):
        found = set(zip(frame.arrays["bar"], frame.arrays["vertex"], strict=True))
        assert found == {(it.bar, vertex) for it in item for vertex in it.vertices}
        assert np.allclose(frame.positions, own.positions[frame.arrays["vertex"]])
    with pytest.raises(ValueError, match="--item"):
        cycles.picture("cycles.svg")


def test_the_dask_example_gives_one_run(trajectory, shell):
    script = Path(__file__).parents[2] / "examples/dask/frames.py"
    command = shlex.join([sys.executable, str(script), trajectory, "5", "ours"])
    shell(f"{command} --each 2 --top 3 --workers 2")
    shell(f'alpha-build "$(pwd -P)/run.xyz" --frames all | {SOLVE} | cmp - ours')


@pytest.mark.parametrize("name", ["rips", "alpha"])
def test_resamples_are_those_of_the_command(name, shell):
    points = np.random.default_rng(0).random((80, 2))
    np.save("points.npy", points)
    build, chosen = getattr(mincycle, name), {"densest": 0.8, "sample": 20, "seed": 4}
    batch = build(points, resample=3, **chosen)
    assert [origin.sample for origin in batch.origins] == [1, 2, 3]
    flags = "--densest 0.8 --sample 20 --seed 4 --resample 3"
    shell(f"{name}-build points.npy {flags} | persist -o theirs")
    theirs = mincycle.load("theirs")
    assert [list(item) for item in batch] == [list(item) for item in theirs]
    assert list(build(points, **chosen)) not in [list(item) for item in batch]
    several = build([points[:40], points], batch=True, resample=3, **chosen)
    assert len(several) == 6 and list(several[4]) == list(batch[1])
    with pytest.raises(ValueError, match="needs --sample"):
        build(points, resample=3)
    with pytest.raises(ValueError, match="cannot be 0"):
        build(points, sample=5, resample=0)


def test_each_resample_has_the_labels_points_and_lengths_of_the_data():
    points = np.random.default_rng(1).random((40, 2))
    matrix = np.linalg.norm(points[:, None] - points, axis=2)
    labels = [f"p{row}" for row in range(40)]
    given = {"points": points, "labels": labels, "sample": 20, "resample": 2}
    plain = mincycle.rips(matrix, **given).optimize().to_pandas()
    doubled = mincycle.rips(matrix, lengths=2 * points, **given).optimize().to_pandas()
    assert set(plain["sample"]) == {1, 2} and plain.labels.notna().all()
    assert np.allclose(doubled.length, 2 * plain.length)
