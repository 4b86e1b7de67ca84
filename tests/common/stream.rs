//! Streams taken apart and put together by `formats/streams.md` alone, with fresh checksums.

// Each test binary uses its own part of this module.
#![allow(dead_code)]

use std::collections::BTreeMap;

use num_rational::BigRational;

#[derive(Clone, Debug, PartialEq)]
pub struct Section {
    pub tag: String,
    pub index: u32,
    pub payload: Vec<u8>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Stream {
    pub version: u32,
    pub kind: u32,
    /// All but the trailer.
    pub sections: Vec<Section>,
}

/// `rank, v0, v1, …`
pub type Row = Vec<u32>;
pub type Chain = Vec<(Row, BigRational)>;

/// An item of `RSLT`.
#[derive(Clone, Debug, PartialEq)]
pub struct Outcome {
    pub status: String,
    pub cost: Option<f64>,
    pub lower_bound: Option<f64>,
    pub cycle_death: f64,
}

/// An item of `prov`, with its chains.
#[derive(Clone, Debug, PartialEq)]
pub struct Proof {
    pub bar: usize,
    pub scale: f64,
    pub multipliers: Vec<(usize, BigRational)>,
    pub dual: Chain,
    pub flow: Chain,
    pub runs: Vec<Run>,
    pub twins: Vec<(usize, Chain)>,
    pub witness: Option<Witness>,
}

/// An item of `wtns`, but for its bar.
#[derive(Clone, Debug, PartialEq)]
pub struct Witness {
    pub turn: usize,
    pub is_by_search: bool,
    pub multipliers: Vec<(usize, BigRational)>,
    pub runs: Vec<Run>,
}

/// A part of an item of `runs`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Run {
    pub corner: u32,
    pub step: u32,
    pub count: u32,
    pub value: i64,
}

struct Cursor<'a>(&'a [u8]);

impl<'a> Cursor<'a> {
    fn bytes(&mut self, count: usize) -> &'a [u8] {
        self.0.split_off(..count).unwrap()
    }

    fn get<T: bytemuck::Pod>(&mut self) -> T {
        bytemuck::pod_read_unaligned(self.bytes(size_of::<T>()))
    }

    fn text(&mut self, length: usize) -> String {
        String::from_utf8(self.bytes(length).to_vec()).unwrap()
    }

    fn string(&mut self) -> String {
        let length = self.get();
        self.text(length)
    }

    fn float_or_none(&mut self) -> Option<f64> {
        (self.get::<u8>() == 1).then(|| self.get())
    }

    fn multipliers(&mut self) -> Vec<(usize, BigRational)> {
        self.list(|cursor| (cursor.get(), cursor.string().parse().unwrap()))
    }

    fn runs(&mut self) -> Vec<Run> {
        self.list(|cursor| Run { corner: cursor.get(), step: cursor.get(), count: cursor.get(), value: cursor.get() })
    }

    fn list<T>(&mut self, mut item: impl FnMut(&mut Self) -> T) -> Vec<T> {
        (0..self.get::<u64>()).map(|_| item(self)).collect()
    }
}

fn string(text: &str) -> Vec<u8> {
    [&text.len().to_le_bytes(), text.as_bytes()].concat()
}

fn multipliers(terms: &[(usize, BigRational)]) -> Vec<u8> {
    let term = |(bar, value): &(usize, BigRational)| [&bar.to_le_bytes()[..], &string(&value.to_string())].concat();
    terms.len().to_le_bytes().into_iter().chain(terms.iter().flat_map(term)).collect()
}

fn runs(runs: &[Run]) -> Vec<u8> {
    let run =
        |run: &Run| [bytemuck::cast_slice(&[run.corner, run.step, run.count]), &run.value.to_le_bytes()[..]].concat();
    runs.len().to_le_bytes().into_iter().chain(runs.iter().flat_map(run)).collect()
}

impl Stream {
    pub fn parse(bytes: &[u8]) -> Self {
        let mut cursor = Cursor(&bytes[8..]);
        let mut stream = Self { version: cursor.get(), kind: cursor.get(), sections: Vec::new() };
        while !cursor.0.is_empty() {
            let (tag, index, length, _checksums): (_, _, usize, u64) =
                (cursor.text(4), cursor.get(), cursor.get(), cursor.get());
            let payload = cursor.bytes(length.next_multiple_of(8))[..length].to_vec();
            stream.sections.push(Section { tag, index, payload });
        }
        assert_eq!(stream.sections.pop().unwrap().tag, "DONE");
        stream
    }

    pub fn to_bytes(&self) -> Vec<u8> {
        self.with_lengths(|_, length| length)
    }

