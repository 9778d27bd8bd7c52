"""Values that have no symbol: "обираємо двигун АИР100L6", "приймаємо ступінь точності 8"."""

import re
from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass

from gearmark.course.model import Step
from gearmark.notes import stream
from gearmark.notes.document import Note, Paragraph
from gearmark.notes.mapping.word_stems import share_of, stems, title_stems
from gearmark.notes.table_values import tables
from gearmark.notes.vocabulary import ADOPTION
from gearmark.submission import Answer
from gearmark.text.messages import Message
from gearmark.text.spelling import fold

_SENTENCE_END = re.compile(
    r"(?<=[^\W\d_]{5}[.!?]) |(?<=[\dа-яa-z][.!?]) (?=[A-ZА-ЯІ][^\W\d_]{4})|(?<=\d[.!?]) (?=[A-ZА-ЯІ])|\n"
)
# "Для ведучого вала приймаємо 7306, для веденого – 7208"
_NEXT_PURPOSE = re.compile(r"[,;] (?:а |and )?(?=(?:для|for) (?!як|котор|which))")
_DESIGNATION = re.compile(r"[^\s,;:()«»\"№]+")
_CODE = re.compile(r"(?=.*\d)(?=.*[^\W\d_]{2})[^\W_]{6,}")
_NEGATION = re.compile(r"\b(?:не|not|cannot)\b", re.IGNORECASE)
_REFERENCE = re.compile(
    r"(?:табл|рис|додат|прилож|table|append|ГОСТ|ДСТУ)[^\W\d]*\.? ?[\d.–-]+|\[[^\[\]]*\]", re.IGNORECASE
)
_MOST_OF_A_TITLE = 0.75
_LONGEST_SPELLING = 3  # words


@dataclass(frozen=True)
class _Phrase:
    """A sentence that adopts something, or a table's cell with the words beside and above it."""

    text: str
    words: frozenset[str]
    paragraph: Paragraph
    in_table: bool


def worded_answers(
    note: Note, steps: Sequence[Step], sections_at: Callable[[int], set[str]]
) -> dict[str, Answer]:
    wanted = [step for step in steps if step.spellings or not (step.symbol or step.is_text)]
    found: dict[str, list[Answer]] = defaultdict(list)
    spellings = {step.id: _spellings(step) for step in wanted}
    for phrase in _phrases(note) if wanted else ():
        sections = sections_at(phrase.paragraph.index)
        here = [step for step in wanted if step.section in sections]
        for step in wanted:
            if step.section not in sections and (phrase.in_table or not step.is_text):
                continue
            for raw, value in _texts(phrase, spellings[step.id]) if step.is_text else _numbers(phrase, step):
                rivals = [
                    other for other in here if other is not step and value in spellings[other.id].values()
                ]
                if (not phrase.in_table and _is_unmistakable(value, spellings)) or (
                    step.section in sections and _speaks_of(phrase, step, rivals)
                ):
                    found[step.id].append(Answer(raw.strip(), value, None, phrase.paragraph.place))
    return {name: _one(mentions) for name, mentions in found.items()}


def _is_unmistakable(value: str | float, spellings: dict[str, dict[str, str]]) -> bool:
    """A designation such as АИР132М2, which only one step can have, needs no words and no heading."""
    is_code = isinstance(value, str) and bool(_CODE.fullmatch(value))
    return is_code and sum(value in each.values() for each in spellings.values()) == 1


def _one(mentions: list[Answer]) -> Answer:
    values = list({each.value: each.raw for each in mentions}.values())
    if len(values) == 1:
        return mentions[0]
    problem = Message("notes.several_values", values="; ".join(values[:4]))
    return mentions[0]._replace(value=None, problem=problem, doubtful=True)


def _phrases(note: Note) -> Iterator[_Phrase]:
    for paragraph in note.paragraphs:
        if not paragraph.cell and ADOPTION.search(paragraph.text):
            for sentence in _SENTENCE_END.split(stream.flat(paragraph.text)):
                if ADOPTION.search(sentence) and not _NEGATION.search(sentence):
                    for clause in _NEXT_PURPOSE.split(sentence):
                        yield _Phrase(_REFERENCE.sub(" ", clause), stems(clause), paragraph, False)
    for rows in tables(note):
        for number, row in enumerate(rows):
            # A row that is named, and no wider than a pair of shafts needs: a catalogue is neither.
            if 1 < len(row) <= 4 and not re.search(r"\d", row[0].words):
                for cell in row[1:]:
                    above = [
                        each.words
                        for upper in rows[: min(number, 2)]
                        for each in upper
                        if each.column == cell.column
                    ]
                    yield _Phrase(cell.words, stems(" ".join([row[0].words, *above])), cell.paragraph, True)


def _spellings(step: Step) -> dict[str, str]:
    known = {**{value: value for value in step.spellings.values()}, **step.spellings}
    return {_key(spelling): value for spelling, value in known.items()}


def _key(text: str) -> str:
    """A word by its stem, since it is inflected; a designation whole."""
    return "".join(stems(text)) if text.isalpha() and text.islower() and len(text) > 6 else fold(text)


def _texts(phrase: _Phrase, spellings: dict[str, str]) -> Iterator[tuple[str, str]]:
    words = [word.rstrip(".") for word in _DESIGNATION.findall(re.sub(" ?/ ?", "/", phrase.text))]
    at = 0
    while at < len(words):
        for size in range(_LONGEST_SPELLING, 0, -1):
            raw = " ".join(words[at : at + size])
            if _key(raw) in spellings:
                yield raw, spellings[_key(raw)]
                break
        at += size


def _numbers(phrase: _Phrase, step: Step) -> Iterator[tuple[str, float]]:
    """The one whole number of a phrase that names the step."""
    numbers = re.findall(r"\d+(?:[.,]\d+)?", phrase.text)
    if (
        len(numbers) == 1
        and numbers[0].isdigit()
        and len(numbers[0]) < 7
        and share_of(step.title, phrase.words) == 1
    ):
        yield numbers[0], float(numbers[0])


def _speaks_of(phrase: _Phrase, step: Step, rivals: list[Step]) -> bool:
    """Among steps that could have this value, the phrase must have a word that only this one's title has."""
    if not rivals:
        share = share_of(step.title, phrase.words)
        return share >= _MOST_OF_A_TITLE if phrase.in_table else share > 0

    def own_words(one: Step) -> frozenset[str]:
        others = [
            found for other in (step, *rivals) if other is not one for found in title_stems(other.title)
        ]
        return frozenset().union(*title_stems(one.title)).difference(*others)

    # Where the phrase itself names none of them, its heading may: "5.2 Тихохідний вал".
    for words in (phrase.words, stems(" ".join(phrase.paragraph.headings[-1:]))):
        if named := [each for each in (step, *rivals) if own_words(each) & words]:
            return named == [step]
    return False
