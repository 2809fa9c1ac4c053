"""A cut rolls along a profile, in SI units.

``roll`` follows one cut in plain Python, so it starts at once. ``rolling.batch`` compiles the same
kernel for many cuts, and ``rolling.example`` holds the hump that the chapters share.
"""

from wagonmech.rolling.inputs import Air, Cut, Cuts
from wagonmech.rolling.single import Losses, Run, SectionRun, Trace, roll

__all__ = ["Air", "Cut", "Cuts", "Losses", "Run", "SectionRun", "Trace", "roll"]
