//! The files in `formats/samples`, which every release must go on reading.

use crate::common::{Record, Sandbox};
use crate::stream::Stream;
use crate::{READERS, formats, refuses_each, sample};

/// A sandbox with the four streams of a sample, each named after its kind.
fn open(name: &str) -> Sandbox {
    let sandbox = Sandbox::new();
    READERS.iter().for_each(|(kind, _)| _ = sandbox.write(kind, sample(&format!("v1/{name}.{kind}"))));
    sandbox
}

/// The cycles stream itself, and each earlier kind taken to the end by today's commands.
fn routes(emit: &str) -> [String; 4] {
    let rest = format!("lp-emit {emit} | lp-solve");
    [
        "cat cycles".into(),
        "lp-solve programs".into(),
        format!("< barcode {rest}"),
        format!("persist filtration | {rest}"),
    ]
}

fn cells(rows: &[Record], columns: &[&str]) -> Vec<String> {
    rows.iter().map(|row| columns.iter().map(|column| row.text(column)).collect::<Vec<_>>().join(",")).collect()
}

#[test]
fn the_flag_samples_are_the_square() {
    let sandbox = open("flag");
    for route in routes("") {
        sandbox.ok(&format!("{route} | tee out | cycle-check"));
        let report = sandbox.table("cycle-stats out --to csv");
        let columns = ["bar", "birth", "death", "birth_simplex", "death_simplex", "status", "cost", "surveyor_area"];
        assert_eq!(cells(&report, &columns), ["4,1,1.4142135623730951,2 3,0 2 3,optimal,4,1"], "{route}");
        let cycle = cells(&sandbox.table("cycle-cat out --to csv"), &["coefficient", "simplex"]);
        assert_eq!(cycle, ["1,0 1", "-1,0 3", "1,1 2", "1,2 3"], "{route}");
        let stream = Stream::parse(&sandbox.read("out"));
        assert_eq!(stream.labels(), ["a", "b", "c", "d"]);
        assert_eq!(stream.array::<f64>("CORD", 0), [0.0, 0.0, 1.0, 0.0, 1.0, 1.0, 0.0, 1.0]);
    }
}

#[test]
fn the_listed_samples_are_the_projective_plane() {
    let sandbox = open("listed");
    for route in routes("--loss triangle --ties any") {
        sandbox.ok(&format!("{route} | tee out | cycle-check"));
        let report = sandbox.table("cycle-stats out --to csv");
        assert_eq!(cells(&report, &["birth", "death", "birth_simplex", "status", "cost"]), ["1,2,1 3,optimal,5"]);
        let stream = Stream::parse(&sandbox.read("out"));
        let sizes = stream.chains("OVOL", 1)[0].iter().map(|(_, c)| c.to_string().replace('-', "")).collect::<Vec<_>>();
        assert_eq!(sizes, ["1/2"; 10], "{route}");
        assert_eq!(stream.labels(), ["α", "β", "γ", "δ", "ε", "ζ"]);
        assert_eq!(stream.array::<f64>("CORD", 0)[..6], [0.0, 0.0, 1.0, 1.0, 0.0, 0.0]);
    }
}

#[test]
fn the_shard_sample_has_anchored_twins() {
    let sandbox = Sandbox::new();
    sandbox.write("programs", sample("v1/shard.programs")).ok("lp-solve programs | tee out | cycle-check");
    let report = sandbox.table("cycle-stats out --to csv");
    assert_eq!(cells(&report, &["bar", "status", "cost"]), ["6,optimal,4", "7,optimal,4"]);
    assert_eq!(Stream::parse(&sandbox.read("out")).chains("ANCH", 1).len(), 2);
}

