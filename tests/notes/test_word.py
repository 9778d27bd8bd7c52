"""Word files: every way in which a formula is stored there, and files that are not what they seem."""

import subprocess

import pytest

from gearmark.notes.readers import legacy_word
from gearmark.text.messages import GearmarkError
from support import notes
from support.notes import docx, embedded, equation_object, heading, mtef, omml, paragraph, run

RADICAL = ("root", "", ["440", ("sup", "2"), "+413", ("sup", "2")])
REACTION = ("R", ("sub", "C"), "=", RADICAL, "=616 Н")
CUBE_ROOT = ("a=430", ("brackets", "2,5+1"), ("root", "3", ("frac", "49,9⋅1,06", "670810")), "=64,5 мм")


def steps(*blocks, **options):
    return notes.checked(docx(*blocks, **options), "записка.docx").steps


def summary(*blocks, **options):
    return [(step.text, str(step.verdict)) for step in steps(*blocks, **options)]


def stored(form, *parts):
    if form == "omml":
        return summary(paragraph(omml(*parts)))
    return summary(paragraph(embedded(0)), objects=[equation_object(mtef(form, *parts))])


@pytest.mark.parametrize("form", ["omml", 3, 5])
def test_each_kind_of_equation_reads_the_same(form):
    assert stored(form, *REACTION) == [("R_C=√(440^2+413^2)=616 Н", "differs")]
    assert stored(form, *CUBE_ROOT) == [("a=430(2,5+1)∛((49,9·1,06)/670810)=64,5 мм", "agrees")]


def test_one_chain_spans_text_and_both_kinds_of_equation():
    line = paragraph("Реакція R", notes.lowered("C"), " = ", embedded(0), omml("·2"), " = 1207 Н")
    (step,) = steps(line, objects=[equation_object(mtef(3, RADICAL))])
    assert (step.verdict, round(step.computed, 1)) == ("agrees", 1206.9)


def test_plain_text_has_raised_runs_and_symbol_font_signs():
    def symbol(code):
        return f'<w:r><w:sym w:font="Symbol" w:char="{code}"/></w:r>'

    pi = run("p", '<w:rFonts w:ascii="Symbol"/>')
    line = paragraph(
        symbol("F073"), " = ", pi, symbol("F0D7"), "10", notes.raised("-"), notes.raised("2"), " = 0,0314"
    )
    assert summary(line) == [("σ = π·10^(-2) = 0,0314", "agrees")]


@pytest.mark.parametrize(
    "line",
    [
        paragraph("d", notes.lowered("1 = "), "5·18 = 80 мм"),
        paragraph("d = 5", notes.raised("."), "18 = 80 мм"),
        paragraph("d = 5·", notes.lowered("1"), notes.lowered("8"), " = 80 мм"),
        paragraph("d = 5", notes.lowered("·"), "18 = 80 мм"),
        paragraph(omml("d=", ("root", "", "8100=80"))),
        paragraph("d = 5·18 =", "<w:r><w:br/></w:r>", "= 80 мм"),
        notes.table(["Діаметр", "d = 5·18 = 80 мм", "(2.4)"]),
        notes.table(["d = 5·18", "= 80 мм"]),
    ],
)
def test_reads_what_the_eye_sees(line):
    assert [(step.verdict, step.computed) for step in steps(line)] == [("differs", 90)]


def test_what_the_reader_does_not_see_is_skipped():
    def field(kind):
        return f'<w:r><w:fldChar w:fldCharType="{kind}"/></w:r>'

    quoted = (field("begin"), "<w:r><w:instrText>QUOTE</w:instrText></w:r>", omml("2+2=5"), field("separate"))
    assert summary(
        paragraph(*quoted, "2+2=4", field("end")),
        paragraph("3+3=", f"<w:del>{run('7')}</w:del>", f"<w:ins>{run('6')}</w:ins>"),
        paragraph("4+4=8", run("1", "<w:vanish/>"), run("2", "<w:strike/>")),
    ) == [("2+2=4", "agrees"), ("3+3=6", "agrees"), ("4+4=8", "agrees")]


def test_a_text_box_is_read_once():
    box = f"<w:txbxContent>{paragraph('2·3=6')}</w:txbxContent>"
    choices = f"<mc:Choice><w:drawing>{box}</w:drawing></mc:Choice>"
    choices += f"<mc:Fallback><w:pict>{box}</w:pict></mc:Fallback>"
    assert summary(paragraph(f"<w:r><mc:AlternateContent>{choices}</mc:AlternateContent></w:r>")) == [
        ("2·3=6", "agrees")
    ]


