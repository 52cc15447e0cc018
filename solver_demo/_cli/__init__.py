"""The `contactbc-solve` command."""

from __future__ import annotations

import atexit
import gc
import os
import signal
import sys
from importlib.util import LazyLoader, find_spec, module_from_spec


def main() -> None:
    """The program. It ends in SystemExit.

    A small case takes as long to solve as its libraries take to import. Their objects live to the end, so the
    garbage collector is kept from searching them: as they are made, during the solve, and at exit.
    """
    gc.disable()
    os.environ.setdefault("PYDANTIC_DISABLE_PLUGINS", "1")  # or it reads every installed package's metadata
    os.environ.setdefault("OPENBLAS_THREAD_TIMEOUT", "20")  # idle threads spin for 2²⁰ cycles, and not 2²⁸
    bytes(30_000_000)  # after freeing so large a block, glibc reuses arrays' memory, not fresh pages
    try:
        _defer("numpy.f2py", "numpy.testing")  # SciPy imports both, for a tenth of a second, and uses neither
        from .command import run
    except KeyboardInterrupt:
        raise SystemExit(128 + signal.SIGINT) from None
    gc.freeze()
    gc.set_threshold(200_000)
    gc.enable()
    atexit.register(gc.freeze)
    run()


def _defer(*names: str) -> None:
    """Have these submodules load only when something in them is first used."""
    for name in names:
        if name not in sys.modules and (spec := find_spec(name)) and spec.loader:
            spec.loader = LazyLoader(spec.loader)
            sys.modules[name] = module = module_from_spec(spec)
            spec.loader.exec_module(module)
            package, _, attribute = name.rpartition(".")
            setattr(sys.modules[package], attribute, module)