    /// The bytes, where the head of each section states the length that `stated` gives for its
    /// position and true length.
    pub fn with_lengths(&self, stated: impl Fn(usize, u64) -> u64) -> Vec<u8> {
        let mut bytes = [&b"\x89MCY\r\n\x1a\n"[..], &self.version.to_le_bytes(), &self.kind.to_le_bytes()].concat();
        let mut outline = bytes.clone();
        for at in 0..=self.sections.len() {
            let trailer =
                Section { tag: "DONE".into(), index: 0, payload: crc32fast::hash(&outline).to_le_bytes().into() };
            let Section { tag, index, payload } = self.sections.get(at).unwrap_or(&trailer);
            let (length, checksum) = (stated(at, payload.len() as u64), crc32fast::hash(payload));
            let head = [tag.as_bytes(), &index.to_le_bytes(), &length.to_le_bytes(), &checksum.to_le_bytes()].concat();
            bytes.extend([&head, &crc32fast::hash(&head).to_le_bytes()[..], payload].concat());
            bytes.resize(bytes.len().next_multiple_of(8), 0);
            outline.extend(head);
        }
        bytes
    }

    fn position(&self, tag: &str, index: usize) -> usize {
        let at = self.sections.iter().position(|section| section.tag == tag && section.index as usize == index);
        at.unwrap_or_else(|| panic!("no section {tag} {index}"))
    }

    pub fn payload(&self, tag: &str, index: usize) -> &[u8] {
        &self.sections[self.position(tag, index)].payload
    }

    pub fn payload_mut(&mut self, tag: &str, index: usize) -> &mut Vec<u8> {
        let at = self.position(tag, index);
        &mut self.sections[at].payload
    }

    pub fn array<T: bytemuck::Pod>(&self, tag: &str, index: usize) -> Vec<T> {
        bytemuck::pod_collect_to_vec(self.payload(tag, index))
    }

    pub fn rows(&self, tag: &str, index: usize, width: usize) -> Vec<Row> {
        self.array(tag, index).chunks(width).map(<[u32]>::to_vec).collect()
    }

    pub fn set_rows(&mut self, tag: &str, index: usize, rows: &[Row]) {
        *self.payload_mut(tag, index) = bytemuck::cast_slice(&rows.concat()).to_vec();
    }

    pub fn labels(&self) -> Vec<String> {
        Cursor(self.payload("LABL", 0)).list(Cursor::string)
    }

    /// Replaces the first string of a record that is `old`.
    pub fn set_word(&mut self, tag: &str, old: &str, new: &str) {
        let (payload, old) = (self.payload_mut(tag, 0), string(old));
        let at = payload.windows(old.len()).position(|window| window == old).expect("the word is there");
        payload.splice(at..at + old.len(), string(new));
    }

    /// The words of a cell: its rank and its vertices.
    fn width(&self, dim: usize) -> usize {
        1 + if self.has("GRID") { 1 << dim } else { dim + 1 }
    }

    /// The chains in a section, for bars of dimension `dim`.
    pub fn chains(&self, tag: &str, dim: usize) -> Vec<Chain> {
        let is_below = tag == "dual" && Cursor(self.payload("PROG", 0)).string() == "edge";
        let width = self.width(dim + usize::from(tag.contains("VOL")) - usize::from(is_below));
        let mut cursor = Cursor(self.payload(tag, dim));
        let [count, terms]: [usize; 2] = cursor.get();
        let lengths: Vec<usize> = (0..count).map(|_| cursor.get()).collect();
        let words: Vec<u32> = (0..terms * (width + 1)).map(|_| cursor.get()).collect();
        let numbers: Vec<BigRational> = cursor.text(cursor.0.len()).lines().map(|line| line.parse().unwrap()).collect();
        let mut terms = words.chunks(width + 1).map(|term| (term[1..].to_vec(), numbers[term[0] as usize].clone()));
        lengths.iter().map(|&length| terms.by_ref().take(length).collect()).collect()
    }

    pub fn set_chains(&mut self, tag: &str, dim: usize, chains: &[Chain]) {
        let terms = chains.concat();
        let counts = [chains.len(), terms.len()].into_iter().chain(chains.iter().map(Vec::len));
        let mut payload: Vec<u8> = counts.flat_map(usize::to_le_bytes).collect();
        for (at, (row, _)) in terms.iter().enumerate() {
            payload.extend([at as u32].iter().chain(row).flat_map(|word| word.to_le_bytes()));
        }
        payload.extend(terms.iter().flat_map(|(_, coefficient)| format!("{coefficient}\n").into_bytes()));
        *self.payload_mut(tag, dim) = payload;
    }

    pub fn outcomes(&self) -> Vec<Outcome> {
        Cursor(self.payload("RSLT", 0)).list(|cursor| Outcome {
            status: cursor.string(),
            cost: cursor.float_or_none(),
            lower_bound: cursor.float_or_none(),
            cycle_death: cursor.get(),
        })
    }

    pub fn set_outcomes(&mut self, outcomes: &[Outcome]) {
        let optional = |value: Option<f64>| value.map_or(vec![0], |value| [&[1][..], &value.to_le_bytes()].concat());
        let mut payload = outcomes.len().to_le_bytes().to_vec();
        for Outcome { status, cost, lower_bound, cycle_death } in outcomes {
            payload.extend([string(status), optional(*cost), optional(*lower_bound)].concat());
            payload.extend(cycle_death.to_le_bytes());
        }
        *self.payload_mut("RSLT", 0) = payload;
    }

