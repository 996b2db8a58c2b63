"""Checks the program against published results, tests and itself, and exits with 1 on a miss."""

import sys
from pathlib import Path

import arches
import calculix_suite
import concrete
import encased_tests
import frame_paths
import frames
import interruptions
import keyword_decks
import liang_examples
import members
import plates
import published_tables
import pushouts
import random_decks
import random_frames
import random_joints
import random_models
import random_tubes
import section_tables
import tube_methods
import tube_refinement
import tube_tests
import tube_trends

from benchmarks.harness import Part, common_options, count, existing_file, run_parts

# A new subject is one module beside this one, and one line here.
PARTS: dict[str, Part] = {
    "liang": liang_examples.check,
    "tube-tests": tube_tests.check,
    "published-tables": published_tables.check,
    "tube-left-out": tube_tests.cross_validation,
    "encased-tests": encased_tests.check,
    "tube-trends": tube_trends.check,
    "tube-refinement": tube_refinement.check,
    "tube-methods": tube_methods.check,
    "random-tubes": random_tubes.check,
    "shells": plates.shells,
    "solids": plates.solids,
    "plates": plates.check,
    "channels": members.channels,
    "welded-columns": members.welded_columns,
    "random-members": members.random_members,
    "section-tables": section_tables.check,
    "pushout-tests": pushouts.tests,
    "pushout-parametric": pushouts.parametric,
    "pushout-refinement": pushouts.refinement,
    "concrete": plates.concrete,
    "studs": concrete.solid_slabs,
    "stud-ribs": concrete.profiled_slabs,
    "stud-strengths": concrete.concrete_strengths,
    "solid-stubs": concrete.stubs,
    "calculix-suite": calculix_suite.check,
    "decks": keyword_decks.against_calculix,
    "random-decks": random_decks.check,
    "read-back": keyword_decks.read_back,
    "exports": keyword_decks.exports_in_calculix,
    "frames": frames.check,
    "frame-paths": frame_paths.check,
    "arches": arches.check,
    "random-frames": random_frames.check,
    "random-models": random_models.check,
    "random-joints": random_joints.check,
    "interruptions": interruptions.check,
    "slurm": interruptions.on_slurm,
}


def main() -> int:
    parser = common_options(Path(__file__).parent.name, __doc__, PARTS)
    add = parser.add_argument
    add("--beams", type=existing_file, metavar="CSV", help="tests of filled tubes in bending")
    add("--published", type=Path, metavar="DIR", help="the column database as published")
    add("--encased", type=existing_file, metavar="CSV", help="tests of encased columns")
    add("--curves", type=Path, metavar="DIR", help="reference curves of frames")
    add("--section-tables", type=Path, metavar="DIR", help="packages with tables of sections")
    add("--random", type=count, default=10_000, metavar="N", help="random tubes (%(default)s)")
    add("--frames", type=count, default=100, metavar="N", help="random frames (%(default)s)")
    add("--decks", type=count, default=1000, metavar="N", help="random decks (%(default)s)")
    add("--models", type=count, default=2000, metavar="N", help="with twins (%(default)s)")
    add("--joints", type=count, default=300, metavar="N", help="cantilevers (%(default)s)")
    add("--slurm", action="store_true", help="submit jobs to the Slurm that sbatch finds")
    add("--seed", type=int, default=1, help="of the random cases (%(default)s)")
    return run_parts(PARTS, parser.parse_args())


if __name__ == "__main__":
    sys.exit(main())
