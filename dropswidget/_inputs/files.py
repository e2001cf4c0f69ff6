"""Files: NumPy's, MATLAB's, and text. Their first bytes say which, and none is ever unpickled."""

import codecs
import gzip
import io
import os
import zipfile
import zlib
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path
from typing import IO, Any, NamedTuple

import numpy as np
from scipy import sparse

from .._core import checks, limits
from .._core.errors import DropsError, prefixed, suggestion
from .adapters.base import Converted
from .dims import stated_dims
from .reading import Request

SUFFIXES = (".npy", ".npz", ".mat", ".csv", ".tsv", ".txt", ".dat", ".gz", ".qu", ".xlsx")
_TIMES = ("t", "ts", "time", "times", "tlist", "tspan")
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
_PICKLE = (
    "This is a pickle, and opening one can run any code. If you trust it, load it yourself, "
    "with qutip.qload for a .qu file, and pass the result."
)
_SPREADSHEET = "This is a spreadsheet. Save it as CSV, or load it with pandas.read_excel."


class FileText(NamedTuple):
    text: str


class NamedArray(NamedTuple):
    """One array of a file that holds several, as the command names it."""

    path: Path
    name: str


def is_file(x: Any) -> bool:
    is_open = callable(getattr(x, "read", None)) and hasattr(x, "closed")
    return is_open or isinstance(x, os.PathLike | NamedArray | np.lib.npyio.NpzFile)


def name_of(x: Any) -> str:
    name = (
        x.path
        if isinstance(x, NamedArray)
        else x
        if isinstance(x, os.PathLike)
        else getattr(x, "name", None)
    )
    return os.fsdecode(name) if isinstance(name, str | os.PathLike) else "the file"


def load(x: Any, request: Request) -> FileText | Converted:
    if isinstance(x, np.lib.npyio.NpzFile):
        return _npz(x, None, request)
    x, chosen = x if isinstance(x, NamedArray) else (x, None)
    suffix = Path(name_of(x)).suffix.lower()
    with _opened(x) as file:
        start = file.read(128)
        file.seek(-len(start), os.SEEK_CUR)
        if suffix in (".qu", ".pkl", ".pickle") or (
            start[:1] == b"\x80" and start[1:2] in b"\2\3\4\5"
        ):
            raise DropsError(_PICKLE)
        if start.startswith(b"PK\3\4"):
            with (
                _library_errors("It is no archive of arrays"),
                np.lib.npyio.NpzFile(file) as archive,
            ):
                return _npz(archive, chosen, request)
        if start.startswith(b"MATLAB ") or (suffix == ".mat" and b"\0" in start[:20]):
            return _mat(file, chosen, request)
        if chosen is not None:
            raise DropsError("This file holds one array, without a name. Leave --array out.")
        if start.startswith(b"\x93NUMPY") or suffix == ".npy":
            with _library_errors("It holds no array of numbers. Write it with numpy.save"):
                # Mapped where possible, so that the limits apply before a huge file is read.
                if isinstance(x, os.PathLike):
                    return Converted(np.load(file.name, mmap_mode="r"))
                return Converted(np.lib.format.read_array(file))
        if start.startswith(b"\x89HDF"):
            raise DropsError("This is an HDF5 file. Load the array with h5py, and pass that.")
        if start.startswith(b"\xd0\xcf\x11\xe0"):
            raise DropsError(_SPREADSHEET)
        if start.startswith(b"\x1f\x8b"):
            with _library_errors("It cannot be unpacked"), gzip.open(file) as unpacked:
                return FileText(_decoded(_limited(unpacked)))
        return FileText(_decoded(_limited(file)))


def _limited(file: Any) -> Any:
    content = file.read(limits.FILE_BYTES + 1)
    if len(content) > limits.FILE_BYTES:
        raise DropsError(
            f"This may have {limits.FILE_BYTES:,} bytes. Save the array as .npy instead."
        )
    return content


@contextmanager
def _opened(x: Any) -> Iterator[IO[bytes]]:
    """The bytes, from where the user's file stands. That file is not closed."""
    if isinstance(x, os.PathLike):
        path = Path(os.fsdecode(x)).expanduser()
        if not path.is_file():
            others = [p.name for p in path.parent.iterdir()] if path.parent.is_dir() else []
            problem = "It is a folder, not a file." if path.is_dir() else "No such file exists."
            raise DropsError(f"{problem}{suggestion(path.name, set(others) - {path.name})}")
        with path.open("rb") as file:
            yield file
        return
    if x.closed or not getattr(x, "readable", lambda: True)():
        raise DropsError("It is not open for reading. Pass its Path instead.")
    can_seek = getattr(x, "seekable", lambda: False)()
    if can_seek and hasattr(x, "buffer") and x.buffer.tell() == 0:
        x = x.buffer  # Whatever encoding open() has assumed, the bytes know better.
    if can_seek and isinstance(x.read(0), bytes):
        yield x
        return
    with _library_errors("Open it in binary mode, or pass its Path"):
        content = _limited(x)
    yield io.BytesIO(content.encode(errors="replace") if isinstance(content, str) else content)


@contextmanager
def _library_errors(problem: str) -> Iterator[None]:
    try:
        yield
    except DropsError:
        raise
    except (
        ValueError,
        TypeError,
        IndexError,
        EOFError,
        OSError,
        zipfile.BadZipFile,
        zlib.error,
    ) as error:
        raise DropsError(f"{problem}: {error}") from error


