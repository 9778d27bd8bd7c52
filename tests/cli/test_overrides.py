import pytest

from support.commands import by, gearmark, read_csv, write_csv
from support.courses import write_course

STEPS = """
steps.a = { formula = "10", title = { en = "First", uk = "Перша" } }
steps.b.formula = "2 * a"
steps.c.formula = "7"
steps.d.formula = "8"
"""
HEADER = "student,quantity,verdict,points,comment\n"


@pytest.fixture
def regrade(tmp_path):
    write_course(tmp_path, STEPS)
    (tmp_path / "rules.toml").write_text("format = 1\ncarried_credit = 0")

    def run(overrides=None, a=12, status=0, header=HEADER, encoding="utf-8"):
        rows = [
            {"student": "0071", "variant": "1", "a": a, "b": 2 * a, "c": 7, "d": 8},
            {"student": "0072", "variant": "1"},
        ]
        options = ["--rules", tmp_path / "rules.toml", "--out", tmp_path / "out"]
        if overrides is not None:
            (tmp_path / "mine.csv").write_text(header + overrides, encoding=encoding)
            options += ["--overrides", tmp_path / "mine.csv"]
        result = gearmark("grade", tmp_path, write_csv(tmp_path / "work.csv", rows), *options, status=status)
        verdicts = [found["verdict"] for found in read_csv(tmp_path / "out/findings.csv")]
        scores = [found["score"] for found in read_csv(tmp_path / "out/grades.csv")]
        return verdicts, scores, result.stderr

    return run


def test_accepting_a_value_accepts_what_follows_from_it(regrade, tmp_path):
    assert regrade()[:2] == (["wrong", "carried", "correct", "correct"], ["50", ""])
    assert regrade("0071,a,correct,,Agreed in class\n")[:2] == (["correct"] * 4, ["100", ""])
    assert "Agreed in class" in (tmp_path / "out/students/0071.html").read_text("utf-8")
    assert (tmp_path / "mine.csv").read_text() == HEADER + "0071,a,correct,,Agreed in class\n"


@pytest.mark.parametrize(
    ("overrides", "scores"),
    [
        ("0071,a,,0.5,\n", ["62.5", ""]),
        ("71,c,wrong,,\n", ["25", ""]),
        ("0071,a,unchecked,,\n", ["66.7", ""]),
        ("0071,,,77,Defended orally\n0072,,,60,On paper\n", ["77", "60"]),
    ],
)
def test_points_verdicts_and_whole_scores(regrade, overrides, scores):
    assert regrade(overrides)[1] == scores


def test_a_table_saved_by_ukrainian_excel(regrade):
    header = "Рішення викладача\nСтудент;Величина;Вердикт;Бали;Коментар\n"
    assert regrade("71;Перша;;0,5;Усно\n71;b;Правильно;;\n", header=header, encoding="cp1251")[1] == [
        "87.5",
        "",
    ]


@pytest.mark.parametrize("overrides", ["0071,a,correct,,\n", "0071,,,90,\n"])
@pytest.mark.parametrize("seen_before_the_change", [True, False])
def test_a_decision_stays_and_is_flagged_when_the_work_changes(
    regrade, tmp_path, overrides, seen_before_the_change
):
    def changed():
        return by(read_csv(tmp_path / "out/decisions.csv"), "student")["0071"]["work_changed"]

    regrade()
    if seen_before_the_change:
        regrade(overrides)
        assert changed() == "no"
    for _ in range(2):
        assert float(regrade(overrides, a=13)[1][0]) >= 90
        assert changed() == "yes"
    assert "has changed" in (tmp_path / "out/index.html").read_text("utf-8")


def test_rows_copied_from_findings_name_the_value_ruled_on(regrade, tmp_path):
    regrade("0071,a,11,correct\n", header="student,quantity,submitted,verdict\n")
    assert read_csv(tmp_path / "out/decisions.csv")[0]["work_changed"] == "yes"


@pytest.mark.parametrize(
    ("line", "said"),
    [
        ("99,a,correct,,", "column A: there is no student “99”"),
        ("0071,e,correct,,", "column B: unknown name “e”"),
        ("0071,a,fine,,", "column C: “fine” is not a verdict"),
        ("0071,a,,5,", "column D: “5” is not a number from 0 to 1"),
        ("0071,a,,,Hm", "column C: neither"),
        ("0072,a,correct,,", "column A: 0072 has no work"),
    ],
)
def test_a_faulty_row_is_reported_and_the_others_apply(regrade, line, said):
    _, scores, complaints = regrade(f"{line}\n0071,c,wrong,,\n", status=1)
    assert f"mine.csv, row 2, {said}" in complaints
    assert scores[0] == "25"


def test_the_ukrainian_gradebooks_headers_serve_for_decisions(regrade):
    assert regrade("0071,Перша,Правильно\n", header="Код,Величина,Висновок\n")[1] == ["100", ""]
