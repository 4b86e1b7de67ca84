//! Files, gzip, pipes and CSV at each joint of the pipeline.

use serde_json::{Value, json};

use crate::{assert_same_costs, barcodes, checked};

#[test]
fn every_way_of_joining_the_stages_gives_the_same_costs() {
    let sandbox = barcodes();
    for build in [
        "rips-build cloud.csv",
        "rips-build grid.csv",
        "cube-build image.txt --pixels vertices --superlevel --spacing 0.1,3 --threshold -1",
        "cube-build volume.txt --pixels cells --periodic=0,2",
    ] {
        let expected = checked(&sandbox, &format!("{build} | persist | lp-emit | lp-solve"));
        for script in [
            "$build -o f; persist f -o b; lp-emit b -o p; lp-solve p -o c; cat c",
            "$build -o f.gz; persist f.gz -o b.gz; lp-emit b.gz -o p.gz; lp-solve p.gz -o c.gz; cat c.gz",
            "$build --to csv | persist | lp-emit | gzip | lp-solve",
            "$build --to csv -o f.csv; persist f.csv --to csv | lp-emit --filtration f.csv | lp-solve",
            "persist f --to gudhi | lp-emit --filtration f.gz | lp-solve",
            "cycle-cat b --table initial | lp-emit b --cycles - | lp-solve",
            "lp-solve p --to csv -o c.csv.gz; lp-emit b --cycles c.csv.gz | lp-solve",
        ] {
            assert_same_costs(&checked(&sandbox, &format!("build='{build}'; {script}")), &expected, "optimal", script);
        }
    }
}

#[test]
fn a_table_of_cubes_must_be_that_of_its_image() {
    let sandbox = barcodes();
    sandbox
        .write("series", "1\n5\n2\n")
        .ok("cube-build series --to csv -o f.csv; persist f.csv | cycle-cat --table filtration | cmp - f.csv");
    for (change, phrases) in [
        ("s/^1,5,1 2/1,6,1 2/", ["line 7", "has the value 5"]),
        ("s/^1,5,1 2/1,5,0 2/", ["line 7", "no cube"]),
        ("s/^1,5,1 2/1,5,0 1/", ["line 7", "comes twice"]),
        ("s/^1,5,1 2/0,5,1 2/", ["line 7", "dimension"]),
        ("s/^0,2,2/0,2,3/", ["line 4", "no cube"]),
        ("/^1,5,1 2/d", ["the cube 1 2", "missing"]),
        ("s/shape=3//", ["line 1", "shape"]),
        ("s/spacing=1/spacing=1x1/", ["line 1", "spacing"]),
        ("s/shape=3/shape=9000000/", ["9000000 pixels", "5 rows"]),
        ("s/shape=3/shape=99999999999/", ["voxels", "limit"]),
    ] {
        sandbox.fails(&format!("sed '{change}' f.csv | persist"), 1, &phrases);
    }
    sandbox.fails("rips-build f.csv", 1, &["cubes of an image", "persist"]);
    sandbox.fails("cube-build f.csv", 1, &["cubes of an image", "persist"]);
}

#[test]
fn a_csv_barcode_selects_its_bars_and_must_fit_the_filtration() {
    let sandbox = barcodes();
    let emit = "rips-build grid.csv -o f; lp-emit b.csv --filtration f";
    for (table, count) in [("Dimension;Birth;Death\n1;1;1,41421\n1;1;1,41421\n1;2;2\n", 2), ("birth,death\n0,inf\n", 0)]
    {
        sandbox.write("b.csv", table);
        assert_eq!(sandbox.table(&format!("{emit} | cycle-cat --to csv")).len(), count);
    }
    for (table, line) in [
        ("dim,birth,death\n1,1,1.5\n".to_owned(), "line 2"),
        (format!("dim,birth,death\n{}", "1,1,1.414214\n".repeat(7)), "line 8"),
        ("bar,dim,birth,death,birth_simplex\n12,1,1,1.414214,0 1\n".to_owned(), "line 2"),
    ] {
        sandbox.write("b.csv", table).fails(emit, 1, &["b.csv", line]);
    }
    sandbox.fails("lp-emit b.csv", 1, &["--filtration"]);
    sandbox.fails("lp-emit cloud.barcode --filtration f", 1, &["not the barcode of f"]);
    sandbox.fails("persist square.csv", 1, &["rips-build"]);
}

