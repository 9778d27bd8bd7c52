"""The status of a work and what its errors cost, on a course small enough to reckon in the head."""

import pytest

from gearmark.jobs.setup import set_up
from gearmark.marking.run import mark
from gearmark.submission import Answer, LaterValues
from support.courses import write_course
from support.marking import finding, grounds, scored, submission

SIZES = 93  # with the seven below, a hundred values of one point each
COURSE = """
main_results = ["d", "life"]
sections.shaft = { title = "Shaft", required = true }
sections.bearing = { title = "Bearing", required = true }
sections.drawing = { title = "Drawing" }
steps.torque.formula = "100"
steps.d = { choice = { from = [40, 50, 63, 80, 100, 125, 160, 200], min = "torque / 2" }, critical = true }
steps.force.formula = "2000 * torque / d"
steps.k = { section = "bearing", choice = { min = 1, max = 2 } }
steps.load = { section = "bearing", formula = "k * force" }
steps.life = { section = "bearing", formula = "100000 / load" }
checks.lasts = { section = "bearing", require = "life >= 20", adjust = ["k"] }
steps.wall = { section = "drawing", formula = "8", basis = "recalled" }
steps.rib = { section = "drawing", formula = "wall / 2", optional = true }
checks.slender = { section = "drawing", require = "size0 <= 12", basis = "recalled" }
steps.size0 = { section = "drawing", choice = { min = 10, max = 20 } }
steps.size1 = { section = "drawing", formula = "size0 + 1" }
steps.size2 = { section = "drawing", formula = "1.18", basis = "sourced", doubt = 0.2 }
steps.size3 = { section = "drawing", formula = "10 * size2" }
""" + "".join(
    f'steps.size{number} = {{ section = "drawing", formula = "7" }}\n' for number in range(4, SIZES)
)
RIGHT = {"torque": 100, "d": 50, "force": 4000, "k": 1, "load": 4000, "life": 25, "wall": 8}
RIGHT |= {f"size{number}": 7 for number in range(SIZES)} | {
    "size0": 10,
    "size1": 11,
    "size2": 1.18,
    "size3": 11.8,
}
TEXT, UNCLEAR = Answer("=", None), Answer("=2*3", None, doubtful=True)


PASS_AT_50 = """bands = [
    { from = 50, ects = "E", national = "" }, { from = 0, ects = "F", national = "", passed = false },
]"""


@pytest.fixture
def graded(tmp_path):
    def grade(rules="format = 2", without=(), later=(), from_note=False, **changes):
        write_course(tmp_path, COURSE, overlay=rules)
        setup = set_up(tmp_path, rules=tmp_path / "overlay.toml")
        values = {name: value for name, value in (RIGHT | changes).items() if name not in (*without, *later)}
        cells = {name: value for name, value in values.items() if isinstance(value, Answer)}
        work = submission("1", {name: value for name, value in values.items() if name not in cells})
        work.answers = {
            name: each._replace(from_note=from_note) for name, each in (work.answers | cells).items()
        }
        work.later = LaterValues(perhaps=frozenset(later))
        return scored(mark(setup.course, setup.rules, setup.matrix, [work]))

    return grade


def outcome(result):
    return result.standing.status, result.grade.score


def slips(count):
    return {f"size{number}": 9 for number in range(4, 4 + count)}


CARRIED = {"force": 4400, "load": 4400, "life": 22.7}


@pytest.mark.parametrize(
    ("changes", "expected"),
    [
        ({}, ("accepted", 100)),
        (slips(1), ("accepted", 96)),
        ({"force": 4400}, ("accepted", 96)),  # a slip of the pen: the student went on with 4000
        ({"size0": 9, "size1": 10}, ("accepted", 94)),
        (CARRIED, ("accepted", 92)),
        (CARRIED | slips(2), ("accepted", 84)),
        (slips(10), ("accepted", 60)),
        (slips(12), ("rework", 52)),
        (slips(40), ("rework", 0)),
    ],
)
def test_an_error_costs_by_what_rests_on_it(graded, changes, expected):
    assert outcome(graded(**changes)) == expected


def test_a_blank_costs_its_share_and_an_optional_one_nothing(graded):
    assert outcome(graded(without=["size9", "size10"])) == ("accepted", 98)
    assert outcome(graded(rib=4)) == ("accepted", 100)
    assert outcome(graded(rib=5)) == ("accepted", 96)


