"""The conveyor drive worked as a student would, straight from the project's method and without Gearmark."""

from math import asin, ceil, cos, degrees, floor, hypot, pi, radians, sin, sqrt, tan

from support.pencil import at_least, at_most, half_up

VARIANTS = [f"{number:02}" for number in range(100)]
# The project's formula is lost, and textbooks differ on it by ten per cent or more.
SUPPLIED = {"w_Ft", "Y_beta", "sigma_F", "gap_calc", "wall_calc", "d_end1_calc", "d_end2_calc"}
# Power: model, speed and shaft, by synchronous speed.
MOTORS = {
    3: {1500: ("АИР100S4", 1410, 28), 1000: ("АИР112МА6", 960, 32), 3000: ("АИР90L2", 2860, 24)},
    4: {1500: ("АИР100L4", 1435, 28), 1000: ("АИР112МВ6", 960, 32), 3000: ("АИР100S2", 2880, 28)},
    5.5: {1500: ("АИР112М4", 1440, 32), 1000: ("АИР132S6", 960, 38), 3000: ("АИР100L2", 2900, 28)},
    7.5: {1500: ("4А132S4У3", 1455, 38), 1000: ("АИР132М6", 960, 38), 3000: ("АИР112М2", 2895, 32)},
    11: {1500: ("АИР132М4", 1460, 38), 1000: ("АИР160S6", 970, 48), 3000: ("АИР132М2", 2900, 38)},
}
BASE_SPEEDS = [50, 200, 400, 600, 800, 1000]
CHAINS = [
    (12.7, [0.35, 1.27, 2.29, 3.13, 3.86, 4.52]),
    (15.875, [0.57, 2.06, 3.72, 5.08, 6.26, 7.34]),
    (15.875, [0.75, 2.70, 4.88, 6.67, 8.22, 9.63]),
    (19.05, [1.41, 4.80, 8.38, 11.4, 13.5, 15.3]),
    (25.4, [3.20, 11.0, 19.0, 25.7, 30.7, 34.7]),
    (31.75, [5.83, 19.3, 32.0, 42.0, 49.3, 54.9]),
    (38.1, [10.5, 34.8, 57.7, 75.7, 88.9, 99.2]),
]
DISTANCES = [63, 71, 80, 90, 100, 112, 125, 140, 160, 180, 200, 224, 250, 280]
ENDS = [16, 18, 20, 22, 24, 25, 26, 28, 30, 32, 35, 38, 40, 42, 45, 48, 50, 55, 60, 65, 70, 75, 80]
Y_F = {17: 4.28, 20: 4.09, 25: 3.9, 30: 3.8, 40: 3.7, 50: 3.66, 60: 3.62, 70: 3.61, 80: 3.61, 100: 3.6}
# Bore: C and C0 of the light series, then of the medium.
BEARINGS = {
    25: (14, 6.95, 22.5, 11.4),
    30: (19.5, 10, 28.1, 14.6),
    35: (25.5, 13.7, 33.2, 18),
    40: (32, 17.8, 41, 22.4),
    45: (33.2, 18.6, 52.7, 30),
    50: (35.1, 19.8, 65.8, 36),
    55: (43.6, 25, 71.5, 41.5),
    60: (52, 31, 81.9, 48),
    65: (56, 34, 92.3, 56),
    70: (61.8, 37.5, 104, 63),
    75: (66.3, 41, 112, 72.5),
}
THRUST = {0.014: (0.19, 2.3), 0.028: (0.22, 1.99), 0.056: (0.26, 1.71), 0.084: (0.28, 1.55)}
# Largest bore: torque and offset.
COUPLINGS = {24: (63, 0.2), 30: (125, 0.3), 45: (250, 0.3), 56: (710, 0.4)}
KEYS = {22: (6, 6, 3.5), 30: (8, 7, 4), 38: (10, 8, 5), 44: (12, 8, 5), 50: (14, 9, 5.5), 58: (16, 10, 6)}
KEYS |= {65: (18, 11, 7), 75: (20, 12, 7.5), 85: (22, 14, 9)}
KEY_LENGTHS = [20, 22, 25, 28, 32, 36, 40, 45, 50, 56, 63, 70, 80, 90, 100, 110, 125, 140, 160]