def _decoded(content: bytes) -> str:
    encoding = next(
        (name for mark, name in _MARKS.items() if content.startswith(mark)), "utf-8-sig"
    )
    if encoding == "utf-8-sig" and b"\0" in content[:200]:  # UTF-16 without its mark.
        encoding = (
            "utf-16-be" if content[:200:2].count(0) > content[1:200:2].count(0) else "utf-16-le"
        )
    try:
        text = content.decode(encoding)
    except UnicodeDecodeError:
        # Every usual code page has the digits in the same places, and only titles differ.
        text = content.decode("cp1252", errors="replace")
    if "\0" in text:
        raise DropsError("This is neither text nor a .npy, .npz or .mat file. Convert it to one.")
    if not text.strip():
        raise DropsError("It is empty, or has been read to its end already. Pass its Path.")
    return text.rstrip("\x1a")


def _choose(arrays: Mapping[str, Any], chosen: str | None, request: Request, how: str) -> Converted:
    """The one array that can be an operator, with the times and dims that are stored beside it."""
    numeric = {
        name: array
        for name, array in arrays.items()
        if hasattr(array, "dtype") and array.dtype.kind in "biufc" and not name.startswith("__")
    }
    dims = numeric.pop("dims", None)
    clocks = [
        name
        for name in numeric
        if name.lower() in _TIMES
        and name != chosen
        and max(numeric[name].shape, default=0) == numeric[name].size
    ]
    names = [
        name for name, array in numeric.items() if name not in clocks and np.prod(array.shape) > 1
    ]
    listing = ", ".join(
        f"{checks.brief(name)} {numeric[name].shape}" for name in [*names, *clocks][:20]
    )
    if chosen is not None and chosen not in numeric:
        raise DropsError(f"It has no array {checks.brief(chosen)}, only {listing}.")
    if chosen is None and len(names) != 1:
        raise DropsError(
            f"It holds several arrays: {listing}. Pass one of them, as {how.format(names[0])}; the "
            f"command takes --array {names[0]}."
            if names
            else "It holds no array of numbers. Save a matrix or a ket, outside any struct or cell."
        )
    array = numeric[chosen or names[0]]
    times, unused = request.times, ""
    # A temperature or a duration is often called T too, and does not fit.
    fitting = [name for name in clocks if numeric[name].size in array.shape]
    fitting = [name for name in fitting if numeric[name].size > 1] or fitting
    if times is None and fitting:
        times = np.ravel(numeric[fitting[0]])
        if not all(np.array_equal(times, np.ravel(numeric[name])) for name in fitting[1:]):
            times = None
            unused = f"no times, since {' and '.join(map(repr, fitting))} differ: pass times="
    stored = (
        ()
        if dims is None or request.dims
        else stated_dims(np.squeeze(dims).astype(int).tolist()) or ()
    )
    is_single = len(array.shape) == 1 or (
        len(array.shape) == 2 and (1 in array.shape or array.shape[0] == array.shape[1])
    )
    if is_single and times is not None and request.times is None and len(times) > 1:
        raise DropsError(
            f"{checks.brief(chosen or names[0])} {array.shape} could be one operator, or hold a "
            f"ket for each of the times in {fitting[0]!r}. Load it yourself, as "
            f"{how.format(chosen or names[0])}."
        )
    return Converted(array, stored, times=times, remark=unused)


def _npz(archive: Any, chosen: str | None, request: Request) -> Converted:
    members = archive.zip.infolist()
    if any(member.filename.startswith(("xl/", "mimetype")) for member in members):
        raise DropsError(_SPREADSHEET)
    if sum(member.file_size for member in members) > 16 * limits.ENTRIES + 2**20:
        raise DropsError(f"Its arrays exceed the limit of {limits.ENTRIES:,} numbers. Save fewer.")
    archive = np.lib.npyio.NpzFile(archive.zip.fp, allow_pickle=False)
    if {"format", "shape", "data"} <= set(archive.files):
        return Converted(sparse.load_npz(archive.zip.fp))
    arrays = {}
    for name in archive.files:
        with (
            prefixed(f"In its array {checks.brief(name)}"),
            _library_errors("It is no array of numbers"),
        ):
            arrays[name] = archive[name]
    return _choose(arrays, chosen, request, "numpy.load(path)[{!r}]")


def _mat(file: IO[bytes], chosen: str | None, request: Request) -> Converted:
    from scipy.io import loadmat, matlab, whosmat

    try:
        with _library_errors("It is no .mat file that SciPy reads"):
            dense = [shape for _, shape, kind in whosmat(file) if kind != "sparse"]
            limits.check_series_size(1, int(sum(np.prod(shape, dtype=float) for shape in dense)))
            arrays = loadmat(file)
    except (NotImplementedError, matlab.MatReadError) as error:
        raise DropsError(
            f"SciPy cannot read it ({error}). In MATLAB, save it with '-v7'."
        ) from error
    how = "scipy.io.loadmat(path)[{!r}], with numpy.moveaxis(x, -1, 0) for a series"
    found = _choose(arrays, chosen, request, how)
    array, times = found.data, found.times
    # MATLAB has time on the last axis, unless the shape rules that out.
    if array.ndim == 3 and (array.shape[0] == array.shape[1] or 1 in array.shape[:2]):
        array = np.moveaxis(array, -1, 0)
    elif array.ndim == 2 and times is not None and array.shape[1] == len(times) > 1:
        limits.check_series_size(len(times), array.shape[0])
        array = (array.toarray() if sparse.issparse(array) else array).T[:, :, None]
    return replace(found, data=array)
