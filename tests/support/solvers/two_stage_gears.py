"""The reducer's stages. Each gives back the forces on its driving and its driven gear."""

from math import acos, atan, cbrt, ceil, cos, degrees, floor, hypot, pi, radians, sin, sqrt, tan
from typing import NamedTuple

from support.pencil import at_least, half_up
from support.solvers.two_stage_tables import DISTANCES, FORM_FACTORS, MODULES, PREFERRED, require

TAN_20 = tan(radians(20))
# By curve of figure 2.1, for soft and for hard teeth, from a width ratio of 0.2 in steps of 0.2.
CURVES = {
    1: ([1.04, 1.08, 1.13, 1.18], [1.08, 1.2, 1.32, 1.44]),
    2: ([1.02, 1.05, 1.07, 1.12, 1.15, 1.2, 1.24, 1.28], [1.05, 1.12, 1.2, 1.28, 1.37, 1.47]),
    3: ([1.01, 1.02, 1.03, 1.05, 1.07, 1.1, 1.13, 1.16], [1.02, 1.05, 1.08, 1.14, 1.19, 1.25, 1.31]),
    4: ([1, 1.01, 1.02, 1.03, 1.05, 1.06, 1.07, 1.11], [1.01, 1.02, 1.04, 1.07, 1.12, 1.16, 1.22, 1.26]),
    5: ([1.01, 1.03, 1.05, 1.08, 1.11, 1.13, 1.17, 1.21], [1.04, 1.08, 1.14, 1.2, 1.27, 1.35]),
    6: ([1.05, 1.12, 1.19, 1.27], [1.1, 1.25, 1.45]),
}
WORM_THETA = {
    1: [72, 108, 154, 176, 225, 248],
    2: [57, 86, 121, 140, 171, 197],
    4: [47, 70, 98, 122, 137, 157],
}
WORM_Q = [8, 10, 12.5, 14, 16, 20]
WORM_FORM = {28: 2.43, 30: 2.41, 35: 2.32, 40: 2.27, 45: 2.22, 50: 2.19, 65: 2.12, 80: 2.09, 100: 2.08}
TIN_FRICTION = {0.25: 0.07, 0.5: 0.06, 1: 0.05, 2: 0.04, 4: 0.028, 5: 0.026, 10: 0.024}
TIN_FREE_FRICTION = {0.25: 0.1, 0.5: 0.09, 1: 0.075, 2: 0.055, 4: 0.045, 5: 0.035}


class Load(NamedTuple):
    tangential: float
    radial: float
    axial: float
    diameter: float
    width: float


def design_reducer(page, task):
    allowed = [None if task.stages[stage] == "worm" else _allowables(page, task, stage) for stage in (0, 1)]

    def alone(stage):
        if task.stages[stage] == "worm":
            return _worm(page.part("worm_"), task, stage)
        if task.stages[stage] in ("straight", "spiral"):
            return _bevel(page.part("bevel_"), task, allowed[0])
        return _cylindrical(page, task, stage, allowed[stage], DISTANCES)

    def in_line(distance):
        return [_cylindrical(page, task, stage, allowed[stage], [distance]) for stage in (0, 1)]

    if task.layout in ("coaxial", "internal"):
        return page.first_good(DISTANCES, in_line)
    return [alone(0), alone(1)]


def _allowables(page, task, stage):
    page, contact, bending = page.part(("fast_", "slow_")[stage]), [], []
    for gear, (contact_limit, bending_limit, base) in enumerate(task.steels, start=1):
        turns = 60 * task.n[stage + gear - 1] * task.life
        factor = (base / page.calc(f"N_H{gear}", turns * task.mu_H)) ** (1 / 6)
        factor = page.calc(f"K_HL{gear}", min(max(factor, 1), 2.4))
        contact.append(page.calc(f"sigma_H_allow{gear}", contact_limit * factor / task.S_H))
        factor = (4e6 / page.calc(f"N_F{gear}", turns * task.mu_F)) ** (1 / page.pick([9, task.power]))
        factor = page.calc(f"K_FL{gear}", min(max(factor, 1), 2))
        bending.append(page.calc(f"sigma_F_allow{gear}", bending_limit * factor / task.S_F))
    cap = 1.15 if task.layout == "bevel" and stage == 0 else 1.23
    printed = min(0.45 * sum(contact), cap * contact[1])
    pair = printed if task.stages[stage] in ("helical", "spiral") else page.pick([min(contact), printed])
    return page.calc("sigma_H_allow", pair), bending


