"""Worked examples from other sources, put through the steps whose method they share.

Each example's inputs are pinned to the course's steps. Results are the source's own; the tolerance of 0.2 %
covers its printed digits.
"""

import numpy as np
import pytest

from gearmark.engine.methods import permitted
from gearmark.engine.solve import work_through
from gearmark.formula.values import encode
from support.marking import built_in


class Worked:
    def __init__(self, variant, **pinned):
        setup = built_in("two-stage-drive")
        self.course = setup.course
        assert pinned.keys() <= self.course.steps.keys()
        fixed = {name: np.array([encode(value)]) for name, value in pinned.items()}
        self.values = work_through(self.course, {**setup.matrix.assignments([variant]).givens, **fixed}, 1)

    def __getitem__(self, name):
        return float(self.values[name][0])

    def gives(self, **results):
        assert {name: self[name] for name in results} == pytest.approx(results, rel=0.002)

    def accepts(self, name, result):
        bands = permitted(self.course.steps[name], self.values, 1)
        assert pytest.approx(result, rel=0.002) in bands.low[bands.permitted].tolist()


def test_v_belt_geometry():
    """Jindal, Machine Design, example 21-3. Its belt weighs 0.35 kg/m."""
    belt = Worked("2-1-1", n_motor=1000, vee_d1=250, vee_d2=625, vee_a_prelim=1000, vee_a=1000)
    belt.gives(vee_L_calc=3410, vee_wrap=158.39)
    assert 0.35 * belt["vee_v"] ** 2 == pytest.approx(59.97, rel=0.002)
    Worked("2-1-1", vee_d1=250, vee_d2=625, vee_L=3410).gives(vee_a=1000)


def test_v_belt_forces_by_the_other_school():
    factors = {"vee_K_duty": 1.3, "vee_C_L": 0.8, "vee_C_wrap": 0.92, "vee_C_u": 1.14}
    belt = Worked("2-1-1", P_req=4.1, vee_v=13.75, vee_z=2, vee_wrap=148, vee_F_0=125.7, **factors)
    belt.accepts("vee_F_0", 125.7)
    belt.gives(vee_F_shaft=482.7)


def test_flat_belt_geometry():
    """Jindal, example 20-3. Its width follows a maker's rating, which the course does not use."""
    Worked("1-1-1", n_motor=1440, flat_d1=200, flat_d2=600, flat_a=2400).gives(flat_v=15.08, flat_L=6073.3)


def test_chain():
    task = {"P3": 8.2179, "n3": 150, "u_open": 2, "K_service": 0.896, "n_base": 200, "a_pitches": 44}
    Worked("10-1-1", strands=2, **task).gives(
        z_chain1=25,
        z_chain2=50,
        P_strand=5.7751,
        t_chain=25.4,
        links_calc=125.86,
        links=126,
        a_chain=1119.388,
        v_chain=1.5875,
        F_chain=5176.64,
        chain_impacts=1.9841,
        F_sprocket=5953.14,
    )
    # The source checks strength with the breaking load and the mass of one strand.
    one_strand = Worked("10-1-1", strands=1, t_chain=25.4, K_shock=1.2, a_chain=1117.149, **task)
    one_strand.gives(F_sag=170.964, F_whirl=6.5524, chain_safety=8.874)


def test_straight_bevel():
    task = {"T1": 28.7357, "T2": 28.7357 * 120 / 26, "n1": 2950, "bevel_z1": 26, "bevel_z2": 120}
    task |= {"bevel_d_e2": 240, "bevel_b": 35.6075, "bevel_K_Hbeta": 1.18, "bevel_grade": 7}
    # The source takes the contact ratio from the real teeth, the manual from the virtual ones.
    pair = Worked("37-2-1", bevel_eps_alpha=1.7303, **task)
    pair.accepts("bevel_eps_alpha", 1.7303)
    pair.gives(
        fast_sigma_H_allow=590.91,
        N_H02=2.44e7,
        bevel_R_e=122.784,
        bevel_d_m1=44.46,
        bevel_delta1=12.2251,
        bevel_v=6.8674,
        bevel_F_t=1292.66,
        bevel_F_r1=459.82,
        bevel_F_a1=99.63,
        bevel_Z_eps=0.8698,
        bevel_w_Hv=14.22,
        bevel_K_Hv=1.332,
    )
    # The source's 521.15 is by a longer formula, which the manual's short one exceeds by 4.3 %.
    pair.gives(bevel_sigma_H=521.15 * 1.043)


def test_worm_efficiency_and_heat():
    """Jindal, example 28-5: a worm stage alone, with no loss but sliding along the thread."""
    task = {"worm_z1": 2, "worm_z2": 54, "worm_q": 10, "worm_m": 8, "worm_f": 0.028, "P1": 4, "eta_slow": 1}
    task |= {"worm_eps_s": 0, "worm_psi_other": 0, "housing_area": 1.8, "k_t": 16, "t_air": 0}
    friction_angle = float(np.degrees(np.arctan(0.028 / np.cos(np.radians(20)))))
    stage = Worked("44-1-1", worm_phi=friction_angle, **task)
    stage.accepts("worm_phi", friction_angle)
    stage.gives(worm_eta=0.865, t_oil=18.73)


def test_two_helical_stages():
    task = {"n1": 1450, "P1": 12.5, "u_fast": 79 / 18, "u_slow": 71 / 18}
    task |= {"eta_fast": 1, "eta_slow": 1, "eta_bearings": 1}
    task |= {"fast_z1": 18, "fast_z2": 79, "fast_m": 2.75, "fast_z_sum": 97, "fast_a_w": 138.08}
    task |= {"slow_z1": 18, "slow_z2": 71, "slow_m": 4.5, "slow_z_sum": 89, "slow_a_w": 207.314}
    reducer = Worked("11-1-1", **task)
    reducer.gives(n3=83.758, T1=82.3215, T2=361.3, T3=1425.128, fast_beta_act=15, slow_beta_act=15)
    reducer.gives(fast_d_w1=51.246, fast_d_w2=224.914, fast_F_t=3212.79, fast_F_r=1210.61, fast_F_a=860.86)
    reducer.gives(slow_d_w1=83.857, slow_d_w2=330.771, slow_F_t=8617.01, slow_F_r=3246.97, slow_F_a=2308.92)


def test_helical_contact_stress():
    """ISO/TR 6336-30, example 1, with every load factor 1. The manual rounds Z_H to 2.5, hence 1.5 %."""
    task = {"T2": 9000, "n2": 360, "slow_z1": 17, "slow_z2": 103, "slow_m": 8, "slow_beta_act": 15.8}
    pair = Worked("11-1-1", slow_b=100, slow_K_Halpha=1, slow_K_Hbeta=1, slow_K_Hv=1, **task)
    pair.gives(slow_d_w1=141.34, slow_d_w2=856.35, slow_F_t=127352)
    assert pair["slow_v"] == pytest.approx(2.67, abs=0.01)
    assert pair["slow_sigma_H"] == pytest.approx(1207, rel=0.015)


@pytest.mark.parametrize(
    ("modes", "standard"),
    [([1], 1), ([2, 3], 0.5), ([4, 5], 0.25), ([6, 7], 0.18), ([8, 9], 0.125), ([10, 11], 0.063)],
)
def test_each_load_mode_is_close_to_the_standard_one_that_it_is_named_after(modes, standard):
    assert [Worked(f"1-1-{mode}")["mu_H"] for mode in modes] == pytest.approx(
        [standard] * len(modes), rel=0.07
    )
