"""Markdown, LaTeX and plain text."""

import pytest

from support.notes import checked, verdicts

TEX = r"""\documentclass{article}
\newcommand{\speed}{2+2=5}
\begin{document}
\section{Підбір підшипників}
Сумарна реакція % 3+3=7
опори:
\begin{equation}
  R_C = \sqrt{440^2 + 413^2} = 616~\text{Н}. \label{eq:r}
\end{equation}

\subsection*{Кут}
\begin{align*}
  \beta &= \arccos\left(\frac{100 \cdot 1{,}5}{2 \cdot 80}\right) = 20{,}36^\circ \\[2mm]
  \Delta u &= {0,052 \over 2,5} \cdot 100\,\% = 2,08\,\%
\end{align*}

\begin{tabular}{|l|c|} \hline
Діаметр & \( d = 5 \times 18 = 90 \) мм \\ \hline
\end{tabular}

\[ v = 2 \cdot \speed = 12 \]
\input{appendix}
\end{document}
"""


def test_a_latex_document():
    result = checked(TEX, "note.tex")
    assert [str(step.verdict) for step in result.steps] == [
        "differs",
        "agrees",
        "agrees",
        "agrees",
        "unchecked",
    ]
    assert result.steps[0].paragraph.place.render("en") == "“Підбір підшипників”, paragraph 1, line 5"
    assert [remark.args["files"] for remark in result.note.remarks] == [["appendix"]]


def test_markdown_marks_are_not_signs():
    note = """# Вал
* **Діаметр:** d = 5*18*2 = **180 мм**
> *Площа* S = 12<sup>2</sup> = 144 мм²
<!-- 2 + 2 = 5 -->

| Величина | Розрахунок |
|---|---|
| Сила | $F = \\dfrac{2 \\cdot 40}{0.1} = 800$ Н |
"""
    assert verdicts(note) == ["agrees"] * 3


def test_a_line_number_counts_the_lines_of_earlier_formulas():
    (_, step) = checked("$$\n2 + 2 = 4\n$$\n\n3 + 3 = 7\n").steps
    assert step.paragraph.line == 5


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1251"])
def test_plain_text_as_windows_saves_it(encoding):
    text = "1. Розрахунок передачі\r\nДіаметр шківа визначаємо так:\r\nd = 5·18 = 80 мм\r\n"
    (step,) = checked(text.encode(encoding), "note.txt").steps
    assert (step.verdict, step.paragraph.headings) == ("differs", ("1. Розрахунок передачі",))


def test_the_title_of_a_table_is_no_section():
    (step,) = checked("## 2. Вали\n\n**Таблиця 2.1**\n\n**Розміри валів**\n\n2·3 = 6").steps
    assert step.paragraph.headings == ("2. Вали",)