@pytest.mark.parametrize(
    ("changes", "why", "roots", "redo"),
    [
        ({"k": 2, "load": 8000, "life": 12.5}, ("fails", "lasts"), (), "k"),
        ({"force": 5200, "load": 5200, "life": 19.2}, ("fails", "lasts"), ("force",), "force"),
        ({"k": 2, "force": 2000}, ("unsafe", "lasts"), ("force",), "force"),
        ({"d": 40, "force": 5000, "load": 5000, "life": 20}, ("fails", "d"), ("d",), "d"),
        ({"torque": 90, "d": 45}, ("unsafe", "d"), ("d",), "d"),
        ({"load": 0, "life": 1}, ("hollow", "life", "lasts"), ("load",), "load"),
    ],
)
def test_a_design_that_fails_goes_back_with_its_cause(graded, changes, why, roots, redo):
    result = graded(**changes)
    assert outcome(result) == ("rework", 59)
    assert (grounds(result), result.standing.grounds[0].roots, result.standing.redo_from) == (
        [why],
        roots,
        redo,
    )


def test_leaving_out_the_value_that_fails_does_not_hide_it(graded):
    result = graded("format = 2\nmain_results = []", without=["life"], k=2, force=2000)
    assert grounds(result) == [("unsafe", "lasts")]


def test_a_slip_of_the_pen_fails_no_value_that_was_left_out(graded):
    assert graded("format = 2\nmain_results = []", without=["life"], load=40000).standing.status == "accepted"


@pytest.mark.parametrize(
    ("without", "why", "redo"),
    [(["k", "load"], ("section_absent", "bearing"), "k"), (["life"], ("result_absent", "life"), "life")],
)
def test_incomplete_work_goes_back(graded, without, why, redo):
    result = graded(without=without)
    assert (outcome(result), grounds(result), result.standing.redo_from) == (("rework", 59), [why], redo)


def test_a_blank_choice_that_is_far_too_large_still_comes_to_the_instructor(graded):
    result = graded("format = 2\nmain_results = []", without=["d"], force=1000, load=1000, life=100)
    assert (outcome(result), finding(result, "d").verdict) == (("review", 99), "missing")


def test_the_rules_may_make_a_blank_dearer(graded):
    assert graded("format = 2\ncosts.blank = 3", without=["size9", "size10"]).grade.score == 94


def test_what_is_not_asked_for_is_not_required(graded):
    assert outcome(graded('format = 2\nskip = ["bearing"]', without=["k", "load", "life"])) == (
        "accepted",
        100,
    )


def test_what_seems_absent_from_a_note_goes_to_the_instructor(graded):
    assert graded(without=["life"], from_note=True).standing.status == "review"


@pytest.mark.parametrize("names", [["size9"], ["life"], ["k", "load"], list(slips(30))])
@pytest.mark.parametrize("cell", [TEXT, UNCLEAR])
def test_text_and_unclear_cells_score_as_blanks_do(graded, names, cell):
    assert graded(**dict.fromkeys(names, cell)).grade.score == graded(without=names).grade.score < 100


@pytest.mark.parametrize(
    ("changes", "expected"),
    [
        ({"size9": UNCLEAR}, ("accepted", 99)),  # an A, whatever it means
        ({"size9": UNCLEAR} | slips(2), ("review", 91)),
        ({"life": UNCLEAR}, ("review", 59)),
        ({"wall": 9}, ("accepted", 100)),
        ({"wall": 9, "size2": 1.3, "size3": 13}, ("review", 100)),
        ({"size0": 15, "size1": 16}, ("review", 100)),  # past a limit that we recalled
        ({"d": 200, "force": 1000, "load": 1000, "life": 100}, ("review", 100)),
        ({"d": 100, "force": 2000, "load": 2000, "life": 50}, ("accepted", 100)),
        ({"size9": UNCLEAR, "k": 2, "load": 8000, "life": 12.5}, ("rework", 59)),
    ],
)
def test_a_doubt_holds_a_work_only_where_it_could_change_the_band_or_the_status(graded, changes, expected):
    assert outcome(graded(**changes)) == expected


def test_a_main_result_whose_row_may_have_been_deleted_holds_the_work(graded):
    assert outcome(graded(later=["life"])) == ("review", 100)


def test_a_limit_that_we_recalled_sends_no_work_back_until_it_is_confirmed(graded):
    assert outcome(graded(size0=25, size1=26)) == ("review", 94)
    assert outcome(graded('format = 2\nconfirmed = ["slender"]', size0=15, size1=16)) == ("rework", 59)


