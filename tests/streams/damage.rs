//! No damaged stream is read, and none crashes a command.

use crate::common::{SQUARE, Sandbox};
use crate::stream::{Section, Stream};
use crate::{READERS, refuses_each, run_on_each, sample};

#[test]
fn every_cut_is_noticed() {
    let whole = sample("v1/flag.cycles");
    let cuts: Vec<_> = (1..whole.len()).map(|length| whole[..length].to_vec()).collect();
    refuses_each("cycle-check", &cuts, &["cut short"]);
}

#[test]
fn every_changed_byte_is_noticed() {
    let (whole, mut rng) = (sample("v1/flag.cycles"), fastrand::Rng::with_seed(1));
    let change = |at: usize| [&whole[..at], &[whole[at] ^ rng.u8(1..)], &whole[at + 1..]].concat();
    refuses_each("cycle-check", &(0..whole.len()).map(change).collect::<Vec<_>>(), &["damaged", "newer"]);
}

#[test]
fn every_stage_notices_a_cut_a_change_and_a_tail() {
    let mut rng = fastrand::Rng::with_seed(2);
    for (kind, command) in READERS {
        let whole = sample(&format!("v1/listed.{kind}"));
        let mut inputs = vec![whole.repeat(2), [&whole[..], b"\n"].concat()];
        for at in (0..12).map(|_| rng.usize(16..whole.len())) {
            inputs.extend([whole[..at].to_vec(), [&whole[..at], &[!whole[at]], &whole[at + 1..]].concat()]);
        }
        refuses_each(command, &inputs, &["cut short", "damaged", "goes on"]);
    }
}

#[test]
fn a_whole_section_cannot_be_lost_or_repeated() {
    let stream = Stream::parse(&sample("v1/flag.cycles"));
    let (whole, mut start, mut inputs) = (stream.to_bytes(), 16, Vec::new());
    for section in &stream.sections {
        let end = start + 24 + section.payload.len().next_multiple_of(8);
        inputs.extend([[&whole[..start], &whole[end..]].concat(), [&whole[..end], &whole[start..]].concat()]);
        start = end;
    }
    refuses_each("cycle-check", &inputs, &["damaged"]);
}

#[test]
fn a_section_length_that_lies_is_refused_despite_its_checksum() {
    let stream = Stream::parse(&sample("v1/flag.cycles"));
    let lies: [fn(u64) -> u64; 4] = [|length| length + 8, |length| length ^ 1, |_| 1 << 40, |_| u64::MAX];
    let lie_at = |liar| lies.map(|lie| stream.with_lengths(|at, length| if at == liar { lie(length) } else { length }));
    refuses_each(
        "cycle-check",
        &(0..=stream.sections.len()).flat_map(lie_at).collect::<Vec<_>>(),
        &["cut short", "damaged"],
    );
}

#[test]
fn a_count_that_lies_is_refused_despite_its_checksum() {
    let (stream, mut inputs) = (Stream::parse(&sample("v1/flag.cycles")), Vec::new());
    let counts = [("HIST", 0, 0), ("HIST", 0, 8), ("LABL", 0, 0), ("LABL", 0, 8), ("GEOM", 0, 5), ("PROG", 0, 0)];
    let more = [("RSLT", 0, 0), ("CYCL", 1, 0), ("CYCL", 1, 8), ("CYCL", 1, 16), ("OCYC", 1, 8), ("FILT", 0, 8)];
    for (tag, index, at) in counts.into_iter().chain(more) {
        for count in [1000, (1 << 32) - 1, 1 << 61, u64::MAX] {
            let mut liar = stream.clone();
            liar.payload_mut(tag, index)[at..at + 8].copy_from_slice(&count.to_le_bytes());
            inputs.push(liar.to_bytes());
        }
    }
    refuses_each("cycle-check", &inputs, &["the stream is damaged: section"]);
}

