"""Result folders as Python objects."""

import csv
import html
import json
import re
from pathlib import Path
from typing import TYPE_CHECKING, Any, TypeAlias

import h5py
import numpy as np
from numpy.typing import NDArray

from . import _plots
from ._errors import InputError
from ._inputs import PathLike

if TYPE_CHECKING:
    import pandas as pd
    from matplotlib.axes import Axes

Array: TypeAlias = NDArray[Any]
Arrays: TypeAlias = dict[str, Array]

FORMAT_VERSION = 1
NUMBER = re.compile(r"[-+]?((0|[1-9]\d*)(\.\d*)?|\.\d+)([eE][-+]?\d+)?")
# What the program puts before text that a spreadsheet would run.
FORMULA_GUARD = re.compile(r"^'(?=[-=+@])")


def to_array(cells: list[str]) -> Array:
    """Numbers if all cells are, with NaN for an empty one. A label such as 007 stays text."""
    if any(cells) and all(NUMBER.fullmatch(cell) for cell in cells if cell):
        return np.array([float(cell or "nan") for cell in cells])
    return np.array([FORMULA_GUARD.sub("", cell) for cell in cells], dtype=object)


def read_columns(path: Path) -> Arrays:
    with path.open(encoding="utf-8", newline="") as file:
        headings, *rows = csv.reader(file)
    columns: Arrays = {}
    for i, heading in enumerate(headings):
        name = FORMULA_GUARD.sub("", heading)
        columns[f"{name}.{i}" if name in columns else name] = to_array([row[i] for row in rows])
    return columns


def read_summary(folder: Path) -> dict[str, Any]:
    if (folder / "summary.json").is_file():
        summary: dict[str, Any] = json.loads((folder / "summary.json").read_text(encoding="utf-8"))
    elif (folder / "journal").is_dir():
        raise InputError(f"{folder}: this study is unfinished. Give its command again.")
    elif (folder / "results.h5").is_file():
        # A run that is under way, or was killed.
        with h5py.File(folder / "results.h5", locking=False) as file:
            summary = {**file.attrs, "inputs": json.loads(file.attrs.get("inputs", "{}"))}
    else:
        raise InputError(f"{folder}: there are no results here. Name the folder given with -o.")
    if summary["format_version"] > FORMAT_VERSION:
        raise InputError(f"{folder}: a newer Stanchion wrote these results. Update the package.")
    return summary


class Stored:
    """What a run and a study have in common."""

    def __init__(self, folder: Path) -> None:
        self.folder: Path | None = folder
        self.summary = read_summary(folder)
        self.status: str = self.summary["status"]
        self.message: str = self.summary.get("message", "")
        self.warnings: list[str] = self.summary.get("warnings", [])
        self.inputs: dict[str, Any] = self.summary["inputs"]
        page = folder / "report.html"
        self.report = page.read_text(encoding="utf-8", errors="replace") if page.is_file() else ""

    def _repr_html_(self) -> str | None:
        """In a frame of its own, so that its styles leave the notebook alone."""
        if not self.report:
            return None
        return (
            '<iframe sandbox="allow-scripts allow-downloads" '
            f'style="width:100%;height:40em;border:0" srcdoc="{html.escape(self.report)}"></iframe>'
        )


class Result(Stored):
    """One analysis. `result["Pu_kN"]` is a named result, and `result.curve` has the response."""

    def __init__(self, folder: Path) -> None:
        super().__init__(folder)
        finished = "warnings" in self.summary and (folder / "curve.csv").is_file()
        self.curve: Arrays = read_columns(folder / "curve.csv") if finished else {}

    def keys(self) -> list[str]:
        """The names of the results. They stand in the summary between `message` and `warnings`."""
        names = list(self.summary)
        if "warnings" not in names:
            return []
        return names[names.index("message") + 1 : names.index("warnings")]

    def __contains__(self, name: str) -> bool:
        return name in self.summary

    def __getitem__(self, name: str) -> Any:  # noqa: ANN401
        if name not in self.summary:
            raise KeyError(f"{name!r} is not among the results: {', '.join(self.keys())}")
        value = self.summary[name]
        return np.array(value) if isinstance(value, list) else value

    def fields(self, step: int = -1) -> Arrays:
        """The mesh's `nodes` and `topology`, and each field of a step, in N, mm and MPa."""
        if self.folder is None:
            raise InputError("The fields were not kept. Run the case with output=FOLDER.")
        with h5py.File(self.folder / "results.h5", locking=False) as file:
            if "steps" not in file:
                raise InputError("This analysis has no mesh, and so no fields.")
            group = file["steps"][sorted(file["steps"])[step]]
            return {name: array[()] for name, array in [*file["mesh"].items(), *group.items()]}

    def plot(self, x: str | None = None, y: str | None = None, ax: "Axes | None" = None) -> "Axes":
        """Two columns of the curve, by default the first two. Needs Matplotlib."""
        return _plots.curves([self.curve], x, y, ax)

    def __repr__(self) -> str:
        names = self.keys()
        numbers = [f"{k}={self[k]:.5g}" for k in names if isinstance(self[k], int | float)]
        return f"Result({', '.join([self.summary['kind'], self.status, *numbers])})"


class Study(Stored):
    """A batch or a sweep. `study["Pu_kN"]` is a column of results.csv, and `study.table` all."""

    def __init__(self, folder: Path) -> None:
        super().__init__(folder)
        self.columns = read_columns(folder / "results.csv")
        self.statistics: dict[str, dict[str, float]] = self.summary["statistics"]
        self._index: Any = None
        with h5py.File(folder / "results.h5", locking=False) as file:
            groups = sorted(file.get("curves", {}).items(), key=lambda g: g[1].attrs["position"])
            self._curves = {name: (g["values"][()], g["offsets"][()]) for name, g in groups}

    @property
    def table(self) -> "pd.DataFrame":
        """With the index of the DataFrame that was given, if any. Needs pandas."""
        import pandas as pd

        return pd.DataFrame(self.columns, index=self._index)

    def __len__(self) -> int:
        return len(self.columns["status"])

    def __contains__(self, name: str) -> bool:
        return name in self.columns

    def __getitem__(self, name: str) -> Array:
        if name not in self.columns:
            raise KeyError(f"{name!r} is not among the columns: {', '.join(self.columns)}")
        return self.columns[name]

    def curve(self, row: int) -> Arrays:
        """The response of one row, counted from 0."""
        row = range(len(self))[row]
        parts = {name: all_[at[row] : at[row + 1]] for name, (all_, at) in self._curves.items()}
        return {name: values for name, values in parts.items() if len(values)}

    def plot(self, x: str | None = None, y: str | None = None, ax: "Axes | None" = None) -> "Axes":
        """One column against another or, without names, the rows' curves. Needs Matplotlib."""
        if x is not None and y is not None and x in self and y in self:
            return _plots.dots(self[x], self[y], x, y, ax)
        rows = np.unique(np.linspace(0, len(self) - 1, _plots.MOST_CURVES).astype(int))
        return _plots.curves([self.curve(row) for row in rows], x, y, ax)

    def __repr__(self) -> str:
        return f"Study({self.summary['kind']}, {self.summary['counts']['ok']} of {len(self)} ok)"


def load(path: PathLike) -> Result | Study:
    """Opens the folder of a run, a batch or a sweep, or any file in it."""
    folder = Path(path).absolute()
    if folder.is_file():
        folder = folder.parent
    return Study(folder) if "counts" in read_summary(folder) else Result(folder)
