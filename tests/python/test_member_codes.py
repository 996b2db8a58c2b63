"""Eurocode 3 and AISC 360 beside a member, against published examples and calculations by hand."""

import math

import pytest
from cases import notes, run
from program import output_of
from pytest import approx

STRIPS = {"kind": "member", "analysis": "signature-curve", "half_wavelengths": [100]}
US = STRIPS | {"fy": "50 ksi", "E": "29000 ksi"}
EU = STRIPS | {"fy": 355, "E": 210e3}
GIRDER = {"shape": "I", "dimensions": "outside", "H": 840, "B": 400, "tf": 10, "tw": 6}
KIP, KIP_INCH = 4.448222, 0.1129848


def chi(slenderness, alpha, plateau=0.2, beta=1):
    """EN 1993-1-1, Eqs. 6.49 and 6.57."""
    phi = (1 + alpha * (slenderness - plateau) + beta * slenderness**2) / 2
    return min(1, 1 / (phi + math.sqrt(phi**2 - beta * slenderness**2)))


def euler(inertia, length, modulus=210e3):
    return math.pi**2 * modulus * inertia / length**2


@pytest.mark.parametrize(
    ("section", "feet", "fy", "kips"),
    [
        pytest.param("W14x132", 30, 50, 892 / 0.9, id="E.1C"),
        pytest.param("W16x31", 5, 50, 349, id="E.1E, 5 ft"),
        pytest.param("W16x31", 10, 50, 210, id="E.1E, 10 ft"),
        pytest.param("W16x31", 15, 50, 96.8, id="E.1E, 15 ft"),
        pytest.param("HSS12x10x3/8", 16, 50, 556 / 0.9, id="E.9"),
        pytest.param("HSS12x8x3/16", 24, 50, 151 / 0.9, id="E.10"),
    ],
)
def test_columns_of_the_aisc_design_examples(section, feet, fy, kips):
    summary = run(US, section=section, L=f"{feet} ft", fy=f"{fy} ksi")
    assert summary["Pu_aisc_kN"] == approx(kips * KIP, rel=0.01)


@pytest.mark.parametrize(
    ("changes", "kip_inches"),
    [
        pytest.param({"section": "W18x50", "L": "17.5 ft"}, 3840 / 1.30, id="F.1-3B over Cb"),
        pytest.param({"section": "W21x48"}, 5310, id="F.3B"),
        pytest.param({"section": "W12x58", "load_angle": 90}, 1630, id="F.5"),
        pytest.param({"section": "HSS3-1/2x3-1/2x1/8"}, 7.20 * 12 / 0.9, id="F.6"),
        pytest.param({"section": "HSS10x6x3/16", "L": "21 ft"}, 796, id="F.7B"),
        pytest.param({"section": "Pipe 8 XS", "fy": "35 ksi"}, 81.4 * 12 / 0.9, id="F.9B"),
    ],
)
def test_beams_of_the_aisc_design_examples(changes, kip_inches):
    summary = run(US | changes, load="bending")
    assert summary["Mu_aisc_kNm"] == approx(kip_inches * KIP_INCH, rel=0.01)


def test_aisc_girders_with_noncompact_and_slender_webs():
    """Eqs. F4-9b, and F5-6 with F5-9, for welded girders without L."""
    unit = math.sqrt(210e3 / 355)
    elastic = (300 * 840**3 - 292 * 800**3) / 12 / 420
    plastic = 300 * 20 * 820 + 8 * 800**2 / 4
    modulus = plastic - (plastic - elastic) * (100 / unit - 3.76) / (5.70 - 3.76)
    stocky = run(EU | GIRDER, B=300, tf=20, tw=8, load="bending")
    assert stocky["Mu_aisc_kNm"] == approx(355 * modulus / 1e6, rel=1e-4)

    elastic = (400 * 840**3 - 395 * 824**3) / 12 / 420
    aw = 824 * 5 / (400 * 8)
    Rpg = 1 - aw / (1200 + 300 * aw) * (824 / 5 - 5.7 * unit)
    slender = run(EU | GIRDER, tf=8, tw=5, load="bending")
    assert slender["Mu_aisc_kNm"] == approx(Rpg * 0.9 * 210e3 * 0.35 / 25**2 * elastic / 1e6, 1e-4)


