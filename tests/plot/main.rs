//! `cycle-plot`: figures parsed as XML, the page in a browser, and meshes in VTK's own readers.

#[path = "../common/atoms.rs"]
mod atoms;
#[path = "../common/mod.rs"]
mod common;

mod converted;
mod density;
mod figure;
mod images;
mod layout;
mod masks;
mod materials;
mod page;
mod panels;
mod peers;
mod phases;
mod rings;
mod world;

use common::Sandbox;

const SOLVE: &str = "persist | lp-emit | lp-solve";
const RINGS: &str = concat!("'", env!("CARGO_MANIFEST_DIR"), "/examples/data/rings.csv'");
const FOAM: &str = concat!("'", env!("CARGO_MANIFEST_DIR"), "/examples/data/foam.png'");
const OCTAHEDRON: &str = "1,0,0\n-1,0,0\n0,1,0\n0,-1,0\n0,0,1\n0,0,-1\n";

/// A square whose labels would be markup, were they not kept as text.
const MARKUP: &str = "name,x,y\n</script><b>,0,0\nA & B,1,0\n<!--,1,1\n]]>'é,0,1\n";

/// A folder with the cycles of the rings in `rings`.
fn rings() -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.ok(&format!("rips-build {RINGS} | {SOLVE} -o rings"));
    sandbox
}

/// A folder with a periodic glass, its 30 longest `rings`, and 12 of its `voids` that die.
fn glass() -> Sandbox {
    let sandbox = Sandbox::new();
    let bars = sandbox.write("glass.xyz", atoms::glass().1).table(
        "alpha-build glass.xyz --periodic | persist -o barcode
        lp-emit barcode --dim 1 --top 30 | lp-solve -o rings
        cycle-cat barcode --to csv",
    );
    let voids = bars.iter().rev().filter(|bar| bar.text("dim") == "2" && bar.text("death") != "inf").take(12);
    let voids: Vec<&str> = voids.map(|bar| bar.text("bar")).collect();
    sandbox.ok(&format!("lp-emit barcode --bar {} | lp-solve -o voids", voids.join(",")));
    sandbox
}

/// A folder with the `barcode` of so many points in a cube.
fn crowd(count: usize) -> Sandbox {
    let (sandbox, mut rng) = (Sandbox::new(), fastrand::Rng::with_seed(3));
    let points: String = (0..count).map(|_| format!("{},{},{}\n", rng.f64(), rng.f64(), rng.f64())).collect();
    sandbox.write("points", points).ok("alpha-build points | persist -o barcode");
    sandbox
}

/// An image as text, with each pixel a function of its indexes. Its first line has the sides, from the last.
fn image<const N: usize>(shape: [usize; N], value: impl Fn([usize; N]) -> f64) -> String {
    let indexes =
        |at: usize| std::array::from_fn(|axis| at / shape[axis + 1..].iter().product::<usize>() % shape[axis]);
    let sides: Vec<String> = shape.iter().rev().map(usize::to_string).collect();
    let header = if N > 1 { sides.join(" ") + "\n\n" } else { String::new() };
    let pixel =
        |at: usize| format!("{}{}", value(indexes(at)), if (at + 1).is_multiple_of(shape[N - 1]) { '\n' } else { ' ' });
    header + &(0..shape.iter().product()).map(pixel).collect::<String>()
}

/// A volume of 6 × 7 × 8 voxels, with one bright block of 2 × 3 × 4.
fn cavity() -> String {
    image([6, 7, 8], |[i, j, k]| f64::from((2..4).contains(&i) && (2..5).contains(&j) && (1..5).contains(&k)))
}
