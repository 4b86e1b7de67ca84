//! Random data gives one filtration, however it is written down and read back.

use fastrand::Rng;

use super::*;

/// A symmetric matrix with ties, zeros, missing edges and values of all sizes.
fn random_matrix(rng: &mut Rng) -> Vec<Vec<f64>> {
    let (count, scale) = (rng.usize(4..10), 10f64.powi(rng.i32(-20..20)));
    let mut draw = |_| match rng.u8(..12) {
        0 => INF,
        1..6 => scale * f64::from(rng.u8(..4)),
        _ => scale * 3.0 * rng.f64(),
    };
    let lower: Vec<Vec<f64>> = (0..count).map(|i| (0..i).map(&mut draw).collect()).collect();
    (0..count).map(|i| (0..count).map(|j| if i == j { 0.0 } else { lower[i.max(j)][i.min(j)] }).collect()).collect()
}

/// The rows in a random dialect, with a header and names at random.
fn saved(rng: &mut Rng, rows: &[Vec<f64>]) -> Vec<u8> {
    let (separator, mark) =
        rng.choice([(",", "."), (", ", "."), (";", ","), (";", "."), ("\t", "."), ("  ", ".")]).unwrap();
    let end = rng.choice(["\n", "\r\n", "\r", "\n\n", "\n# note\n"]).unwrap();
    let (quote, named, exponents, trailing) = (rng.choice(["", "\""]).unwrap(), rng.bool(), rng.bool(), rng.bool());
    let line = |name: String, mut cells: Vec<String>| {
        if named {
            cells.insert(0, name);
        }
        let cells = cells.iter().map(|cell| format!("{quote}{cell}{quote}"));
        cells.collect::<Vec<_>>().join(separator) + if trailing { separator } else { "" } + end
    };
    let mut text = String::from(rng.choice(["", "\u{feff}", "Results of the second trial\n"]).unwrap());
    if rng.bool() {
        text += &line("name".to_owned(), (0..rows[0].len()).map(|column| format!("p{column}")).collect());
    }
    for (at, row) in rows.iter().enumerate() {
        let spell = |x: &f64| if exponents { format!("{x:E}") } else { x.to_string() }.replace('.', mark);
        text += &line(format!("p{at}"), row.iter().map(spell).collect());
    }
    if rng.u8(..4) == 0 {
        format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect()
    } else {
        text.into()
    }
}

#[test]
fn any_dialect_gives_the_filtration_of_the_clean_file() {
    for seed in 0..120 {
        let mut rng = Rng::with_seed(seed);
        let rows = if seed % 2 == 0 {
            random_matrix(&mut rng)
        } else {
            random_points(seed, rng.usize(5..20), rng.usize(2..5))
        };
        let saved = saved(&mut rng, &rows);
        // The zeros of such a matrix could be missing edges.
        let has_zeros = rows.concat().iter().filter(|&&entry| entry == 0.0).count() > rows.len();
        let flags = if has_zeros { "--format distance" } else { "" };
        assert_eq!(filtration(&saved, flags), filtration(csv(&rows), flags), "{:?}", String::from_utf8_lossy(&saved));
    }
}

#[test]
fn a_filtration_comes_back_from_csv_as_it_was() {
    for seed in 0..30 {
        let mut rng = Rng::with_seed(seed);
        let rows = random_matrix(&mut rng);
        let flags = format!("--dim {} --threshold {:e}", rng.usize(..4), if rng.bool() { INF } else { rows[0][1] });
        let for_matrix = format!("{flags} --format distance");
        let flag = filtration(csv(&rows), &for_matrix);
        assert_eq!(filtration(&flag, ""), flag);
        assert_eq!(barcode(&flag, ""), barcode(csv(&rows), &for_matrix));
        let listed = filtration(flag.split_once('\n').unwrap().1, if rng.bool() { &flags } else { "" });
        assert_eq!(filtration(&listed, ""), listed);
    }
}
