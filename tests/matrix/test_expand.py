import pytest

from gearmark import GearmarkError
from gearmark.jobs.setup import set_up
from support.courses import small_course
from support.marking import built_in

STEPS = 'steps.a.given = { min = 0 }\nsteps.b.given.default = 7\nsteps.c.formula = "a + b"\n'


def givens(matrix, variant, *names):
    return [float(matrix.assignments([variant]).givens[name][0]) for name in names]


def test_a_setting_swaps_the_digits():
    usual, swapped = (
        built_in("helical-reducer").matrix,
        built_in("helical-reducer", first_digit="column").matrix,
    )
    assert givens(usual, "28", "n1", "u", "beta", "N2") == [2500, 4, 15, 8]
    assert givens(swapped, "82", "n1", "u", "beta", "N2") == [2500, 4, 15, 8]


@pytest.mark.parametrize(
    ("typed", "meant"),
    [("7", "07"), ("7.0", "07"), ("Варіант 28", "28"), ("0", "00"), ("100", None), ("", None)],
)
def test_an_id_is_found_as_people_type_it(typed, meant):
    assert built_in("helical-reducer").matrix.resolve(typed) == meant


def test_the_record_book_gives_its_last_digits():
    assert built_in("helical-reducer").matrix.from_record_book("ПБ-21/0347") == "47"


def test_tables_are_joined_and_repeats_are_found(tmp_path):
    (tmp_path / "first.csv").write_text("i,a\n1,10\n2,10\n")
    (tmp_path / "second.csv").write_text("quantity,1,2\nb,1,2\n")
    plan = """
    format = 1
    title = "T"
    variants.id = "{i}-{j}"
    variants.tables = [
        { file = "first.csv", keys = ["i"] },
        { file = "second.csv", keys = ["j"], across = "j" },
    ]
    """
    (tmp_path / "course.toml").write_text(plan + STEPS)
    matrix = set_up(tmp_path).matrix
    assert matrix.ids == ("1-1", "1-2", "2-1", "2-2")
    assert givens(matrix, "2-2", "a", "b") == [10, 2]
    assert matrix.twins == {"2-1": "1-1", "2-2": "1-2"}


@pytest.mark.parametrize(
    ("variants", "said"),
    [
        ("variant,a\n1,x\n", "row 2, column a"),
        ("variant,a\n1,-1\n", "at least 0"),
        ("variant,a\n1,1\n1,2\n", "row 3: variant 1 is already given in row 2"),
        ("variant,b\n1,1\n", "variant 1 has no value for “a”"),
        ("variant,a,bb\n1,1,1\n", "“bb” is not a given"),
        ("a,b\n1,1\n", "no column “variant”"),
        ("variant,a\n", "no variant"),
    ],
)
def test_a_faulty_table_of_variants(tmp_path, variants, said):
    with pytest.raises(GearmarkError, match=f"variants.csv.*{said}"):
        small_course(tmp_path, STEPS, variants)


@pytest.mark.parametrize(
    ("settings", "said"), [({"cohort": "x"}, "student, cadet"), ({"kohort": "cadet"}, "“cohort”")]
)
def test_a_faulty_setting(settings, said):
    with pytest.raises(GearmarkError, match=said):
        set_up("helical-reducer", settings=settings)
