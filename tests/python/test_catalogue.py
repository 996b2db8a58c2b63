"""Sections by name and by their outside sizes. Expected values are from printed section tables."""

import csv
import math

import pytest
from cases import notes, run, summary_of, warns
from program import output_of
from pytest import approx

STRIPS = {"kind": "member", "analysis": "signature-curve", "half_wavelengths": [100], "fy": 300}
ENCASED = {"kind": "encased", "analysis": "axial", "H": 300, "fy": 300, "fc": 30}
BEAM = {"kind": "composite-beam", "L": 6000, "fy": 300, "slab_thickness": 150, "fc": 40}
CANTILEVER = {
    "kind": "frame",
    "analysis": "linear",
    "shear_deformation": False,
    "materials": [{"E": 200e3}],
    "joints": [{"name": "A", "x": 0, "y": 0}, {"name": "B", "x": 3000, "y": 0}],
    "members": [{"from": "A", "to": "B"}],
    "supports": [{"joint": "A", "hold": "fixed"}],
    "loads": [{"joint": "B", "Fx": 1, "Fy": 1}],
}


def member_with(section):
    return [{"from": "A", "to": "B", "section": section}]


def properties(**changes):
    """The area and the second moment, in cm2 and cm4."""
    summary = run(CANTILEVER, **changes)
    return 3000 / 200e3 / summary["ux_mm"][1] / 1e2, 9e9 / 200e3 / summary["uy_mm"][1] / 1e4


def refusal(case, **changes):
    summary = summary_of(case, **changes)
    assert summary["status"] == "invalid"
    return summary["message"]


@pytest.mark.parametrize(
    ("spellings", "area", "inertia"),
    [
        (["IPE 300", "IPE300", "ipe-300"], 53.8, 8356),
        (["HEB 200", "HE 200 B", "HE200B", "IPB 200"], 78.1, 5696),
        (["UPE 200"], 29.0, 1909),
        (["W14x90", "W14×90", "W360X134", "W 360 x 370 x 134"], 26.5 * 2.54**2, 999 * 2.54**4),
        (["C15x33.9", "C380X50.4"], 10.0 * 2.54**2, 315 * 2.54**4),
        (["UB 305x165x40", "305x165 UB 40", "UKB305x165x40.3"], 51.3, 8503),
        (["PFC 200x75x23"], 29.9, 1963),
        (["310UB40.4", "310 UB 40"], 52.1, 8640),
        (["SHS 100x100x5", "SHS100x5", "100x100x5.0 CFSHS", "RHS 100/100/5"], 18.4, 271),
        (["HFSHS 100x100x5", "SHS 100x100x5 hot-finished"], 18.7, 279),
        (["100x100x5 SHS AS"], 18.1, 266),
        (["CHS 168.3x5", "CHS Ø168,3 x 5 mm"], 25.7, 856),
        (["HSS6x6x3/8", "HSS 6x6x.375", "HSS6x6x⅜"], 7.58 * 2.54**2, 39.5 * 2.54**4),
        (["HSS3-1/2x3 1/2x1/8", "HSS88.9x88.9x3.175"], 1.54 * 2.54**2, 2.90 * 2.54**4),
        (["Pipe 8 XS"], 11.9 * 2.54**2, 100 * 2.54**4),
    ],
)
def test_a_name_gives_the_tabulated_properties(spellings, area, inertia):
    for name in spellings:
        assert properties(members=member_with(name)) == approx((area, inertia), rel=0.012), name


@pytest.mark.parametrize(("name", "area"), [("L 100x100x10", 1920), ("L4x4x1/2", 3.75 * 25.4**2)])
def test_an_angle(name, area):
    assert run(STRIPS, section=name)["Py_kN"] == approx(0.3 * area, rel=0.012)


@pytest.mark.parametrize(
    ("name", "advice"),
    [
        ("IPE 310", "nearest are IPE 300, IPE 330"),
        ("W14x92", "nearest are W14x90"),
        ("UB 305x165", "UB 305x165x40, UB 305x165x46"),
        ("banana", "such as IPE 300"),
        ("", "such as IPE 300"),
        ("SHS 100", "and its thickness"),
        ("SHS 100x50x5", "write RHS"),
        ("CHS 100x60", "the last number is the thickness"),
        ("SHS 20x20x6", "leave no flat"),
    ],
)
def test_a_wrong_name_is_refused_with_advice(name, advice):
    message = refusal(STRIPS, section=name)
    assert f'case.toml:5: section = "{name}"' in message
    assert advice in message


def test_a_name_must_suit_the_case():
    assert "needs 'box'" in refusal(STRIPS, section="IPE 300", shape="box")
    assert "needs 'I'" in refusal(ENCASED, section="SHS 100x5")
    assert "do not fit" in refusal(BEAM, section="IPE 300", B=30)
    assert "must not exceed H" in refusal(ENCASED, section="IPE 400")


def test_given_sizes_override_the_nominal_ones():
    summary = run(STRIPS, section="IPE 300", dimensions="outside", H=302, tf=11)
    assert summary["Py_kN"] == approx(0.3 * (2 * 150 * 11 + 291 * 7.1))
    assert notes(summary, "no root fillets")
    assert warns(run(STRIPS, section="IPE 300", H=302), "taken to the mid-line")
    assert not run(STRIPS, section="IPE 300", H=290)["warnings"]


def test_a_label_beside_a_full_description_changes_nothing():
    box = STRIPS | {"shape": "box", "H": 100, "B": 50, "t": 2}
    labelled = run(box, section="A-A")
    assert labelled["Pn_kN"] == run(box)["Pn_kN"]
    assert warns(labelled, "only a label")


