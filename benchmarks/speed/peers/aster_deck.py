"""Buckling of shells, or a punch on bricks, in Code_Aster 18 and under its own Python.

Reads model.json, from `translate` in aster_decks.py. Writes answer.json: the factors or the force,
and the CPU seconds of reading the mesh, building the model and solving it. The solvers' settings
are the fastest found. The command line is Code_Aster's own.
"""

import json
import os
import sys
import time
from pathlib import Path
from typing import Any

from code_aster import CA  # type: ignore[import-not-found]
from code_aster import Commands as aster
from code_aster.Cata.Syntax import _F  # type: ignore[import-not-found]
from code_aster.Utilities import get_version  # type: ignore[import-not-found]

Model = dict[str, Any]
MESH_UNIT = 20


def write_mesh(model: Model) -> None:
    """In Code_Aster's own format, whose lines may have 80 characters."""

    def named(nodes: list[int]) -> list[str]:
        return [f"N{node}" for node in nodes]

    shape = {4: "QUAD4", 8: "HEXA8"}[len(model["elements"][0])]
    blocks = {
        "COOR_3D": [f"N{n} {x} {y} {z}" for n, (x, y, z) in enumerate(model["nodes"], 1)],
        shape: [f"E{n} {' '.join(named(nodes))}" for n, nodes in enumerate(model["elements"], 1)],
        "GROUP_MA NOM=WHOLE": [f"E{n + 1}" for n in range(len(model["elements"]))],
        **{f"GROUP_NO NOM={name}": named(nodes) for name, nodes in model["groups"].items()},
    }
    text = "".join("\n".join([heading, *lines, "FINSF\n"]) for heading, lines in blocks.items())
    Path(f"fort.{MESH_UNIT}").write_text(text + "FIN\n", encoding="ascii")


class Structure:
    """The mesh with its elements, its one material and its supports."""

    def __init__(self, model: Model, element: str, **laws: object) -> None:
        mesh = aster.LIRE_MAILLAGE(UNITE=MESH_UNIT, FORMAT="ASTER")
        self.elements = aster.AFFE_MODELE(
            MAILLAGE=mesh,
            AFFE=_F(GROUP_MA="WHOLE", PHENOMENE="MECANIQUE", MODELISATION=element),
        )
        E, nu = model["elastic"]
        material = aster.DEFI_MATERIAU(ELAS=_F(E=E, NU=nu), **laws)
        self.materials = aster.AFFE_MATERIAU(MAILLAGE=mesh, AFFE=_F(TOUT="OUI", MATER=material))
        movements = [
            {"GROUP_NO": group, **{f"D{axis}": by for axis in axes}}
            for group, axes, by in model["supports"]
        ]
        self.supports = aster.AFFE_CHAR_CINE(MODELE=self.elements, MECA_IMPO=movements)


