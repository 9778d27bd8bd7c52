"""The reducer's three shafts, with their bearings, keys and coupling."""

from math import cbrt, ceil, cos, hypot, pi, radians, sin

from support.pencil import at_least
from support.solvers.two_stage_tables import RATINGS, closest, require

# By the start of a bearing's number; the last two digits are a fifth of the bore.
TYPES = {
    "": "ball",
    "2": "roller",
    "36": "angular_12",
    "46": "angular_26",
    "7": "tapered",
    "1": "self_aligning",
}
TYPES |= {"27": "steep_tapered", "8": "thrust"}
FACTORS = {
    **{"7204": (0.36, 1.666), "7206": (0.365, 1.645), "7208": (0.383, 1.565), "7210": (0.374, 1.604)},
    **{"7212": (0.351, 1.71), "7214": (0.369, 1.624), "7216": (0.421, 1.426), "7218": (0.383, 1.565)},
    **{"7304": (0.3, 2.03), "7306": (0.337, 1.78), "7308": (0.278, 2.158), "7310": (0.31, 1.937)},
    **{"7312": (0.305, 1.966), "7314": (0.31, 1.94), "27306": (0.72, 0.833), "27308": (0.79, 0.76)},
    **{"27310": (0.8, 0.75), "27312": (0.7, 0.86), "27313": (0.75, 0.8), "27315": (0.83, 0.73)},
    **{"1206": (0.24, 3.99, 2.58), "1208": (0.22, 4.44, 2.87), "1212": (0.19, 5.27, 3.4)},
    **{"1306": (0.26, 3.8, 2.46), "1310": (0.24, 4.14, 2.68), "1314": (0.22, 4.35, 2.81)},
}
SHARES = [0.014, 0.029, 0.057, 0.086, 0.11, 0.17, 0.29, 0.43, 0.57]
ANGULAR_Y = dict(zip(SHARES, [1.81, 1.62, 1.46, 1.34, 1.22, 1.13, 1.04, 1.01, 1], strict=True))
ANGULAR_E = dict(zip(SHARES, [0.3, 0.34, 0.37, 0.41, 0.45, 0.48, 0.52, 0.54, 0.54], strict=True))
# Largest diameter: b, h, t1.
KEYS = {22: (6, 6, 3.5), 30: (8, 7, 4), 38: (10, 8, 5), 44: (12, 8, 5), 50: (14, 9, 5.5), 58: (16, 10, 6)}
KEYS |= {65: (18, 11, 7), 75: (20, 12, 7.5), 85: (22, 14, 9), 95: (25, 14, 9), 110: (28, 16, 10)}
KEY_LENGTHS = [20, 22, 25, 28, 32, 36, 40, 45, 50, 56, 63, 70, 80, 90, 100, 110, 125, 140, 160, 180, 200]
# Rated torque: largest bore, circle of pins, pins, pin diameter, bush length.
COUPLINGS = {63: (24, 71, 6, 10, 15), 125: (30, 90, 4, 14, 28)}
COUPLINGS |= {250: (45, 105, 6, 14, 28), 500: (45, 130, 6, 18, 36), 710: (56, 136, 8, 18, 36)}
COUPLINGS |= {1000: (70, 160, 10, 18, 36), 2000: (90, 200, 10, 24, 44), 4000: (95, 242, 10, 30, 56)}
# Synchronous speed: the diameter of the shaft of motors up to so many kilowatts.
MOTOR_SHAFTS = {
    750: {1.1: 24, 1.5: 28, 3: 32, 5.5: 38, 11: 48, 15: 55, 30: 60},
    1000: {1.5: 24, 2.2: 28, 4: 32, 7.5: 38, 15: 48, 18.5: 55, 30: 60},
    1500: {2.2: 24, 4: 28, 5.5: 32, 11: 38, 18.5: 48, 30: 55},
    3000: {3: 24, 5.5: 28, 7.5: 32, 11: 38, 18.5: 42, 30: 48},
}
SIZE_BENDING = {20: 0.92, 30: 0.88, 40: 0.85, 50: 0.82, 70: 0.76, 100: 0.7}
SIZE_TORSION = {20: 0.83, 30: 0.77, 40: 0.73, 50: 0.7, 70: 0.65, 100: 0.59}
PRESS_FIT = {
    30: {600: 2.6, 800: 3.3, 900: 3.8},
    40: {600: 2.7, 800: 3.65, 900: 4},
    50: {600: 3.3, 800: 4, 900: 4.5},
}
KEYWAY = {600: (1.6, 1.5), 800: (1.8, 1.7), 900: (1.9, 1.9)}