#[test]
fn the_sample_in_a_tilted_cell_has_a_loop_through_its_wall() {
    let sandbox = Sandbox::new();
    sandbox.write("in", sample("cell/tilted.filtration")).ok("cycle-cat in | cmp - in");
    let report = sandbox.table("persist in | lp-emit | lp-solve | cycle-stats --to csv");
    assert_eq!(cells(&report, &["birth", "cost", "surveyor_area"]), ["1,4,1"]);
    let mut stream = Stream::parse(&sandbox.read("in"));
    assert_eq!(stream.array::<f64>("CELL", 0), [4.0, 0.0, 0.0, 1.0, 5.0, 0.0]);
    for numbers in [&[4.0f64, 0.0, 0.0, 9.0, 5.0, 0.0][..], &[4.0, 0.0, 1.0], &[4.0, 0.0], &[f64::NAN; 3], &[]] {
        *stream.payload_mut("CELL", 0) = bytemuck::cast_slice(numbers).to_vec();
        refuses_each("persist", &[stream.to_bytes()], &["CELL"]);
    }
}

#[test]
fn the_sample_with_lengths_is_measured_and_proved_by_them() {
    let sandbox = Sandbox::new();
    sandbox.write("in", sample("lengths/house.cycles")).ok("cycle-cat in | cmp - in; cycle-check --proofs in");
    assert_eq!(cells(&sandbox.table("cycle-stats in --to csv"), &["cost", "length", "edges"]), ["7.5,7.5,5"]);
    let mut stream = Stream::parse(&sandbox.read("in"));
    let lengths = stream.array::<f64>("ELEN", 0);
    assert_eq!(lengths, [10.0, 2.0, 0.0, 3.0, 1.5, 1.0]);
    let mut set_first = |first: &[f64]| {
        *stream.payload_mut("ELEN", 0) = bytemuck::cast_slice(&[first, &lengths[1..]].concat()).to_vec();
        stream.to_bytes()
    };
    for first in [&[][..], &[1.0, 1.0], &[-1.0], &[f64::NAN], &[f64::INFINITY]] {
        refuses_each("cycle-stats", &[set_first(first)], &["ELEN"]);
    }
    // The way over the roof is no longer the shortest, which the checker must see.
    let run = sandbox.write("forged", set_first(&[1.0])).run("cycle-check --proofs forged");
    assert!(run.status == 1 && run.stdout.contains("fails on the column 0 1"), "{}", run.stdout);
}

#[test]
fn the_optional_section_of_a_sample_changes_nothing() {
    let sandbox = open("flag");
    sandbox.write("other", sample("v1/optional.filtration"));
    assert_eq!(sandbox.ok("persist other --to csv"), sandbox.ok("persist filtration --to csv"));
}

#[test]
fn each_invalid_sample_is_refused_as_the_table_says() {
    let page = std::fs::read_to_string(formats().join("README.md")).unwrap();
    let rows: Vec<Vec<&str>> =
        page.lines().filter(|line| line.starts_with("| `invalid/")).map(|line| line.split('`').collect()).collect();
    assert_eq!(rows.len(), std::fs::read_dir(formats().join("samples/invalid")).unwrap().count());
    for row in rows {
        let (file, phrase) = (row[1], row[row.len() - 2]);
        let (_, command) = READERS.iter().find(|(kind, _)| file.ends_with(kind)).unwrap();
        refuses_each(command, &[sample(file)], &[phrase]);
    }
}

#[test]
fn the_samples_with_proofs_hold_and_are_whole_without_their_optional_sections() {
    for name in ["square", "volume", "twin"] {
        let (sandbox, whole) = (Sandbox::new(), sample(&format!("proofs/{name}.cycles")));
        let mut bare = Stream::parse(&whole);
        bare.sections.retain(|section| section.tag.starts_with(char::is_uppercase));
        sandbox.write("whole", whole).write("bare", bare.to_bytes());
        assert!(sandbox.ok("cycle-check --proofs whole").contains("1 cycle, with a largest gap of 0\n"), "{name}");
        assert!(sandbox.ok("cycle-check bare").ends_with("1 cycle with no stored proof\n"), "{name}");
        sandbox.ok("cycle-cat whole | cmp - whole");
        sandbox.same("cycle-cat whole --to csv", "cycle-cat bare --to csv");
    }
}

