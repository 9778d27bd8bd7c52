"""Running the command line, and reading what it wrote."""

import csv

from typer.testing import CliRunner

from gearmark.cli.commands import app


def gearmark(*arguments, status=0):
    result = CliRunner().invoke(
        app, [str(argument) for argument in arguments], env={"LC_ALL": "C"}, catch_exceptions=False
    )
    assert result.exit_code == status, result.output
    return result


def read_csv(file):
    with file.open(encoding="utf-8-sig", newline="") as stream:
        return list(csv.DictReader(stream))


def write_csv(file, rows):
    with file.open("w", encoding="utf-8", newline="") as stream:
        writer = csv.DictWriter(stream, list(dict.fromkeys(name for row in rows for name in row)))
        writer.writeheader()
        writer.writerows(rows)
    return file


def by(rows, *columns):
    return {
        row[columns[0]] if len(columns) == 1 else tuple(row[name] for name in columns): row for row in rows
    }
