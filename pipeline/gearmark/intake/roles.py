"""Headers that name no quantity: who the student is, and how the table is laid out."""

import re
from functools import cache, lru_cache

from gearmark.spelling import fold

_HEADERS = {
    "student": "student; student id; student number; student no; id number; студент; курсант; здобувач; "
    "слухач; id студента; код студента; номер студента; ідентифікатор студента; ідентифікаційний номер; "
    "идентификатор студента; индивидуальный номер; студентський квиток; номер студентського квитка",
    "id": "id; код; ідентифікатор; идентификатор; identifier",
    "name": "name; full name; student name; your name; ПІБ; ПІП; ПІБ студента; прізвище та ім'я; "
    "прізвище ім'я; прізвище ім'я по батькові; прізвище ім'я та по батькові; прізвище та ініціали; "
    "повне ім'я; ім'я та прізвище; ФИО; ФИО студента; фамилия имя; фамилия и имя; фамилия имя отчество; "
    "полное имя",
    "surname": "surname; last name; family name; прізвище; фамилия",
    "first_name": "first name; given name; ім'я; имя",
    "patronymic": "по батькові; отчество; middle name",
    "variant": "variant; variant number; variant no; var; варіант; вар; номер варіанта; номер варіанту; "
    "№ варіанта; № варіанту; вариант; номер варианта; № варианта",
    "record_book": "record book; record book number; record book no; залікова; залікова книжка; заліковка; "
    "номер залікової; номер залікової книжки; № залікової; № залікової книжки; шифр; зачетка; "
    "зачетная книжка; номер зачетки; номер зачетной книжки; № зачетки; № зачетной книжки",
    "email": "email; email address; mail; електронна пошта; електронна адреса; адреса електронної пошти; "
    "пошта; ел. пошта; электронная почта; адрес электронной почты; почта",
    "username": "username; login; логін; ім'я користувача; ім'я входу; логин; имя пользователя",
    "time": "timestamp; time stamp; date; time; submitted at; completion time; позначка часу; мітка часу; "
    "дата; дата і час; час; час завершення; отметка времени; время; дата и время; время выполнения; "
    "время завершения",
    "started": "start time; час початку; время начала",
    "code": "quantity id",
    "symbol": "symbol; позначення; символ; обозначение",
    "quantity": "quantity; parameter; величина; параметр; назва величини; найменування; наименование",
    "value": "value; answer; result; значення; відповідь; результат; значение; ответ",
    "unit": "unit; units; одиниця; одиниці; одиниця виміру; од. вим.; розмірність; единица; ед. изм.; "
    "единица измерения; размерность",
    "place": "place in the note; місце в записці",
    "mark": "verdict; points; score; grade; вердикт; бали; оцінка; баллы; оценка",
    "other": "no; №; № з/п; № п/п; #; group; section; comment; comments; note; notes; last modified time; "
    "група; розділ; коментар; примітка; примітки; группа; раздел; комментарий; примечание",
}
_ASKING = re.compile(
    r"^(?:[\d.]+[.)] +)?(?:(?:enter|your|введіть|вкажіть|введите|укажите|ваш[аеі]?|свій|своє|свой|свое) +)*",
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
    bare = _ASKING.sub("", header.partition("(")[0]).rstrip("? ")
    return _roles().get(_key(header)) or _roles().get(_key(bare))


def is_summary(label: str) -> bool:
    """Whether a row is the table's footer and no student's."""
    return _key(label) in map(_key, _SUMMARIES.split())
