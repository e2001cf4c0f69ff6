import gzip
import io
from pathlib import Path

import numpy as np
import pytest
from scipy import io as matlab
from scipy import sparse
from support.truth import close, random_complex, word

import dropswidget as dw
from dropswidget._cli import main

REAL = np.array([[0.5, -1.25, 0, 2], [1, 0, 0.125, 3], [0, 0, 1, 0], [4, 0.75, 0, -1]])
KET = np.array([0.5, -0.5, 0.25, 0.125])


@pytest.fixture
def written(tmp_path):
    def write(content, name="rho.csv", encoding="utf-8"):
        path = tmp_path / name
        path.write_bytes(content.encode(encoding) if isinstance(content, str) else content)
        return path

    return write


def table(separator, decimal=".", matrix=REAL):
    return [separator.join(f"{x:g}".replace(".", decimal) for x in row) for row in matrix]


def test_a_path_and_every_kind_of_open_file(tmp_path, rng):
    matrix = random_complex(rng, 4, 4)
    writers = {
        "a.npy": np.save,
        "a.npz": np.savez_compressed,
        "a.txt": np.savetxt,
        "a.txt.gz": np.savetxt,
        "a.mat": lambda path, x: matlab.savemat(path, {"rho": x, "n": 2, "note": "text"}),
        "old.mat": lambda path, x: matlab.savemat(path, {"rho": x}, format="4"),
        "sparse.mat": lambda path, x: matlab.savemat(path, {"rho": sparse.csc_array(x)}),
        "sparse.npz": lambda path, x: sparse.save_npz(path, sparse.csr_array(x)),
    }
    for name, write in writers.items():
        write(path := tmp_path / name, matrix)
        with path.open() as as_text, path.open("rb") as as_bytes:
            for form in (
                path,
                as_text,
                as_bytes,
                *[io.BytesIO(path.read_bytes())] * (name != "old.mat"),
            ):
                close(dw.decompose(form).to_matrix(), matrix)
            assert not as_text.closed
    close(dw.decompose(np.load(tmp_path / "a.npz")).to_matrix(), matrix)
    close(dw.decompose(io.StringIO((tmp_path / "a.txt").read_text())).to_matrix(), matrix)
    close(dw.decompose([tmp_path / "a.npy", tmp_path / "a.txt"]).to_matrix(), [matrix] * 2)
    with (tmp_path / "a.txt").open() as state:
        close(dw.evolve(state, "0", [1])[0], matrix)


@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "utf-32", "cp1252"]
)
@pytest.mark.parametrize(("separator", "decimal"), [",.", ";,", ";.", "\t.", "\t,", " .", " ,"])
def test_encodings_separators_and_decimal_marks(written, encoding, separator, decimal):
    rows = table(separator, decimal)
    labelled = [f"|{k:02b}>{separator}{row}" for k, row in enumerate(rows)]
    for lines in (
        rows,
        ["Dichtematrix für t = 0,5 µs" + separator * 3, "", *rows, separator * 3],
        [separator.join("abcd"), *(row + separator for row in rows)],
        ["Title", separator.join(["state", "00", "01", "10", "11"]), *labelled],
        [f"{k + 1}{separator}{row}" for k, row in enumerate(rows)],
    ):
        close(dw.decompose(written("\r\n".join(lines), encoding=encoding)).to_matrix(), REAL)


@pytest.mark.parametrize(
    "options",
    [
        {},
        {"index": False},
        {"header": False},
        {"sep": ";", "decimal": ","},
        {"sep": "\t"},
        {"quoting": 1, "decimal": ","},
    ],
    ids=str,
)
def test_what_pandas_writes(written, options, rng):
    pandas = pytest.importorskip("pandas")
    bits = ["00", "01", "10", "11"]
    frames = [
        pandas.DataFrame(REAL),
        pandas.DataFrame(REAL, bits, bits),
        pandas.DataFrame(REAL[:2, :2]),
    ]
    frames += [pandas.DataFrame(REAL).rename_axis("row"), pandas.DataFrame({"amplitude": KET})]
    frames += [] if "decimal" in options else [pandas.DataFrame(random_complex(rng, 4, 4))]
    for frame in frames:
        expected = dw.decompose(frame.to_numpy()).to_matrix()
        close(dw.decompose(written(frame.to_csv(**options))).to_matrix(), expected)
    close(dw.decompose(str(frames[0])).to_matrix(), REAL)


