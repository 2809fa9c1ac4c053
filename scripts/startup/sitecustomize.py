"""Every Python that a task starts runs this first, as the task puts its folder on the path."""

import atexit
import gc
import sys

# SymPy, Numba, Sphinx and pytest keep millions of small objects, which Python would scan in vain.
gc.set_threshold(100_000, 20, 100)
atexit.register(gc.freeze)  # the last scan alone can take a second

sys.modules["debugpy"] = None  # each kernel would load this debugger, which no task uses
