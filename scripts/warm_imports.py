"""What the process that kernels are copied from does once for them all. See ``warm_kernels``."""

import gc
from contextlib import suppress
from importlib import import_module
from threading import RLock

import pint
import sympy as sp
from matplotlib.figure import Figure
from numba.core.registry import cpu_target
from plotly import graph_objects
from tqdm import tqdm

# Not matplotlib_inline: it hooks into the kernel that imports it, and there is none yet.
MODULES = """ipykernel.kernelapp ipykernel.debugger matplotlib.pyplot
    scipy.integrate scipy.stats sympy.physics.mechanics
    wagonmech.display wagonmech.papers.train2010 wagonmech.rolling.batch wagonmech.train.solver"""

with suppress(Exception):  # a fault in the package is for each notebook to meet, and to report
    for name in MODULES.split():
        import_module(name)
    import_module("wagonmech.laws").all_laws()

# From Python 3.14 its own lock is a named semaphore, which a killed kernel would leave behind.
tqdm.set_lock(RLock())

# Each of these builds its tables, or imports the rest of its library, on first use.
pint.Quantity(1, "m")
cpu_target.target_context.refresh()
x = sp.Symbol("x")
sp.lambdify(x, sp.simplify(sp.integrate(sp.solve(x**2 - 2)[0] * sp.sin(x), x)))
graph_objects.Figure([graph_objects.Scatter(line={})], {"sliders": [{"steps": [{}]}]}).to_json()
figure = Figure()
figure.subplots().set_title("$x$")
figure.draw_without_rendering()
gc.freeze()
