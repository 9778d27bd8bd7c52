"""Headers that name no quantity: who the student is, and how the table is laid out."""

import re
from functools import cache, lru_cache

from gearmark.text.spelling import fold

_HEADERS = {
    "student": "student; student id; student number; student no; id number; студент; курсант; здобувач; "
    "слухач; id студента; код студента; номер студента; ідентифікатор студента; ідентифікаційний номер; "
    "идентификатор студента; индивидуальный номер; студентський квиток; номер студентського квитка",
    "id": "id; код; ідентифікатор; идентификатор; identifier",
    "name": "name; full name; student name; your name; ПІБ; ПІП; ПІБ студента; прізвище та ім'я; "
    "прізвище ім'я; прізвище ім'я по батькові; прізвище ім'я та по батькові; прізвище та ініціали; "
    "повне ім'я; ім'я та прізвище; ФИО; ФИО студента; фамилия имя; фамилия и имя; фамилия имя отчество; "
    "полное имя; прізвище ініціали; прізвище І.Б.; прізвище І.П.; фамилия И.О.; фамилия и инициалы; "
    "name and surname; surname and name; last name first name",
    "surname": "surname; last name; family name; прізвище; фамилия",
    "first_name": "first name; given name; ім'я; имя",
    "patronymic": "по батькові; отчество; middle name",
    "variant": "variant; variant number; variant no; var; варіант; варіанта; варіанту; вар; вариант; "
    "варианта",
    "record_book": "record book; record book number; record book no; залікова; залікова книжка; заліковка; "
    "заліковки; залікової; залікової книжки; залік. книжки; шифр; зачетка; зачетки; зачетная книжка; "
    "зачетной книжки",
    "email": "email; email address; mail; електронна пошта; електронна адреса; адреса електронної пошти; "
    "пошта; ел. пошта; электронная почта; адрес электронной почты; почта; электронный адрес; адрес эл. почты",
    "username": "username; login; логін; ім'я користувача; ім'я входу; логин; имя пользователя",
    "time": "timestamp; time stamp; date; time; submitted at; completion time; позначка часу; мітка часу; "
    "дата; дата і час; час; час завершення; отметка времени; время; дата и время; время выполнения; "
    "время завершения; submission time; відмітка часу; дата подання; дата здачі",
    "started": "start time; час початку; время начала",
    "code": "quantity id",
    "symbol": "symbol; позначення; символ; обозначение",
    "quantity": "quantity; parameter; variable; величина; параметр; назва величини; найменування; "
    "наименование; показник; найменування параметра і одиниці вимірювання",
    "value": "value; answer; result; значення; відповідь; результат; значение; ответ",
    "unit": "unit; units; одиниця; одиниці; одиниця виміру; од. вим.; розмірність; единица; ед. изм.; "
    "одиниця вимірювання; одиниці вимірювання; одиниці виміру; единица измерения; единицы измерения; "
    "размерность",
    "place": "place in the note; місце в записці",
    "mark": "verdict; points; score; grade; вердикт; бали; оцінка; баллы; оценка",
    "other": "no; №; № з/п; № п/п; #; group; section; comment; comments; note; notes; last modified time; "
    "група; розділ; коментар; примітка; примітки; группа; раздел; комментарий; примечание; "
    "взвод; навчальна група; курс; факультет; підпис; подпись; total score; загальний бал",
}
_ASKING = re.compile(
    r"^(?:Q?[\d.]+[.)] +)?"
    r"(?:(?:enter|your|введіть|вкажіть|введите|укажите|ваш[аеі]?|свій|своє|свой|свое) +)*",
    re.IGNORECASE,
)
# Words that add nothing to a role: "ПІБ курсанта", "Варіант завдання №".
_FILLER = re.compile(
    r"[№#]|\b(?:студента|курсанта|здобувача|слухача|слушателя|завдання|задания|номер|параметра|величини|"
    r"величины|числове|числовое|умовне|условное|розрахунку|расч[её]та)\b",
    re.IGNORECASE,
)
_SUMMARIES = "total sum average mean разом усього всього сума середнє итого всего сумма среднее"


def _key(text: str) -> str:
    return fold(re.sub(r"[-_.,:*/'’ʼ`]", "", text.replace("ё", "е")))


@cache
def _roles() -> dict[str, str]:
    return {_key(header): role for role, headers in _HEADERS.items() for header in headers.split("; ")}


@lru_cache(maxsize=4096)
def role_of(header: str) -> str | None:
    """
    >>> role_of("П.І.Б."), role_of("E-mail"), role_of("Варіант (00-99)"), role_of("F_t")
    ('name', 'email', 'variant', None)
    """
    bare = without_asking(header.partition("(")[0]).rstrip("? ")
    return _roles().get(_key(header)) or _roles().get(_key(bare)) or _roles().get(_key(_FILLER.sub("", bare)))


def without_asking(header: str) -> str:
    """A form's question without its number and its "Enter your"."""
    return _ASKING.sub("", header)


def is_summary(label: str) -> bool:
    """Whether a row is the table's footer and no student's."""
    return _key(label) in map(_key, _SUMMARIES.split())
