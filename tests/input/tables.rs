//! The same table, as many programs and people save it.

use super::common::SQUARE;
use super::*;

fn utf16(text: &str, bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(bytes).collect()
}

#[track_caller]
fn all_read_as(clean: &str, variants: &[&str]) {
    let expected = filtration(clean, "");
    for variant in variants {
        assert_eq!(filtration(variant, ""), expected, "{variant:?}");
    }
}

#[test]
fn separators_line_ends_and_padding_change_nothing() {
    assert_eq!(holes(SQUARE, ""), SQUARE_BAR);
    all_read_as(
        SQUARE,
        &[
            "0\t0\n1\t0\n1\t1\n0\t1\n",
            "0 0\n1 0\n1 1\n0 1",
            "  0   0 \n  1 \t 0\n  1   1\n  0   1\n",
            "0 , 0\n1 , 0\n1 , 1\n0 , 1\n",
            "0,\t0\n1,\t0\n1,\t1\n0,\t1\n",
            "0;0\n1;0\n1;1\n0;1\n",
            "0|0\n1|0\n1|1\n0|1\n",
            "0,0\r\n1,0\r\n1,1\r\n0,1\r\n\u{1a}",
            "0,0\r1,0\r1,1\r0,1\r",
            "\u{feff}0,0\n1,0\n\u{feff}1,1\n0,1\n",
            "0,0,\n1,0,\n1,1,\n0,1,\n",
            ",,0,0\n,,1,0\n,,1,1\n,,0,1\n",
            "\"0\",\"0\",\"\"\n\"1\",\"0\",\"\"\n\"1\",\"1\",\"\"\n\"0\",\"1\",\"\"\n",
            "sep=:\n0:0\n1:0\n1:1\n0:1\n",
            "   0.0000000e+00   0.0000000e+00\n   1.0000000e+00   0.0000000e+00\n   1.0D+00   +1.\n   -0   1E0\n",
        ],
    );
}

#[test]
fn blank_lines_comments_and_titles_change_nothing() {
    all_read_as(
        SQUARE,
        &[
            "\n# a \"square\n0,0\n\n1,0\n  \n% 5,5\n1,1 # far corner\n// last\n0,1\n\n",
            "0,0\n,\n1,0\n1,1\n0,1\n,\n,,\n",
            "Square\n0,0\n1,0\n1,1\n0,1\n",
            "A unit square, drawn in 2024,\n,\nx,y\n0,0\n1,0\n1,1\n0,1\n",
            "Run 5 of the square\n0 0\n1 0\n1 1\n0 1\n",
            "Run 5 of the square\n0\t0\n1\t0\n1\t1\n0\t1\n",
            "4 corners\n0,0\n1,0\n1,1\n0,1\n",
            "Square, as saved\n,0,1\n0,0,0\n1,1,0\n2,1,1\n3,0,1\n",
            "Position,\nx,y\ncm,cm\n0,0\n1,0\n1,1\n0,1\n",
            "\"x\n(cm)\",\"y, \"\"up\"\"\"\n0,0\n1,0\n1,1\n0,1\n",
            "```csv\n0,0\n1,0\n1,1\n0,1\n```\n",
        ],
    );
}

#[test]
fn decimal_commas_and_thousands_are_read_or_asked_about() {
    all_read_as(
        "0.5,0.5\n1500.5,0.5\n1500.5,-1.25\n",
        &[
            "0,5;0,5\n1500,5;0,5\n1500,5;-1,25\n",
            "0,5\t0,5\n1500,5\t0,5\n1500,5\t\u{2212}1,25\n",
            "0,5 0,5\n1500,5 0,5\n1500,5 -1,25\n",
            "\"0,5\",\"0,5\"\n\"1500,5\",\"0,5\"\n\"1500,5\",\"-1,25\"\n",
            "0,5;0,5\n1.500,5;0,5\n1\u{a0}500,5;-1,25\n",
            "0.5,0.5\n\"1,500.5\",0.5\n\"1,500.5\",-1.25\n",
        ],
    );
    let doubtful = "1,500\t2\n3\t4,250\n5\t6\n";
    refused(doubtful, "", &["line 1, column 1", "--decimal comma", "--decimal point"]);
    assert_eq!(filtration(doubtful, "--decimal comma"), filtration("1.5,2\n3,4.25\n5,6\n", ""));
    assert_eq!(filtration(doubtful, "--decimal point"), filtration("1500,2\n3,4250\n5,6\n", ""));
    assert_eq!(filtration("0,5\n1,5\n4,25\n", "--decimal comma"), filtration("0.5\n1.5\n4.25\n", ""));
    refused("0,5\n1,05\n4,25\n", "", &["line 2", "one number or two", "--decimal comma"]);
    refused("0,5;1\n1.234;2\n3;4\n", "", &["line 2, column 1", "\"1.234\"", "--decimal comma"]);
}

