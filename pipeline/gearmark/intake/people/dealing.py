"""Giving a variant to each student whom the roster gives none."""

import hashlib
from collections import Counter
from collections.abc import Sequence

from gearmark.intake.people.roster import RosterEntry
from gearmark.matrix.expand import Matrix


def deal(entries: Sequence[RosterEntry], matrix: Matrix) -> dict[str, str]:
    """Each student's variant. No assignment is dealt again while another has been given out fewer times.

    A student's pick depends on their id and on those before them, so adding a name at the end of the
    roster changes nobody else's variant.
    """
    distinct = [variant for variant in matrix.ids if variant not in matrix.twins]
    uses = Counter(matrix.twins.get(entry.variant, entry.variant) for entry in entries)
    variants, free = {}, list[str]()
    for entry in entries:
        if entry.variant:
            variants[entry.student] = entry.variant
            continue
        if not free:
            fewest = min(uses[variant] for variant in distinct)
            free = [variant for variant in distinct if uses[variant] == fewest]
        digest = hashlib.sha256(f"{matrix.course.id}/{entry.student}".encode()).digest()
        variant = variants[entry.student] = free.pop(int.from_bytes(digest) % len(free))
        uses[variant] += 1
    return variants