def test_one_line_of_the_rules_decides_a_doubt_for_everybody(graded):
    result = graded('format = 2\naccept = ["wall", "slender"]', wall=9, size0=15, size1=16)
    assert (outcome(result), finding(result, "wall").verdict) == (("accepted", 100), "correct")


@pytest.mark.parametrize("went_on_with", [11.8, 13])
def test_a_slip_in_a_supplied_value_makes_no_later_value_wrong(graded, went_on_with):
    result = graded(size2=1.3, size3=went_on_with)
    assert (finding(result, "size2").verdict, finding(result, "size3").verdict) == ("unchecked", "correct")


@pytest.mark.parametrize(
    ("rules", "score"),
    [
        ("format = 1", 88),
        ("format = 1\ndefault.relative = 0.02", 88),
        ('format = 2\nscoring = "share"', 98),
        ("format = 1\ncarried_credit = 0.5", 97),
        ("format = 1\nquantities.force.weight = 101", 49),
        ("format = 2\ncarried_credit = 0.5", 88),
        ("format = 2\ncosts = { slip = 2, main = 10 }", 88),
        ("format = 2\ncosts.slip = 10", 80),
        ("format = 2\ncosts.slip = 0", 91),  # no less than its share
        ("format = 2\nquantities.force.cost = 20", 76),
        ("format = 2\nquantities.force.weight = 0", 96),
        ("format = 2\nmain_results = []", 90),
    ],
)
def test_the_rules_file_changes_what_errors_cost(graded, rules, score):
    assert graded(rules, **CARRIED, **slips(1)).grade.score == score


@pytest.mark.parametrize(
    ("rules", "expected"),
    [
        ("rework_max = 40", ("rework", 40)),
        ('scoring = "share"', ("rework", 98)),
        ("required = []", ("accepted", 98)),
        (PASS_AT_50, ("rework", 49)),
    ],
)
def test_the_rules_file_changes_what_goes_back_and_with_what_score(graded, rules, expected):
    assert outcome(graded(f"format = 2\n{rules}", without=["k", "load"])) == expected


ROUGH = """
steps.K.formula = "1.149"
steps.stress.formula = "100 * K"
steps.crush = { formula = "20.57", unit = "MPa" }
steps.pull = { formula = "1540", unit = "N" }
steps.pitch = { formula = "20.57", unit = "mm" }
steps.shear = { formula = "6.31", unit = "MPa" }
steps.margin = { formula = "120 / shear" }
steps.share = { formula = "0.96" }
steps.signed = { formula = "5", signed = true }
steps.after = { formula = "signed + 1" }
steps.sliding = { formula = "3 / 4", misprint = { formula = "4 / 3", text = "Upside down" } }
steps.need = { formula = "30 / 4", misprint = { formula = "4 / 30", text = "Upside down" } }
steps.size.choice = { from = [1, 8], min = "need" }
"""


@pytest.mark.parametrize(
    ("values", "verdicts"),
    [
        ({"K": 1.1, "stress": 110}, ["correct", "correct"]),
        ({"K": 1.1, "stress": 114.9}, ["correct", "correct"]),
        ({"K": 1.3, "stress": 130}, ["wrong", "carried"]),
        ({"K": 1.11}, ["wrong"]),
        ({"crush": 21, "pull": 1500, "pitch": 21}, ["correct", "correct", "wrong"]),
        ({"shear": 6, "margin": 20}, ["correct", "correct"]),
        ({"shear": 6, "margin": 19.02}, ["correct", "correct"]),
        ({"shear": 7, "share": 1}, ["wrong", "correct"]),
        ({"signed": 0, "after": 1}, ["wrong", "carried"]),
        ({"sliding": 1.33}, ["correct"]),
        ({"size": 1}, ["wrong"]),
        ({"need": 0.133, "size": 1}, ["unchecked", "correct"]),
    ],
)
def test_rough_factors_zeros_and_misprints(tmp_path, values, verdicts):
    write_course(tmp_path, ROUGH, overlay="format = 2\ntags.approximate.rough = true")
    setup = set_up(tmp_path, rules=tmp_path / "overlay.toml")
    result = scored(mark(setup.course, setup.rules, setup.matrix, [submission("1", values)]))
    assert [finding(result, name).verdict for name in values] == verdicts