def _distribution(page, task, curve, psi_d):
    column = CURVES[curve][not task.soft]
    return page.read("K_Hbeta", {0: 1, **{(row + 1) / 5: k for row, k in enumerate(column)}}, psi_d)


def _load_factors(page, task, inclined, overlap, module, speed, arm, line_load, k_beta):
    grade = page.choose("grade", [8, 7] if speed < 8 else [7, 6])
    z_eps = page.calc("Z_eps", sqrt(1 / overlap) if inclined else sqrt((4 - overlap) / 3))
    sharing = 1 + (0.25 if task.soft else 0.4) * (grade - 5) * (z_eps**-2 - 1)
    k_alpha = page.calc("K_Halpha", sharing if inclined else 1)
    soft, hard = ([0.02], [0.04]) if inclined else ([0.06, 0.16, 0.04], [0.14, 0.1])
    delta = page.choose("delta_H", soft if task.soft else hard)
    g0 = page.note(
        "g0", [(3.8, 4.7, 5.6), (4.2, 5.3, 6.1), (4.8, 6.4, 7.3)][(module > 3.55) + (module > 10)][grade - 6]
    )
    dynamic = page.calc("w_Hv", delta * g0 * speed * sqrt(arm))
    return z_eps, k_alpha * k_beta * page.calc("K_Hv", 1 + dynamic / (line_load * k_alpha * k_beta))


def _bending(page, slender, load_factor, nominal, teeth, allowed):
    slender = page.calc("b_to_h", slender)
    factor = page.calc("K_F", load_factor ** page.calc("K_F_power", slender**2 / (slender**2 + slender + 1)))
    for gear, (count, limit) in enumerate(zip(teeth, allowed, strict=True), start=1):
        if count:
            form = page.read(f"Y_F{gear}", FORM_FACTORS, count)
        else:
            form = page.part("ring_").between("Y_F", 3.5, 4, 3.6)
        require(page.calc(f"sigma_F{gear}", nominal * factor * form) <= limit)


def _cylindrical(page, task, stage, allowed, distances):
    page, u, helical = (
        page.part(("fast_", "slow_")[stage]),
        task.ratios[stage],
        task.stages[stage] == "helical",
    )
    sign = -1 if task.layout == "internal" and stage == 1 else 1
    pairs = page.choose("pairs", [2, 1]) if task.layout == "split" and stage == 0 else 1
    psi_a = page.choose("psi_a", [0.25, 0.2, 0.315] + ([0.4] if u < 4 and sign > 0 else []))
    k_beta = _distribution(page, task, task.curves[stage], page.calc("psi_d", psi_a * (u + sign) / 2))
    # The manual's constants are for pascals and metres.
    cube = k_beta * task.T[stage + 1] / pairs / (psi_a * u**2 * (allowed[0] * 1e6) ** 2)
    needed = page.calc("a_w_calc", 1000 * (4300 if helical else 4950) * (u + sign) * cbrt(cube))

    def attempt(a):
        page.note("a_w", a)
        b = page.choose("b", [ceil(psi_a * a - 1e-9), half_up(psi_a * a)])
        fitting = [m for m in MODULES if 0.01 * a <= m <= min(0.025 * a, a / (8.8 * (u + sign)))]
        m = page.choose("m", [m for m in reversed(fitting) if helical or 2 * a % m == 0])
        aim = radians(page.between("beta", 9, 18, 14)) if helical else 0
        total = page.calc("z_sum_calc", 2 * a * cos(aim) / m)
        total = page.note("z_sum", floor(total + 1e-9) if helical else half_up(total))
        require(total * m <= 2 * a or not helical)
        beta = radians(page.calc("beta_act", degrees(acos(total * m / (2 * a))))) if helical else 0
        z1 = page.note("z1", half_up(page.calc("z1_calc", total / (u + sign))))
        z2 = page.note("z2", total - sign * z1)
        actual = page.calc("u_act", z2 / z1)
        require(z1 >= 17 and page.calc("u_error", abs(actual - u) / u * 100) <= 5)
        d1, d2 = page.calc("d_w1", m * z1 / cos(beta)), page.calc("d_w2", m * z2 / cos(beta))
        for name, size in {"a1": d1 + 2 * m, "f1": d1 - 2.5 * m}.items():
            page.calc(f"d_{name}", size)
        for name, size in {"a2": d2 + sign * 2 * m, "f2": d2 - sign * 2.5 * m}.items():
            page.calc(f"d_{name}", size)
        v = page.calc("v", pi * d1 * task.n[stage] / 60000)
        f_t = page.calc("F_t", 2000 * task.T[stage] / pairs / d1)
        f_r = page.calc("F_r", f_t * TAN_20 / cos(beta))
        f_a = page.calc("F_a", f_t * tan(beta)) if helical else 0
        overlap = page.calc("eps_alpha", (1.88 - 3.2 * (1 / z1 + sign / z2)) * cos(beta))
        z_eps, k = _load_factors(page, task, helical, overlap, m, v, a / actual, f_t / b, k_beta)
        stress = 190 * 2.5 * z_eps * sqrt(f_t * k * (actual + sign) / (b * d1 * actual))
        require(page.calc("sigma_H", stress) <= allowed[0])
        teeth = [z1, z2 if sign > 0 else 0]
        if helical:
            teeth = [page.calc(f"z_v{gear}", z / cos(beta) ** 3) for gear, z in ((1, z1), (2, z2))]
        _bending(page, b / (2 * m if helical else 2 * m / overlap), k, f_t / (b * m), teeth, allowed[1])
        axial = 0 if task.layout == "split" and stage == 0 else f_a
        return [Load(pairs * f_t, pairs * f_r, axial, d, b) for d in (d1, d2)]

    return page.first_good(at_least(needed, distances), attempt)