#[test]
fn the_samples_of_a_shortest_basis_are_proved_by_their_witnesses() {
    for (name, costs, by_search) in [("shortest", &["4", "4"][..], "false"), ("search", &["9"], "true")] {
        let sandbox = Sandbox::new();
        sandbox.write("whole", sample(&format!("proofs/{name}.cycles"))).ok("cycle-cat whole | cmp - whole");
        assert!(sandbox.ok("cycle-check --proofs whole").contains(" a shortest basis; the optimality of"), "{name}");
        assert_eq!(cells(&sandbox.table("cycle-stats whole --to csv"), &["cost"]), costs);
        let witnesses = sandbox.table("cycle-cat whole --table witnesses");
        assert!(witnesses.len() >= costs.len() && witnesses.iter().all(|row| row.text("by_search") == by_search));
        let json: serde_json::Value = serde_json::from_str(&sandbox.ok("cycle-cat whole --to json")).unwrap();
        let witness = &json["cycles"][0]["proof"]["witness"];
        assert_eq!(
            [witness["turn"].to_string(), witness["by_search"].to_string()],
            [witnesses[0].text("turn"), by_search]
        );
        assert_eq!(witness["multipliers"][0]["multiplier"], witnesses[0].text("multiplier"));
    }
}

#[test]
fn the_sample_with_runs_has_a_flow_and_a_ray_from_one_hole() {
    let sandbox = Sandbox::new();
    sandbox.write("runs", sample("proofs/runs.cycles")).ok("cycle-check --proofs runs; cycle-cat runs | cmp - runs");
    let cycle = cells(&sandbox.table("cycle-cat runs --table cycles"), &["simplex"]);
    for (table, crossings) in [("flows", 8), ("rays", 1)] {
        let cubes = cells(&sandbox.table(&format!("cycle-cat runs --table {table}")), &["simplex"]);
        assert_eq!(cubes.iter().filter(|cube| cycle.contains(cube)).count(), crossings, "{table}");
    }
}

#[test]
fn the_alpha_sample_is_a_grid_on_a_torus() {
    let sandbox = Sandbox::new();
    sandbox
        .write("torus", sample("alpha/torus.cycles"))
        .ok("cycle-check --proofs torus; cycle-cat torus | cmp - torus");
    let costs: Vec<f64> = sandbox.table("cycle-stats torus --to csv").iter().map(|row| row.number("cost")).collect();
    assert_eq!(costs, [4.0, 4.0, 4.0, 4.0, 4.0, 4.0, 4.0, 4.0, 3.0, 3.0]);
    let tags: Vec<String> =
        Stream::parse(&sandbox.read("torus")).sections.into_iter().map(|section| section.tag).collect();
    assert!(["OFFS", "LAZY", "STAB", "flow"].iter().all(|tag| tags.iter().any(|own| own == tag)), "{tags:?}");
}

#[test]
fn the_sample_with_balls_has_a_clearance_and_an_older_one_has_none() {
    let (sandbox, whole) = (Sandbox::new(), sample("alpha/balls.barcode"));
    sandbox.write("balls", &whole).write("older", sample("alpha/torus.cycles")).ok("cycle-cat balls | cmp - balls");
    let columns = ["death", "death_centre", "clearance"];
    assert_eq!(cells(&sandbox.table("cycle-stats balls"), &columns), ["4,0 0,2"]);
    assert!(sandbox.table("cycle-stats older").iter().all(|row| row.text("death_centre").is_empty()));
    let payload = |radii: &[f64]| [&[1], &(radii.len() as u64).to_le_bytes()[..], bytemuck::cast_slice(radii)].concat();
    let mut stream = Stream::parse(&whole);
    assert_eq!(stream.payload("ball", 0), payload(&[3.0; 4]));
    for radii in [&[3.0; 3][..], &[3.0, 3.0, 3.0, -1.0], &[f64::NAN; 4], &[f64::INFINITY; 4]] {
        *stream.payload_mut("ball", 0) = payload(radii);
        refuses_each("lp-emit", &[stream.to_bytes()], &["ball"]);
    }
}

