"""The open drives. Each gives back its load on the reducer's shaft."""

from math import cbrt, ceil, cos, pi, radians, sin, sqrt

from support.pencil import at_least, at_most, half_up
from support.solvers.two_stage_tables import FORM_FACTORS, MODULES, PREFERRED, closest, neighbours, require

FLAT_WIDTHS = [20, 25, 32, 40, 50, 63, *at_most(500, at_least(71, PREFERRED))]
# Height, mass of a metre, base length; then by pulley the power of one belt at V_SPEEDS.
V_SPEEDS = [3, 5, 10, 15, 20, 25]
V_SECTIONS = {
    "Z": (6, 0.06, 1320, {90: [0.46, 0.64, 1.17, 1.54, 1.8, 1.88]}),
    "A": (8, 0.1, 1700, {112: [0.7, 1.08, 1.85, 2.4, 2.73, 2.85], 140: [0.8, 1.25, 2.2, 2.92, 3.44, 3.75]}),
}
V_WRAP = {120: 0.82, 130: 0.86, 140: 0.89, 150: 0.92, 160: 0.95, 170: 0.98, 180: 1}
V_LENGTH = {0.5: 0.86, 0.6: 0.89, 0.8: 0.95, 1: 1, 1.2: 1.04, 1.4: 1.07, 1.6: 1.1, 2: 1.15, 2.4: 1.2}
V_RATIO = {1: 1, 1.2: 1.07, 1.6: 1.11, 1.8: 1.12, 2.2: 1.13, 3: 1.14}
TOOTHED = {2: (5, 0.003), 3: (10, 0.004), 4: (25, 0.006), 5: (35, 0.007), 7: (45, 0.008), 10: (60, 0.011)}
# Pitch: breaking load, mass of a metre, allowed power at 50, 200 and 400 rpm, required safety at those.
CHAINS = {
    12.7: (18.2, 0.75, [0.45, 1.61, 2.91], [7, 7.8, 8.5]),
    15.875: (22.7, 1, [0.75, 2.7, 4.88], [7, 7.8, 8.5]),
    19.05: (31.8, 1.9, [1.41, 4.8, 8.38], [7, 8.2, 9.3]),
    25.4: (56.7, 2.6, [3.2, 11, 19], [7, 8.2, 9.3]),
    31.75: (88.5, 3.8, [5.83, 19.3, 32], [7, 8.5, 10.2]),
    38.1: (127, 5.5, [10.5, 34.8, 57.7], [7, 8.5, 10.2]),
    44.45: (172.4, 7.5, [14.7, 43.7, 70.6], [7, 8.5, 10.2]),
}
CHAIN_SPEEDS = [50, 200, 400]


def _length(a, d1, d2):
    return 2 * a + pi * (d1 + d2) / 2 + (d2 - d1) ** 2 / (4 * a)


def _distance(length, d1, d2):
    straight = length - pi * (d1 + d2) / 2
    require(straight > 1.5 * abs(d2 - d1))
    return (straight + sqrt(straight**2 - 2 * (d2 - d1) ** 2)) / 4


def _driven_pulley(page, task, d1):
    kept = 1 - page.choose("slip", [0.01, 0.015, 0.02])
    wanted = page.calc("d2_calc", d1 * task.u_open * kept)
    standard = closest(wanted, PREFERRED)
    d2 = page.note("d2", standard if abs(standard / wanted - 1) < 0.04 else half_up(wanted))
    actual = page.calc("u_act", d2 / d1 / kept)
    require(page.calc("u_error", 100 * abs(actual / task.u_open - 1)) <= 5)
    return d2, actual


def _speed_and_pull(page, task, d1):
    v = page.calc("v", pi * d1 * task.n_motor / 60000)
    return v, page.calc("F_t", 1000 * task.P_req / v)


