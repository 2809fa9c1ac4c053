"""What one chapter takes from another still matches that chapter's stored results."""

import re
from functools import cache

import pytest
from repository import NOTEBOOKS, cells


@cache
def glued():
    return {
        output.metadata.scrapbook.name: text
        for path in NOTEBOOKS
        for cell in cells(path, "code")
        for output in cell.outputs
        if "scrapbook" in output.get("metadata", {})
        for text in output.data.values()
    }


def number(name):
    return float(re.search(r"[\d.]+", glued()[name])[0])


@pytest.mark.parametrize(
    ("copy", "source"),
    [
        ("sens_fit_closing", "sag_fit_closing"),
        ("sens_fit_wave", "sag_fit_wave"),
        ("sens_fit_fill", "sag_fit_fill"),
        ("sens_group_speed", "collision_coupled"),
        ("collision_coupled", "shoe_coupled_speed"),
        ("collision_critical", "shoe_critical_friction"),
        ("collision_rigid_level", "shoe_slide_level"),
        ("collision_rigid_falling", "shoe_slide_falling"),
    ],
)
def test_a_repeated_value_matches_its_source(copy, source):
    assert number(copy) == number(source)


def test_the_shoe_chapter_foretells_the_collision_rightly():
    assert 3 <= number("collision_at_shoes") < number("shoe_stopping_time") / 3
    assert 1 < number("collision_slide_falling") / number("shoe_slide_falling") < 1.25
    assert number("collision_gripping_low") < number("shoe_critical_half") / 2
