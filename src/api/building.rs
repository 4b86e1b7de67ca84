//! Rips, alpha and listed filtrations: a source goes to its reader, and what that gives to its builder.

use super::lengths::add_lengths;
use super::limits::LimitOptions;
use super::lower_star::VertexValues;
use super::resampling::Unread;
use super::source::Source;
use crate::builders::{
    Alpha, Cloud, Content, ContentBuilder, Delays, Subset, Tiling, Values, attach_points, check_vertices, cutoff,
};
use crate::complex::{Filtration, Points, Stage};
use crate::error::{Error, Result};
use crate::input::{
    BallOptions, DataOptions, Dataset, Format, Given, LengthOptions, Purpose, Reader, is_filtration_table, is_radius,
};
use crate::observer::Ambient;
use crate::options::{Need, Options, options};
use crate::words::{Float, counted, name_of};

options! {
    /// The options of [`build_rips`] and [`build_alpha`], which are those of their commands.
    pub struct BuildOptions {
        /// The unit of the filtration's values, and so of bars and of --threshold
        // The history of an alpha filtration always ends with it.
        #[option(flag: "--values", needs: &[Need::Alpha], recorded: false)]
        pub values: Values,
        /// How to read the data, and how far to build
        pub data: DataOptions,
        /// How to read the lengths of a Rips or listed filtration's edges
        pub lengths: LengthOptions,
        /// The radii of an alpha filtration's balls
        pub balls: BallOptions,
        /// When to refuse
        pub limits: LimitOptions,
    }
}

impl BuildOptions {
    /// Fails if [`build_rips`] would refuse these options, whatever the data.
    pub(crate) fn check_for_rips(&self) -> Result<()> {
        if let Some(option) = self.first_needing(Need::Alpha) {
            return Err(only_for_alpha(option));
        }
        self.check()
    }

    /// The same for [`build_alpha`].
    pub(crate) fn check_for_alpha(&self) -> Result<()> {
        if let Some(option) = self.first_needing(Need::Rips) {
            return Err(Error::usage(format!("{option} has no meaning for an alpha complex, which is Euclidean"))
                .remedy("leave it out, or use rips-build"));
        }
        if let Some(count @ 4..) = self.data.delays.map(Delays::count) {
            return Err(Error::usage(format!(
                "{count} delays are {count} coordinates, and an alpha complex takes at most 3"
            ))
            .remedy("give --delays 2 or 3, or use rips-build"));
        }
        self.check()
    }

    fn check(&self) -> Result<()> {
        cutoff(self.data.threshold)?;
        self.data.check()?;
        self.check_declared()
    }

    /// The options with which a frame of a trajectory would be read alone, so that it gives the same stream.
    fn for_source(&self, source: &Source) -> Self {
        let mut options = self.clone();
        options.data.frame = source.frame().or(self.data.frame);
        options
    }

    /// The same options, where the `delays` of a signal have the lag that its reader used.
    fn with_delays(&self, delays: Option<Delays>) -> Self {
        let mut options = self.clone();
        options.data.delays = delays;
        options
    }

    fn reader<'a>(&'a self, purpose: Purpose<'a>) -> Reader<'a> {
        Reader { limits: self.limits.resolve(), ..Reader::new(&self.data, purpose, &Ambient) }
    }

    /// The entry in the history: what the data turned out to be, and then the options that were given.
    fn stage(&self, command: &str, format: Format, resample: Option<usize>, built: &Filtration) -> Stage {
        let mut stage = Stage::new(command).with("format", name_of(&format)).with("dim", built.dim);
        if let Some(threshold) = built.threshold {
            stage = stage.with("threshold", Float(threshold));
        }
        if self.data.repeats_as_needed() {
            stage = stage.with("repeat", "auto");
        }
        stage = stage.with_options(self);
        // As for a frame, this is the item's own number, so that an item does not depend on how many others there are.
        if let Some(number) = resample {
            stage = stage.with("resample", number);
        }
        stage
    }
}

fn only_for_alpha(what: &str) -> Error {
    Error::usage(format!("{what} has no meaning for a Rips filtration")).remedy("use alpha-build")
}

