//! The public API. A change that breaks this file breaks users' programs.

mod common;

use std::sync::mpsc::{Sender, channel};

use common::{SQUARE, Sandbox};
use mincycle::*;

fn cycles_of(data: Data, options: &EmitOptions) -> Result<Vec<Representative>, Error> {
    let barcode = persist(rips(data, &RipsOptions::default())?, &PersistOptions::default())?;
    Ok(solve(emit(barcode, options)?, &SolveOptions::default())?.representatives().collect())
}

const SEVEN: [f64; 21] = [3., 2., 3., 4., 2., 3., 4., 4., 2., 3., 3., 4., 4., 2., 3., 3., 2., 4., 4., 2., 3.];

#[test]
fn a_fractional_optimum_is_exact_and_beats_the_integer_one() {
    let mut options = EmitOptions::default();
    assert_eq!(cycles_of(Data::LowerTriangle(&SEVEN), &options).unwrap()[0].cost, Some(9.0));

    options.basis = Basis::Persistent;
    let [rational] = &cycles_of(Data::LowerTriangle(&SEVEN), &options).unwrap()[..] else { panic!("one bar") };
    assert_eq!((rational.interval.birth, rational.interval.death, rational.cycle_death), (3.0, 4.0, 4.0));
    assert_eq!((rational.status, rational.cost), (Status::Optimal, Some(7.5)));
    assert!(rational.cycle.iter().all(|term| term.coefficient.to_string().ends_with("1/2")));
    assert!(rational.cycle.iter().all(|term| term.coefficient.to_f64().abs() == 0.5 && term.simplex.len() == 2));

    (options.basis, options.coefficients) = (Basis::Auto, Coefficients::Integer);
    assert_eq!(cycles_of(Data::LowerTriangle(&SEVEN), &options).unwrap()[0].cost, Some(9.0));
}

#[test]
fn triangle_loss_gives_the_volume() {
    let mut options = EmitOptions::default();
    (options.loss, options.weight, options.ties) = (Loss::Triangle, Some(Weight::Uniform), Ties::Ordered);
    let found = cycles_of(Data::LowerTriangle(&SEVEN), &options).unwrap();
    assert_eq!(found[0].cost, Some(7.0));
    assert_eq!(found[0].volume.last().map(|term| &term.simplex), found[0].interval.death_simplex.as_ref());
}

#[test]
fn a_threshold_leaves_a_bar_that_never_dies() {
    let mut options = RipsOptions::default();
    (options.dim, options.threshold) = (2, Some(1.0));
    let square = Data::Points { coordinates: &[0., 0., 1., 0., 1., 1., 0., 1.], columns: 2, metric: Metric::Manhattan };
    let barcode = persist(rips(square, &options).unwrap(), &PersistOptions::default()).unwrap();
    let last = barcode.intervals().last().unwrap();
    assert_eq!((last.bar, last.dim, last.birth, last.death), (4, 1, 1.0, f64::INFINITY));
    assert_eq!((last.birth_simplex, last.death_simplex), (vec![2, 3], None));
}

#[test]
fn bad_data_is_an_error() {
    let message = |data| cycles_of(data, &EmitOptions::default()).unwrap_err().to_string();
    assert!(message(Data::LowerTriangle(&[1.0, 2.0])).contains("no triangle has 2"));
    assert!(message(Data::LowerTriangle(&[1.0, f64::NAN, 1.0])).contains("entry 1"));
    assert!(
        message(Data::Points { coordinates: &[1.0; 3], columns: 2, metric: Metric::Euclidean }).contains("rows of 2")
    );
    assert!(message(Data::Points { coordinates: &[], columns: 2, metric: Metric::Euclidean }).contains("no points"));
}

#[test]
fn a_run_out_of_time_can_be_resumed() {
    let barcode = persist(rips(Data::LowerTriangle(&SEVEN), &RipsOptions::default()).unwrap(), &Default::default());
    let mut hurried = SolveOptions::default();
    hurried.total_time = Some(std::time::Duration::ZERO);
    let (barcode, mut options) = (barcode.unwrap(), EmitOptions::default());
    for (basis, cost) in [(Basis::Auto, 9.0), (Basis::Persistent, 7.5)] {
        options.basis = basis;
        let first = solve(emit(barcode.clone(), &options).unwrap(), &hurried).unwrap();
        assert_eq!(first.representatives().next().unwrap().status, Status::TimeLimit);
        let second = resume(first, &SolveOptions::default()).unwrap().representatives().next().unwrap();
        assert_eq!((second.status, second.cost), (Status::Optimal, Some(cost)));
    }
}

