from pathlib import PureWindowsPath

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from gearmark.publish.files.file_names import safe_name, unique_names


@pytest.mark.parametrize(
    ("text", "name"),
    [
        ("07", "07"),
        ("Студент\u00a0 07.", "Студент 07"),
        ("КН-21/3", "КН-21_3"),
        ("..", "_"),
        ("aux.x", "_aux.x"),
    ],
)
def test_names_stay_readable(text, name):
    assert safe_name(text) == name


@settings(derandomize=True, max_examples=150, deadline=None)
@given(st.lists(st.text(max_size=80) | st.text("aAіІ./\\_~ ", max_size=3), unique=True))
def test_names_are_valid_distinct_and_independent_of_order(texts):
    names = unique_names(texts)
    assert names == unique_names(reversed(texts))
    assert len({name.lower() for name in names.values()}) == len(texts)
    for name in names.values():
        assert PureWindowsPath(name).parts == (name,)
        assert not set(name) & set('<>:"|?*\0')
        assert name == name.strip(". ")
        assert len(name.encode()) < 240
