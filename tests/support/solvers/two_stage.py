"""The two-stage drive worked as a student would, from the manual and without Gearmark."""

from math import cbrt, pi, sqrt
from types import SimpleNamespace

from support.solvers import two_stage_gears as gears
from support.solvers import two_stage_open as open_drives
from support.solvers.two_stage_shafts import design_shafts
from support.solvers.two_stage_tables import (
    MODES,
    MOTORS,
    PREFERRED,
    ROWS,
    NoGoodError,
    Page,
    closest,
    neighbours,
    require,
)

BELTS = ["flat_belt", "v_belt", "toothed_belt"]
TEETH = [("spur", "spur"), ("helical", "helical"), ("helical", "spur"), ("spur", "helical")]
BRINELL = {45: 425, 48: 460, 50: 480, 55: 540, 63: 640}
# Contact and bending limits, the contact safety factor, and the range of hardness.
TREATMENTS = {
    "improved": (lambda h: 2 * h + 70, lambda h: 260 + h, 1.1, (100, 350)),
    "through_hardened": (lambda h: 18 * h + 150, lambda h: 600, 1.1, (38, 50)),
    "induction_hardened": (lambda h: 17 * h + 200, lambda h: 45 + 19 * h, 1.2, (40, 55)),
    "carburised": (lambda h: 23 * h, lambda h: 800, 1.2, (55, 65)),
}


def scheme(number, drive="chain", teeth="helical", bevel="straight"):
    """The layout, the two stages, the open drive and the curves of figure 2.1."""
    for first, last, layout, curves in [
        (1, 9, "expanded", (2, 3)),
        (14, 19, "split", (2, 4)),
        (20, 25, "coaxial", (5, 5)),
        (26, 28, "internal", (5, 6)),
        (41, 43, "expanded", (2, 3)),
    ]:
        if first <= number <= last:
            stages = "helical" if layout == "split" else teeth, "spur" if layout == "internal" else teeth
            return layout, stages, BELTS[(number - first) % 3], curves
    if number <= 13:
        return "expanded", TEETH[number - 10], drive, (2, 3)
    if number <= 36:
        return "coaxial", TEETH[(number - 29) % 4], drive, (5, 5)
    if number <= 40:
        return "bevel", (bevel, "helical" if number % 2 else "spur"), drive, (1, 3)
    cylindrical = "spur" if number % 2 else "helical"
    return "worm", ("worm", cylindrical) if number <= 47 else (cylindrical, "worm"), drive, (2, 3)


def work(variant, pencil, **unnamed):
    """Fills `pencil.written` and returns it; empty where a slip leaves no design."""
    number, row, mode = map(int, variant.split("-"))
    torque, speed, ratio, hardness, life = ROWS[row - 1]
    for _ in range(30 if pencil.free else 1):
        task = SimpleNamespace(T_out=float(torque), n_out=float(speed), u=float(ratio), mode=MODES[mode - 1])
        task.soft, task.life = hardness.endswith("HB"), 1000 * float(life)
        task.hardness = float(hardness.rstrip("HBRC"))
        task.layout, task.stages, task.drive, task.curves = scheme(number, **unnamed)
        try:
            _project(Page(pencil), task)
            return pencil.written
        except NoGoodError:
            pencil.written.clear()
            pencil.calculated.clear()
    return pencil.written


def _project(page, task):
    _kinematics(page, task)
    _steel(page, task)
    meshes = gears.design_reducer(page, task)
    design_shafts(page, task, meshes, getattr(open_drives, task.drive)(page, task))


def _ratios(page, task):
    if task.layout == "worm":
        cylindrical = page.pick([2, 1.6, 2.5, 3.15] if task.u >= 20 else [1.6])
        worm = page.pick([closest(task.u / cylindrical, PREFERRED), float(f"{task.u / cylindrical:.3g}")])
        fast, slow = (worm, cylindrical) if task.stages[0] == "worm" else (cylindrical, worm)
    elif task.layout == "internal":
        fast = page.pick(neighbours(page.calc("u_fast_rule", 2 * cbrt(task.u)), PREFERRED))
        slow = closest(page.calc("u_slow_calc", task.u / fast), PREFERRED)
    else:
        factor = {"coaxial": 0.95, "bevel": 1.1}.get(task.layout, 0.88)
        slow = page.pick(neighbours(page.calc("u_slow_calc", factor * sqrt(task.u)), PREFERRED))
        fast = page.pick(neighbours(page.calc("u_fast_calc", task.u / slow), PREFERRED))
        # Table 2.1. With a bevel stage, no split of 40 or 50 stays within it.
        most = {"coaxial": (10, 10), "bevel": (6.3, 6.3)}.get(task.layout, (8, 6.3))
        require((fast <= most[0] and slow <= most[1]) or task.u > most[0] * most[1])
    if task.layout in ("worm", "internal"):
        page.note("u_fast_calc", float(f"{task.u / slow:.3g}"))
    return page.note("u_fast", fast), page.note("u_slow", slow)


