//! `--frames` gives what `--frame` gives for each, in every format of atoms.

use std::fmt::Write;

use crate::common::Sandbox;

/// The atoms of a frame: a ring that grows.
fn atoms(frame: usize) -> impl Iterator<Item = (usize, [f64; 3])> {
    (1..=5).map(move |atom| {
        let (radius, (y, x)) = (1.0 + frame as f64 / 1000.0, (1.25 * atom as f64).sin_cos());
        (atom, [3.0 + radius * x, 3.0 + radius * y, 3.0 + 0.1 * atom as f64])
    })
}

fn rows(frame: usize, row: impl Fn(usize, [f64; 3]) -> String) -> String {
    atoms(frame).map(|(atom, position)| row(atom, position) + "\n").collect()
}

fn xyz(frame: usize) -> String {
    let comment = ["", "17", "Lattice=\"20 0 0 0 20 0 0 0 21\"", "é"][frame % 4];
    format!("5\n{comment}\n{}", rows(frame, |_, [x, y, z]| format!("C {x} {y} {z}")))
}

fn dump(frame: usize) -> String {
    let units = if frame == 1 { "ITEM: UNITS\nnano\n" } else { "" };
    let bounds = format!("ITEM: BOX BOUNDS pp pp pp\n0 {}\n0 20\n0 20\n", 20 + frame);
    let atoms = rows(frame, |atom, [x, y, z]| format!("{} C {x} {y} {z}", 6 - atom));
    format!("{units}ITEM: TIMESTEP\n{frame}\nITEM: NUMBER OF ATOMS\n5\n{bounds}ITEM: ATOMS id element x y z\n{atoms}")
}

fn cell(frame: usize) -> String {
    format!("CRYST1{:9.3}   20.000   20.000  90.00  90.00  90.00 P 1\n", 20.0 + frame as f64)
}

fn model(frame: usize) -> String {
    rows(frame, |atom, [x, y, z]| {
        format!("ATOM  {atom:5}  CA  ALA A{atom:4}    {x:8.3}{y:8.3}{z:8.3}  1.00  0.00           C")
    })
}

const SITES: &str = "data_x\nloop_\n_atom_site.type_symbol\n_atom_site.label_atom_id\n_atom_site.label_comp_id\n\
                     _atom_site.label_seq_id\n_atom_site.Cartn_x\n_atom_site.Cartn_y\n_atom_site.Cartn_z\n\
                     _atom_site.pdbx_PDB_model_num\n";

fn sites(frame: usize) -> String {
    rows(frame, |atom, [x, y, z]| format!("C CA ALA {atom} {x} {y} {z} {frame}"))
}

fn joined(count: usize, frame: impl Fn(usize) -> String) -> String {
    (1..=count).map(frame).collect()
}

/// Files of so many frames, each with the options that it is read under.
fn trajectories(count: usize) -> Vec<(String, &'static str)> {
    let mm_cell = "_cell.length_a 20\n_cell.length_b 20\n_cell.length_c 20\n";
    vec![
        (joined(count, xyz) + "The run ended well.\n", ""),
        (joined(count, xyz).replace('\n', "\r\n"), ""),
        ("A title\n".to_owned() + &joined(count, xyz).replace('\n', "\r"), "--skip-lines 1"),
        (joined(count, |frame| format!("{}VEC1 2{frame} 0 0\nVEC2 0 20 0\nVEC3 0 0 20\n\n", xyz(4 * frame))), ""),
        (joined(count, dump), ""),
        (cell(0) + &joined(count, |frame| format!("MODEL {frame}\n{}ENDMDL\n", model(frame))) + "END\n", "--periodic"),
        (joined(count, |frame| cell(frame) + &model(frame) + "END\n"), "--periodic"),
        (joined(count, |frame| model(frame) + "ENDMDL\n" + &cell(frame)), "--periodic"),
        (SITES.to_owned() + &joined(count, sites) + mm_cell, "--periodic"),
        ("data_global\n_a b\n".to_owned() + &joined(count, |frame| SITES.to_owned() + &sites(frame)), ""),
    ]
}

