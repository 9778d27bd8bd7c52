"""The involute mesh worked as a student would, straight from the manual and without Gearmark."""

from math import acos, cos, degrees, nan, pi, radians, sin, tan

from support.pencil import Pencil

CRITERIA = ["contact", "bending", "wear"]
# Appendix Е in hundredths: x1/x2 for each criterion.
APPENDIX = """
12 12 38/38 47/23 36/36 | 12 15 30/50 53/22 43/34 | 12 18 30/61 57/25 49/35
12 22 30/66 62/28 53/38 | 12 28 30/88 70/26 57/48 | 12 34 30/103 76/22 60/53
12 42 30/130 75/21 63/67 | 12 50 30/143 58/16 63/77 | 15 15 45/45 58/28 44/44
15 18 34/64 64/29 48/46 | 15 22 38/75 73/32 55/54 | 15 28 26/104 79/35 60/63
15 34 13/142 83/34 63/72 | 15 42 20/153 92/32 68/88 | 15 50 25/165 97/31 66/102
18 18 54/54 72/34 54/54 | 18 22 60/64 81/38 60/63 | 18 28 40/102 89/38 63/72
18 34 30/130 93/37 67/82 | 18 42 29/148 102/36 68/94 | 18 50 32/163 105/36 70/111
22 22 68/68 95/39 67/67 | 22 28 59/94 104/40 71/81 | 22 34 48/120 108/38 74/90
22 42 40/148 118/138 76/103 | 22 50 43/160 122/42 76/117 | 28 28 86/86 126/42 85/85
28 34 80/108 130/36 86/100 | 28 42 72/233 124/31 88/112 | 28 50 64/160 122/25 91/726
"""
PRINTED = {
    f"{z1}-{z2}-{criterion}": tuple(int(shift) / 100 for shift in pair.split("/"))
    for z1, z2, *pairs in map(str.split, APPENDIX.replace("|", "\n").strip().splitlines())
    for criterion, pair in zip(CRITERIA, pairs, strict=True)
}
VARIANTS = list(PRINTED)
# What a student might read off the contour where the printed pair fails the checks.
MENDED = {
    "12-12-bending": (0.52, 0.30),
    "12-34-bending": (0.69, 0.18),
    "12-42-bending": (0.62, 0.10),
    "15-42-bending": (0.90, 0.32),
    "15-50-bending": (0.90, 0.31),
    "22-42-bending": (1.18, 0.38),
    "22-50-bending": (1.19, 0.42),
    "28-42-contact": (0.72, 1.33),
    "28-50-wear": (0.91, 1.26),
}


def inv(angle):
    return tan(radians(angle)) - radians(angle)


def angle_of(involute):
    low, high = 0.0, 89.0
    for _ in range(40):
        middle = (low + high) / 2
        low, high = (middle, high) if inv(middle) < involute else (low, middle)
    return low


def exact(z1, z2, x1, x2, m=10):
    return calculate(Pencil(), z1, z2, m, x1, x2)


def failed_checks(values, m=10, tip=0.3):
    checks = {
        "contact_ratio": values["eps_alpha"] >= 1.1,
        "undercut": all(values[f"rho_l{i}"] > 0 for i in "12"),
        "pointed": all(values[f"S_a{i}"] > tip * m for i in "12"),
        "interference": all(values[f"rho_l{i}"] <= values[f"rho_p{i}"] for i in "12"),
    }
    return [name for name, holds in checks.items() if not holds]


def choose_shifts(variant, pencil):
    z1, z2 = map(int, variant.split("-")[:2])
    usual = MENDED.get(variant, PRINTED[variant])
    while pencil.free:
        # Read off the contour by eye. The criteria other than bending go on to its edge, at ε = 1.1.
        further = 0 if variant.endswith("bending") else pencil.free.uniform(0, 0.2)
        x1 = round(usual[0] + 0.6 * further * z1 / (z1 + z2) + pencil.free.uniform(-0.02, 0.03), 2)
        x2 = round(usual[1] + further + pencil.free.uniform(-0.02, 0.03), 2)
        if not failed_checks(exact(z1, z2, x1, x2)):
            return z1, z2, x1, x2
    return z1, z2, *usual


def work(variant, pencil, m=10):
    z1, z2, x1, x2 = choose_shifts(variant, pencil)
    return calculate(pencil, z1, z2, m, x1, x2)


def calculate(pencil, z1, z2, m, x1, x2):
    calc, alpha = pencil.calc, radians(20)
    x1, x2 = pencil.note("x1", x1), pencil.note("x2", x2)
    calc("u", z2 / z1)
    x_sum = calc("x_sum", x1 + x2)
    alpha_w = calc("alpha_w", angle_of(calc("inv_alpha_w", 2 * x_sum * tan(alpha) / (z1 + z2) + inv(20))))
    a = calc("a", m * (z1 + z2) / 2)
    a_w = calc("a_w", a * cos(alpha) / cos(radians(alpha_w)))
    delta_y = calc("delta_y", x_sum - calc("y", (a_w - a) / m))
    p_b = calc("p_b", calc("p", pi * m) * cos(alpha))
    d_w, tip_curvature, tau = {}, {}, {}
    for i, z, x in ((1, z1, x1), (2, z2, x2)):
        d = calc(f"d{i}", m * z)
        d_w[i] = calc(f"d_w{i}", 2 * a_w * z / (z1 + z2))
        d_b = calc(f"d_b{i}", d * cos(alpha))
        calc(f"d_f{i}", d - 2 * m * (1.25 - x))
        d_a = calc(f"d_a{i}", d + 2 * m * (1 + x - delta_y))
        half_angle = calc(f"A{i}", calc(f"S{i}", m * (0.5 * pi + 2 * x * tan(alpha))) / d + inv(20))
        calc(f"S_b{i}", half_angle * d_b)
        calc(f"S_w{i}", d_w[i] * (half_angle - inv(alpha_w)))
        alpha_a = calc(f"alpha_a{i}", degrees(acos(d_b / d_a)) if d_b < d_a else nan)
        calc(f"S_a{i}", d_a * (half_angle - inv(alpha_a)))
        tip_curvature[i] = calc(f"B{i}", 0.5 * d_b * tan(radians(alpha_a)))
        calc(f"rho_l{i}", 0.5 * d * sin(alpha) - m * (1 - x) / sin(alpha))
        tau[i] = calc(f"tau{i}", 360 / z)
    calc("p_w", pi * d_w[1] / z1)
    calc("rho_p1", a_w * sin(radians(alpha_w)) - tip_curvature[2])
    calc("rho_p2", a_w * sin(radians(alpha_w)) - tip_curvature[1])
    overlap = sum(tip_curvature.values()) / p_b - (z1 + z2) * tan(radians(alpha_w)) / (2 * pi)
    overlap = calc("eps_alpha", overlap)
    for i in (1, 2):
        calc(f"phi_alpha{i}", overlap * tau[i])
    for k in range(1, 10):
        calc(f"theta12_{k}", 1 - z1 / z2 * (10 - k) / k)
        calc(f"theta21_{k}", 1 - z2 / z1 * k / (10 - k))
    # A student whose slip leaves an arc cosine without an answer hands in the rest.
    for name in [name for name, value in pencil.written.items() if value != value]:
        del pencil.written[name]
    return pencil.written
