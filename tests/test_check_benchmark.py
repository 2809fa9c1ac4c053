"""The script that holds the book's benchmark tables to the solver, tried on an invented train."""

from types import SimpleNamespace

import check_benchmark
import nbformat
import pytest

from wagonmech import Q

# 100 kN on 100 t for 20 s, with nothing against it. The damper lets the joint settle.
CASE = """
kind = "train"
consist = "consist.csv"
profile = [{ length = "1000 m", fall = "0 permille" }]
position = "100 m"
speed = "0 m/s"
duration = "20 s"

[coupler]
stiffness = "20 MN/m"
damping = "2000 kN*s/m"

[traction]
effort = [{ notch = 1, speed = "0 m/s", force = "100 kN" }]
schedule = [{ time = "0 s", notch = 1 }]
lag = "1 s"
"""
CONSIST = """mass [t],length [m],rotating_mass [kg],resistance,traction_delay [s]
60,20,0,none,0
40,14,0,none,
"""


@pytest.fixture
def case(tmp_path):
    (tmp_path / "consist.csv").write_text(CONSIST)
    (tmp_path / "case.toml").write_text(CASE)
    return tmp_path / "case.toml"


def check(case, prose):
    chapter = case.with_name("chapter.ipynb")
    nbformat.write(nbformat.v4.new_notebook(cells=[nbformat.v4.new_markdown_cell(prose)]), chapter)
    return check_benchmark.main([str(case), "--chapter", str(chapter)])


@pytest.fixture
def printed(case, capsys):
    check(case, "")
    return capsys.readouterr().out


def test_the_figures_follow_the_closed_form(case):
    given, changed = check_benchmark.compute(case)
    ours = [float(row[1].split()[0]) for row in given[1:]]
    # With a lag T the speed is t − T (1 − exp(−t/T)), and the wagon takes 40 % of the force.
    assert ours == pytest.approx([3.6 * 19, 3.6 * 181 / 20, 40, 0], abs=0.02)
    speeds = [float(row[1].split()[0]) / 3.6 for row in changed[1:]]
    assert speeds == pytest.approx([20, 19.5, 18, 15.092, 19], abs=0.005)


@pytest.mark.parametrize(
    ("force", "shown"), [(338.4, "338 ↓"), (338.6, "339"), (355.4, "355"), (355.6, "356 ↑")]
)
def test_a_figure_outside_the_published_range_is_marked(force, shown):
    result = SimpleNamespace(max_compression=Q(force * 1e3, "N"))
    assert check_benchmark.MEASURES[-1].ours(result) == shown


def test_a_chapter_that_reports_what_is_printed_passes(case, printed):
    assert check(case, f"Before.\n\n{printed}\nAfter.") == 0


@pytest.mark.parametrize(
    ("old", "new", "table"),
    [
        ("kN | 40 ↓", "kN | 41 ↓", "Train 1"),
        ("kN | 40 ↓", "kN | 40", "Train 1"),
        ("339–355", "338–355", "Train 1"),
        ("Lag of 5 s", "Lag of 4 s", "Change"),
        ("| Change", "Change", "Change"),
    ],
)
def test_any_change_to_a_table_fails(case, printed, capsys, old, new, table):
    assert check(case, printed.replace(old, new)) == 1
    [complaint] = capsys.readouterr().err.splitlines()
    assert f'"{table}"' in complaint


def test_the_book_has_both_tables_with_the_published_ranges(case):
    def without_our_figures(given, changed):
        return [[row[0], *row[2:]] for row in given], changed[0], [row[0] for row in changed]

    book = {table[0][0]: table for table in check_benchmark.reported(check_benchmark.CHAPTER)}
    expected = without_our_figures(*check_benchmark.compute(case))
    assert without_our_figures(book["Train 1"], book["Change"]) == expected


def test_a_missing_or_unsuitable_case_is_named(case, capsys):
    assert check(case.with_name("absent.toml"), "") == 2
    assert "absent.toml" in capsys.readouterr().err
    case.write_text(CASE.split("[traction]")[0])
    assert check(case, "") == 2
    assert "no traction" in capsys.readouterr().err