#[test]
fn balls_in_a_cell_have_their_alpha_barcode() {
    let lattice: Vec<f64> = (0..25).flat_map(|at| [f64::from(at % 5), f64::from(at / 5)]).collect();
    let mut options = AlphaOptions::default();
    (options.radii, options.cell) = (vec![0.25; 25], vec![5.0, 0.0, 0.0, 5.0]);
    let barcode = persist(alpha(&lattice, 2, &options).unwrap(), &PersistOptions::default()).unwrap();
    let loops: Vec<Interval> = barcode.intervals().filter(|bar| bar.dim == 1).collect();
    assert!(loops.iter().all(|bar| (bar.birth - 0.1875).abs() < 1e-6));
    assert_eq!((loops.len(), loops.iter().filter(|bar| bar.death.is_infinite()).count()), (26, 2));

    let message = |options: &AlphaOptions| alpha(&lattice, 2, options).err().unwrap().to_string();
    options.cell.pop();
    assert!(message(&options).contains("4 in the plane"));
    options.radii[3] = -1.0;
    assert!(message(&options).contains("point 3 has the radius -1"));
    options.radii.pop();
    assert!(message(&options).contains("24 radii"));
}

fn stats_of(filtration: Result<Filtration, Error>, options: &EmitOptions) -> String {
    let barcode = persist(filtration.unwrap(), &PersistOptions::default()).unwrap();
    let cycles = solve(emit(barcode, options).unwrap(), &SolveOptions::default()).unwrap();
    let mut table = Vec::new();
    Stream::from(cycles).write_stats(&mut table, Style::Csv).unwrap();
    String::from_utf8(table).unwrap()
}

/// Asserts that typed columns hold what a CSV table does.
fn assert_same_table(columns: &[Column], table: &[u8]) {
    let mut reader = csv::Reader::from_reader(table);
    assert!(reader.headers().unwrap().iter().eq(columns.iter().map(|column| column.name)));
    let rows: Vec<_> = reader.records().map(Result::unwrap).collect();
    assert!(!rows.is_empty());
    for (at, column) in columns.iter().enumerate() {
        let fields = rows.iter().map(|row| Some(&row[at]).filter(|field| !field.is_empty()));
        let parsed = match column.values {
            ColumnValues::Counts(_) => ColumnValues::Counts(fields.map(|it| Some(it?.parse().unwrap())).collect()),
            ColumnValues::Numbers(_) => ColumnValues::Numbers(fields.map(|it| Some(it?.parse().unwrap())).collect()),
            ColumnValues::Text(_) => ColumnValues::Text(fields.map(|it| it.map(str::to_owned)).collect()),
        };
        assert_eq!(column.values, parsed, "{}", column.name);
    }
}

#[test]
fn columns_and_meshes_hold_what_the_text_does() {
    let filtration = build_alpha(Source::file(example("rings.csv")), &Default::default()).unwrap();
    let barcode = persist(filtration, &Default::default()).unwrap();
    let [mut bars, mut stats, mut summary] = [(); 3].map(|()| Vec::new());
    Stream::from(barcode.clone()).write_csv(&mut bars).unwrap();
    assert_same_table(&barcode.columns(), &bars);

    let cycles = solve(emit(barcode, &Default::default()).unwrap(), &Default::default()).unwrap();
    let (first, mut stream) = (cycles.representative(0).unwrap(), Stream::from(cycles));
    stream.write_stats(&mut stats, Style::Csv).unwrap();
    let mut options = StatisticsOptions::default();
    let columns = |stream: &Stream, options: &StatisticsOptions| {
        Statistics::new([stream.clone().into()], options).unwrap().columns().unwrap()
    };
    assert_same_table(&columns(&stream, &options), &stats);
    options.summary = true;
    stream.write_summary(&mut summary, Style::Csv).unwrap();
    assert_same_table(&columns(&stream, &options), &summary);

    let mesh = stream.mesh(&[first.interval.bar]).unwrap();
    assert_eq!(
        Vec::from_iter(mesh.chains.iter().map(|chain| chain.role)),
        [ChainRole::Cycle, ChainRole::OriginalCycle]
    );
    let length = |ends: &[usize]| {
        let [a, b] = [0, 1].map(|end| mesh.points[ends[end]]);
        (a[0] - b[0]).hypot(a[1] - b[1]).hypot(a[2] - b[2])
    };
    assert!((mesh.chains[0].cells().map(length).sum::<f64>() - first.cost.unwrap()).abs() < 1e-9);
    assert!(stream.mesh(&[0]).unwrap_err().to_string().contains("bar 0 has no cycle"));
}

fn example(name: &str) -> String {
    format!("{}/examples/data/{name}", env!("CARGO_MANIFEST_DIR"))
}