@pytest.mark.parametrize(
    ("text", "x"),
    [
        ("1,0\n0,-1", 2 * word("z")),
        ("1,2\n3,4", [[1, 2], [3, 4]]),
        ("0,1\n1,0", 2 * word("x")),
        ("0,5\n-0,5\n0,25\n0,125", KET),
        ("0,6\n0,08", [0.6, 0.08]),
        ("0,6;0,8", [0.6, 0.8]),
        ("1,0", [1, 0]),
        ("sep=;\n0;-0,5i\n0,5i;0", word("y")),
        ('"0,5","0"\n"0","-0,5"', word("z")),
        ("1.234,5;0\n0;1", [[1234.5, 0], [0, 1]]),
        ('"1,234.5",0\n0,1', [[1234.5, 0], [0, 1]]),
        ("5,00E-01;0\n0;−5,00E-01", word("z")),
        (";;\n;0,5;0\n;0;-0,5", word("z")),
        ("re,im\n0.6,0\n0,0.8", [0.6, 0.8j]),
        (",Re(psi),Im(psi)\n0,0.6,0\n1,0,0.8", [0.6, 0.8j]),
        (",0\n0,0.6\n1,0.8", [0.6, 0.8]),
        ("t = 0.5\n-0.6\n-0.8", [0.6, 0.8]),
        ("% MATLAB\n   5.0000000e-01   0.0000000e+00\n   0.0000000e+00  -5.0000000e-01", word("z")),
        ("0+0i,0-0.5i\n0+0.5i,0+0i", word("y")),
        ("(0.0+-0.5j) (0.5+0.0j)", [-0.5j, 0.5]),
        ("H = I1z\n  + 2 I1x\n", word("z") + 2 * word("x")),
        ("[[0.5, 0], [0, -0.5]]", word("z")),
    ],
    ids=str,
)
def test_small_tables(written, text, x):
    close(dw.decompose(written(text)).to_matrix(), dw.decompose(x).to_matrix())


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("0,6\n0,8", "2×2 matrix, or a ket with decimal commas"),
        ("1,234\t0\n0\t1", "group thousands"),
        ("0\n0.6\n0.8", r"n_spins=1 for a header, or dims=\[3\]"),
        ("0.5,abc\n0,0.5", "Line 1 has 'abc'"),
        ("1,0,0,0\n0,1,,0\n0,0,1,0\n0,0,0,1", "Line 2 has an empty cell"),
        ("1,0,0,0\n0,1\n0,0,1,0\n0,0,0,1", "Line 2 has 2 entries"),
        ("0,5;0.5\n0;1", "one decimal mark"),
        ("real\n1,0\n0,1\nimaginary\n0,0\n0,0", "Line 4"),
        ("1\n0\n\n0\n1", "one ket or several"),
        ("t,a,b\n0,1,0\n1,0,1\n2,1,0", "holds times"),
        (
            ",00,10,01,11\n" + "\n".join(f"{b},1,0,0,0" for b in ("00", "10", "01", "11")),
            "rising order",
        ),
        ("0.5,(0.25)\n0,0.5", r"'\(0\.25\)' where a number"),
        (",0.5\n0.25,0.5", "Line 1 has an empty cell"),
        ("#DIV/0!\n0.5\n0.5\n0.5", "Line 1 has '#DIV/0!'"),
        ("1,nan\n0,1", "NaN"),
        ("", "empty"),
        (b"\x80\x04\x95", r"pickle.*qutip\.qload"),
        (b"\x89PNG\r\n\x1a\n\0\0\0\r", "neither text nor"),
        (b"PK\3\4broken", "no archive"),
        (b"MATLAB 7.3 MAT-file".ljust(124) + b"\0\2IM", "-v7"),
        (gzip.compress(b"1 0", mtime=0)[:-6], "unpacked"),
    ],
    ids=lambda x: str(x)[:30],
)
def test_refusals_name_the_file_the_cause_and_the_cure(written, content, message):
    with pytest.raises(dw.DropsError, match=rf"(?s)rho\.csv.*{message}"):
        dw.decompose(written(content))


def test_a_counter_in_a_two_by_two_table(written):
    close(dw.decompose(written("0\n0.6\n0.8"), n_spins=1).expect("2 Ix"), 0.96)
    with pytest.warns(dw.DropsWarning, match="first column"):
        close(dw.decompose(written("0,0.6\n1,0.8")).to_matrix(), [[0, 0.6], [1, 0.8]])