def _bevel(page, task, allowed):
    u, spiral = task.ratios[0], task.stages[0] == "spiral"
    beta = radians(35 * spiral)
    theta = page.calc("theta_H", (1.22 + 0.21 * u if task.soft else 0.81 + 0.15 * u) if spiral else 0.85)
    k_beta = _distribution(page, task, 1, page.calc("psi_d", 0.166 * hypot(u, 1)))
    needed = page.calc(
        "d_e2_calc", 17500e3 * cbrt(k_beta * u * task.T[1] / (theta * (allowed[0] * 1e6) ** 2))
    )

    def attempt(outer):
        page.note("d_e2", outer)
        z1 = page.choose("z1", [20, 18, 25])
        z2 = page.note("z2", half_up(z1 * u))
        actual, module = page.calc("u_act", z2 / z1), page.calc("m_e", outer / z2)
        cone = radians(page.calc("delta1", degrees(atan(1 / actual))))
        length = page.calc("R_e", module * hypot(z1, z2) / 2)
        b = page.note("b", half_up(0.285 * length))
        mean1 = page.calc("d_m1", module * z1 * (length - b / 2) / length)
        mean2, normal = page.calc("d_m2", mean1 * actual), page.calc("m_n", mean1 * cos(beta) / z1)
        v, f_t = page.calc("v", pi * mean1 * task.n[0] / 60000), page.calc("F_t", 2000 * task.T[0] / mean1)
        out, along = (0.44, 0.7) if spiral else (TAN_20, 0)
        f_r = page.calc("F_r1", f_t * (out * cos(cone) - along * sin(cone)))
        f_a = page.calc("F_a1", f_t * (out * sin(cone) + along * cos(cone)))
        teeth = [
            page.calc("z_v1", z1 / cos(cone) / cos(beta) ** 3),
            page.calc("z_v2", z2 / cos(pi / 2 - cone) / cos(beta) ** 3),
        ]
        overlap = page.calc("eps_alpha", (1.88 - 3.2 * (1 / teeth[0] + 1 / teeth[1])) * cos(beta))
        _, k = _load_factors(
            page, task, spiral, overlap, normal, v, mean1 * (actual + 1) / actual, f_t / b, k_beta
        )
        stress = 1.9 * sqrt(k * actual * task.T[1] / (theta * (outer / 1000) ** 3))
        require(page.calc("sigma_H", stress) <= allowed[0])
        kind = page.calc("theta_F", (0.94 + 0.08 * u if task.soft else 0.65 + 0.11 * u) if spiral else 0.85)
        slender = b / (2 * normal if spiral else 2 * normal / overlap)
        _bending(page, slender, k, f_t / (kind * b * normal), teeth, allowed[1])
        return [Load(f_t, f_r, f_a, mean1, b), Load(f_t, f_a, f_r, mean2, b)]

    return page.first_good(
        [225 if size == 224 else size for size in at_least(max(needed, 40), PREFERRED)[:8]], attempt
    )


