"""Imported before a kernel starts, this spares it the painting of figures. nbval ignores them."""

from IPython.core import pylabtools

pylabtools.print_figure = lambda figure, *_, **__: figure.draw_without_rendering()