def test_series_with_their_times(tmp_path, rng):
    times, path = np.array([0, 0.5, 2]), tmp_path / "a.mat"
    for size in (2, 3):
        stack = random_complex(rng, 3, size, size)
        matlab.savemat(path, {"rho": np.moveaxis(stack, 0, -1), "t": times})
        np.savez(tmp_path / "a.npz", states=stack, times=times)
        for drops in (dw.decompose(path), dw.decompose(tmp_path / "a.npz")):
            close(drops.to_matrix(), stack)
            close(drops.times, times)
    kets = random_complex(rng, 3, 4)
    matlab.savemat(path, {"psi": kets.T, "t": times, "dims": [4]})
    np.savetxt(tmp_path / "kets.txt", kets)
    for drops in (dw.decompose(path), dw.decompose(tmp_path / "kets.txt", dims=[4], times=times)):
        assert drops.dims == (4,)
        close(drops.to_matrix(), kets[:, :, None] * kets[:, None].conj())
    matlab.savemat(path, {"psi": kets[:, :3], "t": times})
    with pytest.raises(dw.DropsError, match="could be one operator"):
        dw.decompose(path)


@pytest.mark.parametrize("stored", [np.asarray, sparse.csc_array])
@pytest.mark.parametrize("other", [{"T": 300}, {"tspan": [0, 2]}, {"tlist": [0, 0.5, 2]}])
def test_the_times_are_those_that_fit(tmp_path, rng, stored, other):
    kets, times, path = random_complex(rng, 3, 4), [0, 0.5, 2], tmp_path / "a.mat"
    matlab.savemat(path, {**other, "psi": stored(kets.T), "t": times})
    drops = dw.decompose(path)
    close(drops.times, times)
    close(drops.to_matrix(), kets[:, :, None] * kets[:, None].conj())


def test_it_says_when_two_arrays_could_be_the_times(tmp_path):
    np.savez(path := tmp_path / "a.npz", rho=[REAL] * 3, t=[0, 1, 2], T=[4, 77, 300])
    assert "'t' and 'T' differ" in dw.DropsWidget(path)._view.scene.caption


def test_several_arrays_and_objects(tmp_path):
    arrays = {"H": word("x"), "rho": word("a")}
    np.savez(tmp_path / "a.npz", **arrays)
    matlab.savemat(tmp_path / "a.mat", arrays)
    np.savez(tmp_path / "b.npz", x=np.array([Path], dtype=object))
    for name, message in [
        ("a.npz", r"'H' \(2, 2\), 'rho'.*numpy.load\(path\)\['H'\].*--array H"),
        ("a.mat", r"several arrays.*loadmat"),
        ("b.npz", "no array of numbers"),
        ("c.npz", "No such file.*Did you mean"),
        ("", "folder"),
    ]:
        with pytest.raises(dw.DropsError, match=message):
            dw.decompose(tmp_path / name)


def test_a_str_is_never_a_file(written, monkeypatch):
    monkeypatch.chdir(written("1,0\n0,1", "I1z").parent)
    written("1,0\n0,1")
    close(dw.operator("I1z"), word("z"))
    with pytest.raises(dw.DropsError, match=r"pathlib\.Path\('rho\.csv'\)"):
        dw.decompose("rho.csv")


def test_the_command(written, tmp_path, capsys):
    page, archive = tmp_path / "a.html", str(tmp_path / "a.npz")
    np.savez(archive, H=np.eye(2), rho=np.eye(8))
    for arguments, words in [
        ([str(written("\n".join(table(";", ","))))], "2 spins ½"),
        ([archive, "--array", "rho"], "3 spins ½"),
        (["IZ"], "Pauli string"),
    ]:
        assert main([*arguments, "-o", str(page)]) == 0
        assert words.encode("unicode_escape").decode().replace("\\x", "\\u00") in page.read_text()
    assert capsys.readouterr().err.startswith("dropswidget: IZ was read as")
    assert main([archive, "--array", "psi", "-o", str(page)]) == 1
    assert "only 'H'" in capsys.readouterr().err


def test_a_tilde_is_the_home_folder(tmp_path, monkeypatch):
    for name in ("HOME", "USERPROFILE"):
        monkeypatch.setenv(name, str(tmp_path))
    np.save(tmp_path / "rho.npy", REAL)
    widget = dw.DropsWidget(Path("~/rho.npy"))
    close(widget.drops.to_matrix(), REAL)
    widget.save("~/a.png")
    widget.to_html("~/a.html")
    assert {path.name for path in tmp_path.iterdir()} >= {"a.png", "a.html"}