def test_an_aisc_beam_column_meets_eq_h1_1a():
    """A W14x90 over 14 ft has phi Pn = 1030 kips, phi Mny = 273 kip-ft and Iy = 362 in4."""
    P = run(US, section="W14x90", L="14 ft", e="2 in", load_angle=90)["Pu_aisc_kN"] / KIP
    B1 = 1 / (1 - P / euler(362, 168, 29000))
    utilisation = P / (1030 / 0.9) + 8 / 9 * B1 * 2 * P / (273 * 12 / 0.9)
    assert utilisation == approx(1, abs=0.01)


def test_a_thin_angle_twists():
    """AISC 360, Eq. E4-3, by thin-walled theory, with the shear centre at the heel."""
    b, t, L = 147, 6, 800
    area, major = 2 * b * t, b**3 * t / 3
    twisting = 210e3 / 2.6 * (2 * b * t**3 / 3) + euler(b**3 * t**3 / 18, L)
    Pz, Pu, H = twisting / (b**2 / 3), euler(major, L), 1 - 3 / 8
    Pe = (Pz + Pu) / (2 * H) * (1 - math.sqrt(1 - 4 * Pz * Pu * H / (Pz + Pu) ** 2))
    Fcr = 0.658 ** (355 * area / Pe) * 355
    root = 1.485 * 0.45 * math.sqrt(210e3 / Fcr) / 25
    effective = area - 2 * 150 * t * (1 - (1 - 0.22 * root) * root)
    summary = run(EU, section="L 150x150x6", L=L)
    assert summary["Pu_aisc_kN"] == approx(Fcr * effective / 1e3, rel=0.015)


def test_eurocode_columns_of_published_examples():
    """Example 1 of the JRC's workshop on steel buildings (2014), which rounds chi to 0.69, and
    Example 6.7 of Gardner and Nethercot's Designers' Guide."""
    assert run(EU, section="HEB 340", L=4335)["Pu_ec3_kN"] == approx(4186.2, rel=0.01)
    assert run(EU, section="HFCHS 244.5x10", L=4000)["Pu_ec3_kN"] == approx(2297, rel=0.003)


@pytest.mark.parametrize(("name", "alpha"), [("CHS 168.3x5", 0.49), ("HFCHS 168.3x5", 0.21)])
def test_the_curve_follows_the_fabrication_and_the_length_the_ends(name, alpha):
    squash = 2565 * 355
    expected = chi(math.sqrt(squash / euler(856e4, 4000)), alpha) * squash / 1e3
    assert run(EU, section=name, L=4000)["Pu_ec3_kN"] == approx(expected, rel=1e-3)
    assert run(EU, section=name, L=8000, ends="fixed")["Pu_ec3_kN"] == approx(expected, rel=1e-3)


def test_a_rolled_beam_by_clause_6_3_2_3():
    """An IPE 330 has Wpl = 804 cm3, Iz = 788 cm4, It = 28.15 cm4 and Iw = 199,100 cm6."""
    Mcr = math.sqrt(euler(788e4, 5700) * (80770 * 28.15e4 + euler(199.1e9, 5700)))
    Mpl = 804e3 * 235
    expected = chi(math.sqrt(Mpl / Mcr), 0.49, 0.4, 0.75) * Mpl / 1e6
    summary = run(EU, section="IPE 330", fy=235, L=5700, load="bending")
    assert summary["Mu_ec3_kNm"] == approx(expected, rel=0.01)


def test_a_eurocode_beam_column_meets_eq_6_62():
    """An HEB 200 has A = 78.08 cm2, Iz = 2003 cm4 and Wpl,z = 305.8 cm3."""
    N = 1e3 * run(EU, section="HEB 200", L=3000, e=40, load_angle=90)["Pu_ec3_kN"]
    slenderness = math.sqrt(7808 * 355 / euler(2003e4, 3000))
    n = N / (chi(slenderness, 0.49) * 7808 * 355)
    assert n + (1 + (2 * slenderness - 0.6) * n) * 40 * N / (305.8e3 * 355) == approx(1, abs=0.002)


