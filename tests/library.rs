//! The public API. A change that breaks this file breaks users' programs.

use mincycle::*;

fn cycles_of(data: Data, options: &EmitOptions) -> Result<Vec<Representative>, Error> {
    let barcode = persist(rips(data, &RipsOptions::default())?, &PersistOptions::default())?;
    Ok(solve(emit(barcode, options)?, &SolveOptions::default())?.representatives().collect())
}

const SEVEN: [f64; 21] = [3., 2., 3., 4., 2., 3., 4., 4., 2., 3., 3., 4., 4., 2., 3., 3., 2., 4., 4., 2., 3.];

#[test]
fn a_fractional_optimum_is_exact_and_beats_the_integer_one() {
    let mut options = EmitOptions::default();
    let [rational] = &cycles_of(Data::LowerTriangle(&SEVEN), &options).unwrap()[..] else { panic!("one bar") };
    assert_eq!((rational.interval.birth, rational.interval.death, rational.cycle_death), (3.0, 4.0, 4.0));
    assert_eq!((rational.status, rational.cost), (Status::Optimal, Some(7.5)));
    assert!(rational.cycle.iter().all(|term| term.coefficient.to_string().ends_with("1/2")));
    assert!(rational.cycle.iter().all(|term| term.coefficient.to_f64().abs() == 0.5 && term.simplex.len() == 2));

    options.coefficients = Coefficients::Integer;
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
    let first = solve(emit(barcode.unwrap(), &EmitOptions::default()).unwrap(), &hurried).unwrap();
    assert_eq!(first.representatives().next().unwrap().status, Status::TimeLimit);
    let second = resume(first, &SolveOptions::default()).unwrap().representatives().next().unwrap();
    assert_eq!((second.status, second.cost), (Status::Optimal, Some(7.5)));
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