/// Such a change may leave a valid stream, so either verdict will do.
#[test]
fn wrong_contents_with_valid_checksums_crash_no_stage() {
    let mut rng = fastrand::Rng::with_seed(3);
    let rounds = std::env::var("PROPTEST_CASES").map_or(100, |cases| cases.parse().unwrap());
    let others = [("cycles", "cycle-stats"), ("cycles", "cycle-cat"), ("cycles", "cycle-plot")];
    for (kind, command) in READERS.into_iter().chain(others) {
        let streams = ["flag", "listed"].map(|shape| Stream::parse(&sample(&format!("v1/{shape}.{kind}"))));
        let spoil = |round: usize| {
            let mut stream = streams[round % 2].clone();
            let filled =
                stream.sections.iter_mut().map(|section| &mut section.payload).filter(|bytes| !bytes.is_empty());
            let payload = rng.choice(filled.collect::<Vec<_>>()).unwrap();
            let at = rng.usize(..payload.len()) & if rng.u8(..4) > 0 { !3 } else { !0 };
            payload[at] = [payload[at].wrapping_add(1), payload[at].wrapping_sub(1), 0, rng.u8(..)][rng.usize(..4)];
            stream.to_bytes()
        };
        let results = run_on_each(command, &(0..rounds).map(spoil).collect::<Vec<_>>());
        for (at, (status, message)) in results.iter().enumerate() {
            assert!(*status == 0 || *status == 1 && message.contains("error: "), "{command}, input {at}: {message}");
        }
        assert!(results.iter().any(|(status, _)| *status == 1), "{command} refused nothing");
    }
}

#[test]
fn a_stream_of_the_wrong_kind_is_named_with_the_remedy() {
    for (kind, command, phrase) in [
        ("filtration", "lp-emit", "this is a filtration; run persist first"),
        ("filtration", "lp-solve", "this is a filtration; run persist | lp-emit first"),
        ("barcode", "lp-solve", "this is a barcode; run lp-emit first"),
        ("programs", "cycle-check", "this is a set of programs; run lp-solve first"),
        ("cycles", "persist", "this is a set of cycles; this command reads a filtration"),
    ] {
        refuses_each(command, &[sample(&format!("v1/flag.{kind}"))], &[phrase]);
    }
    refuses_each("cycle-check", &[SQUARE.into()], &["not a mincycle stream"]);
}

#[test]
fn what_a_newer_release_may_write_is_refused_by_name() {
    for (kind, command) in READERS {
        let stream = Stream::parse(&sample(&format!("v1/flag.{kind}")));
        refuses_each(command, &[Stream { version: 2, ..stream.clone() }.to_bytes()], &["format version 2"]);
        refuses_each(command, &[Stream { kind: 99, ..stream.clone() }.to_bytes()], &["its kind 99; upgrade"]);
        let mut more = stream.clone();
        more.sections.push(Section { tag: "MODP".into(), index: 0, payload: vec![2] });
        refuses_each(command, &[more.to_bytes()], &["its section MODP; upgrade"]);
        let mut other = stream.clone();
        other.set_word("GEOM", "euclidean", "geodesic");
        refuses_each(command, &[other.to_bytes()], &["\"geodesic\"; upgrade"]);
    }
}

#[test]
fn a_failure_upstream_fails_every_later_stage() {
    let sandbox = Sandbox::new();
    sandbox.write("bad.csv", "0,0\n1,0\n1,NaN\n0,1\n").write("good.csv", SQUARE);
    for (start, statuses) in [("rips-build bad.csv |", "1 1"), ("rips-build good.csv | head -c 200 |", "0 0 1")] {
        for last in ["cycle-stats", "cycle-check", "cycle-cat", "cycle-plot"] {
            let pipeline = format!("{start} persist | lp-emit | lp-solve | {last} -o out");
            let said = sandbox.ok(&format!("{pipeline} || echo \"${{PIPESTATUS[@]}}\"; test ! -e out"));
            assert_eq!(said, format!("{statuses} 1 1 1\n"), "{pipeline}");
        }
    }
}

