"""The helical reducer worked as a student would, straight from the manual and without Gearmark."""

from math import acos, ceil, cos, degrees, floor, hypot, pi, radians, tan

from support.pencil import at_least, at_most, half_up

SPEEDS = [1000, 1500, 2000, 2500, 3000]
RATIOS = [[2, 2.5, 4, 5, 6.3, 6.3, 5, 4, 2.5, 3.6], [3.6, 2, 5, 6.3, 4, 3.6, 2, 5, 6.3, 4]]
ANGLES = {
    "1": [20, 18, 17, 15, 13, 12, 20, 18, 17, 15],
    "24": [17, 15, 13, 12, 20, 18, 17, 15, 15, 13],
    "35": [13, 17, 15, 13, 12, 20, 18, 17, 15, 13],
    "680": [18, 17, 15, 13, 12, 20, 18, 17, 15, 13],
    "79": [13, 18, 17, 15, 13, 12, 20, 18, 17, 13],
}
VARIANTS = [f"{number:02}" for number in range(100)]
POWERS = [750, 1100, 1500, 2200, 3000, 4000, 5500, 7500, 11000, 15000]
MOTORS = {
    3000: "71А2:19 71В2:19 80А2:22 80В2:22 90L2:24 100S2:28 100L2:28 112М2:32 132М2:38 160S2:48",
    1500: "71В4:19 80А4:22 80В4:22 90L4:24 100S4:28 100L4:28 112М4:32 132S4:38 132М4:38 160S4:48",
    1000: "80А6:22 80В6:22 90L6:24 100L6:28 112МА6:32 112МВ6:32 132S6:38 132М6:38 160S6:48",
}
K_H_BETA = {0.2: 1.0, 0.4: 1.03, 0.6: 1.04, 0.8: 1.06, 1.0: 1.1, 1.2: 1.13}
K_D = {15: 0.85, 25: 0.8, 35: 0.75, 50: 0.7, 100: 0.6}
DISTANCES = [40, 50, 63, 80, 100, 125, 160, 200, 250, 315, 400], [71, 90, 112, 140, 180, 224, 280, 355]
MODULES = [1.5, 2, 2.5, 3, 4, 5, 6], [1.75, 2.25, 2.75, 3.5]
ENDS = [12, 14, 16, 18, 20, 22, 25, 28, 32, 36, 40, 45], [19, 24, 30, 38, 42, 48]
END_LENGTHS = {14: (25, 30), 19: (28, 40), 24: (36, 50), 28: (42, 60), 38: (58, 80), 48: (82, 110)}
DECADE = [10, 10.5, 11, 12, 13, 14, 15, 16, 17, 18, 19, 20, 21, 22, 24, 25, 26, 28, 30, 32, 34, 36, 38, 40]
DECADE += [42, 45, 48, 50, 53, 56, 60, 63, 67, 71, 75, 80, 85, 90, 95]
SIZES = DECADE + [10 * size for size in DECADE[:12]]
KEY_LENGTHS = [25, 28, 32, 36, 40, 45, 50, 56, 63, 70, 80, 90, 100, 110, 120, 140, 160]
FLANGE_BORES = {16: 18, 31.5: 22, 63: 28, 125: 38, 160: 38, 250: 45, 400: 50}
# By the motor's shaft: the first shaft end that the smallest flange coupling for it is bored to.
COUPLING_ENDS = {22: 16, 28: 20, 38: 25, 48: 36}
# Largest diameter: b, h, t1, t2.
KEYS = {
    12: (4, 4, 2.5, 1.8),
    17: (5, 5, 3, 2.3),
    22: (6, 6, 3.5, 2.8),
    30: (7, 7, 4, 3.3),
    38: (10, 8, 5, 3.3),
}
KEYS |= {44: (12, 8, 5, 3.3), 50: (14, 9, 5.5, 3.8), 58: (16, 10, 6, 4.3), 65: (18, 11, 7, 4.4)}
KEYS |= {75: (20, 12, 7.5, 4.9), 85: (22, 14, 9, 5.4)}
# Bore: number, D, T, alpha, C, e, Y, shoulder; the light series first.
BEARINGS = {
    17: [("7203", 40, 13.25, 12, 14, 0.31, 1.91, 23)],
    20: [("7204", 47, 15.25, 14, 19.1, 0.36, 1.67, 26), ("7304", 52, 16.25, 11, 26, 0.3, 2.03, 27)],
    25: [("7205", 52, 16.25, 14, 24, 0.36, 1.67, 31), ("7305", 62, 18.25, 14, 33, 0.3, 1.66, 32)],
    30: [("7206", 62, 17.25, 14, 31, 0.36, 1.65, 36), ("7306", 72, 20.75, 14, 43, 0.34, 1.78, 37)],
    35: [("7207", 72, 18.25, 14, 38, 0.37, 1.62, 42), ("7307", 80, 22.75, 12, 54, 0.32, 1.88, 44)],
    40: [("7208", 80, 19.75, 14, 46, 0.38, 1.56, 47), ("7308", 90, 25.25, 11, 66, 0.28, 2.16, 49)],
    45: [("7209", 85, 20.75, 15, 50, 0.41, 1.45, 52), ("7309", 100, 27.25, 11, 83, 0.29, 2.09, 54)],
    50: [("7210", 90, 21.75, 14, 56, 0.37, 1.6, 57), ("7310", 110, 29.25, 12, 100, 0.31, 1.94, 60)],
    55: [("7211", 100, 22.75, 15, 65, 0.41, 1.46, 64)],
    60: [("7212", 110, 23.75, 13, 78, 0.35, 1.71, 69)],
}
COVERS = {40: (43, 34), 47: (52, 38), 52: (56, 44), 62: (67, 52), 72: (77, 62), 80: (85, 72), 85: (92, 72)}
COVERS |= {90: (95, 80), 100: (105, 90), 110: (117, 95)}
SEALS = {17: (32, 7), 20: (40, 10), 25: (42, 10), 30: (52, 10), 35: (58, 10), 40: (60, 10), 45: (65, 10)}
SEALS |= {50: (70, 10), 55: (80, 10), 60: (85, 10)}