#[test]
fn outside_cycles_are_checked_and_scaled() {
    let sandbox = barcodes();
    let with = |rows: &str| sandbox.write("z.csv", format!("bar,coefficient,simplex\n{rows}"));
    with("4,0.5,1 0\n4,1/2,2 1\n4,-0.5,2 3\n4,0.5,\"[0, 3]\"\n");
    let initial = sandbox.ok("lp-emit square.barcode --cycles z.csv | cycle-cat --table initial");
    assert_eq!(initial, sandbox.ok("cycle-cat square.barcode --table initial"));
    for (rows, phrases) in [
        ("4,1,0 1\n4,1,1 2\n4,1,2 3\n4,1,0 3\n", ["line 2", "no cycle"]),
        ("4,1,0 1\n4,1,0 2\n", ["line 3", "not in the complex"]),
        ("4,1,0 1 2\n", ["line 2", "dimension"]),
        ("4,0,0 1\n", ["line 2", "does not represent"]),
        ("9,1,0 1\n", ["line 2", "no bar 9"]),
        ("4,x,0 1\n", ["line 2", "fraction"]),
    ] {
        with(rows).fails("lp-emit square.barcode --cycles z.csv", 1, &["z.csv", phrases[0], phrases[1]]);
    }
    // One loop cannot serve two twins.
    let twice = ["12", "13"].map(|bar| ["0 1", "1 5", "5 4", "4 0"].map(|edge| format!("{bar},1,{edge}\n")).concat());
    with(&twice.concat()).fails("lp-emit grid.barcode --cycles z.csv", 1, &["z.csv", "depends on"]);
}

#[test]
fn barcodes_are_written_for_ripser_and_gudhi() {
    let sandbox = barcodes();
    let text = |to| sandbox.ok(&format!("rips-build square.csv | persist --to {to}"));
    let ripser = "persistence intervals in dim 0:\n [0,1)\n [0,1)\n [0,1)\n [0, )\n\
                  persistence intervals in dim 1:\n [1,1.4142135623730951)\n";
    assert_eq!(text("ripser"), ripser);
    assert_eq!(text("gudhi"), "0 0 1\n0 0 1\n0 0 1\n0 0 inf\n1 1 1.4142135623730951\n");
}

#[test]
fn every_stream_has_csv_json_and_a_summary() {
    let sandbox = barcodes();
    sandbox.ok("rips-build square.csv -o f; persist f -o b; lp-emit b --loss triangle -o p; lp-solve p -o c");
    sandbox.same("cycle-cat f --to csv", "rips-build square.csv --to csv");
    sandbox.same("cycle-cat b --to csv", "persist f --to csv");
    sandbox.same("cycle-cat c --to csv", "lp-solve p --to csv");
    sandbox.ok("cycle-cat c | cmp - c");
    assert_eq!(sandbox.table("cycle-cat p --to csv")[0].text("loss"), "triangle");
    assert_eq!(sandbox.table("cycle-cat c --table volumes").len(), 2);
    assert_eq!(sandbox.table("cycle-cat c --table cocycles")[0].text("simplex"), "2 3");
    sandbox.fails("cycle-cat b --table cycles", 1, &["b: ", "lp-solve"]);
    let read = |file| serde_json::from_str::<Value>(&sandbox.ok(&format!("cycle-cat {file} --to json"))).unwrap();
    assert_eq!(read("f")["simplices"][4], json!({"dim": 1, "value": 1.0, "simplex": [0, 1]}));
    assert_eq!(read("b")["bars"][3]["death"], Value::Null);
    assert_eq!(read("p")["programs"], json!([4]));
    assert_eq!(read("c")["cycles"][0]["cost"], json!(2.0));
    assert_eq!(read("c --info")["status_counts"], json!({"optimal": 1}));
    let escaped = sandbox.ok(r"cp f $'a\e[2Jb'; cycle-cat a?*2Jb --info");
    assert!(escaped.starts_with("file: a\\u{1b}[2Jb\n"), "{escaped}");
    let info = sandbox.ok("cycle-cat f c --info");
    assert!(["kind: filtration", "kind: cycles", "bar_counts: 4 1"].iter().all(|line| info.contains(line)), "{info}");
}

#[test]
fn the_barcodes_of_gudhi_and_ripser_select_their_bars() {
    let sandbox = barcodes();
    sandbox.ok("rips-build square.csv -o f");
    for text in [
        "1 1.41421\n",
        "1,1.41421\n",
        "2  0 0 inf \n2  1 1 1.41421 \n",
        "0,0,\n1,1,1.41421\n",
        "distance matrix with 4 points\nvalue range: [1,1.41421]\npersistence intervals in dim 0:\n [0,1)\n [0, )\n\
         persistence intervals in dim 1:\n [1,1.41421):  {[0,1] (1), [1,2] (1)}\n",
    ] {
        sandbox.write("bars", text);
        assert_eq!(checked(&sandbox, "lp-emit bars --filtration f | lp-solve")[0].text("cost"), "4", "{text}");
    }
    assert_eq!(checked(&sandbox, "persist f --to ripser | lp-emit --filtration f | lp-solve").len(), 1);
    sandbox.write("bars", "persistence intervals in dim 1:\n\n [1,3)\n");
    sandbox.fails("lp-emit bars --filtration f -o p", 1, &["line 3", "no bar [1, 3)"]);
}
