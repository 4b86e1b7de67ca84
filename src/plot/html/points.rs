//! The points that the page draws beneath the cycles, and by which it names their corners.

use std::collections::BTreeMap;

use serde::Serialize;

use super::fit::Fit;
use super::room::MOST_POINTS;
use crate::geometry::Corner;
use crate::input::Element;
use crate::plot::colours::of_element;
use crate::plot::layout::{distinct, thinned};
use crate::plot::scene::Scene;
use crate::plot::sketch::Sketch;
use crate::stats::residues::residue_of;

/// The points that the page knows. An image has none, as the page works out its corners from their numbers.
#[derive(Serialize)]
pub(super) struct PointTable<'a> {
    /// How many the data has.
    count: usize,
    /// A sample of the data, and then the other points that cycles need. Each part ascends.
    vertices: Vec<u32>,
    /// How many are in the sample.
    pub backdrop: usize,
    /// The rows in the sample of the points that `--densest` or `--sample` has left out.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub pale: Vec<usize>,
    places: Vec<[f32; 3]>,
    labels: Option<Vec<&'a str>>,
    /// What a cycle calls each point, if some label alone would not do.
    names: Option<Vec<String>>,
    residues: Option<Vec<Option<&'a str>>>,
    /// Atomic numbers, and the symbol and colour of each.
    elements: Option<Vec<u8>>,
    palette: BTreeMap<u8, (&'static str, &'static str)>,
    /// The phase of each, if the points are coloured by one.
    #[serde(skip_serializing_if = "Option::is_none")]
    phases: Option<Vec<Option<f64>>>,
}

impl<'a> PointTable<'a> {
    pub(super) fn new<'s>(scene: &Scene<'a>, fit: &Fit, drawn: impl Iterator<Item = Sketch<'s>>) -> Self {
        let left_out = &scene.layout.left_out;
        let mut vertices =
            distinct([&thinned(&scene.layout.vertices, MOST_POINTS - left_out.len())[..], left_out].concat());
        let backdrop = vertices.len();
        let pale = left_out.iter().map(|row| vertices.partition_point(|other| other < row)).collect();
        if backdrop < scene.layout.vertices.len() + left_out.len() {
            let mut others = distinct(drawn.flat_map(Sketch::corners).map(|corner| corner.vertex).collect());
            others.retain(|vertex| vertices.binary_search(vertex).is_err());
            vertices.append(&mut others);
        }
        let elements = scene.elements();
        let mut table = Self {
            count: scene.layout.vertices.len(),
            backdrop,
            pale,
            places: vertices.iter().map(|&vertex| fit.short_place(scene.layout.place(Corner::home(vertex)))).collect(),
            labels: vertices.iter().map(|&vertex| scene.label(vertex)).collect(),
            names: None,
            residues: None,
            elements: None,
            palette: elements.iter().map(|&it| (it.number(), (it.symbol(), of_element(it)))).collect(),
            phases: scene.phase.map(|_| vertices.iter().map(|&vertex| scene.phase_of(vertex)).collect()),
            vertices,
        };
        if let Some(labels) = &table.labels {
            let names: Vec<String> = table.vertices.iter().filter_map(|&vertex| scene.name(vertex)).collect();
            if names != *labels {
                table.names = Some(names);
            }
            let residues: Vec<_> = labels.iter().map(|label| residue_of(label)).collect();
            if !elements.is_empty() && residues.iter().any(Option::is_some) {
                table.residues = Some(residues);
            }
        }
        if !elements.is_empty() {
            let number = |&vertex: &u32| scene.element(vertex).map_or(0, Element::number);
            table.elements = Some(table.vertices.iter().map(number).collect());
        }
        table
    }

    /// The row of a vertex; in an image, the vertex itself.
    pub(super) fn row(&self, vertex: u32) -> usize {
        if self.vertices.is_empty() {
            return vertex as usize;
        }
        let (sample, others) = self.vertices.split_at(self.backdrop);
        sample
            .binary_search(&vertex)
            .unwrap_or_else(|_| self.backdrop + others.partition_point(|&other| other < vertex))
    }
}
