"""Every usual way of saving points gives the same points, and doubt gives the line."""

import random

import numpy as np
import pytest

from ContourWorkbench.geometry.core.errors import ContourError
from ContourWorkbench.geometry.files import text_tables
from ContourWorkbench.geometry.files.point_files import read_point_file, read_points
from support import sample

POINTS = [[0, 0, 0], [10.5, -2.25, 0], [1200, 0.125, 0]]
CLEAN = "0,0\n10.5,-2.25\n1200,0.125\n"
FORMS = {
    "clean": CLEAN,
    "tabs": CLEAN.replace(",", "\t"),
    "aligned": "  0   0\n\t10.5 \t-2.25\n 1200  .125",
    "comma and space": CLEAN.replace(",", ", "),
    "semicolons": CLEAN.replace(",", ";"),
    "decimal commas": "0;0\n10,5;-2,25\n1200;0,125\n",
    "decimal commas and blanks": "0 0\n10,5 -2,25\n1200 0,125\n",
    "quoted decimal commas": '"x","y"\n0,0\n"10,5","-2,25"\n1200,"0,125"\n',
    "grouped": "0;0\n10,5;-2,25\n1.200,0;0,125\n",
    "grouped with a space": "0;0\n10,5;-2,25\n1\u202f200;0,125\n",
    "windows": CLEAN.replace("\n", "\r\n") + "\x1a",
    "old mac": CLEAN.replace("\n", "\r"),
    "titles": "Rib 3, left wing\n2024-01-05 12:30\n\nx,y\n" + CLEAN,
    "numbered title": "NACA 0012 64\n3\n" + CLEAN.replace(",", " "),
    "blank rows": "sep=,\n,,\n0,0,\n\n10.5,-2.25,\n , ,\n1200,0.125,\n\n",
    "comments": "# made by hand\n0,0 # origin\n// next\n10.5,-2.25\n1200,0.125\n",
    "named columns": "id,Y,X,note\n1,0,0\n2,-2.25,10.5,nose\n3,0.125,1200,tail\n",
    "commented header": "# y x\n0 0\n-2.25 10.5\n0.125 1200\n",
    "counter": "No.,east,north\n1,0,0\n2,10.5,-2.25\n3,1200,0.125\n",
    "labels": "A 0 0\nB 10.5 -2.25\nC 1200 0.125\n",
    "units": "x (cm) y [mm]\n0 0\n1.05 -2.25\n120 0.125\n",
    "row of units": "x;y\nm;mm\n0;0\n0,0105;-2,25\n1,2;0,125\n",
    "tuples": "(0, 0),\n(10.5, -2.25),\n(1200, 0.125)\n",
    "typography": "+0,0.\n1.05E1,\u22122.25\n1.2D+03,\uff1125e-3\n",
}
SELIG = "FOIL 12\n1 0.001\n0.5 0.08\n0 0\n0.4 -0.03\n0.8 -0.01\n1 -0.001\n"
LEDNICER = "FOIL 12\n3. 4.\n\n0 0\n0.5 0.08\n1 0.001\n\n0 0\n0.4 -0.03\n0.8 -0.01\n1 -0.001\n"


@pytest.fixture
def read(tmp_path):
    def write_and_read(content):
        path = tmp_path / "points.csv"
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return read_points(path)

    return write_and_read


@pytest.mark.parametrize("form", FORMS)
def test_every_form_gives_the_same_points(read, form):
    assert read(FORMS[form]) == pytest.approx(np.array(POINTS))


@pytest.mark.parametrize(
    "encoding", ["utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"]
)
@pytest.mark.parametrize("title", ["", "Flügel 5°\n"])
def test_every_encoding_gives_the_same_points(read, encoding, title):
    assert read((title + CLEAN).encode(encoding)).tolist() == POINTS


def test_a_third_column_is_z(read):
    assert read("1 2 3\n4 5 6").tolist() == [[1, 2, 3], [4, 5, 6]]


def test_three_decimals_after_commas_are_decimals_between_semicolons(read):
    assert read("1,250;2,500\n3,000;4,125").tolist() == [[1.25, 2.5, 0], [3, 4.125, 0]]


def test_lednicer_order_becomes_selig_order(read):
    assert read(LEDNICER).tolist() == read(SELIG).tolist()


def test_a_first_point_that_adds_up_like_counts_is_a_point(read):
    assert len(read("2,2\n10,0\n20,5\n10,10\n0,5\n")) == 5


