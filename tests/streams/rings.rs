//! Streams of rings, as `formats/rings.md` specifies them.

use crate::common::Sandbox;
use crate::stream::Stream;
use crate::{refuses_each, sample};

#[test]
fn the_samples_are_graphene_and_the_square() {
    let (sandbox, graphene, square) = (Sandbox::new(), sample("rings/graphene.rings"), sample("rings/square.rings"));
    sandbox.write("graphene", &graphene).write("square", &square);
    sandbox.ok("cycle-cat graphene | cmp - graphene; cycle-cat square | cmp - square");
    let stream = Stream::parse(&graphene);
    assert_eq!(stream.array::<i32>("BOND", 0), [0, 1, -1, -1, 0, 0, 1, -1, 0, 0, 0, 1, 0, 0, 0]);
    assert_eq!(stream.array::<u32>("STEP", 0), [0, 5, 2, 1, 4, 3]);
    let shifts: Vec<String> =
        sandbox.table("cycle-cat graphene --to csv").iter().map(|row| row.text("shift").into()).collect();
    assert_eq!(shifts, ["-2.46 0 0", "0 0 0", "-1.23 -2.1304 0"].repeat(2));
    let row = &sandbox.table("cycle-stats square")[0];
    let cells = ["size", "labels", "cycle_birth", "cycle_death", "bar"].map(|column| row.text(column));
    assert_eq!(cells, ["4", "a; b; c; d", "1", "1.4142135623730951", "4"]);
    let json: serde_json::Value = serde_json::from_str(&sandbox.ok("cycle-cat square --to json")).unwrap();
    assert_eq!((&json["kind"], &json["rings"][0]["vertices"]), (&"rings".into(), &[0, 1, 2, 3].into()));
}

#[test]
fn rings_that_do_not_fit_their_network_are_refused() {
    for (name, tag, word, value, phrase) in [
        ("graphene", "BOND", 1, 2, "BOND is out of order or out of range"),
        ("graphene", "BOND", 4, 1, "BOND is out of order or out of range"),
        ("graphene", "STEP", 0, 2, "does not close"),
        ("graphene", "STEP", 0, 6, "does not close"),
        ("graphene", "SIZE", 0, u32::MAX, "STEP has the wrong length"),
        ("graphene", "SIZE", 1, 7, "SIZE is out of range"),
        ("square", "LIFE", 1, 9, "LIFE is inconsistent"),
        ("square", "LIFE", 2, 5, "LIFE is inconsistent"),
    ] {
        let mut stream = Stream::parse(&sample(&format!("rings/{name}.rings")));
        stream.payload_mut(tag, 0)[4 * word..][..4].copy_from_slice(&u32::to_le_bytes(value));
        refuses_each("cycle-stats", &[stream.to_bytes()], &[phrase]);
    }
}
