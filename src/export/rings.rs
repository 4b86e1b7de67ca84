//! Rings as CSV and as JSON. See `formats/tables.md`.

use std::io::{self, Write};

use serde_json::{Value, json};

use crate::geometry::PeriodicBox;
use crate::rings::{Link, Rings, periodic_box};
use crate::words::{Float, name_of};

/// What is added to the coordinates of a link's far atom to reach the image that it joins, if the points wrap.
fn shift(periodic_box: Option<PeriodicBox>, link: Link) -> Option<Vec<f64>> {
    let periodic_box = periodic_box?;
    Some((0..periodic_box.points.columns).map(|column| periodic_box.shift(link.image(), column) + 0.0).collect())
}

/// A link as a term of a chain: its coefficient, and the bond in the direction in which it is stored.
fn term(link: Link) -> (&'static str, Link) {
    if link.is_forward() { ("1", link) } else { ("-1", link.reversed()) }
}

/// A row for each bond of each ring, in walking order.
pub(super) fn write_csv(out: &mut dyn Write, rings: &Rings) -> io::Result<()> {
    writeln!(out, "ring,size,cycle_birth,cycle_death,coefficient,simplex,shift")?;
    let periodic_box = periodic_box(rings.base.filtration());
    for ring in 0..rings.len() {
        let lifespan = rings.lifespan(ring).map(|(birth, death)| format!("{},{}", Float(birth), Float(death)));
        let prefix = format!("{ring},{},{}", rings.size(ring), lifespan.as_deref().unwrap_or(","));
        for (coefficient, bond) in rings.links(ring).map(term) {
            write!(out, "{prefix},{coefficient},{} {},", bond.from, bond.to)?;
            for (at, &distance) in shift(periodic_box, bond).iter().flatten().enumerate() {
                write!(out, "{}{}", if at == 0 { "" } else { " " }, Float(distance))?;
            }
            writeln!(out)?;
        }
    }
    Ok(())
}

/// What `--info` says of them.
pub(super) fn facts(rings: &Rings) -> [(&'static str, Value); 5] {
    let sizes = rings.sizes();
    [
        ("ring_kind", json!(name_of(&rings.kind))),
        ("max_size", json!(rings.max_size)),
        ("bond_count", json!(rings.network.links.len())),
        ("ring_count", json!(rings.len())),
        (
            "ring_sizes",
            json!(sizes.iter().map(|(size, count)| format!("{size}:{count}")).collect::<Vec<_>>().join(" ")),
        ),
    ]
}

pub(super) fn object(rings: &Rings, ring: usize) -> Value {
    let periodic_box = periodic_box(rings.base.filtration());
    let cycle = rings.links(ring).map(term).map(|(coefficient, bond)| {
        json!({"coefficient": coefficient, "simplex": [bond.from, bond.to], "shift": shift(periodic_box, bond)})
    });
    let (birth, death) = rings.lifespan(ring).unzip();
    json!({
        "ring": ring, "size": rings.size(ring), "vertices": rings.vertices(ring).collect::<Value>(),
        "length": rings.length(ring), "cycle_birth": birth, "cycle_death": death, "bar": rings.bar(ring),
        "cycle": cycle.collect::<Value>(),
    })
}