@pytest.mark.parametrize("name", ["clarky.dat", "e387.dat", "s1223.dat"])
def test_sample_airfoils(name):
    assert np.array_equal(read_points(sample(name))[:, :2], np.loadtxt(sample(name), skiprows=1))


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("1,5,2,5\n3,5,4,5\n", "line 1: 4 numbers"),
        ("0,0\n1,5,2\n3,4\n", "line 2: there are 3 values"),
        ("x,y\n1,5,2\n3,5,4\n", "line 2: there are 3 values"),
        ("0,0,0\n\n1,2\n3,4,5\n", "line 3: z is missing"),
        ("1,2\n0,0,0\n3,4,5\n", "line 1: z is missing"),
        ("1,5;2\n3.5;4\n", 'line 2: "3.5" and "1,5" on line 1 disagree'),
        ("5\t7\n1,234\t2\n", 'line 2: "1,234" may be 1.234 or 1234'),
        ("0,0\n1,2\nend of part one\n3,4\n", "line 3: .* is not a number"),
        ("1,O\n1,2\n3,4\n", 'line 1: "O" is not a number'),
        ("n/a\t0\t1\n1\t2\t3\n3\t4\t5\n", 'line 1: "n/a" is not a number'),
        ("1.0.0 5\n1 2\n3 4\n", "line 1: .* is not a number"),
        ("0,0\n#N/A,2\n3,4\n", "line 2: .* is not a number"),
        ("nan,nan\n1,2\n3,4\n", "line 1: .* not a finite"),
        ("0,0\n1e999,2\n", "line 2: .* not a finite"),
        (LEDNICER.replace("3. 4.", "3. 5."), "line 2: .* but 3 and 4 follow"),
        ("1\n2\n", "line 2: neither"),
        ("PK\x03\x04\x00\x00abcdefgh", "line 1: this is not a row of text"),
        ("", "holds no points"),
        ("about 0.5\t1.25\n10.75\t-2.5\n20.125\t30.5\n40\t7.5\n", "line 1"),
    ],
)
def test_doubt_names_the_line(read, text, message):
    with pytest.raises(ContourError, match=f"^points.csv.*{message}"):
        read(text)


def test_missing_and_oversized_files_are_refused(read, tmp_path):
    for path in (tmp_path, tmp_path / "absent.csv"):
        with pytest.raises(ContourError, match="no such file"):
            read_points(path)
    with pytest.raises(ContourError, match="limit of 1,000,000"):
        read("0,0\n" * (text_tables.MOST_LINES + 1))


def test_fuzzed_files_give_finite_points_or_a_contour_error(read):
    generator = random.Random(3)
    seeds = [text.encode() for text in (*FORMS.values(), SELIG, LEDNICER)]
    refused = 0
    for _ in range(1500):
        data = bytearray(generator.choice(seeds))
        for _ in range(generator.randint(1, 4)):
            place = generator.randrange(len(data) + 1)
            noise = generator.choices(
                b"019.,;|-+eEdxyz#\"'([ \t\r\n\0\xff\xfe", k=generator.randint(0, 3)
            )
            data[place : place + generator.randint(0, 3)] = noise
        try:
            points = read(bytes(data))
        except ContourError:
            refused += 1
        else:
            assert points.shape[1:] == (3,)
            assert np.isfinite(points).all()
    assert 300 < refused < 1400


@pytest.mark.parametrize("label", ["Total", "SUM:", "Summe", "Grand total"])
def test_a_last_row_of_sums_is_left_out_with_a_remark(tmp_path, label):
    path = tmp_path / "points.csv"
    path.write_text(f"name,x,y\nA,0,0\nB,10.5,-2.25\nC,1200,0.125\n{label},1210.5,-2.125\n")
    points, (remark,) = read_point_file(path)
    assert points.tolist() == POINTS and str(remark).startswith("points.csv, line 5: this row sums")


def test_an_empty_z_column_is_flat_but_one_empty_cell_is_an_error(tmp_path):
    path = tmp_path / "points.csv"
    path.write_text("x,y,z\n" + CLEAN.replace("\n", ",\n"))
    assert read_points(path).tolist() == POINTS
    path.write_text("x,y,z\n0,0,\n1,1,\n2,2,5\n")
    with pytest.raises(ContourError, match="line 2: z is missing"):
        read_points(path)
