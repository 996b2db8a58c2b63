"""The program's commands as functions."""

import json
import os
import tempfile
import warnings
from collections.abc import Mapping
from pathlib import Path
from typing import Any, TypeVar

from ._errors import ConvergenceError, InputError, StanchionError, StanchionWarning
from ._inputs import (
    CaseLike,
    ColumnsLike,
    PathLike,
    TableLike,
    is_list,
    is_missing,
    set_option,
    toml_lines,
    write_table,
)
from ._program import call
from ._results import Result, Study

Loaded = TypeVar("Loaded", Result, Study)


def case_arguments(case: CaseLike | None, parameters: dict[str, Any], scratch: Path) -> list[str]:
    """The settings, and then the case file, which is written if there is none."""
    if isinstance(case, str) and case.replace("-", "_").isidentifier() and not Path(case).is_file():
        case = {"kind": case}
    if isinstance(case, str | os.PathLike):
        file = str(Path(case).absolute())
    else:
        # A long curve would not fit on a command line.
        bulky = [k for k, v in parameters.items() if k == "kind" or (is_list(v) and "." not in k)]
        values = {**(case or {}), **{key: parameters.pop(key) for key in bulky}}
        if "kind" not in values:
            raise InputError('Name the kind, as in kind="cfst". describe() lists them.')
        file = "python-case.toml"
        (scratch / file).write_text("\n".join(toml_lines(values)), encoding="utf-8")
    return [*(set_option(key, value) for key, value in parameters.items()), file]


def execute(
    sort: type[Loaded],
    verb: str,
    case: CaseLike | None,
    parameters: dict[str, Any],
    options: Mapping[str, object],
    output: PathLike | None,
    table: "TableLike | None" = None,
) -> Loaded:
    with tempfile.TemporaryDirectory(prefix="stanchion-") as name:
        scratch = Path(name)
        folder = scratch / "results" if output is None else Path(output).absolute()
        arguments = [verb, "--json", f"--output={folder}"]
        for option, value in options.items():
            if value is not None and value is not False:
                arguments.append(f"--{option}" if value is True else f"--{option}={value}")
        if isinstance(table, str | os.PathLike):
            tables = [str(Path(table).absolute())]
        elif table is not None:
            write_table(table, scratch / "table.csv")
            parameters = {"table.decimal": ".", **parameters}
            tables = ["table.csv"]
        else:
            tables = []
        answer = json.loads(
            call(arguments + case_arguments(case, parameters, scratch) + tables, scratch).results
        )
        if answer["status"] == "stopped":
            raise StanchionError(answer["message"])
        loaded = sort(folder)
    if output is None:
        loaded.folder = None
    for warning in loaded.warnings:
        warnings.warn(warning, StanchionWarning, stacklevel=3)
    return loaded


def run(
    case: CaseLike | None = None,
    *,
    output: PathLike | None = None,
    threads: int | None = None,
    fresh: bool = False,
    fields_limit: float | None = None,
    **parameters: object,
) -> Result:
    """Analyses one case: a case file, a dict, a kind's name, or only keywords.

    Keywords override the case, and None takes a parameter away. The result files are kept only in
    the folder `output`. Raises InputError or ConvergenceError.
    """
    options = {"threads": threads, "fresh": fresh, "fields-limit": fields_limit}
    result = execute(Result, "run", case, parameters, options, output)
    if result.status != "ok":
        raise ConvergenceError(result)
    return result


def batch(
    case: CaseLike,
    table: TableLike,
    *,
    output: PathLike | None = None,
    jobs: int | None = None,
    timeout: float | None = None,
    fresh: bool = False,
    **parameters: object,
) -> Study:
    """Analyses each row of a file, a DataFrame, a dict of columns or a list of dicts.

    A cell overrides the case, and a keyword overrides both. A row that fails has its `status` and
    `message`, and raises nothing. With `output`, the same call resumes an interrupted study.
    """
    options = {"jobs": jobs, "timeout": timeout, "fresh": fresh}
    study = execute(Study, "batch", case, parameters, options, output, table)
    index = getattr(table, "index", None)
    if hasattr(table, "columns") and index is not None and len(index) == len(study):
        study._index = index
    return study


def sweep(
    case: CaseLike | None = None,
    values: "ColumnsLike | None" = None,
    *,
    sampling: str | None = None,
    samples: int | None = None,
    seed: int | None = None,
    output: PathLike | None = None,
    jobs: int | None = None,
    timeout: float | None = None,
    fresh: bool = False,
    **parameters: object,
) -> Study:
    """Analyses the case's [sweep], with `values` on top.

    `values` gives each parameter a list, a formula, or a dict for a range or a distribution. Of a
    DataFrame, each column's distinct values are taken. The rest is as in `batch`.
    """
    entries: dict[str, object] = {}
    for key, given in ({} if values is None else values).items():
        distinct = given.unique() if hasattr(given, "unique") else given
        entries[str(key)] = [v for v in distinct if not is_missing(v)] if is_list(given) else given
    entries |= {"sampling": sampling, "samples": samples, "seed": seed}
    parameters |= {f"sweep.{key}": value for key, value in entries.items() if value is not None}
    options = {"jobs": jobs, "timeout": timeout, "fresh": fresh}
    return execute(Study, "sweep", case, parameters, options, output)


def export(
    case: CaseLike, deck: PathLike, *, program: str = "abaqus", **parameters: object
) -> Path:
    """Writes a case's model as a keyword deck for "abaqus" or "calculix", and gives its path.

    Each thing that the deck cannot express is a StanchionWarning. Raises InputError.
    """
    file = Path(deck).absolute()
    with tempfile.TemporaryDirectory(prefix="stanchion-") as name:
        arguments = ["export", f"--output={file}", f"--for={program}"]
        printed = call(arguments + case_arguments(case, parameters, Path(name)), Path(name))
    for line in printed.messages.splitlines():
        warnings.warn(line.removeprefix("warning: "), StanchionWarning, stacklevel=2)
    return file


def describe(kind: str | None = None) -> str:
    """A kind's parameters and results, or the list of kinds."""
    return call(["describe"] if kind is None else ["describe", "--", kind]).results


def version() -> str:
    return call(["--version"]).results.split()[-1]