def flat_belt(page, task):
    page = page.part("flat_")
    wanted = page.note("d1_calc", half_up(page.pick([1200, 1150, 1250]) * cbrt(task.P_req / task.n_motor)))
    d1 = page.choose("d1", at_least(max(wanted, 125), PREFERRED)[:2])
    d2, _ = _driven_pulley(page, task, d1)
    a = page.note("a", page.pick([2, 1.6, 3]) * (d1 + d2))
    page.calc("L", _length(a, d1, d2))
    wrap = page.calc("wrap", 180 - 57 * abs(d2 - d1) / a)
    require(wrap >= 150)
    v, pull = _speed_and_pull(page, task, d1)
    thickness = page.choose("thickness", at_most(min(d1, d2) / 40, [4.5, 3.75, 3, 2.5]))
    stress = page.calc("k0", 2.5 - 10 * thickness / min(d1, d2)) * page.calc(
        "C_wrap", 1 - 0.003 * (180 - wrap)
    )
    stress *= (
        page.calc("C_v", 1.04 - 0.0004 * v**2)
        * page.choose("C_duty", [1, 0.8])
        * page.choose("C_slope", [1, 0.9])
    )
    needed = page.calc("b_calc", pull / thickness / page.calc("k_allow", stress))
    require(needed > 0)
    preload = page.calc("F_0", 1.8 * thickness * page.choose("b", at_least(needed, FLAT_WIDTHS)[:2]))
    return page.calc("F_shaft", 2 * preload * sin(radians(wrap / 2)))


def v_belt(page, task):
    page = page.part("vee_")
    small = task.P_req < 2 and task.u_open > 1.1
    height, mass, base, ratings = V_SECTIONS[page.choose("section", ["Z", "A"] if small else ["A"])]
    d1 = page.choose("d1", sorted(ratings, reverse=True) if task.u_open > 1.1 else [140])
    d2, actual = _driven_pulley(page, task, d1)
    first = page.note("a_prelim", ceil(page.pick([1, 0.7, 1.4]) * (d1 + d2) + height))
    length = page.choose("L", neighbours(page.calc("L_calc", _length(first, d1, d2)), PREFERRED))
    require(length <= 2500 or base > 1320)
    a = page.calc("a", _distance(length, d1, d2))
    wrap = page.calc("wrap", 180 - 57 * abs(d2 - d1) / a)
    v, _ = _speed_and_pull(page, task, d1)
    require(wrap >= 120 and v <= 25 and length <= 4000)
    rows = {**ratings, 125: [0.78, 1.17, 2, 2.75, 3.08, 3.26]} if base > 1320 else ratings
    rating = rows[max([size for size in rows if size <= min(d1, d2)], default=min(rows))]
    one = page.read("P0", dict(zip(V_SPEEDS, rating, strict=True)), v)
    c_wrap = page.read("C_wrap", V_WRAP, wrap)
    one *= (
        c_wrap
        * page.read("C_L", V_LENGTH, length / base)
        * page.read("C_u", V_RATIO, max(actual, 1 / actual))
    )
    power = task.P_req * page.choose("K_duty", [1.1, 1, 1.25])
    count = page.note("z", ceil(page.calc("z_calc", power / one / page.choose("C_z", [0.9, 0.95]))))
    preload = page.calc("F_0", 780 * power / (v * c_wrap * count) + mass * v**2)
    return page.calc("F_shaft", 2 * preload * count * sin(radians(wrap / 2)))


def toothed_belt(page, task):
    page = page.part("toothed_")
    m = page.choose("m", at_least(page.calc("m_calc", 35 * cbrt(task.P_req / task.n_motor)), TOOTHED)[:2])
    z1 = page.choose("z1", [22, 20, 25])
    z2 = page.note("z2", half_up(z1 * task.u_open))
    d1, d2 = page.calc("d1", m * z1), page.calc("d2", m * z2)
    wanted = page.calc("L_calc", _length(page.note("a_prelim", page.pick([1, 1.5]) * (d1 + d2)), d1, d2))
    length = page.calc("L", pi * m * page.note("z_belt", half_up(closest(wanted / pi / m, PREFERRED))))
    wrap = page.calc("wrap", 180 - 57 * abs(d2 - d1) / page.calc("a", _distance(length, d1, d2)))
    require(page.calc("z_mesh", min(z1, z2) * wrap / 360) >= 6)
    v, pull = _speed_and_pull(page, task, d1)
    strength, mass = TOOTHED[m]
    needed = page.calc("b_calc", pull * page.between("K_duty", 1, 2, 1.3) / (strength - mass * v**2))
    page.choose("b", at_least(needed, [10, 16, 20, 25, 32, 40, 50, 63, 80, 100])[:2])
    return page.note("F_shaft", ceil(page.pick([1.1, 1.05]) * pull))