#[test]
fn no_change_to_a_proof_stops_the_checker_or_a_run_that_goes_on() {
    let mut stream = Stream::parse(&sample("proofs/twin.cycles"));
    let mut outcomes = stream.outcomes();
    (outcomes[0].status, outcomes[0].lower_bound) = ("time-limit".into(), Some(1.0));
    stream.set_outcomes(&outcomes);
    let (mut inputs, mut random) = (Vec::new(), fastrand::Rng::with_seed(3));
    for (tag, index) in [("prov", 0), ("dual", 1), ("twin", 1)] {
        for at in (0..stream.payload(tag, index).len()).step_by(4) {
            let mut changed = stream.clone();
            changed.payload_mut(tag, index)[at] ^= [1, 2, 4, 7, 0x80][random.usize(..5)];
            inputs.push(changed.to_bytes());
        }
    }
    for command in ["cycle-check", "lp-solve --proofs"] {
        let statuses: std::collections::BTreeSet<_> =
            crate::run_on_each(command, &inputs).into_iter().map(|run| run.0).collect();
        assert!(statuses.contains(&1) && statuses.iter().all(|status| *status <= 1), "{command}: {statuses:?}");
    }
}

#[test]
fn no_change_to_a_shortest_basis_crashes_a_stage() {
    for name in ["proofs/shortest.cycles", "proofs/search.cycles"] {
        assert_no_crash(name, &[("wtns", 0), ("COCY", 1), ("CYCL", 1), ("OCYC", 1)]);
    }
}

#[test]
fn no_change_to_an_alpha_stream_crashes_a_stage() {
    let sections =
        [("OFFS", 0), ("CELL", 0), ("STAB", 0), ("SIMP", 1), ("SIMP", 2), ("BARS", 1), ("CYCL", 1), ("flow", 1)];
    assert_no_crash("alpha/torus.cycles", &sections);
}

#[test]
fn no_change_to_a_cubical_stream_crashes_a_stage() {
    let sections =
        [("FILT", 0), ("GRID", 0), ("PIXL", 0), ("BARS", 1), ("BARS", 2), ("CYCL", 2), ("COCY", 1), ("OCYC", 2)];
    assert_no_crash("cubical/box.cycles", &sections);
}

#[test]
fn no_change_to_the_world_of_an_image_crashes_a_mask_or_a_mesh() {
    let stream = Stream::parse(&sample("cubical/map.barcode"));
    let changed = |at: usize| {
        let mut changed = stream.clone();
        changed.payload_mut("wrld", 0)[at] ^= [1, 2, 0x7f][at % 3];
        changed.to_bytes()
    };
    let inputs: Vec<_> = (0..stream.payload("wrld", 0).len()).step_by(2).map(changed).collect();
    for medium in ["nifti", "mrc", "tiff", "xyz"] {
        let runs = run_on_each(&format!("cycle-plot --to {medium}"), &inputs);
        let statuses: std::collections::BTreeSet<_> = runs.into_iter().map(|run| run.0).collect();
        assert_eq!(statuses, [0, 1].into(), "{medium}");
    }
}

/// Changes single bytes of these sections of a sample, half of whose bars are left to be solved again.
fn assert_no_crash(name: &str, sections: &[(&str, usize)]) {
    let (mut stream, mut random) = (Stream::parse(&sample(name)), fastrand::Rng::with_seed(4));
    let mut outcomes = stream.outcomes();
    outcomes
        .iter_mut()
        .rev()
        .step_by(2)
        .for_each(|outcome| (outcome.status, outcome.lower_bound) = ("time-limit".into(), Some(0.0)));
    stream.set_outcomes(&outcomes);
    let rounds = std::env::var("PROPTEST_CASES").map_or(15, |cases| cases.parse().unwrap());
    let mut inputs = Vec::new();
    for &(tag, index) in sections {
        for _ in 0..rounds {
            let mut changed = stream.clone();
            let payload = changed.payload_mut(tag, index);
            let at = random.usize(..payload.len()) & if random.u8(..4) > 0 { !3 } else { !0 };
            payload[at] ^= [1, 2, 3, 4, 0x80][random.usize(..5)];
            inputs.push(changed.to_bytes());
        }
    }
    for command in ["cycle-check", "lp-solve --proofs", "cycle-stats", "cycle-plot", "cycle-cat --to json"] {
        let statuses: std::collections::BTreeSet<_> =
            run_on_each(command, &inputs).into_iter().map(|run| run.0).collect();
        assert_eq!(statuses, [0, 1].into(), "{command}");
    }
}