#[test]
fn the_sample_of_a_subset_has_all_rows_but_its_outlier() {
    let (sandbox, whole) = (Sandbox::new(), sample("subset/square.filtration"));
    sandbox.write("square", &whole).ok("cycle-cat square | cmp - square");
    let report = sandbox.table("persist square | lp-emit | lp-solve | cycle-stats");
    assert_eq!(cells(&report, &["length"]), ["4"]);
    let mut stream = Stream::parse(&whole);
    assert_eq!(stream.payload("kept", 0), bytemuck::cast_slice::<u32, u8>(&[0, 2, 3, 4]));
    for rows in [&[][..], &[0, 2, 3], &[0, 3, 2, 4], &[0, 2, 3, 4, 5]] {
        *stream.payload_mut("kept", 0) = bytemuck::cast_slice::<u32, u8>(rows).to_vec();
        refuses_each("persist", &[stream.to_bytes()], &["kept"]);
    }
}

#[test]
fn the_landmarks_of_a_matrix_know_which_of_them_each_row_is_near() {
    let (sandbox, whole) = (Sandbox::new(), sample("subset/matrix.filtration"));
    sandbox.write("matrix", &whole).ok("cycle-cat matrix | cmp - matrix");
    let mut stream = Stream::parse(&whole);
    assert_eq!(stream.payload("near", 0)[80..], *bytemuck::cast_slice::<u32, u8>(&[0, 3, 1, 2, u32::MAX]));
    for entries in [&[0; 24][..], &[5; 25]] {
        *stream.payload_mut("near", 0) = bytemuck::cast_slice::<u32, u8>(entries).to_vec();
        refuses_each("persist", &[stream.to_bytes()], &["near"]);
    }
}

#[test]
fn the_cubical_sample_is_a_box_with_a_window() {
    let sandbox = Sandbox::new();
    sandbox.write("box", sample("cubical/box.cycles")).ok("cycle-check --proofs box; cycle-cat box | cmp - box");
    let report = sandbox.table("cycle-stats box --to csv");
    assert_eq!(cells(&report, &["dim", "birth", "death", "cost"]), ["1,0,inf,8", "2,1,2,40"]);
    let stream = Stream::parse(&sandbox.read("box"));
    sandbox.ok("cycle-cat box --table filtration | persist -o again");
    assert_eq!(Stream::parse(&sandbox.read("again")).payload("FILT", 0)[..8], stream.payload("FILT", 0)[..8]);
    let ranks = stream.array::<u32>("PIXL", 0);
    assert_eq!((ranks.len(), ranks[5], ranks[17], ranks.iter().sum()), (36, 1, 2, 3));
    let axis =
        |length: u32, spacing: f64, wraps: u8| [&length.to_le_bytes()[..], &spacing.to_le_bytes(), &[wraps]].concat();
    let head = [&8u64.to_le_bytes()[..], b"vertices\0", &3u64.to_le_bytes()].concat();
    assert_eq!(stream.payload("GRID", 0), [head, axis(3, 1.0, 0), axis(3, 1.0, 0), axis(4, 2.0, 1)].concat());
}

