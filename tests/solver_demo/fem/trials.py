"""Small cases that are hard on an iterative engine. As a module under mpirun, it saves PETSc's answers."""

import sys
from dataclasses import replace

import numpy as np

from contactbc import Table
from solver_demo._case import Bolt, Boundary, Motion
from solver_demo._fem import response, solve
from solver_demo._fem.ranks import world
from tests.solver_demo.fem.assemblies import layers
from tests.solver_demo.fem.build import ALUMINIUM, COLD, STEEL, even, graded, grid, interface, polar, stack


def joint(cell_types, force, rise, *, around=(), hot=0, bolted=False, radial=1, **options):
    """Steel on aluminium, 80 mm across, clamped by 17 mm washers and heated from rim to rim. Both float."""
    meshes, boundaries, up = [], [], "z" if around else "y"
    for body, (kind, far, back) in enumerate(zip(cell_types, (0.008, -0.008), "10", strict=True)):
        spans = even(0.0045, 0.0085, 2 * radial), even(0.0085, 0.0185, 4 * radial + body)
        radii = np.unique(np.concatenate([*spans, graded(0.0185, 0.04, 3 * radial, 4)]))
        angles = [even(0, np.pi / 2, around[body])] if around else []
        meshes.append(
            mesh := grid(kind, radii, *angles, graded(0, far, 3, 3), warp=polar if around else None)
        )
        face = mesh.faces[up + back]
        outmost = np.linalg.norm(mesh.points[face, :-1], axis=-1).max(axis=1)
        mesh.faces["washer"] = face[outmost < 0.00851]
        boundaries.append(Boundary(body, "x1", temperature=COLD + rise * (body == hot)))
        boundaries += [Boundary(body, "washer", force=force)] * (not bolted)
        boundaries += [Boundary(body, f"y{1 - axis}", displacement={axis: 0.0}) for axis in (0, 1) if around]
    bolts = (Bolt(("washer", "washer"), force, 0.008, STEEL),) * bolted
    law = interface(static="yovanovich")
    return stack("3d" if around else "axisymmetric", *meshes, law, boundaries, bolts=bolts, **options)


def sandwich():
    """A bond between meshes that do not match, a softening layer, a platen, and nothing to stop sliding."""
    softening = replace(STEEL, youngs_modulus=Table([(300, 193e9), (400, 190e9)]))
    return layers(
        "quad9",
        [(ALUMINIUM, 0.002, 9), (softening, 0.001, 7), (ALUMINIUM, 0.002, 10, {"power": 2e3})],
        [{"static": "yovanovich"}, {"bonded": True}],
        {"bottom": {"temperature": COLD, "displacement": {1: 0.0}}, "top": {"force": 2e4, "stiffness": 1e13}},
        rollers=False,
    )


def released():
    """A rubbing pad whose force falls to nothing."""
    pad, plate = (
        grid("quad", even(0, 0.01, n), even(low, low + 0.005, 4)) for n, low in ((9, 0), (12, -0.005))
    )
    boundaries = [
        Boundary(0, "y1", force=Table([(0.04, 2e4), (0.08, 0)])),
        Boundary(1, "y0", displacement={1: 0.0}),
    ]
    law = interface(STEEL, STEEL, friction=0.4, sliding="none")
    return stack("plane-strain", pad, plate, law, boundaries, motion=Motion(speed=5.0), end=0.12, step=0.02)


def glued():
    """No faces that could part, and so no rows in the contact problem."""
    return layers(
        "quad9",
        [(ALUMINIUM, 0.002, 9), (STEEL, 0.001, 7, {"power": 2e3})],
        [{"bonded": True}],
        {"bottom": {"temperature": COLD, "displacement": {1: 0.0}}, "top": {"force": 2e4}},
    )


CASES = {
    "hexahedra": lambda: joint(("hexahedron",) * 2, 3e3, 60, around=(4, 5)),
    "tetrahedra": lambda: joint(("tetra10",) * 2, 3e3, 60, around=(2, 3)),
    "bolted-rough": lambda: joint(("quad9", "quad8"), 12e3, 60, bolted=True, normal="rough"),
    "light": lambda: joint(("quad9",) * 2, 50.0, 100, hot=1),
    "sandwich": sandwich,
    "released": released,
    "glued": glued,
}


def answers(solution):
    """What must agree between engines: the last temperatures and stresses, and every frame's pressures."""
    last = solution.frames[-1]
    return {
        "rise": np.concatenate(last.temperature) - COLD,
        "stress": np.concatenate(last.stress),
        "pressure": np.concatenate([p["pressure"] for frame in solution.frames for p in frame.profiles]),
    }


if __name__ == "__main__":
    ranks, found = world("petsc"), {}
    response._SMALL = 0  # they take the path of large models
    for name in sys.argv[2:]:
        found |= {f"{name} {key}": v for key, v in answers(solve(CASES[name](), engine="petsc")).items()}
    if not ranks.rank:
        np.savez(sys.argv[1], **found)