#[test]
fn encodings_and_gzip_change_nothing() {
    let (expected, text) = (filtration(SQUARE, ""), "x\ty\r\n0\t0\r\n1\t0\r\n1\t1\r\n0\t1\r\n");
    for (bytes, name) in [u16::to_le_bytes, u16::to_be_bytes].into_iter().zip(["utf-16le", "utf-16be"]) {
        assert_eq!(filtration(utf16(&format!("\u{feff}{text}"), bytes), ""), expected);
        assert_eq!(filtration(utf16(text, bytes), &format!("--encoding {name}")), expected);
        refused(utf16(text, bytes), "", &["line 1", "UTF-16", "--encoding"]);
    }
    assert_eq!(holding(SQUARE).ok("gzip < data | rips-build --to csv"), expected);
    let legacy = b"Zo\xeb,0,0\nb,1,0\nc,1,1\nd,0,1\n";
    says(legacy, "--quiet", &["warning", "windows-1252", "--encoding"]);
    carries(legacy, "", &["Zoë", "b", "c", "d"]);
    carries(legacy, "--encoding windows-1251", &["Zoл", "b", "c", "d"]);
    refused(b"a,0,0\nZo\xeb,1,0\n", "--encoding utf-8", &["line 2", "not UTF-8"]);
    let cities = ["Москва", "Казань", "Пермь"];
    let table = format!("{},0,0\n{},1,0\n{},1,1\n", cities[0], cities[1], cities[2]);
    carries(encoding_rs::WINDOWS_1251.encode(&table).0, "", &cities);
    let late = [b"# ", &[b'-'; 100_000][..], b"\n", legacy].concat();
    carries(late, "", &["Zoë", "b", "c", "d"]);
}

#[test]
fn index_columns_are_no_coordinates() {
    all_read_as(
        SQUARE,
        &[
            "x,y\n0,0\n1,0\n1,1\n0,1\n",
            "\"\",\"V1\",\"V2\"\n\"1\",0,0\n\"2\",1,0\n\"3\",1,1\n\"4\",0,1\n",
            "\"\";\"V1\";\"V2\"\n\"1\";0,0;0\n\"2\";1,0;0\n\"3\";1,0;1\n\"4\";0;1\n",
            "\"x\" \"y\"\n\"3\" 0 0\n\"5\" 1 0\n\"8\" 1 1\n\"9\" 0 1\n",
            "x y\n1 0 0\n2 1 0\n3 1 1\n4 0 1\n",
            "\"1\",0,0\n\"2\",1,0\n\"3\",1,1\n\"4\",0,1\n",
            ",x,y\n0,0,0\n1,1,0\n2,1,1\n3,0,1\n",
            ",0,1\n0,0,0\n1,1,0\n2,1,1\n3,0,1\n",
            ",0,1\n17,0,0\n4,1,0\n9,1,1\n30,0,1\n",
            "0,1\n0.0,0.0\n1.0,0.0\n1.0,1.0\n0.0,1.0\n",
            ",Unnamed: 0,x,y\n0,0,0,0\n1,1,1,0\n2,2,1,1\n3,3,0,1\n",
            "x,y,cell_id\n0,0,71\n1,0,12\n1,1,33\n0,1,54\n",
            "No.,x,y\n1,0,0\n2,1,0\n3,1,1\n4,0,1\n",
            "row,col\n0,0\n1,0\n1,1\n0,1\n",
            "#,x,y\n1,0,0\n2,1,0\n3,1,1\n4,0,1\n",
            "# id x y\n1 0 0\n2 1 0\n3 1 1\n4 0 1\n",
            "4\nan XYZ file\nC 0 0\nC 1 0\nH 1 1\nH 0 1\n",
        ],
    );
}

#[test]
fn names_become_labels() {
    let names = ["Ada", "cell 2", "Smith, J", "4b"];
    for table in [
        "name,x,y\nAda,0,0\ncell 2,1,0\n\"Smith, J\",1,1\n4b,0,1\n",
        "Ada\t0\t0\ncell 2\t1\t0\nSmith, J\t1\t1\n4b\t0\t1\n",
        ",kind,x,y,who\n0,u,0,0,Ada\n1,u,1,0,cell 2\n2,v,1,1,\"Smith, J\"\n3,v,0,1,4b\n",
    ] {
        assert_eq!(filtration(table, ""), filtration(SQUARE, ""), "{table}");
        carries(table, "", &names);
    }
    carries("axis,Ada,cell 2,\"Smith, J\",4b\nx,0,1,1,0\ny,0,0,1,1\n", "--transpose", &names);
}

