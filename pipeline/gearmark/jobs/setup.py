"""What every course command starts with: the course, its rules and its variants."""

from collections.abc import Mapping
from dataclasses import dataclass
from os import PathLike
from pathlib import Path

from gearmark.course.catalogues import read_variant_table
from gearmark.course.loader import load_course
from gearmark.course.model import Course
from gearmark.course.rules import Rules, load_rules
from gearmark.engine.solve import work_through
from gearmark.formula.values import Value, decode
from gearmark.jobs.arguments import as_course, as_settings, maybe_path
from gearmark.matrix.expand import Matrix, expand
from gearmark.text.messages import Message


@dataclass(frozen=True)
class Setup:
    course: Course
    rules: Rules
    matrix: Matrix
    files: tuple[Path, ...]  # all that was read; a job must not write over them
    own_variants: bool = False

    def numbering(self) -> list[Message]:
        """How variants are numbered, where a setting decides that."""
        course, lines = self.course, []
        if self.own_variants or not course.variants.id_pattern_when:
            return []
        values = work_through(course, self.matrix.assignments(self.matrix.ids[:1]).givens, 1)
        for name in course.variants.id_pattern_when:
            value = decode(values[name][0], course.steps[name].is_text)
            title, word = course.steps[name].title, course.word_for(value)
            lines.append(Message("jobs.numbering", title=title, word=word, name=name, value=value))
        return lines


def set_up(
    course: str | PathLike[str],
    *,
    variants: str | PathLike[str] | None = None,
    settings: Mapping[str, Value] | None = None,
    rules: str | PathLike[str] | None = None,
) -> Setup:
    variants_file, rules_file = maybe_path("variants", variants), maybe_path("rules", rules)
    loaded = load_course(as_course(course))
    table = None if variants_file is None else read_variant_table(variants_file, loaded.givens)
    return Setup(
        course=loaded,
        rules=load_rules(loaded, rules_file),
        matrix=expand(loaded, as_settings(settings), table),
        files=(*loaded.files, *filter(None, (variants_file, rules_file))),
        own_variants=table is not None,
    )
