"""The point machine worked as a student would, straight from the manual and without Gearmark."""

from math import ceil, floor, hypot, pi, radians, sqrt, tan

from support.pencil import at_least, at_most, half_up

VARIANTS = [f"{number:02}" for number in range(100)]
# By the last digit: force and speed of the slide.
LOADS = {"1": (1050, 0.078), "6": (3750, 0.044), "27": (1850, 0.044), "38": (1800, 0.075)}
LOADS |= {"49": (1550, 0.088), "50": (1700, 0.065)}
TEETH = {
    "1": (14, 68, 14, 60, 15, 51),
    "2": (14, 67, 14, 60, 15, 52),
    "3": (14, 67, 15, 62, 15, 54),
    "4": (15, 68, 14, 62, 15, 53),
    "5": (14, 67, 14, 61, 15, 51),
    "6": (14, 70, 14, 61, 16, 52),
    "7": (14, 69, 15, 61, 15, 53),
    "8": (15, 69, 14, 62, 15, 52),
    "9": (14, 67, 15, 61, 15, 54),
    "0": (15, 68, 15, 62, 14, 53),
}
MOTORS = [("МСП-0,1", 150, 1500), ("МСП-0,15", 150, 850), ("МСП-0,25", 250, 1700), ("МСП-0,25", 250, 1460)]
MOTORS += [("МСТ-0,25", 200, 1250), ("МСТ-0,3", 300, 850)]
# Bore: number, B, C.
BEARINGS = {10: ("200", 9, 5900), 12: ("201", 10, 6890), 15: ("202", 11, 7800), 17: ("203", 12, 9560)}
BEARINGS |= {20: ("204", 14, 12700)}
# Largest diameter: b, h, t1, shortest length.
KEYS = {17: (5, 5, 3, 10), 22: (6, 6, 3.5, 16), 30: (8, 7, 4, 18)}
KEY_LENGTHS = [6, 8, 10, 12, 14, 16, 18, 20, 22, 25, 28, 32]


def work(variant, pencil):
    """Fills `pencil.written` and returns it."""
    force, speed = next(load for digits, load in LOADS.items() if variant[1] in digits)
    _Project(pencil, force, speed, dict(enumerate((*TEETH[variant[0]], 10), start=1)))
    return pencil.written