/// Builds a filtration from points, atoms, distances, sequences or a list, as `rips-build` does.
///
/// ```
/// let mut options = mincycle::BuildOptions::default();
/// options.data.threshold = Some(1.2);
/// let square = mincycle::Source::array(vec![0.0, 0.0, 1.0, 0.0, 1.0, 1.0, 0.0, 1.0], &[4, 2]);
/// let barcode = mincycle::persist(mincycle::build_rips(square, &options)?, &Default::default())?;
/// assert_eq!(barcode.intervals().last().unwrap().death, f64::INFINITY);
/// # Ok::<(), mincycle::Error>(())
/// ```
pub fn build_rips(source: Source, options: &BuildOptions) -> Result<Filtration> {
    options.check_for_rips()?;
    let mut options = options.for_source(&source);
    let (mut source, values) = VertexValues::take(source, &options.data)?;
    // With values on its vertices, the complex is built whole, and the threshold cuts those values.
    let value_threshold = if values.is_some() { cutoff(options.data.threshold.take())? } else { None };
    let options = &options;
    if !source.radii.is_empty() {
        return Err(only_for_alpha("a radius"));
    }
    let (reader, labels) = (options.reader(Purpose::Rips), source.labels.take());
    let points = match source.points.take() {
        Some(points) => Some(read_points(*points, reader)?),
        None => None,
    };
    let lengths = source.lengths.take();
    if let (None, Some(option)) = (&lengths, options.lengths.given().next()) {
        return Err(Error::usage(format!("{} needs --lengths", option.spec.flag)).remedy("give both, or neither"));
    }
    let given_points = points.as_ref().map(|cloud| cloud.points.len());
    let reader = Reader { given_points, shares_options: lengths.is_some(), ..reader };
    let for_data = Reader { has_vertex_values: values.is_some(), ..reader };
    let (mut filtration, format) = source.read_rows(|data| filtration_of(data, labels, points, for_data, options))?;
    if let Some(lengths) = lengths {
        add_lengths(&mut filtration, *lengths, &options.lengths, reader, format)?;
    }
    match values {
        Some(values) => values.filter(filtration, format, value_threshold, reader),
        None => Ok(filtration),
    }
}

fn read_points(mut source: Source, reader: Reader) -> Result<Cloud> {
    let labels = source.labels.take();
    let mut cloud = source.read_data(|data| reader.read_points(data))?;
    relabel(&mut cloud.labels, labels, cloud.points.len(), reader.options)?;
    Ok(cloud)
}

/// The filtration of a CSV table, for a command that takes one in place of a stream. Any other text
/// is refused with a pointer to the builders.
pub(super) fn filtration_of_table(bytes: &[u8]) -> Result<Filtration> {
    if !is_filtration_table(bytes)? {
        let remedy = "run rips-build, alpha-build or cube-build on it first";
        return Err(Error::data("this is not a filtration").remedy(remedy));
    }
    let mut options = BuildOptions::default();
    options.data.format = Format::Filtration;
    let reader = Reader::new(&options.data, Purpose::Filtration, &Ambient);
    filtration_of(Unread::Given(Given::Bytes(bytes)), None, None, reader, &options).map(|(filtration, _)| filtration)
}

/// The filtration of some data, and the format that the data has. The labels that are given take the place of the
/// data's own, and `points` are coordinates for the vertices.
fn filtration_of(
    data: Unread,
    given_labels: Option<Vec<String>>,
    points: Option<Cloud>,
    reader: Reader,
    options: &BuildOptions,
) -> Result<(Filtration, Format)> {
    let resample = data.resample_number();
    let Dataset { format, content, mut labels, delays, .. } = data.read(reader)?;
    if reader.has_vertex_values {
        content.require_complex()?;
    }
    let options = &options.with_delays(delays);
    let builder = ContentBuilder {
        options: &options.data.filtration,
        limits: reader.limits.built,
        takes_dim_from_list: matches!(reader.purpose, Purpose::Filtration),
        given_points: reader.given_points,
        observer: reader.observer,
    };
    let built = builder.build(content)?;
    relabel(&mut labels, given_labels, built.vertex_count, &options.data)?;
    if !built.is_simplicial() {
        return Ok((Filtration { labels, ..built }, format));
    }
    let stage = options.stage("rips-build", format, resample, &built);
    let mut filtration = finish(built, labels, stage)?;
    if let Some(cloud) = points {
        attach_points(cloud, &mut filtration, format == Format::Filtration)?;
    }
    Ok((filtration, format))
}