def bore(number):
    return 15 if number.endswith("02") else 5 * int(number[-2:])


def design_shafts(page, task, meshes, pull):
    (fast_pinion, fast_wheel), (slow_pinion, slow_wheel) = meshes
    pages = [page.part(prefix) for prefix in ("in_", "mid_", "out_")]
    sizes = [_diameter(part, torque) for part, torque in zip(pages, task.T, strict=True)]
    on_coupling = _coupling(page, task, sizes)
    grades = {grade for name, grade in page.pencil.written.items() if name.endswith("_grade")}
    is_fine = grades == {6} and task.layout != "worm"
    task.K_bearing = page.between("K_bearing", *((1.1, 1.3, 1.2) if is_fine else (1.3, 1.5, 1.4)))
    task.crushing = page.choose("sigma_crush_allow", [120, 150])
    task.bearing_life = 5000 if task.layout == "worm" else 10000

    reactions = _end_shaft(pages[0], fast_pinion, pull if task.belt else on_coupling, task.layout == "bevel")
    _bearings(pages[0], task, task.n[0], sizes[0], *reactions[:3])
    _bearings(
        pages[1], task, task.n[1], sizes[1] - 10, *_middle_shaft(pages[1], task, fast_wheel, slow_pinion)
    )
    *reactions, moments = _end_shaft(pages[2], slow_wheel, on_coupling if task.belt else pull)
    moments = moments()

    def output(least):
        journal = _bearings(pages[2], task, task.n[2], least, *reactions)
        seat = pages[2].note("seat", journal + 5)
        _fatigue(page, task, seat, journal, _key(page.part("seat_"), task, seat, task.T[2]), moments)

    page.first_good(range(sizes[2], 101, 5), output)
    shared = page.pencil.written.get("fast_pairs", 1)
    for part, size, torque in zip(pages, sizes, (task.T[0], task.T[1] / shared, task.T[2]), strict=True):
        _key(part, task, size, torque)


def _diameter(page, torque):
    needed = page.calc("d_calc", cbrt(1000 * torque / (0.2 * page.choose("tau_allow", [22, 20, 25]))))
    return page.note("d", max(ceil(needed) + page.pick([0, 1, 3]), 18))


def _coupling(page, task, sizes):
    shafts = MOTOR_SHAFTS[page.pencil.written["n_sync"]]
    motor_shaft = shafts[at_least(task.motor_kw, shafts)[0]]
    torque, shaft = (task.T[2], sizes[2]) if task.belt else (task.T[0], max(sizes[0], motor_shaft))
    design = page.calc("T_coupling", page.choose("K_coupling", [1.5, 1.25]) * torque)
    rated = page.choose(
        "coupling", [size for size in at_least(design, COUPLINGS) if COUPLINGS[size][0] >= shaft][:2]
    )
    _, circle, pins, pin, bush = COUPLINGS[rated]
    allowed = page.choose("bush_pressure_allow", [4, 3])
    require(page.calc("bush_pressure", 2000 * design / (pins * circle * pin * bush)) <= allowed)
    return page.note(
        "F_coupling", round(page.pick([500 * torque / circle, 50 * torque**0.5, 125 * torque**0.5]), 1)
    )


def _thrust(page, name, axial):
    return axial * (1 if page.choose(name, ["B", "A"]) == "B" else -1) if axial else 0


def _gear_forces(place, gear, thrust, angle=0, sense=1):
    """As (point, force) in axes x from A to B, y and z. At angle 0 the gear is pushed along +y and +z."""
    inward, across = (sin(radians(angle)), cos(radians(angle))), (cos(radians(angle)), -sin(radians(angle)))
    point = (place, -gear.diameter / 2 * inward[0], -gear.diameter / 2 * inward[1])
    force = [gear.radial * r + sense * gear.tangential * t for r, t in zip(inward, across, strict=True)]
    return point, (thrust, *force)


