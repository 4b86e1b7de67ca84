//! Cycles and masks in the coordinates of the input's file.

use crate::common::{Sandbox, close};
use crate::{OCTAHEDRON, SOLVE};

/// Zeros with some fields set, and then 3 × 4 × 5 bytes with the first axis running fastest. Only (1, 2, 3) is bright.
fn volume(length: usize, fields: &[(usize, Vec<u8>)]) -> Vec<u8> {
    let mut header = vec![0; length];
    fields.iter().for_each(|(at, field)| header[*at..][..field.len()].copy_from_slice(field));
    header.into_iter().chain((0..60).map(|at| u8::from(at == 1 + 3 * 2 + 12 * 3))).collect()
}

fn floats(numbers: &[f32]) -> Vec<u8> {
    numbers.iter().flat_map(|number| number.to_le_bytes()).collect()
}

fn words(numbers: &[i32]) -> Vec<u8> {
    numbers.iter().flat_map(|number| number.to_le_bytes()).collect()
}

/// Its steps along x, y and z are 1, 2 and 3.
fn mrc(more: &[(usize, Vec<u8>)]) -> Vec<u8> {
    let cell = floats(&[10.0, 20.0, 30.0, 90.0, 90.0, 90.0]);
    let usual = [
        (0, words(&[3, 4, 5])),
        (28, words(&[10; 3])),
        (40, cell),
        (64, words(&[1, 2, 3])),
        (88, vec![1]),
        (208, b"MAP DD".to_vec()),
    ];
    volume(1024, &[&usual, more].concat())
}

/// Its steps along i, j and k are 1, 2 and 3.
fn nifti(more: &[(usize, Vec<u8>)]) -> Vec<u8> {
    let (dim, pixdim) = ([3_i16, 3, 4, 5, 1, 1, 1, 1].map(i16::to_le_bytes).concat(), floats(&[1.0, 1.0, 2.0, 3.0]));
    let usual = [(0, words(&[348])), (40, dim), (70, vec![2]), (76, pixdim), (344, b"n+1".to_vec())];
    volume(352, &[&usual, more].concat())
}

fn solved(file: &[u8], build: &str) -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.write("data", file).ok(&format!("cube-build data {build} | {SOLVE} -o cycles"));
    sandbox
}

#[track_caller]
fn assert_centre(sandbox: &Sandbox, stream: &str, expected: [f64; 3]) {
    let text = sandbox.ok(&format!("cycle-plot {stream} --to obj"));
    let point = |line: &str| line.split(' ').map(|word| word.parse().unwrap()).collect::<Vec<f64>>();
    let points: Vec<_> = text.lines().filter_map(|line| line.strip_prefix("v ")).map(point).collect();
    let centre = [0, 1, 2].map(|axis| points.iter().map(|point| point[axis]).sum::<f64>() / points.len() as f64);
    assert!((0..3).all(|axis| (centre[axis] - expected[axis]).abs() < 1e-6), "{centre:?} is not {expected:?}");
}

/// Each file, and where its bright voxel is.
fn placed() -> Vec<(Vec<u8>, &'static str, [f64; 3])> {
    let sform = (280, floats(&[0.0, -2.0, 0.0, 10.0, 1.0, 0.0, 0.0, 20.0, 0.0, 0.0, 3.0, 30.0]));
    // Half a turn about z, and the third axis reversed.
    let qform = [(76, floats(&[-1.0])), (252, vec![1]), (256, floats(&[0.0, 0.0, 1.0, 5.0, 6.0, 7.0]))];
    vec![
        (mrc(&[]), "mrc", [1.0, 4.0, 9.0]),
        (mrc(&[(64, words(&[3, 1, 2]))]), "mrc", [2.0, 6.0, 3.0]),
        (mrc(&[(16, words(&[-30, -20, -10]))]), "mrc", [-29.0, -36.0, -21.0]),
        (mrc(&[(16, words(&[-30, -20, -10])), (196, floats(&[0.5, 0.0, 7.0]))]), "mrc", [1.5, 4.0, 16.0]),
        (mrc(&[(60, floats(&[120.0]))]), "mrc", [-1.0, 12f64.sqrt(), 9.0]),
        (mrc(&[(16, words(&[1, 0, 0])), (208, vec![0; 8])]), "mrc", [2.0, 4.0, 9.0]),
        (nifti(&[]), "nii", [1.0, 4.0, 9.0]),
        (nifti(&qform), "nii.gz", [4.0, 2.0, -2.0]),
        (nifti(&[&qform[..], &[(254, vec![2]), sform]].concat()), "nii", [6.0, 21.0, 39.0]),
    ]
}

#[test]
fn a_void_and_its_mask_lie_where_the_header_puts_the_voxels() {
    for (file, ending, place) in placed() {
        let sandbox = solved(&file, "--spacing 1");
        assert_centre(&sandbox, "cycles", place);
        // The mask of the void's inside is the input again, in its own format and as NIfTI.
        for ending in [ending, "nii"] {
            sandbox.ok(&format!(
                "cycle-plot cycles --mask inside -o mask.{ending}; cube-build mask.{ending} | persist -o again"
            ));
            sandbox.same(
                &format!("cube-build mask.{ending} --spacing 1 --to csv"),
                "cube-build data --spacing 1 --to csv",
            );
            assert_centre(&sandbox, "again", place);
        }
    }
}

