//! The cubical filtration of an array: its axes, spacing and wrapping are settled, and its values prepared.

use rayon::prelude::*;

use super::cubical::{Cubical, signed_distances};
use super::data::Raster;
use super::options::{GridOptions, cutoff};
use crate::complex::{Filtration, Pixels, Stage, World};
use crate::error::{Error, Result};
use crate::observer::Observer;
use crate::words::{Float, counted, name_of, sides};

/// Steps whose squares, and products of three, are far from the ends of the floats.
const STEPS: std::ops::RangeInclusive<f64> = 1e-30..=1e30;

/// The cubical filtration of an array. `stage` says where that came from, and begins the history.
pub(crate) fn cubical_of_raster(
    raster: Raster,
    options: &GridOptions,
    stage: Stage,
    observer: &dyn Observer,
) -> Result<Filtration> {
    let GridOptions { superlevel, distance_transform, dim, .. } = *options;
    let pixels = match options.pixels {
        Pixels::Auto if raster.has_cells => Pixels::Cells,
        Pixels::Auto => Pixels::Vertices,
        given => given,
    };
    let threshold = cutoff(options.threshold)?;
    let axes = kept_axes(&raster, observer)?;
    let shape: Vec<usize> = axes.iter().map(|&axis| raster.shape[axis]).collect();
    let (spacing, unit) = spacing(&raster, &axes, options, observer)?;
    let world = World { shape: raster.shape.clone(), grid_axes: axes.clone(), unit, geometry: raster.geometry.clone() };
    if options.spacing.is_empty() && options.distance_transform.is_some() && world.slants(&spacing).is_some() {
        return Err(Error::data("the file's grid is oblique, and --distance-transform needs right angles")
            .remedy("resample it, or give --spacing to measure its distances as if the angles were right"));
    }
    let wrapped = match &options.periodic {
        Some(given) if given.is_empty() => (0..raster.shape.len()).collect(),
        given => given.clone().unwrap_or_default(),
    };
    let periodic = periodic(&raster, &axes, &wrapped, observer)?;
    let cubical = Cubical { pixels, superlevel, spacing, periodic, dim, threshold, world };
    let values = entry_values(raster, &shape, &cubical, distance_transform, observer)?;
    let mut filtration = cubical.of_image(&shape, values)?;
    let mut stage = stage.with("dim", filtration.dim).with("pixels", name_of(&pixels));
    if let Some(threshold) = threshold {
        stage = stage.with("threshold", Float(threshold));
    }
    filtration.history = vec![stage.with_options(&as_built(options, cubical))];
    Ok(filtration)
}

/// The options that give this grid with no help from a file.
fn as_built(options: &GridOptions, cubical: Cubical) -> GridOptions {
    let spacing = if is_unit(&cubical.spacing) { Vec::new() } else { cubical.spacing };
    let wrapped: Vec<usize> = (0..cubical.periodic.len()).filter(|&axis| cubical.periodic[axis]).collect();
    let periodic = if wrapped.is_empty() { None } else { Some(wrapped) };
    GridOptions { spacing, periodic, threshold: cubical.threshold, ..options.clone() }
}

fn is_unit(spacing: &[f64]) -> bool {
    spacing.iter().all(|&step| step == 1.0)
}

/// The axes that are longer than 1, or the last if none is.
fn kept_axes(Raster { shape, .. }: &Raster, observer: &dyn Observer) -> Result<Vec<usize>> {
    if shape.is_empty() {
        return Err(Error::data("the array has no axes"));
    }
    let mut axes: Vec<usize> = (0..shape.len()).filter(|&axis| shape[axis] > 1).collect();
    if shape.len() > World::MOST_AXES {
        return Err(Error::data(format!("the array has {} axes, and may have {}", shape.len(), World::MOST_AXES)));
    } else if axes.len() > 3 {
        return Err(Error::data(format!("the image has {} axes, {}, and may have 3", axes.len(), sides(shape)))
            .remedy("save one time or channel of it"));
    } else if axes.is_empty() {
        axes.push(shape.len() - 1);
    }
    if axes.len() < shape.len() {
        let kept: Vec<usize> = axes.iter().map(|&axis| shape[axis]).collect();
        observer.note(&format!("axes of length 1 are dropped, and coordinates are those of {}", sides(&kept)));
    }
    Ok(axes)
}

