"""The instructor's own tables: her decisions and her Moodle worksheet."""