def _worm(page, task, stage):
    u, n, torque = task.ratios[stage], task.n[stage], task.T[stage + 1]
    z1 = page.note("z1", 4 if u <= 14 else 2 if u <= 30 else 1)
    z2 = page.note("z2", half_up(z1 * u))
    guess = page.calc("v_s_prelim", 4.5e-4 * n * cbrt(torque))
    rims = {"БрОНФ10-1-1": (205, 0, 70), "БрОФ10-1": (166, 0, 55)}
    rims |= {"БрАЖ9-4": (275, 25, 75)} if guess < 3 else {}
    base, slope, bending_limit = rims[page.choose("material", list(rims))]
    needed = page.calc(
        "a_w_calc", 6100e3 * cbrt(torque / (page.calc("sigma_H_prelim", base - slope * guess) * 1e6) ** 2)
    )

    def attempt(size):
        a, m, q = (page.note(name, value) for name, value in zip(("a_w", "m", "q"), size, strict=True))
        x = page.calc("x", a / m - (q + z2) / 2)
        require(abs(x) <= 1)
        d1, d2 = page.calc("d1", q * m), page.calc("d2", z2 * m)
        b2 = page.note("b2", floor((0.67 if z1 == 4 else 0.75) * m * (q + 2)))
        lead = radians(page.calc("gamma", degrees(atan(z1 / q))))
        sliding = page.calc("v_s", pi * d1 * n / 60000 / cos(lead))
        allowed = page.calc("sigma_H_allow", base - slope * sliding)
        on_wheel, on_worm = (
            page.calc("F_t2", 2000 * torque / d2),
            page.calc("F_t1", 2000 * task.T[stage] / d1),
        )
        apart = page.calc("F_r", on_wheel * TAN_20)
        theta = page.note("theta", WORM_THETA[z1][WORM_Q.index(q)])
        k = page.calc("K_beta", 1 + (z2 / theta) ** 3 * (1 - sum(load * share for load, share in task.mode)))
        k *= page.note("K_v", 1 if sliding <= 3 else 1.1 if sliding <= 7.5 else 1.2)
        require(page.calc("sigma_H", 5400 * q / z2 * sqrt(k * torque * ((z2 / q + 1) / a) ** 3)) <= allowed)
        form = page.read("Y_F", WORM_FORM, page.calc("z_v", z2 / cos(lead) ** page.pick([3, 2])))
        stress = page.pick(
            [1200 * torque * k * form / (z2 * b2 * m**2), on_wheel * k * cos(lead) * form / (1.3 * d1 * m)]
        )
        require(page.calc("sigma_F", stress) <= page.calc("sigma_F_allow", bending_limit))
        friction = page.read("f", TIN_FREE_FRICTION if slope else TIN_FRICTION, sliding)
        angle = radians(page.calc("phi", degrees(atan(friction))))
        overlap = sqrt((0.17 * (z2 + x) + 0.34) ** 2 - (0.16 * z2) ** 2) - 0.058 * z2 + 1.01 * (1 - x)
        loss = 1 - tan(lead) / tan(lead + angle) + pi / 2 * friction * page.calc("eps_s", overlap) / z2
        efficiency = (1 - page.calc("psi_mesh", loss)) / (1 + page.between("psi_other", 0.02, 0.1, 0.04))
        _heat(page.part(""), task, stage, a, page.calc("eta", efficiency))
        return [Load(on_worm, apart, on_wheel, d1, 0.8 * d2), Load(on_wheel, apart, on_worm, d2, b2)]

    sizes = [
        (a, m, q)
        for a in at_least(needed, DISTANCES)
        for m in sorted([*MODULES, 3.15, 6.3, 12.5, 16])
        for q in at_least(0.212 * z2, WORM_Q)
        if 1.4 <= m * z2 / a <= 1.7 and abs(a / m - (q + z2) / 2) <= 1
    ]
    return page.first_good(sizes, attempt)


def _heat(page, task, stage, distance, efficiency):
    usual = float(f"{9e-5 * distance**1.85:.3g}")
    area = page.between("housing_area", 0.8 * usual, 1.5 * usual, usual)
    still = area * page.read("k_t", {750: 15, 1000: 17.5, 1500: 22}, task.n[stage])
    heat = 1000 * task.P[0] * (1 - efficiency * task.losses[1 - stage])

    def attempt(cooling):
        blown = 0
        if page.note("cooling", cooling) == "fan":
            blown = 0.3 * area * page.calc("k_fan", 7 + 12 * (0.005 * task.n[stage]) ** page.pick([1, 0.5]))
        require(page.calc("t_oil", 20 + heat / (still + blown)) <= 90)

    page.first_good(["natural", "fan"], attempt)