def test_a_picture_inside_a_chain_is_not_passed_over():
    line = paragraph("R = 2·", "<w:r><w:drawing/></w:r>", " + 3 = 15 Н")
    assert [verdict for _, verdict in summary(line)] == ["unchecked"]


def test_a_step_knows_its_section_and_paragraph():
    (step,) = steps(heading("1 Двигун"), "Текст.", heading("2 Вали"), "Діаметр вала:", "", "d = 5·18 = 80 мм")
    assert step.paragraph.place.render("uk") == "«2 Вали», абзац 2"
    assert step.lead == "Діаметр вала:"


@pytest.mark.parametrize(
    "broken",
    [b"", b"not an object", equation_object(b"\x09\x09"), equation_object(mtef(5, *REACTION))[:1100]],
)
def test_a_corrupt_equation_costs_only_itself(broken):
    found = steps(paragraph(embedded(0)), "2·3 = 6", paragraph(embedded(7)), objects=[broken])
    assert [str(step.reason or step.verdict) for step in found] == [
        "lost_equation",
        "agrees",
        "lost_equation",
    ]


def test_deep_nesting_costs_only_its_equation():
    nested = "2"
    for _ in range(110):
        nested = ("root", "", [nested])
    objects = [equation_object(mtef(3, nested, "=1"))]
    found = steps(paragraph(omml("1+", nested, "=2")), paragraph(embedded(0)), "2·3 = 6", objects=objects)
    assert [str(step.verdict) for step in found] == ["unchecked", "unchecked", "agrees"]


def refusal(data, name="note.docx"):
    with pytest.raises(GearmarkError) as raised:
        notes.checked(data, name)
    assert all(name in raised.value.message.render(lang) for lang in ("en", "uk"))
    return raised.value.message.key.partition(".")[2]


def test_no_entity_or_outside_link_is_followed(tmp_path):
    outside = tmp_path / "outside.bin"
    outside.write_bytes(equation_object(mtef(3, "2+2=5")))
    prolog = f'<!DOCTYPE d [<!ENTITY x SYSTEM "{outside.as_uri()}">]>'
    assert refusal(docx("<w:p><w:r><w:t>&x;</w:t></w:r></w:p>", prolog=prolog)) == "damaged"
    link = f'<Relationship Id="o0" Type="oleObject" Target="{outside.as_uri()}" TargetMode="External"/>'
    assert [step.reason for step in steps(paragraph(embedded(0)), links=link)] == ["lost_equation"]


@pytest.mark.parametrize(
    ("data", "name", "cause"),
    [
        (b"%PDF-1.7\n", "note.pdf", "pdf"),
        (b"%PDF-1.7\n", "note.docx", "pdf"),
        (b"\xff\xd8\xff\xe0", "page.jpg", "scan"),
        (docx(*[paragraph("<w:r><w:drawing/></w:r>")] * 5), "note.docx", "scan"),
        (docx("2·3 = 6")[:-40], "note.docx", "damaged"),
        (docx("<w:p>"), "note.docx", "damaged"),
        (b"", "note.docx", "empty"),
        (docx(""), "note.docx", "empty"),
        (b"{\\rtf1 2+2=4}", "note.doc", "unknown_format"),
        (b"The sum is 2 + 2 = 4\0, and so on.", "note.md", "not_text"),
        (notes.compound_file("EncryptedPackage", b"x"), "note.docx", "encrypted"),
        (docx("а" * 2_100_000), "note.docx", "too_large"),
        (b"a=1; " * 13_000, "note.txt", "too_large"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_file_that_is_no_note_gets_a_message(data, name, cause):
    assert refusal(data, name) == cause


def test_an_old_word_file_needs_libreoffice(monkeypatch):
    monkeypatch.setattr(legacy_word, "find_libreoffice", lambda: None)
    assert refusal(notes.compound_file("WordDocument", b""), "note.doc") == "needs_libreoffice"


@pytest.mark.skipif(not legacy_word.find_libreoffice(), reason="LibreOffice is not installed")
def test_an_old_word_file_is_read_through_libreoffice(tmp_path):
    source = tmp_path / "note.docx"
    source.write_bytes(docx(paragraph("Площа S = 12", notes.raised("2"), " = 124 мм")))
    profile = f"-env:UserInstallation={(tmp_path / 'profile').as_uri()}"
    options = [profile, "--headless", "--convert-to", "doc", "--outdir", tmp_path]
    subprocess.run([legacy_word.find_libreoffice(), *options, source], check=True, capture_output=True)
    if not (tmp_path / "note.doc").exists():
        pytest.skip("this LibreOffice has no Writer")
    (step,) = notes.checked((tmp_path / "note.doc").read_bytes(), "записка.doc").steps
    assert (step.verdict, step.computed) == ("differs", 144)
