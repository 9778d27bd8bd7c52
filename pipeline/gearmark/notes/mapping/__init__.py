"""From a note to a course's quantities. The course's data and the note decide, never the key."""
