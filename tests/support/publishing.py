"""A small group with one of everything that pages must show, and writing it out."""

from dataclasses import replace
from functools import cache

import lxml.html

from gearmark.engine.solve import solve
from gearmark.intake.collected import FileReport, Intake
from gearmark.jobs.setup import set_up
from gearmark.marking.run import mark
from gearmark.marking.scoring import score
from gearmark.publish.files.output_folder import OutputFolder
from gearmark.publish.grades.report import Report
from gearmark.publish.grades.results_folder import write_grades
from gearmark.publish.key.key_files import write_key
from gearmark.submission import Answer, Problem, Submission
from gearmark.text.messages import Message
from support.marking import built_in, submission
from support.pencil import Pencil
from support.solvers import helical

ODD_NAME = '=1+1<script>alert("x")</script>' + "Ж" * 60
ODD_CELL = "=HYPERLINK(<b>x</b>)"


def student(number, variant, slip="", factor=1.1):
    values = helical.work(variant, Pencil(carries_rounded=True, slip=slip, factor=factor))
    work = submission(variant, values, f"{number:02}")
    work.name = f"Student {number:02}"
    return work


def report_of(submissions, setup=None, amend=lambda marks, matrix: marks, **extra):
    setup = setup or built_in("helical-reducer")
    intake = extra.pop("intake", Intake(submissions))
    marks = amend(mark(setup.course, setup.rules, setup.matrix, submissions), setup.matrix)
    return Report(intake, marks, score(marks), **extra)


def redrafted(report, draft):
    marks = draft.finish()
    return replace(report, marks=marks, scores=score(marks))


@cache
def mixed_group():
    """01 is right, 02 and 03 slipped once, 04 has gaps, 05 handed in nothing, the last has odd text."""
    gaps = student(4, "47")
    del gaps.answers["v"]
    gaps.answers["M2"] = Answer(ODD_CELL, None, Message("pages.unreadable"), Message("pages.file"))
    odd = student(6, "55", "a_w", 1.03)
    odd.student, odd.name = "../<6>", ODD_NAME
    works = [student(1, "11"), student(2, "82", "R_zC", 1.4), student(3, "23", "M2"), gaps]
    works += [Submission("05", "Student 05", "36"), odd]
    files = [
        FileReport("group.csv", "read", tuple(work.student for work in works)),
        FileReport(
            "work.zip/" + "long_name_" * 12 + ".xlsx", "refused", detail=Message("pages.work_refused")
        ),
    ]
    return report_of(
        works, intake=Intake(works, files, [Problem(Message("pages.work_refused"), refused=True)])
    )


def publish_grades(folder, report, lang="en", **options):
    with OutputFolder(folder, job="grade") as out:
        write_grades(out, report, lang=lang, **options)
    return folder


def publish_key(folder, setup, variants, lang="en", **options):
    solution = solve(setup.course, setup.matrix)
    with OutputFolder(folder, job="key") as out:
        write_key(out, solution, lang=lang, worked=[solution.ids.index(name) for name in variants], **options)
    return folder


BEAM = """
format = 1
title = "Overhung beam"
sections.beam.title = "Beam"
variants.tables = [{ file = "variants.csv" }]
tables.bars = { title = "Bars", columns = ["d", "W"], rows = [[20, 785], [30, 2650], [40, 6280]] }

[steps]
F = { title = "Load", unit = "N", given = true }
a = { title = "Overhang", unit = "mm", given = { default = 50 } }
R_B = { title = "Reaction at B", unit = "N", formula = "F * (200 + a) / 200" }
R_A = { title = "Reaction at A", unit = "N", formula = "F - R_B", signed = true }
K = { title = "Load factor", formula = "1.1 if F < 500 else 1.2 if F < 5000 else 1.5", basis = "recalled" }
W_min = { title = "Least modulus", unit = "mm^3", formula = "K * F * a / 60" }
d = { title = "Diameter", unit = "mm", choice = { from = "bars.d", where = "row.W >= W_min" } }
stress = { title = "Stress", unit = "MPa", formula = "F * a / d.W" }
%(steps)s

[checks.strong]
title = "Strong enough"
require = "stress <= 15"
adjust = ["d"]

[figures.scheme]
kind = "%(kind)s"
items = [
    { type = "support", label = "A", at = 0 },
    { type = "support", label = "B", at = 200 },
    { type = "force", label = "R_A", at = 0, value = "R_A" },
    { type = "force", label = "R_B", at = 200, value = "R_B" },
    { type = "force", label = "F", at = "200 + a", value = "-F" },
    %(items)s
]
"""


def beam(folder, steps="", items="", kind="shaft", rules=None):
    """Variant 1 carries 1000 N. No bar is thick enough for variant 2."""
    folder.mkdir(exist_ok=True)
    (folder / "course.toml").write_text(
        BEAM % {"steps": steps, "items": items, "kind": kind}, encoding="utf-8"
    )
    (folder / "variants.csv").write_text("variant,F\n1,1000\n2,9000\n", encoding="utf-8")
    if rules:
        (folder / "mine.toml").write_text(f"format = 1\n{rules}", encoding="utf-8")
    return set_up(folder / "course.toml", rules=rules and folder / "mine.toml")


def text_of(markup):
    """What a reader sees, with all spaces alike."""
    tree = lxml.html.fromstring(str(markup))
    for element in tree.xpath("//style | //script"):
        element.drop_tree()
    return " ".join(tree.text_content().split())