class StartAgainError(Exception):
    """A requirement failed; the manual says to take the next centre distance and repeat."""


def givens(variant):
    row, column = (int(variant[0]) - 1) % 10, (int(variant[1]) - 1) % 10
    angles = next(angles for rows, angles in ANGLES.items() if variant[0] in rows)
    return SPEEDS[(row + column) % 5], RATIOS[row // 5][column], angles[column], column + 1


def work(variant, pencil, cadet=False, task=None):
    """Fills `pencil.written` and returns it."""
    for attempt in range(200):
        pencil.written.clear()
        pencil.calculated.clear()
        try:
            _Project(pencil, task or givens(variant), cadet, attempt % 3 if pencil.free else attempt)
        except StartAgainError:
            continue
        return pencil.written
    raise AssertionError(f"no design for variant {variant}")


def require(condition):
    if not condition:
        raise StartAgainError


def table_readings(table, x):
    below, above = (at_most(x, table) or [min(table)])[-1], (at_least(x, table) or [max(table)])[0]
    share = (x - below) / (above - below) if above > below else 0
    return table[below], table[above], round(table[below] + share * (table[above] - table[below]), 3)


class _Project:
    def __init__(self, pencil, task, cadet, attempt):
        self.p, self.calc, self.cadet = pencil, pencil.calc, cadet
        self.n1, self.u, self.beta, power = task
        self.motor(power)
        self.gears(attempt)
        self.coupling()
        self.layout()
        self.bearing_life()
        self.key()
        self.fatigue()
        self.drawing()

    def standard(self, name, limit, series, skip=0):
        first, second = series
        sizes = at_least(limit, sorted(first + second) if self.p.free else first) or at_least(limit, second)
        sizes = sizes or second[-1:]  # after a slip, the table may run out
        require(sizes[skip:])
        return self.p.choose(name, sizes[skip : skip + 2])

    def shaft_end(self, name, limit, coupling_bore):
        """The nearest larger size, of the first series or of both; or the coupling's least bore."""
        nearest = (at_least(limit, sorted(ENDS[0] + ENDS[1])) or [48])[0]
        preferred = (at_least(limit, ENDS[0]) or [48])[0]
        return self.p.choose(name, [preferred, nearest, max(preferred, coupling_bore)])

    def motor(self, power):
        p = self.p
        index = POWERS.index(at_least(self.calc("N1_req", 1000 * power / 0.95), POWERS)[0])
        self.N1 = p.note("N1", POWERS[index])
        speed = p.pick([self.n1] if self.n1 in MOTORS else [3000, 1500])
        self.n1 = p.pick([self.n1, speed])
        models = MOTORS[speed].split()
        model, shaft = models[min(index, len(models) - 1)].split(":")
        p.note("motor", "АИР" + model)
        self.d_motor = p.note("d_motor", int(shaft))
        self.N2 = self.calc("N2_act", self.N1 * 0.95)

    def gears(self, attempt):
        p, calc, u, hardness = self.p, self.calc, self.u, 300 if self.cadet else 250
        psi = p.choose("psi_ba", [0.4, 0.25, 0.28, 0.3, 0.315, 0.35])
        below, above, between = table_readings(K_H_BETA, calc("psi_bd", 0.5 * psi * (u + 1)))
        k_beta = p.choose("K_Hbeta", [above, below, between])
        allowed = calc("sigma_H_allow", calc("sigma_H0", 2 * hardness + 70) / 1.1)
        self.n2 = calc("n2", self.n1 / u)
        omega2 = calc("omega2", pi * self.n2 / 30)
        self.M2 = torque = calc("M2", self.N2 / omega2)
        needed = calc("a_w_calc", 430 * (u + 1) * (torque * k_beta / (u**2 * psi * allowed**2)) ** (1 / 3))
        self.a = a = self.standard("a_w", needed, DISTANCES, attempt)
        self.b2 = b2 = p.choose("b2", [at_least(psi * a, SIZES)[0], at_most(psi * a, SIZES)[-1]])
        widths = sorted(at_least(b2 + 2, SIZES)[:4], key=lambda size: abs(size - b2 - 4) + size / 1e6)
        self.b1 = p.choose("b1", [widths[0], at_least(b2 + 2, SIZES)[0], at_least(b2 + 5, SIZES)[0]])
        force = calc("F_t_prelim", torque * (1 + u) / (a * u * 1e-3))
        bending = calc("sigma_F_allow", calc("sigma_F0", 1.8 * hardness) / 2.3)
        self.m = m = self.standard("m_n", calc("m_n_calc", 3 * force / (b2 * bending)), MODULES)
        teeth = calc("z_sum_calc", 2 * a * cos(radians(self.beta)) / m)
        teeth = p.choose("z_sum", [half_up(teeth), floor(teeth)])
        # After a slip the cosine may pass 1; the student then keeps the given angle.
        cosine = teeth * m / (2 * a)
        beta = radians(calc("beta_act", degrees(acos(cosine)) if cosine < 1 else self.beta))
        z1 = calc("z1_calc", teeth / (u + 1))
        z1 = p.choose("z1", [half_up(z1), floor(z1 + 1e-9), ceil(z1 - 1e-9)])
        z2 = p.note("z2", teeth - z1)
        error = calc("u_error", abs(u - calc("u_act", z2 / z1)) / u * 100)
        require(z1 >= 17 and (error <= 5 or p.slip in ("z1_calc", "u_act", "u_error")))
        for index, z in ((1, z1), (2, z2)):
            self.d2 = calc(f"d_w{index}", m * z / cos(beta))
            self.d_a2 = calc(f"d_a{index}", self.d2 + 2 * m)
            self.d_f2 = calc(f"d_f{index}", self.d2 - 2.5 * m)
        self.v = calc("v", omega2 * self.d2 / 2000)
        p.note("accuracy_grade", 8)
        self.F_t = calc("F_t", 2 * torque / (self.d2 * 1e-3))
        self.F_r = calc("F_r", self.F_t * tan(radians(20)) / cos(beta))
        self.F_x = calc("F_x", self.F_t * tan(beta))

    def key_row(self, diameter):
        limits = at_least(diameter, KEYS)
        return KEYS[self.p.pick(limits[:2] if limits[0] == diameter else limits[:1])]

    def shaft(self, index, torque, coupling_bore=0):
        p = self.p
        needed = self.calc(f"d_end{index}_calc", (140 * torque) ** (1 / 3))
        end = self.shaft_end(f"d_end{index}", needed, coupling_bore)
        p.choose(f"l_end{index}", END_LENGTHS[(at_least(end, END_LENGTHS) or [48])[0]])
        least = self.calc(f"d_bearing{index}_calc", end + 2 * self.key_row(end)[3])
        bore = p.pick(at_least(least, BEARINGS)[:2] or [60])
        p.note(f"d_bearing{index}", bore)
        bearing = p.pick(BEARINGS[bore][::-1] if index == 1 else BEARINGS[bore])
        p.note(f"bearing{index}", bearing[0])
        names = (
            f"cover_Do_{index}",
            f"cover_D3_{index}",
            f"seal_d_{index}",
            f"seal_D_{index}",
            f"seal_h_{index}",
        )
        for name, size in zip(names, (*COVERS[bearing[1]], bore, *SEALS[bore]), strict=True):
            p.note(name, size)
        return end, bore, bearing

    def coupling(self):
        p = self.p
        torque = self.calc("M1", self.N1 / self.calc("omega1", pi * self.n1 / 30))
        design = self.calc("M_coupling", p.between("K_coupling", 1.15, 1.4, 1.15) * torque)
        least_bore = COUPLING_ENDS[(at_least(self.d_motor, COUPLING_ENDS) or [48])[0]]
        widest = max(self.shaft(1, torque, least_bore)[0], self.d_motor)
        p.note("coupling_type", "flange")
        sizes = [size for size in at_least(design, FLANGE_BORES) if FLANGE_BORES[size] >= widest]
        p.choose("coupling_torque", sizes[:2] or [400])

    def layout(self):
        p = self.p
        _, bore, self.bearing = self.shaft(2, self.M2)
        least = ceil(max(8, 0.025 * self.a + 1))
        wall = p.choose("wall", [least, least + 1, least + 2])
        p.between("flange", 1.5 * wall, 1.75 * wall, 1.5 * wall)
        e1 = p.between("e1", wall, 1.2 * wall, floor(1.2 * wall))
        gap = p.choose("e_gap", [wall] if self.v < 3 else [0] if self.v <= 5 else [3, 4, 5])
        p.choose("wall_gap", [1.2 * wall, floor(1.2 * wall), ceil(1.2 * wall), 1.5 * wall])
        thread = at_least(0.02 * self.a + 6, [8, 10, 12, 14])[0]
        p.between("d_bolt", 0.02 * self.a + 6, 0.02 * self.a + 7, thread)
        _, outer, width, _, _, e, _, _ = self.bearing
        offset = self.calc("a_offset", width / 2 + (bore + outer) * e / 6)
        self.L = self.calc("L_span", self.b1 + 2 * gap + 2 * e1 + 2 * width - 2 * offset)

    def bearing_life(self):
        p, calc, span = self.p, self.calc, self.L
        _, _, _, alpha, rating, e, catalogue_y, _ = self.bearing
        self.R_yC, r_yd = calc("R_yC", self.F_t / 2), calc("R_yD", self.F_t / 2)
        r_zd = calc("R_zD", (-self.F_x * self.d2 / 2 + self.F_r * span / 2) / span)
        self.R_zC = calc("R_zC", (self.F_r * span / 2 + self.F_x * self.d2 / 2) / span)
        r_c, r_d = calc("R_C", hypot(self.R_yC, self.R_zC)), calc("R_D", hypot(r_yd, r_zd))
        s_c, s_d = calc("F_SC", 0.83 * e * r_c), calc("F_SD", 0.83 * e * r_d)
        a_c = calc("F_aC", max(s_c, s_d - self.F_x))
        a_d = calc("F_aD", a_c + self.F_x)
        safety, y = p.between("K_safety", 1, 1.8, 1.3), p.pick([0.4 / tan(radians(alpha)), catalogue_y])
        loads = [
            calc(name, (radial if axial / radial <= e else 0.4 * radial + y * axial) * safety)
            for name, radial, axial in (("F_EC", r_c, a_c), ("F_ED", r_d, a_d))
        ]
        turns = calc("L_rev", 0.65 * (1000 * rating / max(loads)) ** (10 / 3))
        require(calc("L_h", 16667 * turns / self.n2) >= 36000 or p.slip)

    def key(self):
        p = self.p
        shoulder = self.bearing[-1]
        self.seat = seat = p.choose("d_seat", [shoulder, at_least(shoulder, SIZES)[0]])
        least = max(self.b2, 1.2 * seat)
        lengths = at_most(max(1.5 * seat, at_least(self.b2, SIZES)[0]), at_least(least, KEY_LENGTHS + SIZES))
        length = p.choose("l_hub", lengths)
        b, h, t1, _ = self.key_row(seat)
        self.b, h, self.t1 = p.note("key_b", b), p.note("key_h", h), p.note("key_t1", t1)
        require(
            self.calc("sigma_crush", 2 * self.M2 * 1e3 / (seat * (h - self.t1) * length)) <= 120 or p.slip
        )

    def fatigue(self):
        p, calc, seat, arm = self.p, self.calc, self.seat, self.L / 2000
        keyway = self.b * self.t1 * (seat - self.t1) ** 2 / (2 * seat)
        sign = p.pick([-1, 1])
        m_y, left = calc("M_y", sign * self.R_yC * arm), calc("M_z_left", sign * self.R_zC * arm)
        right = calc("M_z_right", sign * (self.R_zC * arm - self.F_x * self.d2 / 2000))
        moment = calc("M_bend", hypot(m_y, max(abs(left), abs(right))))
        sigma = calc("sigma_max", moment * 1e3 / calc("W_axial", 0.1 * seat**3 - keyway))
        torsion = calc("M_torsion", self.F_t * self.d2 / 2000)
        tau = calc("tau_max", torsion * 1e3 / calc("W_polar", 0.2 * seat**3 - keyway))
        if self.cadet:
            factors = [1.9625, 1.9, 2.15, 1.55], [1.7875, 1.7, 2.05], [1.275, 1.25, 1.35, 1.1, 1]
        else:
            factors = [2.15, 1.7], [2.05], [1.35, 1.15, 1]
        k_sigma, k_tau, k_f = map(p.choose, ("K_sigma", "K_tau", "K_F"), factors)
        below, above, between = table_readings(K_D, seat)
        k_d = p.choose(
            "K_d", [below if abs(below - between) < abs(above - between) else above, below, above, between]
        )
        limit_sigma, limit_tau, psi = (345, 205, 0.03) if self.cadet else (410, 240, 0.05)
        n_sigma = calc("n_sigma", limit_sigma / (calc("K_sigmaD", (k_sigma + k_f - 1) / k_d) * sigma))
        reduction = calc("K_tauD", (k_tau + k_f - 1) / k_d)
        n_tau = calc("n_tau", limit_tau / ((reduction + psi) * calc("tau_m", 0.5 * tau)))
        require(calc("n_safety", n_sigma * n_tau / hypot(n_sigma, n_tau)) >= 1.5)

    def drawing(self):
        p = self.p
        p.choose("fit_journal", ["js6", "h6"])
        p.choose("fit_housing", ["H7", "K7", "M7"])
        p.choose("fit_wheel", ["H7/k6", "H7/js6", "H7/n6"])
        p.choose("fit_cover_shaft", ["H7/e8", "H7/f7"])
        p.note("fit_cover", "H8/h7")
        hub = self.calc("d_hub", 1.6 * self.seat)
        least = max(8, 2.5 * self.m)
        inner = self.calc("D_rim", self.d_f2 - 2 * p.between("rim", least, max(10, least), least))
        self.calc("chamfer", 0.5 * self.m)
        if (inner - hub) / 2 >= 24:
            self.calc("D_holes", 0.5 * (inner + hub))
            p.choose("d_holes", [12, 16, 20] if self.d_a2 <= 200 else [15, 20, 25])
        if self.d_a2 > 200:
            p.between("web", 0.2 * self.b2, 0.3 * self.b2, ceil(0.25 * self.b2))