def buckle(model: Model) -> dict[str, object]:
    """MUMPS in memory, without scaling or checks of its error, and no Sturm count of the modes."""
    mumps = _F(
        METHODE="MUMPS",
        RENUM="AMF",
        GESTION_MEMOIRE="IN_CORE",
        PRETRAITEMENTS="SANS",
        POSTTRAITEMENTS="SANS",
        RESI_RELA=-1.0,
    )
    start = time.process_time()
    structure = Structure(model, "DKT")
    sections = aster.AFFE_CARA_ELEM(
        MODELE=structure.elements,
        COQUE=_F(GROUP_MA="WHOLE", EPAIS=model["thickness"], VECTEUR=(0.0, 0.0, 1.0)),
    )
    shells = {"MODELE": structure.elements, "CARA_ELEM": sections}
    forces = aster.AFFE_CHAR_MECA(
        MODELE=structure.elements,
        FORCE_NODALE=[{"GROUP_NO": at, f"F{axis}": size} for at, axis, size in model["forces"]],
    )
    stresses = aster.MECA_STATIQUE(
        CHAM_MATER=structure.materials,
        EXCIT=[_F(CHARGE=structure.supports), _F(CHARGE=forces)],
        SOLVEUR=mumps,
        **shells,
    ).getField("SIEF_ELGA", 1)
    stiffness = aster.CALC_MATR_ELEM(OPTION="RIGI_MECA", CHAM_MATER=structure.materials, **shells)
    softening = aster.CALC_MATR_ELEM(OPTION="RIGI_GEOM", SIEF_ELGA=stresses, **shells)
    unknowns = {"NUME_DDL": aster.NUME_DDL(MATR_RIGI=stiffness), "CHAR_CINE": structure.supports}
    modes = aster.CALC_MODES(
        MATR_RIGI=aster.ASSE_MATRICE(MATR_ELEM=stiffness, **unknowns),
        MATR_RIGI_GEOM=aster.ASSE_MATRICE(MATR_ELEM=softening, **unknowns),
        TYPE_RESU="MODE_FLAMB",
        OPTION="PLUS_PETITE",
        CALC_CHAR_CRIT=_F(NMAX_CHAR_CRIT=model["modes"]),
        SOLVEUR=mumps,
        SOLVEUR_MODAL=_F(METHODE="SORENSEN", PREC_SOREN=1e-6),
        VERI_MODE=_F(STURM="NON", STOP_ERREUR="NON"),
    )
    seconds = time.process_time() - start
    factors = aster.RECU_TABLE(CO=modes, NOM_PARA="CHAR_CRIT").EXTR_TABLE().values()["CHAR_CRIT"]
    return {"seconds": seconds, "buckling_factors": sorted(map(abs, factors))}


def punch(model: Model) -> dict[str, object]:
    """Conjugate gradients, with one factorisation in single precision as their preconditioner."""
    (fy, _), (stress, plastic_strain) = model["plastic"]
    E = model["elastic"][0]
    tangent = (stress - fy) / (plastic_strain + (stress - fy) / E)
    start = time.process_time()
    structure = Structure(model, "3D", ECRO_LINE=_F(SY=fy, D_SIGM_EPSI=tangent))
    growth = aster.DEFI_FONCTION(NOM_PARA="INST", ABSCISSE=(0.0, 1.0), ORDONNEE=(0.0, 1.0))
    instants = aster.DEFI_LIST_REEL(
        VALE=[i / model["increments"] for i in range(model["increments"] + 1)]
    )
    history = aster.STAT_NON_LINE(
        MODELE=structure.elements,
        CHAM_MATER=structure.materials,
        COMPORTEMENT=_F(RELATION="VMIS_ISOT_LINE", DEFORMATION="PETIT_REAC"),
        EXCIT=_F(CHARGE=structure.supports, FONC_MULT=growth),
        INCREMENT=_F(LIST_INST=instants),
        NEWTON=_F(REAC_ITER=1),
        CONVERGENCE=_F(RESI_GLOB_RELA=5e-3, ITER_GLOB_MAXI=60),
        SOLVEUR=_F(METHODE="GCPC", PRE_COND="LDLT_SP", RESI_RELA=1e-2),
    )
    seconds = time.process_time() - start
    last = aster.CALC_CHAMP(RESULTAT=history, INST=1.0, FORCE="FORC_NODA")
    forces, _ = last.getField("FORC_NODA", model["increments"]).getValuesWithDescription(
        "DZ", ["HEAD"]
    )
    return {"seconds": seconds, "force": abs(sum(forces))}


def main() -> None:
    model = json.loads(Path("model.json").read_text(encoding="utf-8"))
    write_mesh(model)
    CA.init(ERREUR=_F(ALARME="ALARME"))
    try:
        answer = buckle(model) if "modes" in model else punch(model)
    except Exception as error:  # The cause would be lost in the log.
        answer = {"error": f"{type(error).__name__}: {error}"}
    text = json.dumps({"version": get_version(), **answer})
    Path("answer.json").write_text(text, encoding="utf-8")
    sys.stdout.flush()
    os._exit(0)  # An ordinary exit would save the whole database.


if __name__ == "__main__":
    main()