    /// The dimension of each bar, and the top dimension.
    fn bar_dims(&self) -> (Vec<usize>, usize) {
        let top = self.sections.iter().filter(|section| section.tag == "BARS").count() - 1;
        (
            (0..=top)
                .flat_map(|dim| vec![dim; self.rows("BARS", dim, self.width(dim) + self.width(dim + 1)).len()])
                .collect(),
            top,
        )
    }

    fn has(&self, tag: &str) -> bool {
        self.sections.iter().any(|section| section.tag == tag)
    }

    pub fn proofs(&self) -> Vec<Proof> {
        if !self.has("prov") {
            return Vec::new();
        }
        let all =
            |tag| (1..=self.bar_dims().1).filter(move |_| self.has(tag)).flat_map(move |dim| self.chains(tag, dim));
        let [mut duals, mut flows, mut twins] = ["dual", "flow", "twin"].map(all);
        let (mut witnesses, mut runs) = (self.witnesses(), self.runs());
        Cursor(self.payload("prov", 0)).list(|cursor| {
            let bar = cursor.get();
            let [runs, rays] = runs.remove(&bar).unwrap_or_default();
            Proof {
                bar,
                scale: cursor.get(),
                multipliers: cursor.multipliers(),
                dual: duals.next().unwrap(),
                flow: flows.next().unwrap_or_default(),
                runs,
                twins: cursor.list(|cursor| (cursor.get(), twins.next().unwrap())),
                witness: witnesses.remove(&bar).map(|witness| Witness { runs: rays, ..witness }),
            }
        })
    }

    fn witnesses(&self) -> BTreeMap<usize, Witness> {
        if !self.has("wtns") {
            return BTreeMap::new();
        }
        let record = |cursor: &mut Cursor| {
            let (bar, turn, is_by_search) = (cursor.get(), cursor.get(), cursor.get::<u8>() == 1);
            (bar, Witness { turn, is_by_search, multipliers: cursor.multipliers(), runs: Vec::new() })
        };
        Cursor(self.payload("wtns", 0)).list(record).into_iter().collect()
    }

    fn set_witnesses(&mut self, proofs: &[Proof]) {
        let record = |proof: &Proof| {
            let Witness { turn, is_by_search, multipliers: terms, .. } = proof.witness.as_ref()?;
            Some(
                [&proof.bar.to_le_bytes()[..], &turn.to_le_bytes(), &[u8::from(*is_by_search)], &multipliers(terms)]
                    .concat(),
            )
        };
        self.set_records("wtns", proofs.iter().filter_map(record).collect());
    }

    /// By bar, the runs of its flow and of its witness.
    fn runs(&self) -> BTreeMap<usize, [Vec<Run>; 2]> {
        if !self.has("runs") {
            return BTreeMap::new();
        }
        Cursor(self.payload("runs", 0))
            .list(|cursor| (cursor.get(), [cursor.runs(), cursor.runs()]))
            .into_iter()
            .collect()
    }

    fn set_runs(&mut self, proofs: &[Proof]) {
        let record = |proof: &Proof| {
            let rays = proof.witness.as_ref().map_or(&[][..], |witness| &witness.runs);
            if proof.runs.is_empty() && rays.is_empty() {
                return None;
            }
            Some([&proof.bar.to_le_bytes()[..], &runs(&proof.runs), &runs(rays)].concat())
        };
        self.set_records("runs", proofs.iter().filter_map(record).collect());
    }

    /// Replaces a list that is left out if it is empty.
    fn set_records(&mut self, tag: &str, records: Vec<Vec<u8>>) {
        self.sections.retain(|section| section.tag != tag);
        if !records.is_empty() {
            let payload = [&records.len().to_le_bytes()[..], &records.concat()].concat();
            self.sections.push(Section { tag: tag.into(), index: 0, payload });
        }
    }

    /// Replaces the proofs of a stream that has some.
    pub fn set_proofs(&mut self, proofs: &[Proof]) {
        let mut payload = proofs.len().to_le_bytes().to_vec();
        for Proof { bar, scale, multipliers: terms, twins, .. } in proofs {
            payload.extend([&bar.to_le_bytes()[..], &scale.to_le_bytes(), &multipliers(terms)].concat());
            payload
                .extend([twins.len()].into_iter().chain(twins.iter().map(|twin| twin.0)).flat_map(usize::to_le_bytes));
        }
        *self.payload_mut("prov", 0) = payload;
        self.set_witnesses(proofs);
        self.set_runs(proofs);
        let (dims, top) = self.bar_dims();
        for dim in 1..=top {
            let own = proofs.iter().filter(|proof| dims.get(proof.bar) == Some(&dim));
            self.set_chains("dual", dim, &own.clone().map(|proof| proof.dual.clone()).collect::<Vec<_>>());
            if self.has("flow") {
                self.set_chains("flow", dim, &own.clone().map(|proof| proof.flow.clone()).collect::<Vec<_>>());
            }
            self.set_chains(
                "twin",
                dim,
                &own.flat_map(|proof| &proof.twins).map(|twin| twin.1.clone()).collect::<Vec<_>>(),
            );
        }
    }
}
