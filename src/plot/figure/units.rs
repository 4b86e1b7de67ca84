//! What a filtration's values and lengths are measured in, as far as its history says, and the scale bar.

use crate::complex::Filtration;
use crate::plot::canvas::{Canvas, Font, INK};
use crate::plot::layout::Method;
use crate::plot::lettering::Patch;
use crate::plot::panels::Panel;
use crate::plot::scene::Scene;
use crate::stats::table::Rounded;

/// The value of an option of the command that built a filtration.
fn built_with<'a>(filtration: &'a Filtration, option: &str) -> Option<&'a str> {
    let mut options = filtration.history.first()?.options.iter();
    options.find(|(name, _)| name == option).map(|(_, value)| value.as_str())
}

/// The unit of coordinates, or of an image's spacing, where the input's format fixes it or its header names it.
fn of_lengths(filtration: &Filtration) -> Option<&str> {
    match (filtration.image(), built_with(filtration, "format")) {
        (Some(image), _) if !image.world.unit.is_empty() => Some(&image.world.unit),
        (Some(image), _) if image.axes.iter().all(|axis| axis.spacing == 1.0) => Some("px"),
        (None, Some("pdb" | "cif")) if built_with(filtration, "metric").is_none() => Some("Å"),
        _ => None,
    }
}

/// What births and deaths are, for the axis of a chart, with the unit if that is known.
pub(super) fn of_values(filtration: &Filtration) -> Option<String> {
    let in_unit = |quantity: &str, power: &str| match of_lengths(filtration) {
        Some(unit) => format!("{quantity}, {unit}{power}"),
        None => quantity.to_owned(),
    };
    let is_listed = matches!(built_with(filtration, "format"), None | Some("filtration" | "phat" | "mesh"));
    if let Some(image) = filtration.image() {
        let is_distance = built_with(filtration, "distance-transform").is_some();
        let own = if image.axes.len() == 3 { "voxel value" } else { "pixel value" };
        let quantity = if is_distance { in_unit("signed distance", "") } else { own.to_owned() };
        return Some(if image.superlevel { format!("negated {quantity}") } else { quantity });
    }
    if built_with(filtration, "filtration") == Some("lower-star") {
        let negated = if built_with(filtration, "superlevel").is_some() { "negated " } else { "" };
        let column = built_with(filtration, "value-column").filter(|name| name.parse::<usize>().is_err());
        return Some(format!("{negated}{}", column.unwrap_or("vertex value")));
    }
    match built_with(filtration, "values") {
        Some("squared") => Some(in_unit("squared radius", "²")),
        Some("radius") => Some(in_unit("radius", "")),
        _ if filtration.is_clique_complex() && !is_listed => Some(in_unit("distance", "")),
        _ => None,
    }
}

/// Draws a bar of a round length in the lower left corner of a panel, and returns the room that it takes. There is none
/// where the layout does not keep the data's lengths.
pub(super) fn scale_bar(canvas: &mut Canvas, scene: &Scene, panel: &Panel) -> Option<Patch> {
    let filtration = scene.filtration;
    let is_measured = filtration.points.as_ref().is_none_or(|points| points.measured);
    if !is_measured || !matches!(scene.layout.method, Method::Plane | Method::Space) {
        return None;
    }
    let most = 0.25 * panel.frame.size / panel.zoom;
    let power = 10f64.powf(most.log10().floor());
    let length = power * [5.0, 2.0].into_iter().find(|factor| factor * power <= most).unwrap_or(1.0);
    if !length.is_normal() {
        return None;
    }
    let font = Font { size: 10.0, colour: INK, ..Font::NOTE };
    let text = format!("{} {}", Rounded(length, 1), of_lengths(filtration).unwrap_or_default());
    let text = font.cut(text.trim_end(), 0.5 * panel.frame.size);
    let (left, y) = (panel.frame.left + 6.0, panel.frame.bottom() - 9.0);
    let right = left + length * panel.zoom;
    let patch = Patch::text([left - 3.0, y - 6.5], [right + 7.0 + font.width(&text), y + 6.5]);
    canvas.group(format_args!(r#"class="scale""#), |canvas| {
        patch.whiten(canvas);
        canvas.line([left, y], [right, y], INK, 2.0);
        canvas.text([right + 4.0, y + 3.5], font, &text);
    });
    Some(patch)
}
