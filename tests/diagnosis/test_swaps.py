import pytest

from support.diagnosing import diagnosed, errors, helical
from support.marking import finding, scored

VARIANT = "47"


def exchanged(one, other):
    work = helical(VARIANT)
    return work | {one: work[other], other: work[one]}


PAIRS = [
    ("R_C", "R_D"),
    ("R_zD", "R_zC"),
    ("R_yD", "R_zD"),
    ("z1", "z2"),
    ("d_w1", "d_w2"),
    ("M2", "M1"),
    ("bearing1", "bearing2"),
]


@pytest.fixture(scope="module")
def marks():
    return diagnosed([(VARIANT, exchanged(*pair)) for pair in PAIRS])


@pytest.mark.parametrize("case", range(len(PAIRS)), ids=["-".join(pair) for pair in PAIRS])
def test_two_exchanged_values_are_one_finding_and_one_penalty(marks, case):
    first, second = PAIRS[case]
    result = scored(marks, case)
    assert {name: found.cause for name, found in errors(marks, case).items()} == {first: "swapped"}
    assert (finding(result, second).verdict, finding(result, second).roots) == ("carried", (first,))
    assert result.grade.possible - result.grade.points == 1


def test_what_follows_from_the_second_value_follows_from_the_first():
    right = helical(VARIANT)
    marks = diagnosed([(VARIANT, helical(VARIANT, R_C=right["R_D"], R_D=right["R_C"]))])
    result = scored(marks, 0)
    assert (finding(result, "F_SD").verdict, finding(result, "F_SD").roots) == ("carried", ("R_C",))
    assert not [found for found in result.findings if "R_D" in found.roots]


def test_reactions_exchanged_by_the_sign_of_the_axial_forces_moment_say_so():
    def reaction(sign):
        return lambda w, _: (w["F_r"] * w["L_span"] + sign * w["F_x"] * w["d_w2"]) / (2 * w["L_span"])

    found = errors(diagnosed([(VARIANT, helical(VARIANT, R_zD=reaction(+1), R_zC=reaction(-1)))]))
    assert list(found) == ["R_zD"]
    assert str(found["R_zD"].explanation) == (
        "Your R_zD and R_zC are each other’s, as happens when F_x·d_w2/2 is taken with the wrong sign."
    )


def test_one_value_written_twice_is_no_swap():
    work = helical(VARIANT)
    found = errors(diagnosed([(VARIANT, work | {"d_a1": work["d_a2"]})]))
    assert {name: each.cause for name, each in found.items()} == {"d_a1": "wrong_input"}


def test_two_unrelated_errors_stay_two():
    found = errors(diagnosed([(VARIANT, helical(VARIANT, R_C=701, R_D=1130))]))
    assert list(found) == ["R_C", "R_D"]
    assert "swapped" not in {each.cause for each in found.values()}
