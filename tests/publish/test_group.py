from urllib.parse import unquote

import lxml.html
import pytest

from gearmark.diagnosis.copying import Resemblance
from gearmark.diagnosis.diagnose import diagnose
from gearmark.text.messages import Message
from support.diagnosing import helical
from support.marking import submission
from support.publishing import beam, mixed_group, publish_grades, report_of, text_of

HINT = "The rule or the manual may be at fault"


def index(folder, reactions, **extra):
    works = [submission("1", {"R_B": value}, f"S{number}") for number, value in enumerate(reactions)]
    out = publish_grades(folder / "out", report_of(works, beam(folder), **extra))
    return text_of((out / "index.html").read_text("utf-8"))


def test_most_of_a_group_wrong_alike_casts_doubt_on_the_rule(tmp_path):
    text = index(tmp_path, [1500, 1500, 1505, 1495, 1250, 1250, 700])
    assert HINT in text
    assert "4 of 7 students: about 1.2 times" in text


@pytest.mark.parametrize(
    "reactions",
    [[1500, 1700, 1900, 2100, 900], [1500] * 4 + [1250] * 4, [1500] * 3],
    ids=["each in their own way", "only half", "too few"],
)
def test_other_errors_do_not(tmp_path, reactions):
    assert HINT not in index(tmp_path, reactions)


def diagnosed_index(folder, works):
    report = report_of(
        [submission(variant, values, f"S{row}") for row, (variant, values) in enumerate(works)],
        amend=diagnose,
    )
    return text_of((publish_grades(folder, report) / "index.html").read_text("utf-8"))


def test_one_mistake_counts_as_one_way_whatever_its_ratio_and_where_it_ties(tmp_path):
    variants = ["07", "11", "10", "46", "21"]
    works = [(name, helical(name, d_f2=lambda w, _: w["d_w2"] + 2.5 * w["m_n"])) for name in variants]
    text = diagnosed_index(tmp_path, works + [("47", helical("47"))] * 4)
    assert "a slip in the digits or wrong sign" in text
    assert "5 of 9 students: wrong sign" in text


def test_different_mistakes_of_one_kind_are_not_one_way(tmp_path):
    forces = [1350 * 0.364, 1350 / 0.9598, 0.9598 / (1350 * 0.364), 1350 * 0.364 / 0.2807]
    text = diagnosed_index(tmp_path, [("47", helical("47", F_r=force)) for force in forces])
    assert "wrong formula × 4" in text
    assert HINT not in text


def test_work_on_another_variant_is_nothing_to_teach_again(tmp_path):
    text = diagnosed_index(tmp_path, [("47", helical("74"))])
    assert "variant 74" in text
    assert "a value of another variant" not in text


def test_signs_of_copying_are_for_the_instructor_alone(tmp_path):
    sign = Resemblance((0, 1), Message("group_page.same_ratio", ratio=3.25), ("R_B",))
    assert "S0, S1 about 3.25 times" in index(tmp_path, [7, 7], resemblances=[sign], synthetic=True)
    own_page = text_of((tmp_path / "out/students/S0.html").read_text("utf-8"))
    assert "3.25" not in own_page
    assert "S1" not in own_page
    assert "synthetic" in own_page


def test_the_page_answers_in_order_and_every_link_leads_somewhere(tmp_path):
    page = lxml.html.fromstring((publish_grades(tmp_path, mixed_group()) / "index.html").read_text("utf-8"))
    assert page.xpath("//h2/@id") == ["attention", "grades", "teach", "files"]
    for link in set(page.xpath("//a/@href")):
        file, _, anchor = link.partition("#")
        content = (tmp_path / unquote(file)).read_bytes()
        assert not anchor or f'id="{anchor}"'.encode() in content
    text = " ".join(page.text_content().split())
    assert "Nothing handed in, so no grade Student 05" in text
    assert "long_name_.xlsxRefused" in text
    third = page.find_class("map")[0].xpath("tbody/tr")[2]
    assert [cell.get("class") for cell in third.xpath("td")][:2] == ["correct", "wrong"]