def test_a_girder_of_class_4():
    """EN 1993-1-5, 4.4, with epsilon = 0.8136. The flanges have c/t = 19.7, so lambda = 1.300 and
    rho = 0.658. In compression the web has lambda = 2.957 and rho = 0.313."""
    area = 12920 - 4 * 1970 * (1 - 0.658) - 4920 * (1 - 0.313)
    assert run(EU | GIRDER)["Pu_ec3_kN"] == approx(area * 0.355, rel=1e-3)

    # In bending the flange loses 1347 mm2, which lowers the neutral axis by 48.3 mm. Then
    # psi = -0.789, k = 18.87, lambda = 1.362 and rho = 0.669, of 458.3 mm in compression.
    top, gap = 0.4 * 0.669 * 458.3, (1 - 0.669) * 458.3
    parts = [(2653, 415, 10), (6 * top, 410 - top / 2, top), (4000, -415, 10)]
    rest = 820 - top - gap
    parts.append((6 * rest, rest / 2 - 410, rest))
    axis = sum(a * y for a, y, _ in parts) / sum(a for a, _, _ in parts)
    inertia = sum(a * ((y - axis) ** 2 + h * h / 12) for a, y, h in parts)
    bending = run(EU | GIRDER, load="bending")
    assert bending["Mu_ec3_kNm"] == approx(355 * inertia / (420 - axis) / 1e6, rel=2e-3)


def test_a_slender_stainless_box():
    """EN 1993-1-4, Eq. 5.1 and Table 5.3. An SHS 100x100x2 has A = 7.74 cm2 and I = 123 cm4."""
    plate = 47 / (28.4 * math.sqrt(235 / 230 * 200 / 210) * 2)
    squash = 230 * (774 - 4 * 94 * 2 * (1 - 0.772 / plate + 0.079 / plate**2))
    expected = chi(math.sqrt(squash / euler(123e4, 3000, 200e3)), 0.49, 0.4) * squash / 1e3
    summary = run(STRIPS, section="SHS 100x100x2", L=3000, steel="stainless", grade=1.4301)
    assert summary["Pu_ec3_kN"] == approx(expected, rel=2e-3)
    assert summary["aisc_scope"] == "outside: stainless steel"
    assert "Pu_aisc_kN" not in summary


@pytest.mark.parametrize("load", [{}, {"e": 50}, {"load": "bending"}])
def test_a_box_on_its_side_is_the_same_box(load):
    upright = run(EU | load, section="RHS 200x100x3", L=3000, load_angle=30)
    flat = run(EU | load, section="RHS 100x200x3", L=3000, load_angle=60)
    keys = [key for key in upright if key[:4] in ("Pu_e", "Pu_a", "Mu_e", "Mu_a")]
    assert len(keys) == 2
    assert [flat[key] for key in keys] == approx([upright[key] for key in keys], rel=1e-6)


@pytest.mark.parametrize(
    ("changes", "code", "reason"),
    [
        ({"shape": "lipped-channel", "H": 100, "B": 50, "lip": 15, "t": 2}, "ec3", "cold-formed"),
        ({"points": [[0, 0], [50, 0], [50, 50]], "t": 4}, "aisc", "custom"),
        ({"section": "SHS 100x5", "steel": "aluminium", "E": None}, "ec3", "aluminium"),
        ({"section": "CHS 400x3"}, "ec3", "class 4"),
        ({"section": "CHS 400x1"}, "aisc", "D/t"),
        ({"section": "IPE 300", "fy": 960}, "ec3", "fy"),
        ({"section": "IPE 300", "fy": 960}, "aisc", "fy"),
        ({"section": "L 100x10", "load": "bending"}, "aisc", "angle in bending"),
        ({"section": "UPE 200", "e": 20}, "ec3", "combined"),
    ],
)
def test_outside_its_scope_a_code_gives_only_the_reason(changes, code, reason):
    summary = run(EU | changes)
    assert summary[f"{code}_scope"].startswith("outside: ")
    assert reason in summary[f"{code}_scope"]
    assert f"Pu_{code}_kN" not in summary
    assert f"Mu_{code}_kNm" not in summary


def test_an_unnamed_section_says_how_it_was_taken():
    plates = EU | {"shape": "I", "H": 185, "B": 200, "tf": 15, "tw": 9, "L": 3000}
    assert notes(run(plates), "as welded")
    assert notes(run(plates, residual_stress="rolled"), "as hot-rolled")
    assert run(plates, inside_radius=18)["Pu_ec3_kN"] == approx(
        run(EU, section="HEB 200", L=3000)["Pu_ec3_kN"]
    )


def test_a_report_compares_the_one_code_that_applies(here):
    (here / "tests.csv").write_text("section,L_mm,steel,Pu_test_kN\nSHS 60x3,2000,stainless,110\n")
    output_of("batch", "member", "tests.csv", "-o", "out")
    assert "Pu_ec3: mean" in (here / "out/report.html").read_text()
