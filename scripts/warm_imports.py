"""What the process that kernels are copied from does once for them all. See ``warm_kernels``."""

import gc
from importlib import import_module

MODULES = """ipykernel.kernelapp ipykernel.debugger matplotlib.pyplot
    matplotlib.backends.backend_agg scipy.integrate scipy.stats
    sympy.physics.units sympy.integrals.manualintegrate sympy.tensor.tensor
    wagonmech.display wagonmech.papers.train2010 wagonmech.rolling.batch wagonmech.train.solver"""

for name in MODULES.split():
    import_module(name)

# Each of these fills its tables on first use.
import_module("pint").Quantity(1, "m")
import_module("numba.core.registry").cpu_target.target_context.refresh()
import_module("wagonmech.laws").all_laws()
gc.freeze()