class _Project:
    def __init__(self, pencil, force, speed, teeth):
        self.p, self.calc, self.z = pencil, pencil.calc, teeth
        self.motor(force, speed)
        self.train()
        self.gears()
        self.layout()
        self.strength()
        self.key()

    def motor(self, force, speed):
        calc, z = self.calc, self.z
        power = calc("P_req", force * speed / calc("eta_total", 0.96 * 0.96 * 0.96 * 0.62))
        self.r7 = calc("r7", 7 * z[7] / 2) / 1000
        n7 = calc("n7_req", 30 * calc("omega7_req", speed / self.r7) / pi)
        self.u = {i: calc(f"u{i}{i + 1}", z[i + 1] / z[i]) for i in (1, 3, 5)}
        wanted = calc("n_req", n7 * calc("u_total", self.u[1] * self.u[3] * self.u[5]))
        near = [motor for motor in MOTORS if abs(motor[2] / wanted - 1) < 0.2]
        strong = [motor for motor in near if motor[1] > 0.992 * power] or [max(near, key=lambda row: row[1])]
        strong = [motor for motor in strong if motor[1] < 1.7 * min(row[1] for row in strong)]
        model, self.power, self.n1 = self.p.pick(
            sorted(strong, key=lambda row: (row[1], abs(row[2] - wanted)))
        )
        self.p.written |= {"motor": model, "P_motor": self.power, "n_motor": self.n1}

    def train(self):
        calc, u = self.calc, self.u
        self.n2 = calc("n2", self.n1 / u[1])
        n7 = calc("n7", calc("n4", self.n2 / u[3]) / u[5])
        top = calc("V_max", calc("omega7", pi * n7 / 30) * self.r7)
        calc("t_throw", self.p.pick([0.154, 0.152, 0.156]) / calc("V_mean", top / 2))
        t1 = calc("T1", self.p.pick([9560, 9550]) * self.power / 1000 / self.n1)
        self.t2 = calc("T2", t1 * u[1] * 0.96)
        t3 = calc("T3", self.t2 * u[3] * 0.96)
        t4 = calc("T4", t3 * u[5] * 0.96)
        calc("T_friction", t3 * self.p.between("clutch_margin", 1.25, 1.5, 1.3))
        calc("F_slide_act", t4 * 0.62 / self.r7)

    def circles(self, i, m, shift):
        self.d[i] = self.calc(f"d{i}", m * self.z[i])
        self.calc(f"d_a{i}", m * (self.z[i] + 2 * 1 + 2 * shift))
        self.calc(f"d_f{i}", m * (self.z[i] - 2 * 1 - 2 * 0.25 + 2 * shift))

    def gears(self):
        calc, self.d, self.b = self.calc, {}, {}
        for pinion, m, psi_ba in ((1, 1.5, 0.3), (3, 2, 0.3), (5, 3, 0.2)):
            wheel = pinion + 1
            radii = [calc(f"r{i}", m * self.z[i] / 2) for i in (pinion, wheel)]
            self.circles(pinion, m, 0.3)
            self.circles(wheel, m, -0.3)
            psi_bd = calc(f"psi_bd{pinion}", 0.5 * psi_ba * (self.u[pinion] + 1))
            calc(f"width{pinion}_calc", psi_bd * self.d[pinion])
            width = calc(f"width{wheel}_calc", psi_ba * calc(f"a_w{pinion}{wheel}", sum(radii)))
            self.b[wheel] = self.p.choose(f"width{wheel}", [ceil(width), floor(width), 5 * ceil(width / 5)])
            self.b[pinion] = self.p.note(f"width{pinion}", self.b[wheel] + self.p.pick([4, 2, 3, 5, 6]))
        self.circles(7, 7, self.p.pick([0.3, 0]))
        calc("width7", 0.7 * self.d[7])

    def layout(self):
        p, calc, b = self.p, self.calc, self.b
        tau = p.choose("tau_allow", [20, 12, 15, 25])
        least = max(ceil(1.1 * calc("d_shaft_calc", (self.t2 * 1000 / (0.2 * tau)) ** (1 / 3))), 14)
        self.shaft = d = p.choose("d_shaft", [least, least + 1, least + 3])
        bore = p.choose("d_journal", at_least(d - 8, at_most(d - 4, BEARINGS))[::-1])
        p.written["bearing"], width, self.rating = BEARINGS[bore]
        calc("l_journal", width + 1)
        end = p.choose("l1", [half_up(1.25 * d), d, 1.5 * d])
        length = calc("l_shaft", 2 * end + b[3] + b[2])
        self.a1 = calc("a1", end + b[2] / 2 - (width / 2 + 1))
        self.b2 = calc("b2", end + b[3] / 2 - (width / 2 + 1))
        span = calc("L_span", length - (width + 2))
        self.b1, self.a2 = calc("b1", span - self.a1), calc("a2", span - self.b2)

    def strength(self):
        calc, a1, b1, a2, b2 = self.calc, self.a1, self.b1, self.a2, self.b2
        ft12, ft43 = calc("F_t12", 2000 * self.t2 / self.d[2]), calc("F_t43", 2000 * self.t2 / self.d[3])
        fr12, fr43 = calc("F_r12", ft12 * tan(radians(20))), calc("F_r43", ft43 * tan(radians(20)))
        rbv = calc("R_Bv", (ft12 * a1 + ft43 * a2) / (a1 + b1))
        rav = calc("R_Av", (ft12 * b1 + ft43 * b2) / (a1 + b1))
        rbh = calc("R_Bh", (fr43 * a2 - fr12 * a1) / (a1 + b1))
        rah = calc("R_Ah", (fr43 * b2 - fr12 * b1) / (a1 + b1))
        sign = self.p.pick([-1, 1])
        calc("M_Cv", rav * a1 / 1000)
        calc("M_Ch", sign * rah * a1 / 1000)
        mdv, mdh = calc("M_Dv", rbv * b2 / 1000), calc("M_Dh", sign * rbh * b2 / 1000)
        moment = calc("M_eq", sqrt(mdv**2 + mdh**2 + self.t2**2))
        calc("sigma_eq", moment * 1000 / (0.1 * self.shaft**3))
        load = calc("F_E", calc("R_B", hypot(rbv, rbh)) * 1.2)
        calc("L_h", calc("L_rev", (self.rating / load) ** 3) * 1e6 / (60 * self.n2))

    def key(self):
        b, h, t1, shortest = KEYS[at_least(self.shaft, KEYS)[0]]
        self.p.written |= {"key_b": b, "key_h": h, "key_t1": t1}
        working = self.calc("l_key_calc", 4 * self.t2 * 1000 / (self.shaft * h * 100))
        nearest = min(at_least(shortest, KEY_LENGTHS), key=lambda length: abs(length - working))
        length = self.p.choose("l_key", [at_least(max(working + b, shortest), KEY_LENGTHS)[0], nearest])
        self.calc("keyway_offset", (self.b[2] - length) / 2)