def _efficiency(stage, ratio):
    if stage == "worm":
        return 0.7 if ratio > 30 else 0.75 if ratio >= 14 else 0.85
    return 0.975 if stage in ("straight", "spiral") else 0.98


def _kinematics(page, task):
    task.belt = task.drive in BELTS
    output = page.calc("P_out", task.T_out * task.n_out * pi / 30000)
    task.ratios = _ratios(page, task)
    task.losses = [
        page.calc(name, _efficiency(stage, ratio))
        for name, stage, ratio in zip(("eta_fast", "eta_slow"), task.stages, task.ratios, strict=True)
    ]
    outside = page.calc("eta_open", {"chain": 0.95, "open_gear": 0.97}.get(task.drive, 0.93))
    bearings, coupling = (
        page.choose("eta_bearings", [0.99, 0.995, 1]),
        page.choose("eta_coupling", [0.98, 0.99, 1]),
    )
    pairs = 3 if task.belt else 4
    total = page.calc("eta", task.losses[0] * task.losses[1] * outside * coupling * bearings**pairs)
    task.P_req = page.calc("P_req", output / total)
    rated = page.note("P_motor", min(power for power in MOTORS if power >= task.P_req))
    task.motor_kw = rated
    groups = [speed for speed in MOTORS[rated] if speed >= 1.3 * task.n_out * task.u] or [3000]
    task.n_motor = page.calc("n_motor", MOTORS[rated][page.choose("n_sync", groups)])
    task.T_motor = page.calc("T_motor", 9550 * task.P_req / task.n_motor)
    overall = page.calc("u_total", task.n_motor / task.n_out)
    task.u_open = page.calc("u_open", overall / task.ratios[0] / task.ratios[1])
    require(task.u_open <= 5)
    speed, power = task.n_motor, task.P_req
    steps = [
        (task.u_open, outside) if task.belt else (1, coupling),
        *zip(task.ratios, task.losses, strict=True),
    ]
    task.n, task.P, task.T = [], [], []
    for shaft, (ratio, efficiency) in enumerate(steps, start=1):
        speed = page.calc(f"n{shaft}", speed / ratio)
        omega = page.calc(f"omega{shaft}", pi * speed / 30)
        power = page.calc(f"P{shaft}", power * efficiency * bearings)
        task.n.append(speed)
        task.P.append(power)
        task.T.append(page.calc(f"T{shaft}", 1000 * power / omega))


def _steel(page, task):
    fitting = [name for name, (*_, (low, high)) in TREATMENTS.items() if low <= task.hardness <= high]
    contact, bending, safety, _ = TREATMENTS[page.choose("treatment", fitting)]
    pinion = page.note("pinion_hardness", task.hardness + (page.pick([0, 20, 50]) if task.soft else 0))
    task.steels = []
    for gear, hardness in ((1, pinion), (2, task.hardness)):
        limits = (
            page.calc(f"sigma_Hlim{gear}", contact(hardness)),
            page.calc(f"sigma_Flim{gear}", bending(hardness)),
        )
        brinell = hardness if task.soft else page.note(f"HB{gear}", BRINELL[hardness])
        task.steels.append((*limits, page.calc(f"N_H0{gear}", 30 * brinell**2.4)))
    task.S_H, task.S_F = page.calc("S_H", safety), page.between("S_F", 1.7, 2.2, 1.8)
    task.power = 6 if task.soft else 9
    task.mu_H = page.calc("mu_H", sum(share * load**3 for load, share in task.mode))
    task.mu_F = page.calc("mu_F", sum(share * load**task.power for load, share in task.mode))
