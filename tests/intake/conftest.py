from pathlib import Path

import pytest

from gearmark.intake.collect import collect
from gearmark.intake.people.roster import read_roster
from gearmark.jobs.setup import set_up
from gearmark.text.messages import LANGUAGES


@pytest.fixture(scope="session")
def small():
    return set_up(Path(__file__).parent / "course" / "course.toml")


@pytest.fixture
def roster(small, tmp_path):
    def read(text):
        (tmp_path / "roster.csv").write_text(text, encoding="utf-8")
        return read_roster(tmp_path / "roster.csv", small.course, small.matrix)

    return read


class Taken:
    """An intake, laid out for comparing. Every message in it must render in both languages."""

    def __init__(self, intake):
        self.students = {submission.student: submission for submission in intake.submissions}
        self.values = {
            student: {name: answer.value for name, answer in submission.answers.items()}
            for student, submission in self.students.items()
        }
        self.outcomes = {report.file.removeprefix("in/"): report.outcome for report in intake.files}
        self.keys = [problem.message.key.partition(".")[2] for problem in intake.problems]
        self.said = "\n".join(str(problem.message) for problem in intake.problems)
        self.refused = any(problem.refused for problem in intake.problems)
        messages = [problem.message for problem in intake.problems] + [file.detail for file in intake.files]
        messages += [remark for submission in intake.submissions for remark in submission.remarks]
        assert all(message.render(lang) for message in messages if message for lang in LANGUAGES)


@pytest.fixture
def take(small, tmp_path):
    """Write files into a folder and take the folder in. A text alone is the file t.csv."""

    def run(files, roster=None, **options):
        for name, content in ({"t.csv": files} if isinstance(files, str) else files).items():
            file = tmp_path / "in" / name
            file.parent.mkdir(parents=True, exist_ok=True)
            file.write_bytes(content.encode() if isinstance(content, str) else content)
        return Taken(collect([tmp_path / "in"], small.course, small.matrix, roster, **options))

    return run
