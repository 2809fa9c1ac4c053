"""Run first by every Python that a task starts, down to the kernels, as its folder is on the path.

SymPy, Numba, Sphinx and pytest keep millions of small objects, which Python would scan in vain.
"""

import atexit
import gc

gc.set_threshold(100_000, 20, 100)
atexit.register(gc.freeze)  # the last scan alone can take a second