class StartAgainError(Exception):
    """A check failed, so the student takes a larger size and repeats."""


def require(condition):
    if not condition:
        raise StartAgainError


def first(options):
    require(options)
    return options[0]


def work(variant, pencil):
    """Fills `pencil.written` and returns it."""
    power, speed = 2.6 + 0.4 * int(variant[0]), 80 + 10 * int(variant[1])
    for attempt in range(400):
        pencil.written.clear()
        pencil.calculated.clear()
        try:
            _Project(pencil, power, speed, attempt)
        except StartAgainError:
            continue
        return pencil.written
    raise AssertionError(f"no design for variant {variant}")


class _Project:
    def __init__(self, pencil, power, speed, attempt):
        self.p, self.calc = pencil, pencil.calc
        self.drive(power, speed)
        self.chain()
        self.gears(larger=attempt // 5 % 2)
        self.teeth()
        self.housing()
        self.layout(larger=attempt % 5)
        self.reactions()
        self.fatigue()
        self.bearing()
        self.coupling()
        self.keys()
        self.oil()

    def drive(self, power, speed):
        p, calc = self.p, self.calc
        pair = p.choose("eta_bearings", [0.99, 0.995])
        eta2 = calc("eta2", p.choose("eta_coupling", [0.99, 0.98]) * pair)
        eta3 = calc("eta3", eta2 * p.choose("eta_gears", [0.98, 0.96, 0.97]) * pair)
        eta4 = calc("eta4", eta3 * p.choose("eta_chain", [0.92, 0.9, 0.95]) * pair)
        required = calc("P_req", power / eta4)
        rated = p.note("P_motor", at_least(required, MOTORS)[0])
        synchronous = p.choose("n_sync", [1500, 1000, 3000])
        p.written["motor"], n1, self.d_motor = MOTORS[rated][synchronous]
        self.n1 = p.note("n1", n1)
        calc("slip", (1 - n1 / synchronous) * 100)
        self.p2, self.p3, p4 = (calc(f"P{i}", required * eta) for i, eta in ((2, eta2), (3, eta3), (4, eta4)))
        total = calc("u_total", n1 / speed)
        self.u = p.choose("u_gears", [5, 3.15, 4, 4.5, 5.6])
        self.u_chain = calc("u_chain", total / self.u)
        require(1.2 < self.u_chain < 6)
        self.n3 = calc("n3", n1 / self.u)
        n4 = calc("n4", self.n3 / self.u_chain)
        w1, w3, w4 = (calc(f"omega{i}", pi * n / 30) for i, n in ((1, n1), (3, self.n3), (4, n4)))
        self.t1, self.t2 = calc("T1", required * 1000 / w1), calc("T2", self.p2 * 1000 / w1)
        self.t3 = calc("T3", self.p3 * 1000 / w3)
        calc("T4", p4 * 1000 / w4)

    def chain(self):
        p, calc, n = self.p, self.calc, self.n3
        z1 = p.choose("z_chain1", [11 + 2 * sum(n > limit for limit in (100, 200, 300)), 19])
        z2 = p.note("z_chain2", p.pick([half_up, floor, ceil])(calc("z_chain2_calc", z1 * self.u_chain)))
        calc("n4_act", n / calc("u_chain_act", z2 / z1))
        pitches = p.choose("a_pitches", [30, 40, 50])
        base = p.choose(
            "n_base", [min(BASE_SPEEDS, key=lambda base: abs(base - n)), *at_least(n, BASE_SPEEDS)[:1]]
        )
        service = p.choose("K_shock", [1, 1.2]) * p.choose("K_tension", [1.25, 1]) * p.note("K_length", 1)
        service *= (
            p.note("K_slope", 1) * p.choose("K_lubrication", [1, 1.5]) * p.choose("K_shifts", [1, 1.25])
        )
        design = self.p3 * calc("K_z", 25 / z1) * calc("K_n", base / n) * calc("K_service", service)
        design = calc("P_design", design)
        on_one = calc("P_strand", design / {1: 1, 2: 1.7, 3: 2.5}[p.choose("strands", [1, 2, 3])])
        column = BASE_SPEEDS.index(base)
        t, rating = first([(t, powers[column]) for t, powers in CHAINS if powers[column] >= on_one])
        p.written |= {"t_chain": t, "P_chain_allow": rating}
        calc("d_sprocket1", t / sin(pi / z1))
        calc("d_sprocket2", t / sin(pi / z2))
        a, mean, delta = calc("a_chain_calc", pitches * t), (z1 + z2) / 2, ((z2 - z1) / (2 * pi)) ** 2
        links = p.note(
            "links", 2 * p.pick([ceil, floor])(calc("links_calc", 2 * a / t + mean + delta * t / a) / 2)
        )
        calc("a_chain", p.pick([1, 0.998]) * t / 4 * (links - mean + sqrt((links - mean) ** 2 - 8 * delta)))
        pull = calc("F_chain", self.p3 * 1000 / calc("v_chain", z1 * t * n / 60000))
        self.fs = calc("F_sprocket", p.choose("K_sag", [1.15, 1.05]) * pull)

    def gears(self, larger):
        p, calc, u = self.p, self.calc, self.u
        hardness = {1: p.pick([245, 230, 260]), 2: p.pick([190, 170, 215])}
        contact = [
            calc(f"sigma_H_allow{i}", p.note(f"sigma_Hlim{i}", 2 * hb + 70) / 1.1)
            for i, hb in hardness.items()
        ]
        self.contact = calc("sigma_H_allow", min(contact))
        safety = p.between("S_F", 1.7, 2.2, 1.75)
        limits = {i: p.note(f"sigma_Flim{i}", 1.8 * hb) for i, hb in hardness.items()}
        self.bending = {i: calc(f"sigma_F_allow{i}", limit / safety) for i, limit in limits.items()}
        psi = p.choose("psi_ba", [0.4, 0.315, 0.5])
        calc("psi_bd", psi * (u + 1) / 2)
        self.k_hbeta = p.between("K_Hbeta", 1.02, 1.2, 1.1)
        cube = self.t3 * 1000 * self.k_hbeta * 1.1 / (self.contact**2 * u**2 * psi)
        least = calc("a_w_calc", 43 * (u + 1) * cube ** (1 / 3))
        a = p.choose("a_w", [at_least(least, DISTANCES)[larger], 5 * ceil(least / 5)])
        self.b2 = p.note("b2", half_up(psi * a))
        self.b1 = p.note("b1", self.b2 + p.pick([4, 2, 5]))
        self.m = m = p.choose("m_n", at_least(0.01 * a, at_most(0.02 * a, [1, 1.25, 1.5, 2, 2.5, 3, 4])))
        beta = calc("beta", degrees(asin(pi * m * p.choose("eps_beta", [2, 2, 1]) / self.b2)))
        require(8 <= degrees(asin(pi * m * p.written["eps_beta"] / self.b2)) <= 20)
        self.beta, self.cos = beta, cos(radians(beta))
        z1 = p.note("z1", p.pick([half_up, floor])(calc("z1_calc", 2 * a * self.cos / (m * (u + 1)))))
        require(z1 >= 17)
        self.z = {1: z1, 2: p.note("z2", half_up(z1 * u))}
        self.u_act = calc("u_act", self.z[2] / z1)
        self.d1, self.d2 = (calc(f"d{i}", m * z / self.cos) for i, z in self.z.items())
        self.a = calc("a_act", (self.d1 + self.d2) / 2)
        self.v = calc("v", pi * self.d1 * self.n1 / 60000)
        self.ft = calc("F_t", p.pick([2000 * self.t2 / self.d1, 2000 * self.t3 / self.d2]))
        self.fr = calc("F_r", self.ft * tan(radians(20)) / self.cos)
        self.fa = calc("F_a", self.ft * tan(radians(beta)))

    def specific_force(self, kind, delta_g0, k_beta):
        dynamic = self.calc(f"w_{kind}v", delta_g0 * self.v * sqrt(self.a / self.u_act))
        k_v = self.calc(f"K_{kind}v", 1 + dynamic / self.calc(f"w_{kind}tp", self.ft * k_beta / self.b2))
        return self.calc(f"w_{kind}t", self.ft * k_beta * k_v / self.b2)

    def teeth(self):
        p, calc, u, z = self.p, self.calc, self.u_act, self.z
        require(self.v <= 10)
        scale, grade = p.pick([1, 10]), p.choose("accuracy_grade", [8, 7])
        g0 = p.note("g0", {7: (47, 53), 8: (56, 61)}[grade][self.m > 3.55] / scale)
        force = self.specific_force("H", p.note("delta_H", 0.002 * scale) * g0, self.k_hbeta)
        overlap = calc("eps_alpha", (1.88 - 3.2 * (1 / z[1] + 1 / z[2])) * self.cos)
        factors = calc("Z_H", 1.77 * self.cos) * 275 * calc("Z_eps", sqrt(1 / overlap))
        require(calc("sigma_H", factors * sqrt(force * (u + 1) / (self.d1 * u))) <= self.contact)
        force = self.specific_force(
            "F", p.note("delta_F", 0.006 * scale) * g0, p.between("K_Fbeta", 1.05, 1.3, 1.15)
        )
        form = {}
        for i in z:
            virtual = calc(f"z_v{i}", z[i] / self.cos**3)
            form[i] = p.note(f"Y_F{i}", Y_F[min(Y_F, key=lambda teeth: abs(teeth - virtual))])
        strength = {i: calc(f"bending_ratio{i}", self.bending[i] / form[i]) for i in (2, 1)}
        weaker = min(strength, key=strength.get)
        stress = calc("sigma_F", form[weaker] * calc("Y_beta", 1 - self.beta / 140) * force / self.m)
        require(stress <= self.bending[weaker])

    def housing(self):
        p, calc = self.p, self.calc
        size = calc("L_gears", self.d1 + self.d2 + p.pick([2 * self.m, 0]))
        self.gap = p.note("gap", ceil(calc("gap_calc", size ** (1 / 3) + 3)) + p.pick([0, 1]))
        p.note("floor_gap", 4 * self.gap)
        calc("wall_calc", 2.6 * (0.1 * self.t3) ** 0.25)
        wall = p.choose("wall", [8, 9, 10])
        p.note("cover_wall", half_up(0.9 * wall))
        calc("flange", 32 + wall)

    def layout(self, larger):
        p, calc = self.p, self.calc
        tau = p.choose("tau_allow", [15, 12, 20])
        least = calc("d_end1_calc", (self.t2 * 1000 / (0.2 * tau)) ** (1 / 3))
        self.end1 = p.choose("d_end1", at_least(least, ENDS)[:3])
        p.note("d_journal1", 5 * half_up((self.end1 + 5) / 5))
        least = calc("d_end2_calc", (self.t3 * 1000 / (0.2 * tau)) ** (1 / 3))
        self.end2 = p.note("d_end2", at_least(least, ENDS)[larger])
        self.journal = p.note("d_journal2", 5 * half_up((self.end2 + 5) / 5))
        require(self.journal in BEARINGS)
        self.seat = p.note("d_seat", self.journal + p.pick([5, 3, 10]))
        p.note("d_hub", half_up(p.pick([1.6, 1.25, 1.5]) * self.seat))
        self.hub = p.note("l_hub", half_up(p.pick([1.5, 1.35, 1.85]) * self.seat))
        p.choose("rim", [max(10, 3 * self.m), 4 * self.m])

    def reactions(self):
        p, calc, fr, ft, fs = self.p, self.calc, self.fr, self.ft, self.fs
        l1 = p.note("l1", ceil(self.b1 / 2) + p.pick([30, 22, 41]))
        l2, l3 = p.choose("l2", [l1, l1 + 4]), p.choose("l3", [80, 55, 67, 93])
        couple = self.fa * self.d2 / 2
        # As in the project, the reaction at A is drawn against that at B and comes out positive.
        rby = calc("R_By", (fr * l1 + couple + fs * (l1 + l2 + l3)) / (l1 + l2))
        ray = calc("R_Ay", (fs * l3 + couple - fr * l2) / (l1 + l2))
        rbx, rax = calc("R_Bx", ft * l1 / (l1 + l2)), calc("R_Ax", ft * l2 / (l1 + l2))
        calc("M_y_left", -ray * l1 / 1000)
        calc("M_y_right", (rby * l2 - fs * (l2 + l3)) / 1000)
        calc("M_x", rax * l1 / 1000)
        self.moment = calc("M_B", -calc("M_By", -fs * l3 / 1000))
        self.radial = max(calc("R_A", hypot(rax, ray)), calc("R_B", hypot(rbx, rby)))

    def fatigue(self):
        p, calc = self.p, self.calc
        d = calc("d_section", self.journal)
        bending, torsion = p.pick([(260, 150), (350, 210)])
        p.written |= {"sigma_limit": bending, "tau_limit": torsion}
        size, roughness = p.between("K_d", 0.65, 0.85, 0.7), p.choose("K_F", [1.15, 1.1])
        k_sigma = calc("K_sigmaD", p.between("K_sigma", 3, 4.5, 4.1) / size + roughness - 1)
        k_tau = calc("K_tauD", p.between("K_tau", 2, 3.2, 2.9) / size + roughness - 1)
        sigma = calc("sigma_a", self.moment * 1000 / calc("W_axial", 0.1 * d**3))
        tau = calc("tau_a", self.t3 * 1000 / (2 * calc("W_polar", 0.2 * d**3)))
        s_sigma, s_tau = calc("n_sigma", bending / k_sigma / sigma), calc("n_tau", torsion / k_tau / tau)
        require(calc("n_safety", s_sigma * s_tau / sqrt(s_sigma**2 + s_tau**2)) >= 1.3)

    def bearing(self):
        p, calc = self.p, self.calc
        series = p.pick([3, 2])
        p.written["bearing"] = f"{series}{self.journal // 5:02}"
        dynamic, static = BEARINGS[self.journal][2 * series - 4 :][:2]
        p.written |= {"bearing_C": dynamic, "bearing_C0": static}
        ratio = calc("thrust_to_C0", self.fa / (static * 1000))
        e, y = THRUST[min(THRUST, key=lambda row: abs(row - ratio))]
        p.written |= {"e_limit": e, "Y_table": y}
        x, y = (1, 0) if calc("thrust_to_radial", self.fa / self.radial) <= e else (0.56, y)
        load = (p.note("X_load", x) * self.radial + p.note("Y_load", y) * self.fa) * p.choose(
            "K_safety", [1.25, 1.4]
        )
        turns = calc("L_rev", (dynamic * 1000 / calc("F_E", load)) ** 3)
        require(calc("L_h", turns * 1e6 / (60 * self.n3)) >= 10000)

    def coupling(self):
        p = self.p
        torque, offset = first([COUPLINGS[d] for d in at_least(max(self.d_motor, self.end1), COUPLINGS)])
        require(torque >= self.t1)
        p.written |= {"T_coupling": torque, "coupling_offset": offset, "d_motor": self.d_motor}
        p.written |= {"bore_motor": self.d_motor, "bore_reducer": self.end1}
        self.calc("F_coupling", p.choose("coupling_stiffness", [1260, 4200]) * offset)

    def keys(self):
        allowed = self.p.choose("sigma_crush_allow", [100, 120])
        lengths = {
            "sprocket": at_least(1.5 * self.end2, KEY_LENGTHS)[0],
            "wheel": at_most(self.hub - 5, KEY_LENGTHS)[-1],
        }
        for seat, d in (("sprocket", self.end2), ("wheel", self.seat)):
            b, h, t1 = KEYS[first(at_least(d, KEYS))]
            self.p.written |= {f"key_b_{seat}": b, f"key_h_{seat}": h, f"key_t1_{seat}": t1}
            working = self.p.note(f"l_key_{seat}", lengths[seat]) - b
            require(self.calc(f"sigma_crush_{seat}", 2000 * self.t3 / (d * (h - t1) * working)) <= allowed)

    def oil(self):
        self.p.note("oil_class", 68 if self.v < 2 else 46 if self.v < 5 else 32)
        self.p.note("oil_volume", round(self.p.pick([0.7, 0.55, 0.95]) * self.p2, 1))
