"""The list of bars, the diagram, and the list of a cycle's members."""

import csv
import io

from reader import rows
from selenium.webdriver import Keys


def persistence(row):
    return float(row["death"]) - float(row["birth"])


def check_the_list_is_filtered_and_sorted(reader):
    reader.open("crowd")
    assert reader.text("#count").startswith("600 of ")
    reader.click("summary")
    reader.fill("#dim", Keys.END)
    assert (
        reader.text("#population").startswith("H₂")
        and len(reader.texts("#diagram .density path")) > 3
    )
    typed = {
        "min-size": "20",
        "max-size": "60",
        "min-persistence": "0.001",
        "max-persistence": "0.01",
    }
    for name, value in typed.items():
        reader.fill(f"[name={name}]", value)
    report = [
        row
        for row in rows("crowd")
        if row["dim"] == "2" and 20 <= int(row["edges"]) <= 60
    ]
    sizes = {
        row["bar"]: int(row["edges"])
        for row in report
        if 0.001 <= persistence(row) <= 0.01
    }
    assert len(sizes) > 5 and reader.text("#count").startswith(f"{len(sizes)} listed")
    for is_falling in [True, False]:
        reader.click("[data-sort='-size']")
        shown = [sizes[bar] for bar in reader.listed()]
        assert shown == sorted(sizes.values(), reverse=is_falling)[: len(shown)]
    reader.click("#clear")
    reader.fill("#sort", "number")
    assert reader.listed()[:3] == [row["bar"] for row in rows("crowd")[:3]]
    reader.click("#barcode")
    reader.press(Keys.END)
    assert reader.bar() == reader.listed()[-1] == rows("crowd")[-1]["bar"]


def check_the_list_is_searched_by_number_and_by_name(reader):
    reader.open("peptide")
    last = rows("peptide")[-1]["bar"]
    reader.press("/", f"bar {last}", Keys.ENTER)
    assert reader.listed() == [last] == [reader.bar()]
    for name, label in [
        ("a:gly1:ca", "A:GLY1:CA;"),
        ("GLY1", "A:GLY1:"),
        ("nothing", "?"),
    ]:
        reader.open("peptide")
        reader.press("/", name)
        assert set(reader.listed()) == {
            row["bar"] for row in rows("peptide") if label in row["labels"] + ";"
        }
    assert reader.text("#no-rows")
    reader.open("sieve")
    reader.press("/", "(0, 0)")
    assert (
        reader.listed()
        == [row["bar"] for row in rows("sieve") if "0 0" in row["pixels"].split("; ")]
        != []
    )


def check_dimensions_differ_and_the_barcode_has_an_axis(reader):
    reader.open("peptide")
    looks = reader.each(
        "#diagram .marks",
        "[it.getAttribute('fill'), it.getAttribute('d').includes('a')]",
    )
    assert len(looks) == 2 and all(a != b for a, b in zip(*looks))
    reader.open("rings")
    values, places = (
        [float(it) for it in reader.texts("#ticks span")],
        reader.middles("#ticks span")[:, 0],
    )
    [row] = [row for row in rows("rings") if row["bar"] == reader.bar()]
    for end, drawn in zip(["birth", "death"], reader.boxes(".bar.chosen i")[0, ::2]):
        share = (float(row[end]) - values[0]) / (values[-1] - values[0])
        assert abs(places[0] + share * (places[-1] - places[0]) - drawn) < 1.5


def check_members_are_grouped_by_residue_and_copied(reader):
    reader.open("peptide")
    [row] = [row for row in rows("peptide") if row["bar"] == reader.bar()]
    labels = row["labels"].split("; ")
    residues = list(dict.fromkeys(label.rsplit(":", 1)[0] for label in labels))
    assert reader.texts("#members .heading") == residues
    assert (
        reader.text("#member-count")
        == f"{len(labels)} atoms in {len(residues)} residues"
    )
    assert reader.copied("#copy-text").splitlines() == labels
    table = list(csv.DictReader(io.StringIO(reader.copied("#copy-csv"))))
    assert [it["label"] for it in table] == labels and [
        it["vertex"] for it in table
    ] == row["vertices"].split()
    assert all(
        it["label"].startswith(it["residue"] + ":" + it["element"]) for it in table
    )


def check_a_copy_runs_no_formula(reader):
    reader.open("formulas")
    table = csv.DictReader(io.StringIO(reader.copied("#copy-csv")))
    assert [it["label"] for it in table] == ["'=1+1", 'a,"b"', "x;'@y", "'-z"]
