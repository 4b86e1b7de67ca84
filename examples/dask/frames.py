"""Solve the frames of a trajectory on a Dask cluster, and save their cycles as one batch.

Each task takes a range of frames. The workers need mincycle, and must see the trajectory under the same path.
Without --scheduler, the cluster is a few processes on this machine.
"""

import argparse
from pathlib import Path

from distributed import Client, LocalCluster

import mincycle


def solve(frames: range, trajectory: Path, top: int) -> mincycle.Batch:
    """Dask runs a task on each of a worker's threads, so each task keeps to one."""
    barcodes = mincycle.alpha(trajectory, frames=frames, threads=1)
    return barcodes.optimize(top=top, threads=1)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("trajectory", type=Path)
    parser.add_argument("frames", type=int, help="how many frames to solve")
    parser.add_argument("out", type=Path, help="the file for the cycles")
    parser.add_argument("--each", type=int, default=10, help="frames in a task")
    parser.add_argument("--top", type=int, default=10, help="bars in a frame")
    parser.add_argument("--scheduler", help="the address of a running cluster")
    parser.add_argument("--workers", type=int, help="processes of the local cluster")
    args = parser.parse_args()

    frames = range(1, args.frames + 1)
    ranges = [frames[at : at + args.each] for at in range(0, len(frames), args.each)]
    cluster = args.scheduler or LocalCluster(  # type: ignore[no-untyped-call]
        n_workers=args.workers, host="127.0.0.1", dashboard_address=None
    )
    with Client(cluster) as client:  # type: ignore[no-untyped-call]
        trajectory = args.trajectory.absolute()
        tasks = client.map(solve, ranges, trajectory=trajectory, top=args.top)
        cycles = mincycle.merge([task.result() for task in tasks], batch=True)
    if isinstance(cluster, LocalCluster):
        cluster.close()
    cycles.save(args.out)
    print(cycles)


if __name__ == "__main__":
    main()
