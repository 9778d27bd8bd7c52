import pytest

from gearmark import GearmarkError
from gearmark.course.loader import load_course
from gearmark.engine.solve import solve
from support.courses import HEADER, small_course, write_course

DOUBLER = """
format = 1
parameters = { x = "anything", k = { about = "a factor", default = 2 } }
steps.scaled = { title = "Scaled {what}", formula = "k * x" }
steps.shifted = { formula = "scaled + 1" }
checks.positive = { require = "shifted > 0" }
"""


@pytest.mark.parametrize(
    ("steps", "said"),
    [
        ('steps.force.formula = "2"\nsteps.b.formula = "forse * 2"', ["steps.b", "“forse”", "“force”"]),
        ('steps.a.formula = "b"\nsteps.b.formula = "c"\nsteps.c.formula = "a"', ["cycle", "a → b → c → a"]),
        ('steps.a.formula = "a + 1"', ["steps.a", "cycle"]),
        ("steps.a.formula = \"open('x')\"", ["steps.a", "“open”", "not permitted"]),
        ('steps.a.formla = "1"', ["steps.a.formla", "“formula”"]),
        ('steps.a.title = "A"', ["steps.a", "exactly one of"]),
        ('steps.a = { formula = "1", title = { de = "A" } }', ["steps.a.title.de", "unknown key"]),
        ('steps.a = { formula = "1", ask = 7 }', ["steps.a.ask", "true or false"]),
        ("steps.a.choice = { min = 1 }", ["steps.a.choice", "min and max"]),
        ('steps.a.choice.from = "sizes.d"', ["steps.a", "no table “sizes”"]),
        ('tables.t.values = [1]\nsteps.a.choice.from = "t.d"', ["steps.a", "no column “d”"]),
        (
            'tables.t = { columns = ["d"], rows = [["x"]] }\nsteps.a.formula = "1"',
            ["tables.t", "row 1", "“x”"],
        ),
        ('steps.a = { formula = "1", section = "x" }', ["steps.a", "no section “x”"]),
        ('steps.variant.formula = "1"', ["steps.variant", "cannot be an id"]),
        ('steps.a.formula = "1"\nchecks.a.require = "a > 0"', ["checks.a", "already defined"]),
        ('steps.a.formula = "1"\nchecks.c.identity = "a > 0"', ["checks.c", "left == right"]),
        (
            'steps.a.formula = "1"\nchecks.c = { require = "a > 0", adjust = ["a"] }',
            ["checks.c", "not a choice"],
        ),
        ('steps.a.block = "dobler"', ["steps.a", "“doubler”"]),
        ('steps.a.block = "doubler"', ["steps.a", "doubler.toml", "steps.scaled", "“x”"]),
        ('steps.a = { block = "doubler", bind = { y = 1 } }', ["steps.a.bind", "no “y”"]),
        ('steps.a.block = "loop"', ["uses itself"]),
        ("steps.a.formula = 0,5", ["not valid TOML", "line 4"]),
        ("", ["steps", "missing"]),
    ],
)
def test_a_faulty_course_gets_one_message_naming_file_and_place(tmp_path, steps, said):
    write_course(
        tmp_path, steps, blocks_doubler=DOUBLER, blocks_loop='format = 1\nsteps.again.block = "loop"'
    )
    with pytest.raises(GearmarkError) as error:
        load_course(tmp_path)
    message = error.value.message.render("en")
    assert ".toml" in message and "\n" not in message
    assert [part for part in said if part not in message] == [], message
    assert error.value.message.render("uk") != message


@pytest.mark.parametrize(("first_line", "said"), [("", "format = 1"), ("format = 2", "Update Gearmark")])
def test_the_format_version_is_required_and_a_newer_one_refused(tmp_path, first_line, said):
    (tmp_path / "beam.toml").write_text(f'{first_line}\ntitle = "T"\nsteps.a.formula = "1"')
    with pytest.raises(GearmarkError, match=said):
        load_course(tmp_path / "beam.toml")


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1251"])
def test_a_course_saved_by_notepad_reads(tmp_path, encoding):
    text = HEADER + 'steps.a = { title = "Сумарна реакція опори", formula = "1" }\n'
    write_course(tmp_path, "")
    (tmp_path / "course.toml").write_bytes(
        text.replace("\n", "\r\n").replace(" =", "\u00a0=").encode(encoding)
    )
    assert load_course(tmp_path).steps["a"].title.uk == "Сумарна реакція опори"


def test_a_catalogue_saved_by_excel_reads(tmp_path):
    (tmp_path / "sizes.csv").write_bytes("Каталог\r\nmark;d\r\nА1;1,5\r\nБ2;2,5\r\n".encode("cp1251"))
    steps = """
    tables.sizes = { file = "sizes.csv", text = ["mark"] }
    steps.size.choice = { from = "sizes.mark", where = "row.d > 2" }
    steps.d.formula = "size.d"
    """
    setup = small_course(tmp_path, steps)
    assert solve(setup.course, setup.matrix).row(0)["d"] == 2.5


def test_a_block_is_used_twice_with_its_own_names_and_bindings(tmp_path):
    steps = """
    steps.a.formula = "5"
    steps.first = { block = "doubler", prefix = "p_", bind = { x = "a + 1" }, words = { what = "load" } }
    [steps.second]
    block = "doubler"
    suffix = "2"
    bind = { x = "p_shifted", k = 10 }
    rename = { shifted = "last" }
    change.shifted.formula = "scaled - a"
    omit = ["positive"]
    """
    setup = small_course(tmp_path, steps, blocks_doubler=DOUBLER)
    assert solve(setup.course, setup.matrix).row(0) == {
        "a": 5,
        "p_scaled": 12,
        "p_shifted": 13,
        "scaled2": 130,
        "last": 125,
    }
    assert setup.course.steps["p_scaled"].title.en == "Scaled load"
    assert list(setup.course.checks) == ["p_positive"]


def test_a_block_may_use_another(tmp_path):
    outer = 'format = 1\nparameters.y = "any"\n'
    outer += 'steps.inner = { block = "doubler", prefix = "in_", bind = { x = "y" } }'
    steps = 'steps.use = { block = "outer", prefix = "out_", bind = { y = 4 } }'
    setup = small_course(tmp_path, steps, blocks_doubler=DOUBLER, blocks_outer=outer)
    assert solve(setup.course, setup.matrix).row(0) == {"out_in_scaled": 8, "out_in_shifted": 9}