#[test]
fn a_nifti_volume_has_its_first_axis_along_x_in_every_mask() {
    let sandbox = solved(&nifti(&[]), "");
    for (ending, shape) in [("tif", "5 × 4 × 3"), ("mrc", "3 × 4 × 5")] {
        let script =
            format!("cycle-plot cycles --mask inside -o mask.{ending}; cube-build mask.{ending} | persist -o again");
        sandbox.fails(&script, 0, &[shape]);
        assert_centre(&sandbox, "again", [1.0, 4.0, 9.0]);
    }
    let mirrored = solved(&nifti(&[(76, floats(&[-1.0])), (252, vec![1])]), "");
    mirrored.fails("cycle-plot cycles -o mask.mrc", 1, &["mirrored", ".nii"]);
}

#[test]
fn an_axis_of_length_one_keeps_its_place() {
    let dim = [3_i16, 3, 1, 20].map(i16::to_le_bytes).concat();
    let sandbox = solved(&nifti(&[(40, dim)]), "");
    assert_centre(&sandbox, "cycles", [1.0, 0.0, 42.0]);
    for (ending, shape) in [("npy", "3 × 1 × 20"), ("nii", "3 × 1 × 20"), ("mrc", "3 × 1 × 20"), ("tif", "20 × 1 × 3")]
    {
        sandbox.fails(&format!("cycle-plot cycles -o mask.{ending}; cube-build mask.{ending} -o out"), 0, &[shape]);
    }
}

#[test]
fn a_tiff_mask_keeps_a_spacing_of_any_size() {
    for (step, said) in
        [("4.6e-9", "4.6e-9 × 4.6e-9 unit"), ("123456.7", "123456.7 × 123456.7 unit"), ("2e-12", "2 × 2 1e-12 unit")]
    {
        let sandbox = solved(b"1,1,1\n1,7,1\n1,1,1\n", &format!("--spacing {step}"));
        sandbox.fails("cycle-plot cycles -o mask.tif; cube-build mask.tif -o out", 0, &[said]);
    }
}

#[test]
fn no_solid_of_a_vtk_file_is_inside_out() {
    let mirrored = nifti(&[(76, floats(&[-1.0])), (252, vec![1])]);
    for (file, build, kind, edges) in [
        (OCTAHEDRON.into(), "rips-build --dim 2", "10", [1, 2, 3]),
        (nifti(&[]), "cube-build", "12", [1, 3, 4]),
        (mirrored, "cube-build", "12", [1, 3, 4]),
    ] {
        let script = format!("{build} data | persist | lp-emit --loss triangle | lp-solve | cycle-plot --to vtk");
        let text = Sandbox::new().write("data", file).ok(&script);
        let part = |head: &str| {
            let lines = text.lines().skip_while(move |line| !line.starts_with(head)).skip(1);
            lines.take_while(|line| !line.starts_with(char::is_alphabetic)).collect::<Vec<_>>()
        };
        let numbers = |line: &str| line.split(' ').map(|word| word.parse().unwrap()).collect::<Vec<f64>>();
        let points: Vec<_> = part("POINTS").into_iter().map(numbers).collect();
        let cells = part("CELLS").into_iter().zip(part("CELL_TYPES"));
        let solids: Vec<_> = cells.filter(|cell| cell.1 == kind).map(|cell| numbers(cell.0)).collect();
        assert!(solids.len() >= 4);
        for solid in solids {
            let corner = |at: usize| &points[solid[1 + at] as usize];
            let [a, b, c] = edges.map(|end| [0, 1, 2].map(|axis| corner(end)[axis] - corner(0)[axis]));
            let volume: f64 =
                (0..3).map(|i| a[i] * (b[(i + 1) % 3] * c[(i + 2) % 3] - b[(i + 2) % 3] * c[(i + 1) % 3])).sum();
            assert!(volume >= 0.0, "{build}: {solid:?}");
        }
    }
}

#[test]
fn areas_and_volumes_on_an_oblique_grid_follow_its_angles() {
    // The void is a box of 2 × 4 × 6. At 30°, its two faces of 2 × 4 are halved, and so is its volume.
    for (gamma, surface, volume) in [(90.0, 88.0, 48.0), (30.0, 80.0, 24.0)] {
        let sandbox = Sandbox::new();
        sandbox.write("data", mrc(&[(52, floats(&[90.0, 90.0, gamma]))])).ok("cube-build data | persist -o barcode");
        let row = &sandbox.table("lp-emit barcode --loss triangle | lp-solve | cycle-stats --to csv")[0];
        assert!(close(row.number("cycle_area"), surface) && close(row.number("area"), volume), "{gamma}");
        if gamma < 90.0 {
            sandbox.fails("lp-emit barcode --weight area -o out", 1, &["oblique", "--weight uniform"]);
            sandbox.fails("cube-build data --distance-transform 0.5 -o out", 1, &["oblique", "--spacing"]);
        }
    }
}