#[test]
fn a_frame_of_a_batch_is_that_frame_alone() {
    let sandbox = Sandbox::new();
    // So many frames do not fit in the first piece that is read.
    for (text, options) in trajectories(1500) {
        let build = format!("rips-build in --threshold 3 {options}");
        sandbox.write("in", text).ok(&format!("{build} --frames 1:3 -o first; {build} --frames 1498::2 -o last"));
        for (batch, item, frame) in [("first", 1, 1), ("first", 2, 2), ("first", 3, 3), ("last", 2, 1500)] {
            sandbox.same(&format!("cycle-cat {batch} --item {item}"), &format!("{build} --frame {frame}"));
        }
    }
}

#[test]
fn frames_are_chosen_by_range_from_files_and_pipes() {
    let sandbox = Sandbox::new();
    let text = joined(7, xyz);
    let wide: Vec<u8> = format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect();
    sandbox.write("a", text).write("wide", wide).write("points", crate::common::SQUARE);
    let frames = |script: &str| {
        let rows = sandbox.table(&format!("{script} --dim 0 --threshold 0 | persist --to csv"));
        rows.iter().step_by(5).fold(String::new(), |mut all, row| {
            write!(all, "{}{} ", &row.text("source")[..1], row.text("frame")).unwrap();
            all
        })
    };
    assert_eq!(frames("rips-build a --frames all"), "a1 a2 a3 a4 a5 a6 a7 ");
    assert_eq!(frames("rips-build a wide --frames 2:6:2"), "a2 a4 a6 w2 w4 w6 ");
    assert_eq!(frames("gzip < a | rips-build --frames 6:"), "s6 s7 ");
    sandbox.same("alpha-build a --frames 3:3 | cycle-cat --item 1", "alpha-build a --frame 3");
    sandbox.fails("rips-build a --frames 6:9 --threshold 1 -o out", 0, &["warning: a: --frames goes to 9", "7 frames"]);
    sandbox.fails("rips-build a --frames 8:9 -o out", 1, &["a: there is no frame 8: the file has 7 frames"]);
    sandbox.fails("rips-build points --frames all -o out", 2, &["points: --frames applies only to a file of atoms"]);
    sandbox.fails("gzip < a | head -c 200 | rips-build --frames all -o out", 1, &["gzip data is cut short"]);
    for range in ["0:3", "3:2", "1:3:0", "3", "1:x", "all --frame 2"] {
        sandbox.fails(&format!("rips-build a --frames {range} -o out"), 2, &["--frames"]);
    }
}

#[test]
fn a_bad_frame_is_named_by_number_and_line() {
    let sandbox = Sandbox::new();
    for (text, options) in trajectories(4) {
        // Only the second atom of each frame has this height.
        let heights = text.rmatch_indices(" 3.2").map(|(at, _)| at);
        let is_height = |&at: &usize| text[at + 4..].trim_start_matches('0').starts_with(char::is_whitespace);
        let at = heights.filter(is_height).nth(1).unwrap();
        let line = 1 + text[..at].replace("\r\n", "\n").matches(['\n', '\r']).count();
        sandbox.write("in", format!("{} ?.?{}", &text[..at], &text[at + 4..]));
        let (build, place) =
            (format!("rips-build in --frames all --threshold 3 {options}"), format!("in: frame 3: line {line}"));
        sandbox.fails(&format!("{build} -o out"), 1, &[&place]);
        sandbox.fails(&format!("{build} --keep-going -o out"), 1, &[&place]);
        assert_eq!(sandbox.ok("cycle-cat --info out | grep ^frame"), "frame: 1\nframe: 2\nframe: 4\n");
    }
}

#[test]
fn a_wrong_count_of_atoms_spoils_only_its_frame() {
    let sandbox = Sandbox::new();
    for (count, cause) in
        [("7", "declares 7 atoms"), ("3", "stands where the number"), ("5x", "stands where the number")]
    {
        sandbox.write("in", xyz(4) + &xyz(3).replacen('5', count, 1) + &xyz(8) + "5\ncut\nC 0 0 0\n");
        sandbox.fails(
            "rips-build in --frames all --keep-going -o out",
            1,
            &["frame 2: line", cause, "frame 4: line 22"],
        );
        assert_eq!(sandbox.ok("cycle-cat --info out | grep ^frame"), "frame: 1\nframe: 3\n");
    }
}
