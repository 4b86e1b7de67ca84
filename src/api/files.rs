//! From a user's file to its filtration: the readers joined to the builders.

use super::cube_lists::cubical_of_list;
use crate::builders::{Among, Distances, Landmarks, Listing, Rips, Sequences, mesh_entries, skeleton_dim};
use crate::complex::{Filtration, Points, Renaming, Stage};
use crate::error::{Error, Result};
use crate::input::{Cloud, Content, DataOptions, Dataset, Format, Given, List, is_filtration_table, read_data};
use crate::observer::Observer;
use crate::words::{Float, counted};

/// The filtration of data of any format. `given` are coordinates for its vertices.
pub(crate) fn filtration_of(
    data: Given,
    options: &DataOptions,
    given: Option<Cloud>,
    observer: &dyn Observer,
) -> Result<Filtration> {
    let given_points = given.as_ref().map(|cloud| cloud.points.len());
    let Dataset { format, content, labels, .. } = read_data(data, options, given_points, observer)?;
    let built = Builder { options, observer, given_points }.build(content, format)?;
    if !built.is_simplicial() {
        return Ok(built);
    }
    let stage = options.stage("rips-build", format, built.dim, built.threshold);
    let mut filtration = finish(built, labels, stage)?;
    given.map(|cloud| attach(cloud, &mut filtration, format)).transpose()?;
    Ok(filtration)
}

/// Gives what a builder made its labels and its history, unless no stream can hold it.
pub(super) fn finish(mut built: Filtration, labels: Option<Vec<String>>, mut stage: Stage) -> Result<Filtration> {
    if built.tables()[0].len() == 0 {
        return Err(Error::data("the filtration is empty: no point has a finite value within the threshold"));
    }
    stage.options.extend(built.history.drain(..).flat_map(|findings| findings.options));
    let filtration = Filtration { labels, history: vec![stage], ..built };
    if filtration.vertex_count > Filtration::VERTEX_SLACK + filtration.tables()[0].len() {
        let cause = format!("more than {} points are no vertices, which is the limit", Filtration::VERTEX_SLACK);
        return Err(Error::data(cause).remedy("thin them out first"));
    }
    Ok(filtration)
}

/// The filtration of a CSV table, for a command that takes one in place of a stream. Any other text
/// is refused with a pointer to the builders.
pub(crate) fn filtration_of_table(bytes: &[u8], observer: &dyn Observer) -> Result<Filtration> {
    if !is_filtration_table(bytes)? {
        return Err(
            Error::data("this is not a filtration").remedy("run rips-build, alpha-build or cube-build on it first")
        );
    }
    let options = DataOptions { format: Format::Filtration, dim_from_list: true, ..DataOptions::default() };
    filtration_of(bytes.into(), &options, None, observer)
}

fn attach(Cloud { mut points, labels, .. }: Cloud, filtration: &mut Filtration, format: Format) -> Result<()> {
    if points.len() != filtration.vertex_count {
        let (needed, found) = (filtration.vertex_count, points.len());
        let remedy = if points.columns == needed { "add --transpose" } else { "give a row for each" };
        return Err(Error::data(format!("there are {needed} vertices, but --points has {found}")).remedy(remedy));
    }
    let measures = |row: &[u32]| points.distance(row[1], row[2]) == filtration.values[row[0] as usize];
    points.measured =
        !filtration.is_clique_complex() || format == Format::Filtration && filtration.tables()[1].rows().all(measures);
    filtration.labels = filtration.labels.take().or(labels);
    filtration.points = Some(points);
    Ok(())
}

struct Builder<'a> {
    options: &'a DataOptions,
    observer: &'a dyn Observer,
    /// How many points `--points` has.
    given_points: Option<usize>,
}

