"""One term through the command line: roster, sheets, Moodle's zip, a rework, overrides, the way back."""

import zipfile

import openpyxl

from support.commands import by, gearmark, read_csv, write_csv
from support.libreoffice import needs_libreoffice, resave
from support.pencil import Pencil
from support.solvers.helical import work

ROSTER = """Група ПБ-21
Код;ПІБ;Залікова книжка;Email
0071;Студент Один;21-0328;one@example.org
0072;Студент Два;21-0301;two@example.org
0073;Студент Два;21-0345;three@example.org
0074;Студент_Чотири;21-0390;four@example.org
0075;Студент П'ять;21-0317;five@example.org
"""
WORKSHEET = """\
Ідентифікатор,Повне ім'я,Електронна пошта,Статус,Оцінка,Максимальна оцінка,Остання зміна (оцінка),Коментар
Учасник4711,Студент Один,one@example.org,Здано,,"40,00",-,
Учасник4712,Студент Два,two@example.org,Здано,,"40,00",-,Див. звіт
Учасник4713,Студент Два,three@example.org,Здано,,"40,00",-,
Учасник4714,Студент_Чотири,four@example.org,Не здано,,"40,00",-,
Учасник4715,Студент П'ять,five@example.org,Не здано,,"40,00",-,
"""


def fill_in(sheet_file, values, target):
    book = openpyxl.load_workbook(sheet_file)
    sheet = book.worksheets[0]
    titles = {
        cell.value: cell.column for row in sheet.iter_rows() for cell in row if cell.value == "Значення"
    }
    for row in sheet.iter_rows():
        if name := next((cell.value for cell in reversed(row) if cell.value in values), None):
            sheet.cell(row[0].row, titles["Значення"]).value = values[name]
    book.save(target)
    return target


@needs_libreoffice
def test_the_whole_round(tmp_path):
    (tmp_path / "group.csv").write_text(ROSTER, encoding="cp1251")
    (tmp_path / "worksheet.csv").write_text(WORKSHEET, encoding="utf-8-sig")
    gearmark(
        "sheets",
        "helical-reducer",
        "--roster",
        tmp_path / "group.csv",
        "--out",
        tmp_path / "given",
        "--lang",
        "uk",
    )
    roster = tmp_path / "given/roster.csv"
    variants = {row["student"]: row["variant"] for row in read_csv(roster)}
    assert list(variants.values()) == ["28", "01", "45", "90", "17"]

    def hand_in(student, suffix, slip=""):
        (sheet,) = (tmp_path / "given/sheets").glob(f"{student}*")
        values = work(variants[student], Pencil(carries_rounded=True, slip=slip))
        return resave([fill_in(sheet, values, tmp_path / f"{student}.xlsx")], suffix, tmp_path / "saved")[0]

    with zipfile.ZipFile(tmp_path / "moodle.zip", "w") as archive:
        archive.write(hand_in("0071", "xlsx"), "Студент Один_4711_assignsubmission_file/робота.xlsx")
        archive.write(hand_in("0072", "xls", "R_C"), "Студент Два_4712_assignsubmission_file/робота.xls")
        archive.write(hand_in("0073", "ods", "M2"), "Студент Два_4713_assignsubmission_file/робота.ods")
    by_mail = write_csv(tmp_path / "mail.csv", [{"student": "74", **work("90", Pencil(writes_rounded=True))}])
    inputs = {
        file: file.read_bytes()
        for file in (tmp_path / "moodle.zip", by_mail, roster, tmp_path / "worksheet.csv")
    }
    out = tmp_path / "out"
    grade = ["grade", "helical-reducer", tmp_path / "moodle.zip", by_mail, "--roster", roster, "--out", out]

    gearmark(*grade, "--hide-answers")
    wrong = [row for row in read_csv(out / "findings.csv") if row["verdict"] == "wrong"]
    assert [(row["student"], row["quantity"]) for row in wrong] == [("0072", "R_C"), ("0073", "M2")]
    right_torque = f"{float(wrong[1]['expected']):.4g}"
    assert right_torque not in (out / "students/0073.html").read_text("utf-8")

    overrides = [
        {"student": "0072", "quantity": "R_C", "verdict": "correct", "comment": "Виправлено на захисті"}
    ]
    write_csv(tmp_path / "overrides.csv", overrides)
    gearmark(*grade, "--overrides", tmp_path / "overrides.csv", "--worksheet", tmp_path / "worksheet.csv")
    assert right_torque in (out / "students/0073.html").read_text("utf-8")
    scores = {student: row["score"] for student, row in by(read_csv(out / "grades.csv"), "student").items()}
    assert scores == {"0071": "100", "0072": "100", "0073": "92", "0074": "100", "0075": ""}

    with zipfile.ZipFile(out / "moodle/feedback.zip") as archive:
        names = ["Студент Один_4711", "Студент Два_4712", "Студент Два_4713", "Студент Чотири_4714"]
        assert archive.namelist() == [f"{name}_assignsubmission_file_report.html" for name in names]
        pages = [archive.read(name).decode() for name in archive.namelist()]
    assert ["Виправлено на захисті" in page for page in pages] == [False, True, False, False]
    filled, original = read_csv(out / "moodle/worksheet.csv"), read_csv(tmp_path / "worksheet.csv")
    assert [row["Оцінка"] for row in filled] == ["40,00", "40,00", "36,80", "40,00", ""]
    assert [row | {"Оцінка": ""} for row in filled] == original
    imported = read_csv(out / "moodle/gradebook-import.csv")
    assert [row["email"] for row in imported] == [
        f"{name}@example.org" for name in ("one", "two", "three", "four")
    ]
    assert {file: file.read_bytes() for file in inputs} == inputs
