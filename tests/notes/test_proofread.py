"""`gearmark proofread`, from the files to the pages."""

import csv
import zipfile

from typer.testing import CliRunner

from gearmark.cli import app
from support.browser import browser, open_page  # noqa: F401
from support.notes import docx
from support.notes_example import reducer_note


def proofread(*arguments):
    return CliRunner().invoke(app, ["proofread", *map(str, arguments)])


def rows(out):
    with (out / "arithmetic.csv").open(encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file))


def test_the_table_has_every_step_and_the_one_difference(tmp_path):
    (tmp_path / "записка.docx").write_bytes(reducer_note(torque="176"))
    result = proofread(tmp_path / "записка.docx", "--out", tmp_path / "out", "--lang", "en")
    assert result.exit_code == 0
    found = rows(tmp_path / "out")
    (wrong,) = [row for row in found if row["verdict"] != "agrees"]
    assert len(found) == 19
    assert (wrong["file"], wrong["text"], wrong["verdict"]) == (
        "записка.docx",
        "T_2=10450/65,4=176 Н·м",
        "differs",
    )
    assert (wrong["written"], wrong["computed"][:6]) == ("176", "159.78")
    assert wrong["location"] == "“2 Розрахунок зубчастої передачі”, paragraph 7"


def test_a_refused_file_costs_only_itself(tmp_path):
    with zipfile.ZipFile(tmp_path / "group.zip", "w") as archive:
        for student in ("01", "02"):
            archive.writestr(f"{student}/note.docx", docx("2·3 = 6"))
        archive.writestr("03/note.pdf", b"%PDF-1.7")
        archive.writestr("03/drawing.dwg", b"AC1032")
    result = proofread(tmp_path / "group.zip", "--out", tmp_path / "out", "--lang", "en")
    assert result.exit_code == 1
    assert "03/note.pdf is a PDF" in result.output
    assert "dwg" not in result.output
    assert len(list((tmp_path / "out" / "notes").iterdir())) == 2


def test_nothing_is_written_when_nothing_can_be_read(tmp_path):
    result = proofread(tmp_path / "absent.docx", "--out", tmp_path / "out")
    assert (result.exit_code, (tmp_path / "out").exists()) == (2, False)
    assert "absent.docx" in result.output


def test_the_page_shows_the_difference_and_keeps_text_as_text(tmp_path, open_page):  # noqa: F811
    extra = ["Довга формула <script>alert(1)</script>:", "=" + "·".join(["1,25"] * 30) + " = 5 мм"]
    (tmp_path / "a&b #1.docx").write_bytes(reducer_note(torque="176", extra=extra))
    proofread(tmp_path / "a&b #1.docx", "--out", tmp_path / "out", "--lang", "uk")
    assert not any(row["text"].startswith("=") for row in rows(tmp_path / "out"))
    page = open_page(tmp_path / "out" / "arithmetic.html")
    page.click("td a")
    card = page.locator("article").first
    assert card.locator("mfrac").count() == 1
    assert all(text in card.inner_text() for text in ("Момент на колесі", "абзац 7", "176", "159,8"))
    assert page.locator("script").count() == 0
    assert page.evaluate("document.documentElement.scrollWidth") <= 390