def _reactions(page, span, forces):
    """Moments about each support in turn. The course calls the planes of axes y and z "x" and "y"."""
    parts, names = {}, "xy"
    for axis, plane in enumerate(names, start=1):
        for support, pivot, arm in (("A", span, -span), ("B", 0, span)):
            moment = sum((point[0] - pivot) * force[axis] - point[axis] * force[0] for point, force in forces)
            parts[support, plane] = page.calc(f"R_{support}{plane}", round(moment / arm, 9))
    totals = [
        page.calc(f"R_{support}", hypot(*(parts[support, plane] for plane in names))) for support in "AB"
    ]
    return parts, totals


def _end_shaft(page, gear, pull, bevel=False):
    half = ceil(gear.width / 2)
    l1 = page.note("l1", (-1 if bevel else 1) * (half + page.pick([25, 40, 70])))
    l2 = page.note("l2", -4 * l1 if bevel else half + page.pick([35, 60, 120]))
    l3, angle = page.choose("l3", [80, 60, 110]), radians(page.choose("pull_angle", [90, 0, 180, -90, 20]))
    thrust = gear.axial if bevel else _thrust(page, "thrust_towards", gear.axial)
    overhung = (l1 + l2 + l3, 0, 0), (0, pull * sin(angle), pull * cos(angle))
    parts, totals = _reactions(page, l1 + l2, [_gear_forces(l1, gear, thrust), overhung])

    def moments():
        left = page.calc("M_y_left", parts["A", "y"] * l1 / 1000)
        right = page.calc("M_y_right", left + thrust * gear.diameter / 2000)
        across = page.calc("M_x", parts["A", "x"] * l1 / 1000)
        at_b = [
            page.calc(f"M_B{plane}", round(force * l3 / 1000, 9))
            for plane, force in zip("xy", overhung[1][1:], strict=True)
        ]
        return page.calc("M_gear", hypot(across, max(abs(left), abs(right)))), page.calc("M_B", hypot(*at_b))

    return *totals, thrust, moments


def _middle_shaft(page, task, wheel, pinion):
    l1 = page.note("l1", ceil(wheel.width / 2) + page.pick([30, 50]))
    l2 = page.note(
        "l2", 0 if task.layout == "split" else ceil((wheel.width + pinion.width) / 2) + page.pick([10, 70])
    )
    l3 = page.note("l3", l1 if task.layout == "split" else ceil(pinion.width / 2) + page.pick([30, 50]))
    angle = page.choose("mesh_angle", {"coaxial": [0], "worm": [90, 270]}.get(task.layout, [180]))
    thrusts = (
        _thrust(page, "wheel_thrust_towards", wheel.axial),
        _thrust(page, "pinion_thrust_towards", pinion.axial),
    )
    forces = [_gear_forces(l1, wheel, thrusts[0]), _gear_forces(l1 + l2, pinion, thrusts[1], angle, sense=-1)]
    return *_reactions(page, l1 + l2 + l3, forces)[1], sum(thrusts)


def _life(page, task, speed, rating, load, power):
    turns = page.calc("L_rev", (1000 * rating / load) ** power)
    require(page.calc("L_h", 1e6 * turns / (60 * speed)) >= task.bearing_life)


def _bearings(page, task, speed, least, r_a, r_b, thrust):
    """Returns the bore."""

    def attempt(number):
        kind = page.note("type", TYPES[page.note("bearing", number)[:-3]])
        loads = r_a, r_b
        if kind not in ("ball", "roller"):
            loads = _combined_loads(page, kind, number, r_a, r_b, thrust)
        elif abs(thrust) > (0.1 * max(r_a, r_b) if kind == "ball" else 0):
            require(bore(number) <= 75)
            beside = page.note("thrust_bearing", f"82{max(bore(number), 20) // 5:02}")
            _life(
                page.part(page.prefix + "thrust_"),
                task,
                speed,
                RATINGS[beside],
                task.K_bearing * abs(thrust),
                3,
            )
        worst = max(
            page.calc(f"P_{support}", task.K_bearing * load)
            for support, load in zip("AB", loads, strict=True)
        )
        _life(page, task, speed, RATINGS[number], worst, 3.33 if kind == "roller" or "tapered" in kind else 3)
        return bore(number)

    kinds = ["7", "36", "46", "27", "1", "2", ""] if thrust else ["", "2", "1"]
    first = page.pick(kinds)
    numbers = [
        number
        for kind in dict.fromkeys([first, *kinds])
        for number in sorted(RATINGS, key=bore)
        if number[:-3] == kind and bore(number) >= max(least, 20) and (kind != "1" or number in FACTORS)
    ]
    return page.first_good(numbers, attempt)


