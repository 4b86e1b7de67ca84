//! The library does what the commands do with other solvers, MPS files, shards and other tools' tables.

use mincycle::*;

use crate::barcodes;
use crate::common::Sandbox;

fn source(sandbox: &Sandbox, file: &str) -> Source {
    Source::file(sandbox.path(file))
}

fn barcode(sandbox: &Sandbox, name: &str) -> Barcode {
    Stream::load(source(sandbox, &format!("{name}.barcode"))).unwrap().barcode().unwrap().clone()
}

/// Asserts that a result is the very stream that a script writes, history and all.
fn assert_same(sandbox: &Sandbox, result: impl Into<Stream>, script: &str) {
    result.into().save(sandbox.path("ours")).unwrap();
    sandbox.ok(&format!("({script}) > theirs; cmp ours theirs"));
}

#[test]
#[ignore = "needs glpsol and cbc"]
fn another_solver_is_run_by_its_name_or_by_a_command() {
    let sandbox = barcodes();
    let template = "glpsol --freemps {mps} -w {sol}";
    let [mut glpk, mut cbc, mut command] = [(); 3].map(|()| SolveOptions::default());
    (glpk.solver, cbc.solver, cbc.proofs) = (SolverName::Glpk, SolverName::Cbc, true);
    command.solver_cmd = Some(template.to_owned());
    let quoted = format!("--solver-cmd '{template}'");
    for (options, flags) in [(glpk, "--solver glpk"), (cbc, "--solver cbc --proofs"), (command, &quoted)] {
        let cycles = solve(emit(barcode(&sandbox, "cloud"), &EmitOptions::default()).unwrap(), &options).unwrap();
        assert!(cycles.are_all_proved() && cycles.representatives().len() > 1, "{flags}");
        assert_same(&sandbox, cycles, &format!("lp-emit cloud.barcode | lp-solve {flags}"));
    }
}

#[test]
#[ignore = "needs glpsol"]
fn mps_files_of_twins_are_solved_elsewhere_and_read_back() {
    let sandbox = barcodes();
    let (mut stating, mut reading) = (EmitOptions::default(), SolveOptions::default());
    (stating.form, reading.solutions) = (Form::Paper, Some(sandbox.path("models")));
    let mut programs = emit(barcode(&sandbox, "grid"), &stating).unwrap();
    programs.save_mps(sandbox.path("models"), &MpsOptions::default()).unwrap();
    assert_eq!(programs.mps_count(), 6);
    assert_same(&sandbox, programs.clone(), "lp-emit grid.barcode --form paper --mps same; diff -r models same >&2");
    assert!(!solve(programs.clone(), &reading).unwrap().are_all_proved());

    sandbox.ok("for mps in models/*.mps; do glpsol --freemps $mps -w ${mps%.mps}.sol; done");
    let cycles = solve(programs, &reading).unwrap();
    assert!(cycles.are_all_proved() && check(&cycles, &CheckOptions::default()).is_accepted());
    assert!(cycles.representatives().all(|cycle| cycle.cost == Some(4.0)));
}

#[test]
fn the_programs_of_a_shortest_basis_are_restated_for_mps_files() {
    let sandbox = barcodes();
    let mut options = EmitOptions::default();
    options.top = Some(2);
    let mut programs = emit(barcode(&sandbox, "grid"), &options).unwrap();
    assert_eq!(programs.mps_count(), 2);
    programs.save_mps(sandbox.path("models"), &MpsOptions::default()).unwrap();
    assert_same(&sandbox, programs, "lp-emit grid.barcode --top 2 --mps same; diff -r models same >&2");
}

#[test]
fn answers_come_from_one_place() {
    let sandbox = barcodes();
    let mut options = SolveOptions::default();
    (options.solver, options.solutions) = (SolverName::Glpk, Some(sandbox.path("models")));
    let error = solve(emit(barcode(&sandbox, "square"), &EmitOptions::default()).unwrap(), &options).err().unwrap();
    assert_eq!(error.kind(), ErrorKind::Usage);
    assert!(error.to_string().starts_with("only one of --solver"), "{error}");
}

#[test]
fn shards_merge_into_the_whole_run() {
    let sandbox = barcodes();
    let shard = |index| {
        let mut options = EmitOptions::default();
        options.shard = Some(Shard::new(index, 3).unwrap());
        let cycles = solve(emit(barcode(&sandbox, "alpha"), &options).unwrap(), &SolveOptions::default()).unwrap();
        Source::from(Stream::from(cycles))
    };
    sandbox.ok("lp-emit alpha.barcode --shard 2/3 | lp-solve -o second");
    let merged = merge_shards([shard(3), source(&sandbox, "second"), shard(1)]).unwrap();
    assert_same(&sandbox, merged, "lp-emit alpha.barcode | lp-solve");

    let message = |shards: [Source; 2]| merge_shards(shards).err().unwrap().to_string();
    assert!(message([shard(1), shard(3)]).contains("a shard is missing: 2/3"));
    assert_eq!(message([shard(1), shard(1)]), "input 2: shard 1/3 is given twice: input 1 is the same shard");
    assert!(Shard::new(0, 3).is_err() && Shard::new(4, 3).is_err());
}

#[test]
fn the_tables_of_another_tool_choose_the_bars_and_their_initial_cycles() {
    let sandbox = barcodes();
    sandbox.ok("rips-build cloud.csv -o filtration; persist filtration --to csv > all.csv; sed '$d' all.csv > bars.csv
                lp-emit cloud.barcode --top 2 | lp-solve --to csv > cycles.csv");
    let mut imports = Imports::default();
    (imports.barcode, imports.cycles) = (Some(source(&sandbox, "bars.csv")), Some(source(&sandbox, "cycles.csv")));
    let programs = emit_with(barcode(&sandbox, "cloud"), imports, &EmitOptions::default()).unwrap();
    assert_same(&sandbox, programs, "lp-emit bars.csv --filtration filtration --cycles cycles.csv");
}

#[test]
fn exports_and_comparisons_are_those_of_the_commands() {
    let sandbox = barcodes();
    sandbox.ok("lp-emit cloud.barcode | lp-solve -o a; lp-emit cloud.barcode --weight uniform | lp-solve -o b");
    let text = |write: &dyn Fn(&mut Vec<u8>) -> Result<(), Error>| {
        let mut bytes = Vec::new();
        write(&mut bytes).unwrap();
        String::from_utf8(bytes).unwrap()
    };
    let (mut matrix, mut comparison) = (ExportOptions::default(), StatisticsOptions::default());
    (matrix.boundary, matrix.to) = (std::num::NonZeroUsize::new(2), Some(ExportFormat::Mtx));
    let exported = text(&|out| Stream::load(source(&sandbox, "a"))?.export(out, &matrix));
    assert_eq!(exported, sandbox.ok("cycle-cat a --boundary 2 --to mtx"));

    let runs = || ["a", "b"].map(|file| source(&sandbox, file).with_name(file));
    comparison.by_bar = true;
    assert_eq!(Statistics::new(runs(), &comparison).err().unwrap().to_string(), "--by-bar needs --compare");
    comparison.compare = true;
    let compared = text(&|out| Statistics::new(runs(), &comparison)?.write(out, Style::Csv));
    assert_eq!(compared, sandbox.ok("cycle-stats --compare --by-bar a b"));
}
