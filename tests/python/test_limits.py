"""Input past the stated limits is refused quickly and in little memory, and no file is lost."""

import resource
import signal
import subprocess
import time

import pytest
from program import EXAMPLES, PROGRAM, output_of, refusal_of

import stanchion

STEEL = EXAMPLES / "cyclic-steel.toml"
RUN = ["run", STEEL, "-o", "."]
BATCH = ["batch", STEEL, "table.csv", "-o", "."]
# The address sanitizer reserves terabytes, so it cannot start under a cap.
capped = pytest.mark.skipif(b"__asan_init" in PROGRAM.read_bytes(), reason="sanitized build")


def quick_refusal(*arguments):
    def cap():
        resource.setrlimit(resource.RLIMIT_AS, (10**9, 10**9))
        resource.setrlimit(resource.RLIMIT_CPU, (5, 5))

    return refusal_of(*arguments, "--threads=1", preexec_fn=cap)


@capped
@pytest.mark.parametrize(("name", "size"), [("big.toml", 50), ("big.inp", 1000)])
def test_a_file_that_is_too_large(name, size, here):
    with (here / name).open("wb") as file:
        file.truncate(size * 10**6 + 1)
    assert f"may have {size} MB" in quick_refusal("run", name)


PART = "*PART, NAME=P\n*NODE\n" + "1, 0\n" * 5000 + "*END PART\n"
PAST_LIMITS = {
    "lists.toml": ("a = " + "[" * 40 + "]" * 40, "32 deep"),
    "brackets.toml": ("a = " + "[" * 100_000, "cannot read"),
    "dots.toml": ("a" + ".a" * 500_000 + " = 1", "32 deep"),
    "formula.toml": (f'kind = "cfst"\nt = "{"(" * 100_000}D"', "characters at most"),
    "sweep.toml": (
        'kind = "cfst"\n[sweep]\nD = {from=99, to=999, count=2000}\nt = {from=1, to=9, count=2000}',
        "1000000",
    ),
    "copies.inp": (PART + "*INSTANCE, NAME=A, PART=P\n*END INSTANCE\n" * 5000, "instances"),
    "ranges.inp": ("*NODE\n1\n*NSET, NSET=A, GENERATE\n" + "1, 99999999\n" * 1000, "any *STEP"),
    "name.inp": ("*INCLUDE, INPUT=" + "a" * 5000, "cannot read"),
}


@capped
@pytest.mark.parametrize("name", PAST_LIMITS)
def test_input_that_would_take_without_end(name, here):
    text, message = PAST_LIMITS[name]
    (here / name).write_text(text)
    assert message in quick_refusal("sweep" if name == "sweep.toml" else "run", name)


@capped
@pytest.mark.parametrize(("commas", "message"), [(20_000, "columns"), (30_000_001, "cells")])
def test_a_table_that_is_too_large(commas, message, here):
    (here / "table.csv").write_text("fy" + "," * commas)
    assert message in quick_refusal(*BATCH)


@capped
@pytest.mark.parametrize(("case", "size"), [("lipped-channel", 0.6), ("plate", 3.3)])
def test_a_model_too_large_for_memory(case, size, here):
    refusal = quick_refusal("run", EXAMPLES / f"{case}.toml", f"--set=mesh_size={size}")
    assert "needs at least" in refusal and "there are 1 GB" in refusal
    assert list(here.iterdir()) == []


@pytest.mark.parametrize(
    ("command", "name"),
    [(RUN, name) for name in ("summary.json", "report.html", "curve.csv", "results.h5")]
    + [(BATCH, "results.csv"), (["check", STEEL], "cyclic-steel-model.html")],
)
def test_only_our_own_files_are_replaced(command, name, here):
    (here / "table.csv").write_text("fy\n300\n")
    (here / name).write_text("mine")
    assert "did not write this file" in refusal_of(*command)
    assert (here / name).read_text() == "mine"
    (here / name).unlink()
    assert output_of(*command) and output_of(*command)


def test_a_run_and_a_study_never_mix_in_one_folder(here):
    (here / "table.csv").write_text("fy\n300\n")
    output_of(*RUN)
    output_of(*BATCH)
    assert not (here / "curve.csv").exists()
    assert "results of a study" in refusal_of(*RUN)
    (here / "curve.csv").write_text("mine")
    output_of(*BATCH)
    assert (here / "curve.csv").read_text() == "mine"
    (here / "curve.csv").unlink()
    output_of(*RUN, "--fresh")
    assert not (here / "results.csv").exists()


def test_ctrl_c_leaves_no_result_that_looks_whole(here):
    run = [PROGRAM, "run", EXAMPLES / "plate.toml", "--threads=1", "-o", "."]
    steps = here / "results.xdmf"
    # A shell makes its background jobs ignore the signal.
    with subprocess.Popen(
        run, preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL)
    ) as p:
        while not (steps.exists() and "step 2" in steps.read_text()):
            assert p.poll() is None
            time.sleep(0.001)
        p.send_signal(signal.SIGINT)
    assert sorted(file.name for file in here.iterdir()) == ["results.h5", "results.xdmf"]
    stopped = stanchion.load(here)
    assert stopped.status == "running" and "displacement" in stopped.fields(2)
    assert "Status: ok" in output_of(*RUN)