def _combined_loads(page, kind, number, r_a, r_b, thrust):
    y_low = 0
    if kind == "angular_12":
        share = page.note("axial_share", float(f"{1.01 * abs(thrust) / (1000 * RATINGS[number]):.3g}"))
        e, y, x = page.read("e", ANGULAR_E, share), page.read("Y", ANGULAR_Y, share), 0.45
        induced = 1 / (2 * y)
    elif kind == "angular_26":
        e, y, x, induced = 0.68, 0.87, 0.41, 0.68
    elif kind == "self_aligning":
        (e, y, y_low), x, induced = FACTORS[number], 0.65, 0
    else:
        (e, y), x = FACTORS[number], 0.4
        if page.pick([True, False]):
            e, y = page.note("e", e), page.note("Y", y)
        induced = 0.83 * e
    s_a, s_b = (page.calc("S_A", induced * r_a), page.calc("S_B", induced * r_b)) if induced else (0, 0)
    # Each bearing carries at least its own induced force, and the shaft is in balance.
    axial = page.calc("F_aA", max(s_a, s_b - thrust)), page.calc("F_aB", max(s_b, s_a + thrust))
    return [
        radial + y_low * along if along <= e * radial else x * radial + y * along
        for radial, along in zip((r_a, r_b), axial, strict=True)
    ]


def _key(page, task, diameter, torque):
    require(diameter <= max(KEYS))
    section = KEYS[at_least(diameter, KEYS)[0]]
    b, h, depth = (
        page.note(f"key_{name}", size) for name, size in zip(("b", "h", "t1"), section, strict=True)
    )

    def attempt(length):
        stress = 2000 * torque / (diameter * (h - depth) * (page.note("key_l", length) - b))
        require(page.calc("sigma_crush", stress) <= task.crushing)

    page.first_good(at_least(diameter, KEY_LENGTHS), attempt)
    return b * depth * (diameter - depth) ** 2 / (2 * diameter)


def _fatigue(page, task, seat, journal, keyway, moments):
    strength = page.choose("sigma_B", [800, 600, 900])
    bending_limit = page.calc("sigma_limit", 0.43 * strength)
    torsion_limit = page.calc("tau_limit", 0.58 * bending_limit)
    surface, psi = page.between("K_surface", 0.9, 0.97, 0.95), page.choose("psi_tau", [0.1, 0.05])

    def check(part, bending, torsion, k_sigma, k_tau):
        s_sigma = bending_limit / part.calc("K_sigmaD", k_sigma / surface) / part.calc("sigma", bending)
        swing = part.calc("tau_m", part.calc("tau", torsion) / 2)
        s_tau = part.calc(
            "n_tau", torsion_limit / (part.calc("K_tauD", k_tau / surface) * swing + psi * swing)
        )
        s_sigma = part.calc("n_sigma", s_sigma)
        require(part.calc("n_safety", s_sigma * s_tau / hypot(s_sigma, s_tau)) >= 1.5)

    part = page.part("seat_")
    axial, polar = (
        part.calc("W", pi * seat**3 / 32 - keyway),
        part.calc("W_polar", pi * seat**3 / 16 - keyway),
    )
    k_sigma = part.note("K_sigma", KEYWAY[strength][0]) / part.read("eps_sigma", SIZE_BENDING, seat)
    k_tau = part.note("K_tau", KEYWAY[strength][1]) / part.read("eps_tau", SIZE_TORSION, seat)
    check(part, 1000 * moments[0] / axial, 1000 * task.T[2] / polar, k_sigma, k_tau)
    part, axial = page.part("journal_"), page.pick([pi / 32, 0.1]) * journal**3
    fit = part.note("K_sigma", PRESS_FIT[closest(journal + 0.1, PRESS_FIT)][strength])
    check(part, 1000 * moments[1] / axial, 500 * task.T[2] / axial, fit, part.calc("K_tau", 0.6 * fit + 0.4))
