"""Small courses written on the spot."""

from gearmark.jobs.setup import set_up

HEADER = 'format = 1\ntitle = "Test"\nvariants.tables = [{ file = "variants.csv" }]\n'


def write_course(folder, steps, variants="variant\n1\n", **files):
    """`steps` is the body of course.toml. A further file `a_b` is written as a/b.toml."""
    (folder / "course.toml").write_text(HEADER + steps, encoding="utf-8")
    (folder / "variants.csv").write_text(variants, encoding="utf-8")
    for name, text in files.items():
        file = folder / f"{name.replace('_', '/')}.toml"
        file.parent.mkdir(exist_ok=True)
        file.write_text(text, encoding="utf-8")
    return folder


def small_course(folder, steps, variants="variant\n1\n", rules=None, **files):
    if rules is not None:
        files["overlay"] = "format = 1\n" + rules
    write_course(folder, steps, variants, **files)
    return set_up(folder, rules=None if rules is None else folder / "overlay.toml")