#[test]
fn each_builder_reads_what_its_command_reads() {
    let (rings, foam) = (example("rings.csv"), example("foam.png"));
    let (mut points, mut pixels, mut stable) =
        (BuildOptions::default(), CubicalOptions::default(), EmitOptions::default());
    (points.data.threshold, pixels.pixels, stable.stable, stable.top) = (Some(0.5), Pixels::Cells, Some(0.01), Some(9));
    for (command, built) in [
        (format!("rips-build {rings} --threshold 0.5"), build_rips(Source::file(&rings), &points)),
        (format!("alpha-build {rings} --threshold 0.5"), build_alpha(Source::file(&rings), &points)),
        (format!("cube-build {foam} --pixels cells"), build_cubical(Source::file(&foam), &pixels)),
    ] {
        let pipeline = format!("{command} | persist | lp-emit --stable 0.01 --top 9 | lp-solve | cycle-stats");
        assert_eq!(stats_of(built, &stable), Sandbox::new().ok(&pipeline), "{command}");
    }
}

#[test]
fn streams_pass_between_the_library_and_the_commands() {
    let sandbox = Sandbox::new();
    Stream::from(rips(Data::LowerTriangle(&SEVEN), &RipsOptions::default()).unwrap())
        .save(sandbox.path("a.gz"))
        .unwrap();
    sandbox.ok("persist a.gz | lp-emit | lp-solve -o b");
    let Stream::Cycles(cycles) = Stream::load(Source::file(sandbox.path("b"))).unwrap() else { panic!("no cycles") };
    let (mut demands, mut effort) = (CheckOptions::default(), SolveOptions::default());
    assert!(check(&cycles, &demands).is_accepted());

    (demands.proofs, effort.proofs) = (true, true);
    assert!(check(&cycles, &demands).faults()[0].contains("it has no proof"));
    let proved = resume(cycles, &effort).unwrap();
    assert!(proved.representative(0).unwrap().has_proof);
    let verdict = check(&proved, &demands).to_string();
    Stream::from(proved).save(sandbox.path("c")).unwrap();
    assert_eq!(sandbox.ok("cycle-check --proofs c"), verdict + "\n");

    let absent = Stream::load(Source::file(sandbox.path("d"))).err().unwrap();
    assert_eq!((absent.kind(), absent.io_kind()), (ErrorKind::Failure, Some(std::io::ErrorKind::NotFound)));
}

#[test]
fn data_and_options_that_no_command_line_could_give_are_refused() {
    let message = |source, change: fn(&mut DataOptions)| {
        let mut options = BuildOptions::default();
        change(&mut options.data);
        build_rips(source, &options).err().unwrap().to_string()
    };
    let pair = || Source::array(vec![0.0, 1.0, 2.0, 3.0, 4.0, 5.0], &[2, 3]);
    assert!(message(pair(), |data| data.period = vec![-1.0]).contains("a period is above 0"));
    assert!(message(pair(), |data| data.threshold = Some(f64::NAN)).contains("must be a number"));
    assert!(message(pair().with_radii(vec![1.0; 2]), |_| ()).contains("use alpha-build"));
    assert!(message(Source::array(vec![0.0; 5], &[2, 3]), |_| ()).contains("5 values do not make"));
    assert!(message(Source::sparse(2, vec![(0, 2, 1.0)]), |_| ()).contains("outside a matrix of 2 rows"));
    assert!(message(Source::simplices(vec![(vec![0, 1], 1.0)]), |_| ()).contains("is missing"));
    assert!(
        message(Source::atoms(vec!["C".into()], Vec::new(), [[0.0; 3]; 3], [false; 3]), |_| ()).contains("0 positions")
    );
}

struct Listener(Sender<String>);

impl Observer for Listener {
    fn begin(&self, phase: &str, _total: usize) {
        self.note(phase);
    }

    fn note(&self, message: &str) {
        self.0.send(message.to_owned()).unwrap();
    }
}

#[test]
fn a_session_reports_and_can_be_stopped() {
    let (sender, heard) = channel();
    let session = Session::new(None, Listener(sender)).unwrap();
    let build = || build_rips(Source::bytes(SQUARE.into()), &BuildOptions::default());
    assert_eq!(session.run(build).unwrap().coordinates(2), Some(vec![1.0, 1.0]));
    assert!(heard.recv().unwrap().contains("read a point cloud"));

    let endless = session.spawn(move || -> Result<(), Error> {
        loop {
            build()?;
        }
    });
    assert!(heard.iter().filter(|message| message == "edges").nth(3).is_some());
    session.stop();
    assert_eq!(endless.recv().unwrap().unwrap_err().kind(), ErrorKind::Stopped);
}