@pytest.mark.parametrize(
    "case",
    [STRIPS | {"section": name, "L": 2000} for name in ("HFRHS 200x100x8", "UPE 200", "IPE 300")]
    + [ENCASED | {"section": "HEB 200"}],
)
def test_the_record_of_inputs_repeats_the_run(case):
    first = run(case)
    again = run({"kind": case["kind"]} | first["inputs"])
    assert again["Pu_aisc_kN"] == first["Pu_aisc_kN"]
    assert again.get("Pu_ec3_kN") == first.get("Pu_ec3_kN")
    assert again["warnings"] == first["warnings"]


SLOPE = math.tan(math.radians(45 / 2))


@pytest.mark.parametrize(
    ("shape", "outside", "mid_line"),
    [
        ("box", {"H": 100, "B": 60}, {"H": 98, "B": 58}),
        ("tube", {"D": 100}, {"D": 98}),
        ("I", {"H": 100, "B": 60}, {"H": 98}),
        ("channel", {"H": 100, "B": 60}, {"H": 98, "B": 59}),
        ("lipped-channel", {"H": 100, "B": 60, "lip": 15}, {"H": 98, "B": 58, "lip": 14}),
        ("hat", {"H": 100, "B": 60, "lip": 15}, {"H": 98, "B": 58, "lip": 14}),
        ("angle", {"H": 100, "B": 60}, {"H": 99, "B": 59}),
        ("angle", {"H": 100, "B": 60, "lip": 15}, {"H": 98, "B": 58, "lip": 14}),
        (
            "zed",
            {"H": 100, "B": 60, "lip": 15, "lip_angle": 45},
            {"H": 98, "B": 59 - SLOPE, "lip": 15 - SLOPE},
        ),
    ],
)
def test_outside_sizes_give_the_same_member(shape, outside, mid_line):
    case = STRIPS | {"shape": shape, "t": 2, "L": 1000} | outside
    folds = shape not in ("I", "tube")
    measured = run(case, dimensions="outside", inside_radius=3 if folds else None)
    drawn = run(case | mid_line, corner_radius=4 if folds else None)
    for key in ("Py_kN", "fcrl_MPa", "fcre_MPa"):
        assert measured[key] == approx(drawn[key], rel=1e-6)
    assert not warns(measured, "No effect")


def test_radii_that_do_not_fit():
    box = STRIPS | {"shape": "box", "H": 100, "B": 50, "t": 2}
    assert "inside_radius = 30: it leaves no flat" in refusal(box, inside_radius=30)
    assert "Give one of them" in refusal(box, inside_radius=3, corner_radius=4)
    assert "less than 24 mm" in refusal(box, shape="I", inside_radius=30)
    assert "must exceed 4 mm" in refusal(box, dimensions="outside", B=4)


def test_a_frames_member_finds_the_listed_section_however_it_is_spelt():
    turned = [{"section": "HEB200", "angle": 90}, {"section": "IPE 300"}]
    assert properties(sections=turned, members=member_with("HE 200 B")) == approx(
        (78.1, 2003), 2e-3
    )
    own = [{"name": "IPE 300", "shape": "rectangle", "H": 100, "B": 12}]
    assert properties(sections=own, members=member_with("IPE 300")) == approx((12, 100))


def test_a_frames_mistakes():
    assert "needs [[sections]]" in refusal(CANTILEVER)
    assert "nearest are IPE 300" in refusal(CANTILEVER, members=member_with("IPE 310"))
    steels = [{"name": "a"}, {"name": "b"}]
    assert "several materials" in refusal(
        CANTILEVER, members=member_with("IPE 300"), materials=steels
    )
    twice = [{"section": "IPE 300"}, {"section": "IPE300", "angle": 90}]
    assert "a name" in refusal(CANTILEVER, members=member_with("IPE 300"), sections=twice)


def test_a_named_tube_can_be_filled():
    def area(section):
        return properties(materials=[{"fy": 355}], sections=[section | {"fc": 30}])[0]

    by_size = {"shape": "filled-tube", "D": 168.3, "t": 5}
    assert area({"shape": "filled-tube", "section": "CHS 168.3x5"}) == approx(area(by_size))


def test_tapered_flanges_are_warned_of():
    assert warns(run(STRIPS, section="UPN 200"), "Tapered")


def test_an_encased_section_has_its_fillets():
    """AISC 360, Eq. I2-4, with the 78.08 cm2 of an HEB 200."""
    squash = 7808 * 300 + 0.85 * 30 * (300**2 - 7808)
    assert run(ENCASED, section="HEB 200")["Pu_aisc_kN"] == approx(squash / 1e3, rel=2e-3)


def test_a_composite_beam_has_its_fillets():
    """The 53.81 cm2 of an IPE 300 yield, against a block of 0.85 fc in the slab."""
    force = 5381 * 300
    lever = 150 + 150 - force / (0.85 * 40 * 1500) / 2
    assert run(BEAM, section="IPE 300")["Mu_plastic_kNm"] == approx(force * lever / 1e6, rel=2e-3)


def test_a_table_of_names(here):
    (here / "tests.csv").write_text("Section,fy_MPa\nIPE 300,300\nSHS 100x100x5,300\n")
    output_of("batch", "member", "tests.csv", "--set=analysis=signature-curve", "-o", "out")
    rows = csv.DictReader((here / "out/results.csv").read_text("utf-8-sig").splitlines())
    assert [float(row["Pu_aisc_kN"]) for row in rows] == approx([1614, 551], rel=0.003)