impl Builder<'_> {
    fn build(&self, content: Content, format: Format) -> Result<Filtration> {
        let rips = self.options.rips(1);
        match content {
            Content::Points(points) => self.points(points, rips),
            Content::Matrix(matrix) => self.distances(&matrix.triangle(), matrix.births.clone(), rips),
            Content::Sequences(words) => self.distances(&Sequences::new(words), None, rips),
            _ if self.options.landmarks.is_some() => {
                Err(Error::usage("--landmarks needs the distance between any two points")
                    .remedy("give points, a matrix or sequences, and no list of edges, faces or simplices"))
            }
            Content::Graph(edges, births) => rips.of_graph(&edges, births),
            Content::Cubes(list) => cubical_of_list(list),
            Content::List(list) => self.list(list, format),
            Content::Mesh(points, faces) => {
                points.check()?;
                let listing = Listing::new(mesh_entries(&points, &faces)?)?;
                let builder = Builder { given_points: None, ..*self };
                let filtration = builder.listed("a mesh", listing, points.len(), self.options.rips(2))?;
                Ok(Filtration { points: Some(points), ..filtration })
            }
        }
    }

    fn points(&self, points: Points, rips: Rips) -> Result<Filtration> {
        let Some(count) = self.options.landmarks else { return rips.of_points(points, self.observer) };
        points.check()?;
        rips.limits.admit_points(points.len(), rips.dim)?;
        let landmarks = Landmarks::of_points(&points, count.get(), self.observer);
        let among = rips.of_points(points.among(&landmarks.points), self.observer)?;
        let spread = self.spread(&among, landmarks, points.len());
        Ok(Filtration { points: Some(points), ..spread })
    }

    fn distances(&self, distances: &dyn Distances, births: Option<Vec<f64>>, rips: Rips) -> Result<Filtration> {
        let Some(count) = self.options.landmarks else { return rips.of_distances(distances, births, self.observer) };
        rips.limits.admit_points(distances.count(), rips.dim)?;
        let landmarks = Landmarks::of_distances(distances, count.get(), self.observer);
        let births = births.map(|births| landmarks.points.iter().map(|&point| births[point as usize]).collect());
        let among = rips.of_distances(&Among(distances, &landmarks.points), births, self.observer)?;
        Ok(self.spread(&among, landmarks, distances.count()))
    }

    /// Gives the landmarks their numbers among all `count` points, and reports how well they cover those.
    fn spread(&self, among: &Filtration, Landmarks { points, radius }: Landmarks, count: usize) -> Filtration {
        let (chosen, radius) = (counted(points.len(), "landmark"), Float(radius));
        self.observer.note(&format!("kept {chosen} of {count} points, with the covering radius {radius}"));
        let spread = Renaming::onto(points, count).filtration(among).expect("each landmark has its number");
        Filtration { history: vec![Stage::new("rips-build").with("covering-radius", radius)], ..spread }
    }

    fn list(&self, list: List, format: Format) -> Result<Filtration> {
        let listing = Listing::new(list.entries)?;
        let count = listing.vertex_count().max(list.points);
        let usual = if self.options.dim_from_list && !list.is_flag { skeleton_dim(listing.top()) } else { 1 };
        let mut rips = self.options.rips(list.dim.unwrap_or(usual));
        rips.threshold = rips.threshold.into_iter().chain(list.threshold).reduce(f64::min);
        if list.is_flag {
            self.observer.note(&format!("read a flag filtration: {}", counted(listing.vertices(), "point")));
            return listing.into_flag_filtration(count, &rips);
        }
        self.listed(if format == Format::Phat { "a boundary matrix" } else { "a filtration" }, listing, count, rips)
    }

    /// The filtration of a list of simplices on at least `count` vertices.
    fn listed(&self, what: &str, listing: Listing, count: usize, rips: Rips) -> Result<Filtration> {
        if let Some(given) = self.given_points.filter(|&given| given > count) {
            self.observer.warn(&format!("--points has {given} rows, but the vertices use only the first {count}"));
        }
        let (top, dim, points) = (listing.top(), rips.dim, counted(listing.vertices(), "point"));
        self.observer.note(&format!("read {what} with simplices up to dimension {top}, for H0 to H{dim}: {points}"));
        if self.options.dim.is_none() && dim < skeleton_dim(top) {
            self.observer.note(&format!("--dim {} would give the higher bars too", skeleton_dim(top)));
        }
        listing.into_filtration(count.max(self.given_points.unwrap_or(0)), &rips)
    }
}