/// Builds the alpha filtration of points, balls or atoms, as `alpha-build` does.
pub fn build_alpha(mut source: Source, options: &BuildOptions) -> Result<Filtration> {
    let (given_labels, given_radii) = (source.labels.take(), std::mem::take(&mut source.radii));
    if source.points.is_some() {
        return Err(Error::usage("--points has no meaning for an alpha complex, whose data are points"));
    }
    if source.vertex_values.is_some() || options.data.value_column.is_some() {
        return Err(Error::usage("an alpha complex has values of its own, and takes none for its vertices")
            .remedy("write the complex with --to csv, and give that to rips-build with --points and the values"));
    }
    if source.lengths.is_some() {
        return Err(Error::usage("--lengths has no meaning for an alpha complex, whose edges are measured")
            .remedy("write the complex with --to csv, and give that to rips-build with --lengths"));
    }
    if !given_radii.is_empty() && options.balls.given().next().is_some() {
        return Err(Error::usage("the radii are given twice").remedy("leave out --radii and --radius-column"));
    }
    options.check_for_alpha()?;
    let options = &options.for_source(&source);
    source.read_rows(|data| alpha_of(data, given_labels, given_radii, options))
}

/// The labels and radii that are given take the place of the data's own.
fn alpha_of(
    data: Unread,
    given_labels: Option<Vec<String>>,
    given_radii: Vec<f64>,
    options: &BuildOptions,
) -> Result<Filtration> {
    let reader = options.reader(Purpose::Alpha(&options.balls));
    let resample = data.resample_number();
    let Dataset { format, content, mut labels, radii, delays } = data.read(reader)?;
    let options = &options.with_delays(delays);
    let (whole, kept) = match &content {
        Content::Subset(Subset { whole, rows }) => (&**whole, Some(&rows[..])),
        whole => (whole, None),
    };
    // The readers give an alpha complex only points, unless they have read this resample for another builder.
    let Content::Points(points) = whole else { return Err(Error::data("an alpha complex needs coordinates")) };
    let points = points.clone();
    let radii = if given_radii.is_empty() { radii } else { options.data.fitted(given_radii, points.len()) };
    check_radii(&radii, &points)?;
    relabel(&mut labels, given_labels, points.len(), &options.data)?;
    let tiling = if options.data.repeats_as_needed() {
        Tiling::Always
    } else if options.data.wrapping().is_none() && options.data.repeat.is_empty() {
        // If the points wrap, it is only because their file says so.
        Tiling::IfTooSmall
    } else {
        Tiling::Never
    };
    let threshold = cutoff(options.data.threshold)?;
    let alpha = Alpha { dim: options.data.dim, threshold, values: options.values, limits: reader.limits.built };
    let mut built = alpha.of_cloud(Cloud { points, labels, radii }, kept, tiling, reader.observer)?;
    let stage = options.stage("alpha-build", format, resample, &built).with("values", name_of(&options.values));
    let labels = built.labels.take();
    finish(built, labels, stage)
}

pub(super) fn check_radii(radii: &[f64], points: &Points) -> Result<()> {
    if !radii.is_empty() && radii.len() != points.len() {
        return Err(Error::data(format!("{} cannot have {} radii", counted(points.len(), "point"), radii.len())));
    } else if let Some(at) = radii.iter().position(|&radius| !is_radius(radius)) {
        return Err(Error::data(format!(
            "point {at} has the radius {}, which must be finite and 0 or more",
            radii[at]
        )));
    }
    Ok(())
}

/// Gives what a builder made its labels and its history, which ends with what the builder found out.
fn finish(mut built: Filtration, labels: Option<Vec<String>>, mut stage: Stage) -> Result<Filtration> {
    check_vertices(&built)?;
    stage.options.extend(built.history.drain(..).flat_map(|findings| findings.options));
    Ok(Filtration { labels, history: vec![stage], ..built })
}

/// Puts the labels that were `given`, if any, in the place of the data's own. There are `count` points.
fn relabel(
    own: &mut Option<Vec<String>>,
    given: Option<Vec<String>>,
    count: usize,
    options: &DataOptions,
) -> Result<()> {
    let Some(given) = given else { return Ok(()) };
    let labels = options.fitted(given, count);
    if labels.len() != count {
        return Err(Error::data(format!("{} cannot have {}", counted(count, "point"), counted(labels.len(), "label"))));
    }
    *own = Some(labels);
    Ok(())
}