#[test]
fn what_may_be_an_index_or_a_header_is_pointed_out_and_settled_by_a_flag() {
    let indexed = "t,x,y\n1,0,0\n2,1,0\n3,1,1\n4,0,1\n";
    refused(indexed, "", &["\"t\"", "--columns x,y"]);
    for flags in ["--columns x,Y", "--columns 2-3", "--columns 2,y"] {
        assert_eq!(filtration(indexed, flags), filtration(SQUARE, ""));
    }
    refused(indexed, "--columns z", &["--columns", "\"z\""]);
    let numbered = format!("0,1\n{SQUARE}");
    says(&numbered, "", &["5 points", "--header yes"]);
    assert_eq!(filtration(&numbered, "--header yes"), filtration(SQUARE, ""));
    says("0,1\n0.5,0.5\n1.5,0.5\n", "", &["2 points", "warning", "--header no"]);
    says("0,1\n0.5,0.5\n1.5,0.5\n", "--header no", &["3 points"]);
}

#[test]
fn a_spoilt_cell_is_refused_wherever_it_stands() {
    let clean = [["2.5", "3.5", "1.5"], ["1.5", "0.5", "7.5"], ["4.5", "6.5", "2.5"], ["8.5", "9.5", "0.5"]];
    for spoilt in ["", "NaN", "NA", "inf", "#DIV/0!", "1.5x", "about 2", "O.5", "1e999", "(2)"] {
        for (row, column) in [(0, 0), (0, 2), (2, 0), (1, 1), (3, 0), (3, 2)] {
            let mut cells = clean;
            cells[row][column] = spoilt;
            let text = cells.map(|row| row.join(",") + "\n").concat();
            refused(text, "", &[&format!("line {}, column {}", row + 1, column + 1)]);
        }
    }
}

#[test]
fn rows_and_columns_that_do_not_belong_are_refused() {
    refused("# note\n0,0,0\n\n1,0\n1,1,0\n0,1,0\n5,5,5\n", "", &["line 4, column 3", "too short"]);
    refused("0,0\r\n1,0\r\n1,1,7\r\n0,1\r\n2,2\r\n", "", &["line 3, column 3", "too long"]);
    refused("1,2.5\n".repeat(40) + &"1,lost\n".repeat(8), "", &["line 41, column 2", "lost"]);
    says(format!("x,y,z\n{SQUARE}"), "--quiet", &["warning", "\"z\""]);
    refused("0 0\n1,0\n1,1\n0,1\n", "", &["line 1"]);
    refused("x,y\n0,0\n1,0\nx,y\n1,1\n0,1\n", "", &["line 4, column 1", "\"x\""]);
    refused("a,0,0\nb,1,0\nc,1,1\nTotal,2,1\n", "", &["line 4", "Total"]);
    refused("x,y\n0,0.5 m\n1,0.5 m\n1,1.5 m\n", "", &["line 2, column 2", "\"0.5 m\""]);
    refused("[0, 0, 1]\n[1, 0, 2]\n[1, 1, 3]\n[0, 1, 4]\n", "", &["line 1, column 1"]);
    refused("a,0,0\n\"b,1,0\nc,1,1\n", "", &["line 2", "never closed"]);
}

#[test]
fn files_without_numbers_are_refused_as_what_they_are() {
    refused("", "", &["empty"]);
    refused("\n \n,,\n", "", &["empty"]);
    refused("# nothing\n", "", &["only comments"]);
    refused("x,y\n", "", &["no rows of numbers"]);
    refused(b"PK\x03\x04\x14\0", "", &["xlsx", "CSV"]);
    refused(b"MATLAB 5.0 MAT-file\0", "", &["writematrix"]);
    refused(1f32.to_le_bytes(), "", &["binary", "--format binary"]);
    holding(SQUARE).fails("rips-build data | rips-build", 1, &["stream already", "persist"]);
    holding(SQUARE).fails("gzip < data | head -c 20 > cut; rips-build cut", 1, &["cut: ", "cut short"]);
    Sandbox::new().fails("rips-build nowhere.csv", 1, &["nowhere.csv", "No such file"]);
}