def open_gear(page, task):
    page = page.part("open_")
    limit = 260 + page.choose("HB", [250, 200, 300])
    allowed = page.calc("sigma_F_allow", limit / task.S_F / page.between("K_wear", 1.25, 1.5, 1.3))
    z1 = page.choose("z1", [20, 22, 24])
    z2 = page.note("z2", half_up(z1 * task.u_open))
    psi, k = page.between("psi_d", 0.3, 0.6, 0.4), page.between("K_Fbeta", 1.1, 1.6, 1.3)
    form = page.read("Y_F", FORM_FACTORS, min(z1, z2))
    needed = page.calc("m_calc", 14 * cbrt(task.T[2] * k * form / (z1**2 * psi * allowed)))

    def attempt(m):
        d1, d2 = page.calc("d1", page.note("m", m) * z1), page.calc("d2", m * z2)
        page.calc("a_w", (d1 + d2) / 2)
        b, force = page.note("b", ceil(psi * d1)), page.calc("F_t", 2000 * task.T[2] / d1)
        require(page.calc("sigma_F", force * k * page.choose("K_Fv", [1.1, 1.3]) * form / (b * m)) <= allowed)
        return page.calc("F_shaft", force / cos(radians(20)))

    return page.first_good(at_least(needed, MODULES), attempt)


def chain(page, task):
    n, power = task.n[2], task.P[2]
    z1 = page.note("z_chain1", max(19, half_up(29 - 2 * task.u_open)))
    z2 = page.note("z_chain2", half_up(page.calc("z_chain2_calc", z1 * task.u_open)))
    page.calc("n_driven", n / page.calc("u_chain_act", z2 / z1))
    pitches, base = page.choose("a_pitches", [40, 30, 50]), page.choose("n_base", neighbours(n, CHAIN_SPEEDS))
    shock = page.choose("K_shock", [1, 1.2])
    service = shock * page.choose("K_tension", [1, 1.25]) * page.note("K_length", 1) * page.note("K_slope", 1)
    service *= page.choose("K_lubrication", [1, 1.5]) * page.choose("K_shifts", [1, 1.25])
    design = power * page.calc("K_z", 25 / z1) * page.calc("K_n", base / n) * page.calc("K_service", service)
    strands = page.choose("strands", [1, 2])
    each = page.calc("P_strand", page.calc("P_design", design) / (1.7 if strands == 2 else 1))

    def attempt(t):
        breaking, mass, ratings, safeties = CHAINS[page.note("t_chain", t)]
        require(each <= page.note("P_chain_allow", ratings[CHAIN_SPEEDS.index(base)]))
        page.calc("d_sprocket1", t / sin(pi / z1))
        page.calc("d_sprocket2", t / sin(pi / z2))
        a, mean, spread = page.calc("a_chain_calc", pitches * t), (z1 + z2) / 2, ((z2 - z1) / (2 * pi)) ** 2
        links = page.note(
            "links", 2 * half_up(page.calc("links_calc", 2 * a / t + mean + spread * t / a) / 2)
        )
        a = page.calc("a_chain", t / 4 * (links - mean + sqrt((links - mean) ** 2 - 8 * spread)))
        v = page.calc("v_chain", z1 * t * n / 60000)
        pull = page.calc("F_chain", 1000 * power / v)
        tension = shock * pull + page.calc("F_whirl", strands * mass * v**2)
        tension += page.calc("F_sag", 9.81 * page.choose("K_hang", [6, 3, 1]) * strands * mass * a / 1000)
        required = page.read("chain_safety_min", dict(zip(CHAIN_SPEEDS, safeties, strict=True)), n)
        require(page.calc("chain_safety", 1000 * strands * breaking / tension) >= required)
        page.calc("chain_impacts", z1 * n / (15 * links))
        return page.calc("F_sprocket", page.choose("K_sag", [1.15, 1.05]) * pull)

    return page.first_good(CHAINS, attempt)