#[test]
fn the_sample_with_a_world_is_a_loop_in_a_map() {
    let (sandbox, whole) = (Sandbox::new(), sample("cubical/map.barcode"));
    let mut bare = Stream::parse(&whole);
    let axis = |length: u32, is_in_grid: u8| [&length.to_le_bytes()[..], &[is_in_grid]].concat();
    let world = [
        [&3u64.to_le_bytes()[..], &axis(3, 1), &axis(1, 0), &axis(3, 1)].concat(),
        [&2u64.to_le_bytes()[..], "Å".as_bytes(), &[1], &1u32.to_le_bytes(), &[0, 1, 2]].concat(),
        [-4, 5, 0, 3, 1, 3].map(i32::to_le_bytes).concat(),
        [6.0, 2.0, 6.0, 90.0, 90.0, 90.0, 0.0, 0.0, 0.0].map(f64::to_le_bytes).concat(),
        1u32.to_le_bytes().to_vec(),
    ];
    assert_eq!(bare.payload("wrld", 0), world.concat());
    bare.sections.retain(|section| section.tag != "wrld");
    sandbox.write("whole", whole).write("bare", bare.to_bytes()).ok("cycle-cat whole | cmp - whole");
    assert!(sandbox.ok("cycle-plot whole --to obj").contains("\nv -8 10 0\n"));
    sandbox.same("cycle-cat whole --to csv", "cycle-cat bare --to csv");
}

#[test]
fn the_sample_with_a_cut_through_twins_keeps_the_costlier() {
    let (sandbox, programs) = (Sandbox::new(), sample("shortest/top.programs"));
    sandbox.write("programs", &programs).write("cycles", sample("shortest/top.cycles"));
    for route in ["cat cycles", "lp-solve programs", "lp-solve cycles"] {
        let report = sandbox.table(&format!("{route} > out; cycle-check out >&2; cycle-stats out --to csv"));
        assert_eq!(cells(&report, &["bar", "status", "cost"]), ["2,optimal,10"], "{route}");
    }
    let mut stream = Stream::parse(&programs);
    assert_eq!(stream.array::<u64>("KEEP", 0), [1, 1]);
    for numbers in [[0u64, 1], [2, 1], [9, 1], [1, 0], [1, 2]] {
        *stream.payload_mut("KEEP", 0) = bytemuck::cast_slice(&numbers).to_vec();
        refuses_each("lp-solve", &[stream.to_bytes()], &["KEEP is inconsistent"]);
    }
}

#[test]
fn a_shortest_basis_has_no_anchors_and_no_choice_of_coefficients() {
    let with_word = |name: &str, old: &str, new: &str| {
        let mut stream = Stream::parse(&sample(name));
        let [old, new] = [old, new].map(|word| [&(word.len() as u64).to_le_bytes(), word.as_bytes()].concat());
        let payload = stream.payload_mut("PROG", 0);
        let at = payload.windows(old.len()).position(|bytes| bytes == old).unwrap();
        payload.splice(at..at + old.len(), new);
        stream.to_bytes()
    };
    let streams = [
        with_word("v1/shard.programs", "persistent", "shortest"),
        with_word("shortest/top.programs", "rational", "integer"),
        with_word("v1/flag.programs", "persistent", "auto"),
    ];
    refuses_each("lp-solve", &streams, &["PROG is inconsistent"]);
}

#[test]
fn the_worked_examples_show_the_bytes_of_their_samples() {
    assert!(bytes_shown("streams.md", "v1/flag.cycles") > 200);
    assert!(bytes_shown("proofs.md", "proofs/square.cycles") > 150);
}

/// Asserts that the page's lines of bytes are those of the sample, and counts the bytes.
fn bytes_shown(page: &str, name: &str) -> usize {
    let (page, whole) = (std::fs::read_to_string(formats().join(page)).unwrap(), sample(name));
    let mut shown = 0;
    for line in page.lines() {
        let Some((Ok(offset), rest)) = line.trim_start().split_once(": ").map(|(at, rest)| (at.parse::<usize>(), rest))
        else {
            continue;
        };
        let digits = rest.split("  ").next().unwrap().replace(' ', "");
        let bytes: String = whole[offset..][..digits.len() / 2].iter().map(|byte| format!("{byte:02x}")).collect();
        assert_eq!(digits, bytes, "at {offset}");
        shown += digits.len() / 2;
    }
    shown
}
