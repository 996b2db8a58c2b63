"""Times the program against its peers, and exits with 1 if a target is missed."""

import sys
from functools import partial
from pathlib import Path

import aster_decks
import baseline
import calculix_decks
import column_table
import growth
import large_deck
import large_study
import pushout
import serial_part
import tall_frame
import thin_walled
import two_threads
from timing import machine

from benchmarks.harness import Part, common_options, count, existing_file, run_parts

# A new workload is one module beside this one, and one line here.
PARTS: dict[str, Part] = {
    "column-table": column_table.check,
    "large-study": large_study.check,
    "frame": tall_frame.against_peer,
    "channel": thin_walled.collapse,
    "signature-curve": thin_walled.signature_curve,
    "channel-buckling": calculix_decks.channel_buckling,
    "plate-collapse": calculix_decks.plate_collapse,
    "block-punch": calculix_decks.block_punch,
    "exported-pushout": calculix_decks.exported_pushout,
    "aster-channel-buckling": aster_decks.channel_buckling,
    "aster-block-punch": aster_decks.block_punch,
    "baseline-bolt": baseline.bolt,
    "baseline-stud": baseline.stud,
    "baseline-channel": baseline.channel,
    "baseline-plate": baseline.plate,
    "baseline-concrete": baseline.concrete_deck,
    "threads": two_threads.check,
    "serial-part": serial_part.check,
    **{f"growth-{name}": partial(growth.check, name) for name in growth.MODELS},
    "large-shell": thin_walled.large_mesh,
    "pushout": pushout.check,
    "large-deck": large_deck.check,
}


def main() -> int:
    parser = common_options(Path(__file__).parent.name, __doc__, PARTS)
    parser.add_argument(
        "--repeats", type=count, default=5, metavar="N", help="runs of each (%(default)s)"
    )
    parser.add_argument(
        "--slip", type=float, default=4, metavar="MM", help="of the exported push-out (%(default)s)"
    )
    parser.add_argument(
        "--aster",
        type=aster_decks.installation,
        metavar="PREFIX",
        help="a conda environment that holds code-aster",
    )
    parser.add_argument(
        "--baseline",
        type=existing_file,
        metavar="PROGRAM",
        help=f"a build of release {baseline.RELEASE}; by default it is built once from git",
    )
    parser.add_argument(
        "--concrete-deck",
        type=existing_file,
        metavar="FILE",
        help="a deck of concrete, to time against that release",
    )
    options = parser.parse_args()
    options.keep = options.keep and options.keep.resolve()  # Programs run in folders of their own.
    print(f"{machine()}. Each figure is the median of {options.repeats}, with its range.\n")
    return run_parts(PARTS, options)


if __name__ == "__main__":
    sys.exit(main())
