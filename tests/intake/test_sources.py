"""Folders and zips."""

import io
import zipfile

import pytest

from gearmark.intake.collect import collect
from gearmark.tabular import limits

ROSTER = "student,name,variant\n07,Студент Сьомий,01\n08,Студент Восьмий,02\n09,Студент Дев'ятий,03\n"


def work(student, value=5):
    return f"student,variant,F_t\n{student},01,{value}\n"


def zipped(members):
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w") as archive:
        for name, content in members.items():
            archive.writestr(name, content)
    return stream.getvalue()


def test_every_file_is_accounted_for(take, tmp_path):
    inner = zipped({"b.csv": work(2), "__MACOSX/._b.csv": "x", "deep.zip": zipped({"c.tsv": work(3)})})
    others = {
        "~$a.xlsx": "x",
        ".~lock.a.csv#": "x",
        "scan.pdf": "x",
        "bad.xlsx": b"PK\x03\x04",
        "bad.zip": "x",
    }
    files = {"sub/a.csv": work(1), "z.zip": inner, "w.rar": "x", "out/x.csv": work(9), **others}
    taken = take(files, skip=[tmp_path / "in" / "out"])
    assert list(taken.values) == ["1", "2", "3"]
    assert taken.outcomes == {
        **dict.fromkeys(["sub/a.csv", "z.zip/b.csv", "z.zip/deep.zip/c.tsv"], "read"),
        **dict.fromkeys(["~$a.xlsx", ".~lock.a.csv#", "scan.pdf", "z.zip/__MACOSX/._b.csv"], "ignored"),
        **dict.fromkeys(["bad.xlsx", "bad.zip", "w.rar"], "refused"),
    }


def test_a_missing_path_and_a_path_given_twice(small, tmp_path):
    (tmp_path / "a.csv").write_text(work(1), encoding="utf-8")
    intake = collect([tmp_path / "a.csv", tmp_path, tmp_path / "no.csv"], small.course, small.matrix)
    assert [(file.file, file.outcome) for file in intake.files] == [("a.csv", "read"), ("no.csv", "refused")]
    assert [problem.message.key for problem in intake.problems] == ["tabular.not_found"]


@pytest.mark.parametrize(
    ("name", "encoding"),
    [
        ("Студент", "cp866"),
        ("Їжак Євген", "cp866"),
        ("Сім", "cp1125"),
        ("Студент", "cp1251"),
        ("Сім", "utf-8"),
    ],
)
def test_windows_zips_with_cyrillic_names(take, name, encoding):
    raw = name.encode(encoding)
    data = zipped({"#" * len(raw) + "\\a.csv": work(1)}).replace(b"#" * len(raw) + b"\\", raw + b"\\")
    assert take({"z.zip": data}).outcomes == {f"z.zip/{name}/a.csv": "read"}


def test_nothing_is_unpacked_to_the_disk(take, tmp_path):
    assert list(take({"z.zip": zipped({"../a.csv": work(1), "/b.csv": work(2)})}).values) == ["1", "2"]
    assert [file.name for file in tmp_path.rglob("*.*")] == ["z.zip"]


def test_a_damaged_or_encrypted_member_costs_only_itself(take):
    data = bytearray(
        zipped({"a.csv": work(1), "b.csv": work(2, 777), "c.csv": work(3)}).replace(b"777", b"778")
    )
    data[data.index(b"PK\x01\x02") + 8] |= 1  # the first member's "encrypted" flag
    taken = take({"z.zip": bytes(data)})
    assert (list(taken.values), taken.keys) == (["3"], ["password", "corrupt"])


@pytest.mark.parametrize(
    ("limit", "size", "key"),
    [
        ("FILE_BYTES", 10, "too_large"),
        ("ARCHIVE_MEMBERS", 1, "too_many_members"),
        ("ARCHIVE_DEPTH", 1, "nested_too_deep"),
    ],
)
def test_limits(take, monkeypatch, limit, size, key):
    monkeypatch.setattr(limits, limit, size)
    taken = take({"z.zip": zipped({"in.zip": zipped({"a.csv": work(1)})})})
    assert (taken.values, taken.keys, taken.refused) == ({}, [key], True)


def test_unpacked_size(take, monkeypatch):
    monkeypatch.setattr(limits, "ARCHIVE_BYTES", 5000)
    with zipfile.ZipFile(stream := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("a.csv", work(1) + "\n" * 5000)
    assert take({"z.zip": stream.getvalue()}).keys == ["unpacks_too_large"]


@pytest.mark.parametrize("joint", ["/", "_/", "_"])
def test_moodle_names_the_sender(take, roster, joint):
    members = {f"Сьомий Студент_4711_assignsubmission_file{joint}a.csv": "quantity,value\nF_t,5\nvariant,1\n"}
    taken = take({"m.zip": zipped(members)}, roster(ROSTER))
    assert (taken.values["07"], taken.keys) == ({"F_t": 5}, [])
    assert taken.students["07"].identity == {"moodle_id": "4711", "moodle_name": "Сьомий Студент"}
    assert take({}).students["4711"].name == "Сьомий Студент"


def test_who_sent_nothing_readable_is_not_one_who_sent_nothing(take, roster):
    members = {
        "Студент Сьомий_1_assignsubmission_file/a.xlsx": b"PK\x03\x04",
        "Студент Восьмий_2_assignsubmission_file/a.dwg": "x",
    }
    taken = take({"m.zip": zipped(members)}, roster(ROSTER))
    assert [student.refused for student in taken.students.values()] == [True, True, False]
    assert taken.keys == ["corrupt", "nothing_readable"]
    assert taken.students["07"].identity["moodle_id"] == "1"


def test_an_upload_counts_for_its_sender_alone(take, roster):
    members = {
        "Студент Сьомий_1_assignsubmission_file/a.csv": work("07", 5),
        "Студент Восьмий_2_assignsubmission_file/a.csv": "student,name,variant,F_t\n07,Студент Сьомий,01,6\n",
        "Студент Дев'ятий_3_assignsubmission_file/a.csv": work("07", 7) + "09,03,8\n",
    }
    taken = take({"m.zip": zipped(members)}, roster(ROSTER))
    assert taken.values == {"07": {"F_t": 5}, "08": {"F_t": 6}, "09": {"F_t": 8}}
    second = taken.students["08"]
    assert (second.name, second.variant) == ("Студент Восьмий", "02")
    assert second.remarks and not any(
        "07" in str(remark) or "Сьомий" in str(remark) for remark in second.remarks
    )


def test_a_borrowed_sheet_without_a_roster(take):
    sheet = "student,name,variant,F_t\n07,Студент Сьомий,01,{}\n"
    members = {
        "Студент Сьомий_1_assignsubmission_file/a.csv": sheet.format(5),
        "Студент Восьмий_2_assignsubmission_file/a.csv": sheet.format(6),
    }
    taken = take({"m.zip": zipped(members)})
    assert (taken.values, taken.keys) == ({"2": {}, "07": {"F_t": 5}}, ["borrowed"])
    assert (taken.students["07"].identity["moodle_id"], taken.students["2"].refused) == ("1", True)
