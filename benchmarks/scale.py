"""How the solver scales, as rows for docs/performance.md. Each time is that of a whole process.

python benchmarks/scale.py [hexahedra | tetrahedra | plates | ranks | accuracy | released [COMMIT]]

hexahedra, tetrahedra, plates: 100,000 equations on both engines, then a million. Three to ten minutes each.
ranks: the petsc engine on 1 to 4 ranks. Six minutes; it needs mpirun and petsc4py.
accuracy: the heat flow of coarse linear hexahedra. Seconds.
released: the small cases and the demos, beside an earlier commit. Six minutes.
"""

from __future__ import annotations

import compileall
import os
import subprocess
import sys
import tempfile
from pathlib import Path

import cases
from timing import ours

ROOT = Path(__file__).parents[1]
CONVERGED = 30.56 / 4  # W; CalculiX and a separate solution agree on it, on fine axisymmetric meshes
DEMOS = ("bolted-joint", "bolted-flange-3d", "brake-disc", "hot-band", "brake-disc-3d")
MPIRUN = "mpirun --oversubscribe --bind-to none --mca btl self,vader --mca oob_tcp_if_include lo"


def growth(kind: str, folder: Path) -> None:
    print("| case | equations | engine | time, memory | iterations, cycles | heat flow | 1m over this |")
    small = cases.write(f"{kind}-100k", folder)
    runs = [ours(small, folder, 1, "--engine", engine) for engine in ("condensed", "multigrid")]
    large = ours(cases.write(f"{kind}-1m", folder), folder, 1)
    for one in (*runs, large):
        totals = one.summary
        print(
            f"| {kind} | {totals['equations']:,} | {totals['engine']} | {one} "
            f"| {totals['iterations']}, {totals.get('multigrid_cycles', 0)} | {totals['heat_flow']:.6g} W "
            f"| {large.seconds / one.seconds:.1f} ({large.busy / one.busy:.1f} in CPU s) |"
        )


def ranks(folder: Path) -> None:
    print("| ranks | time, the largest rank's memory | iterations | cycles | heat flow differs by |")
    case = cases.write("hexahedra-100k", folder)
    exact = ours(case, folder, 1, "--engine", "condensed").summary["heat_flow"]
    launch = [*MPIRUN.split(), *["--allow-run-as-root"] * (os.geteuid() == 0)]
    script = str(Path(sys.executable).with_name("contactbc-solve"))
    for count in (1, 2, 3, 4):
        one = ours(case, folder, 1, "--engine", "petsc", command=[*launch, "-n", str(count), script])
        print(
            f"| {count} | {one} | {one.summary['iterations']} | {one.summary['multigrid_cycles']} "
            f"| {abs(one.summary['heat_flow'] / exact - 1):.0e} |"
        )


def accuracy(folder: Path) -> None:
    print("| case | equations | heat flow | above the converged one by |")
    for name in ("quarter-9k", "quarter-10k", "quarter-30k"):
        totals = ours(cases.write(name, folder), folder, 1).summary
        flow = totals["heat_flow"]
        print(f"| {name} | {totals['equations']:,} | {flow:.4f} W | {100 * (flow / CONVERGED - 1):+.2f} % |")


def released(folder: Path, commit: str = "311fa42", *names: str) -> None:
    """Each commit runs its own demos. They take turns, so that a busy spell slows both. The best counts."""
    earlier = folder / "earlier"
    earlier.mkdir()
    archive = subprocess.run(["git", "-C", ROOT, "archive", commit], capture_output=True, check=True).stdout
    subprocess.run(["tar", "-x", "-C", earlier], input=archive, check=True)
    for source in (earlier / "contactbc", earlier / "solver_demo", ROOT / "contactbc", ROOT / "solver_demo"):
        compileall.compile_dir(source, quiet=1)  # as installing does
    print(f"| case | at {commit} | now | times faster |")
    for name in names or ("joint", "quarter-10k", "brake", *DEMOS):
        case = name if name in DEMOS else cases.write(name, folder)
        turns = 1 if name == "brake-disc-3d" else 3 if name in ("hot-band", "bolted-flange-3d") else 9
        pairs = [[ours(case, folder, 1, source=source) for source in (earlier, ROOT)] for _ in range(turns)]
        then, now = (min(runs, key=lambda run: run.seconds) for runs in zip(*pairs, strict=True))
        ratios = f"{then.seconds / now.seconds:.2f} ({then.busy / now.busy:.2f} in CPU s)"
        print(f"| {name} | {then} | {now} | {ratios} |")


def main() -> None:
    name, *rest = sys.argv[1:] or [""]
    with tempfile.TemporaryDirectory() as folder:
        if name in ("hexahedra", "tetrahedra", "plates") and not rest:
            growth(name, Path(folder))
        elif name in ("ranks", "accuracy") and not rest:
            (ranks if name == "ranks" else accuracy)(Path(folder))
        elif name == "released":
            released(Path(folder), *rest)
        else:
            sys.exit(__doc__)


if __name__ == "__main__":
    main()
