"""Plastic-damage concrete in keyword decks. One brick must give back the tables on its cards."""

import math

import pytest
from decks import Mesh, bricks, last, step
from pytest import approx

ELASTIC = "*MATERIAL, NAME=C\n*ELASTIC\n30000., 0.2\n"
PLASTICITY = "*CONCRETE DAMAGED PLASTICITY\n36., 0.1, 1.16, 0.667, 0.\n"
HARDENING = "*CONCRETE COMPRESSION HARDENING\n15., 0.\n30., 0.001\n12., 0.005\n"
CRUSHING = "*CONCRETE COMPRESSION DAMAGE\n0., 0.\n0., 0.001\n0.6, 0.005\n"
ENERGY = "*CONCRETE TENSION STIFFENING, TYPE=GFI\n3., 0.12\n"
STRAIN = "*CONCRETE TENSION STIFFENING\n3., 0.\n0.6, 0.001\n"
CRACKING = "*CONCRETE TENSION DAMAGE\n0., 0.\n0.8, 0.001\n"


def cube(cards, side, *moves):
    mesh = Mesh().add("C3D8", "ALL", bricks((1, 1, 1), size=(side,) * 3))
    text = mesh.text(
        X=lambda x, y, z: x == 0,
        Y=lambda x, y, z: y == 0,
        Z=lambda x, y, z: z == 0,
        END=lambda x, y, z: x == side,
    )
    text += f"{ELASTIC}{cards}*SOLID SECTION, ELSET=ALL, MATERIAL=C\n*BOUNDARY\nX, 1\nY, 2\nZ, 3\n"
    for move in moves:
        text += f"*STEP\n*STATIC\n*BOUNDARY\nEND, 1, 1, {move}\n"
        text += "*NODE PRINT, NSET=END, TOTALS=ONLY\nRF\n*END STEP\n"
    return text


@pytest.mark.parametrize("damage", ["", CRUSHING])
def test_compression_follows_the_table(run, damage):
    summary = run(cube(PLASTICITY + HARDENING + ENERGY + damage, 10, -10 * (0.003 + 21 / 30000)))
    assert min(summary["curve"]["END.RF1"]) == approx(-3000, rel=0.02)
    assert last(summary, "END.RF1") == approx(-2100, rel=0.01)
    assert "Viscosity" in " ".join(summary["notes"])


def test_damage_softens_unloading(run):
    far = -10 * (0.003 + 21 / 30000)
    summary = run(cube(PLASTICITY + HARDENING + ENERGY + CRUSHING, 10, far, far + 0.005))
    assert last(summary, "END.RF1") == approx(-100 * (21 - 0.7 * 30000 * 0.0005), rel=0.02)


@pytest.mark.parametrize("side", [10, 40])
def test_a_crack_opens_alike_in_any_brick(run, side):
    summary = run(cube(PLASTICITY + HARDENING + ENERGY, side, 0.04 + side * 1.5 / 30000))
    assert last(summary, "END.RF1") == approx(1.5 * side**2, rel=0.02)


def test_a_crack_bears_again_when_it_closes(run):
    cards = PLASTICITY + HARDENING + STRAIN + CRACKING
    assert last(run(cube(cards, 10, 0.0102)), "END.RF1") == approx(60, rel=0.03)
    # The crack leaves a plastic strain of 0.00092, from which the whole stiffness acts.
    assert last(run(cube(cards, 10, 0.0102, 0.0052)), "END.RF1") == approx(-1200, rel=0.03)


@pytest.mark.parametrize(
    ("cards", "words"),
    [
        (PLASTICITY + HARDENING, "TENSION STIFFENING"),
        (HARDENING + ENERGY, "belongs under"),
        (PLASTICITY.replace("36.", "80.") + HARDENING + ENERGY, "dilation angle is 80"),
        ("*CONCRETE DAMAGED PLASTICITY\n,\n" + HARDENING + ENERGY, "dilation angle is 0"),
        (PLASTICITY + HARDENING + ENERGY + CRACKING, "Change its TYPE"),
        (PLASTICITY + HARDENING + ENERGY + CRUSHING.replace("0.6,", "0.99,"), "Lower the damage"),
        (PLASTICITY + HARDENING.replace("0.005", "0.0005") + ENERGY, "must rise"),
        (
            PLASTICITY + HARDENING + STRAIN + CRACKING.replace("GE", "GE, COMPRESSION RECOVERY=0"),
            "default recovery",
        ),
    ],
)
def test_cards_that_do_not_fit_are_refused(run, cards, words):
    summary = run(cube(cards, 10, 0.001))
    assert summary["status"] == "invalid"
    assert words in summary["message"]
    assert "model.inp:" in summary["message"]


@pytest.mark.parametrize("load", [0.9, 1.05, 1.2, 1.7])
def test_a_straight_strut_warns_beyond_its_euler_load(run, load):
    """Its path is so smooth that old factors could serve throughout, and hide the buckling."""
    mesh = Mesh().add("C3D8", "ALL", bricks((3, 3, 20), size=(100, 120, 3000)))
    text = mesh.text(FOOT=lambda x, y, z: z == 0, HEAD=lambda x, y, z: z == 3000)
    euler = math.pi**2 * 30000 * 120 * 100**3 / 12 / (2 * 3000) ** 2
    text += f"{ELASTIC}{PLASTICITY}{HARDENING}{ENERGY}*SOLID SECTION, ELSET=ALL, MATERIAL=C\n"
    text += "*BOUNDARY\nFOOT, 1, 3\n"
    summary = run(text + step(f"*CLOAD\nHEAD, 3, {-load * euler / 16}", options=", NLGEOM"))
    assert ("unstable states" in " ".join(summary["warnings"])) == (load > 1)
