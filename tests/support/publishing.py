"""A small group with one of everything that pages must show, and writing it out."""

from functools import cache

from gearmark.engine.solve import solve
from gearmark.intake.model import Answer, FileReport, Intake, Problem, Submission
from gearmark.marking.mark import mark
from gearmark.marking.report import Report
from gearmark.messages import Message
from gearmark.publish.grades import write_grades
from gearmark.publish.key import write_key
from gearmark.publish.output import OutputFolder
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


def report_of(submissions, setup=None, **extra):
    setup = setup or built_in("helical-reducer")
    intake = extra.pop("intake", Intake(submissions))
    marks = mark(setup.course, setup.rules, setup.matrix, submissions)
    return Report(setup.course, setup.rules, setup.matrix, intake, marks, **extra)


@cache
def mixed_group():
    """01 is right; 02 and 03 slipped once; 04 has gaps; 05 handed in nothing; the last has an odd id and name."""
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