/// The step along each of the `axes`: the one that is given, or else the file's, with its unit.
fn spacing(
    raster: &Raster,
    axes: &[usize],
    options: &GridOptions,
    observer: &dyn Observer,
) -> Result<(Vec<f64>, String)> {
    let given = &options.spacing[..];
    let along = |steps: &[f64]| axes.iter().map(|&axis| steps.get(axis).copied().unwrap_or(0.0)).collect::<Vec<_>>();
    if let Some(&step) = given.iter().find(|step| !STEPS.contains(step)) {
        return Err(Error::usage(format!("the spacing {} is not a length from 1e-30 to 1e30", Float(step))));
    }
    match given.len() {
        0 => {}
        1 => return Ok((vec![given[0]; axes.len()], String::new())),
        count if count == axes.len() => return Ok((given.to_vec(), String::new())),
        count if count <= raster.shape.len() && axes.iter().all(|&axis| axis < count) => {
            return Ok((along(given), String::new()));
        }
        count => {
            return Err(Error::usage(format!(
                "--spacing has {count} steps, and the image is {}",
                sides(&raster.shape)
            ))
            .remedy("give one for each axis, or one for all"));
        }
    }
    let own = along(&raster.spacing);
    let show = |step: &f64| if STEPS.contains(step) { Float(*step).to_string() } else { "?".to_owned() };
    let shown = format!("{} {}", sides(&own.iter().map(show).collect::<Vec<_>>()), raster.unit);
    if own.iter().all(|step| STEPS.contains(step)) {
        if !is_unit(&own) || !raster.unit.is_empty() {
            observer.note(&format!("the file's spacing is {}; --spacing gives another", shown.trim_end()));
        }
        return Ok((own, raster.unit.clone()));
    }
    // Equal steps are only a unit. Unequal ones, or a guess at one, would change the cycles or the bars.
    let known: Vec<f64> = own.into_iter().filter(|step| STEPS.contains(step)).collect();
    if let [first, ..] = known[..] {
        let cause = format!("the file's spacing is only {}", shown.trim_end());
        if options.distance_transform.is_some() || known.iter().any(|step| (step / first - 1.0).abs() > 0.01) {
            return Err(Error::data(cause).remedy("give every step with --spacing, or --spacing 1 to count pixels"));
        }
        observer.warn(&format!("{cause}, so all steps are 1; give --spacing"));
    }
    Ok((vec![1.0; axes.len()], String::new()))
}

/// Whether each of the `axes` wraps: by the user's word, or by the file's.
fn periodic(raster: &Raster, axes: &[usize], given: &[usize], observer: &dyn Observer) -> Result<Vec<bool>> {
    let shape = sides(&raster.shape);
    let mut named = rustc_hash::FxHashSet::default();
    if let Some(axis) = given.iter().find(|axis| !named.insert(*axis)) {
        let remedy = "it lists the axes that wrap, from 0, as in --periodic=0,2; in Python, booleans say of each \
                      axis whether it wraps, as in [True, False, True]";
        return Err(Error::usage(format!("--periodic names axis {axis} twice")).remedy(remedy));
    }
    for &axis in given.iter().chain(&raster.periodic) {
        match raster.shape.get(axis) {
            None => {
                return Err(Error::usage(format!("--periodic names axis {axis}, and the image is {shape}"))
                    .remedy("axes are numbered from 0"));
            }
            Some(2) => {
                return Err(Error::data(format!("axis {axis} of {shape} has 2 pixels, and needs 3 to be periodic"))
                    .remedy("name the axes that wrap, as in --periodic=0,1"));
            }
            Some(_) => {}
        }
    }
    if !raster.periodic.is_empty() {
        let own: Vec<String> = raster.periodic.iter().map(usize::to_string).collect();
        observer.note(&format!("the file makes these axes periodic: {}", own.join(",")));
    }
    Ok(axes
        .iter()
        .map(|axis| raster.shape[*axis] > 1 && (given.contains(axis) || raster.periodic.contains(axis)))
        .collect())
}

/// The value at which each pixel enters, with +∞ for never.
fn entry_values(
    raster: Raster,
    shape: &[usize],
    cubical: &Cubical,
    level: Option<f64>,
    observer: &dyn Observer,
) -> Result<Vec<f64>> {
    let (mut values, superlevel) = (raster.values, cubical.superlevel);
    let is_refused = |value: &f64| value.is_nan() || *value == f64::NEG_INFINITY && !superlevel && level.is_none();
    if let Some(at) = values.par_iter().position_first(is_refused) {
        let (what, remedy) = if values[at].is_nan() {
            ("NaN", "give it a value, or use --missing inf for such pixels never to enter")
        } else {
            ("-inf, before any value of a filtration", "give it a finite value, or inf if it never enters")
        };
        return Err(Error::data(format!("pixel {} is {what}", Raster::position(&raster.shape, at))).remedy(remedy));
    }
    if let Some(level) = level {
        let distances = signed_distances(&values, shape, level, &cubical.spacing, &cubical.periodic)?;
        values.par_iter_mut().zip(distances).filter(|(value, _)| **value < f64::INFINITY).for_each(|(a, b)| *a = b);
        observer.note(&format!("the values are signed distances, negative where the image is above {}", Float(level)));
    }
    if superlevel {
        let what = if level.is_some() { "distances are then" } else { "values are" };
        observer.note(&format!("the {what} negated, so bars and --threshold are in the negated values"));
    }
    let sign = if superlevel { -1.0 } else { 1.0 };
    let enter = |value: &mut f64| {
        // Adding 0 turns -0 into 0.
        *value = if value.is_finite() { sign * *value + 0.0 } else { f64::INFINITY };
        usize::from(*value == f64::INFINITY)
    };
    if let absent @ 1.. = values.par_iter_mut().map(enter).sum() {
        observer.note(&format!("{} of infinite value will never enter", counted(absent, "pixel")));
    }
    Ok(values)
}
