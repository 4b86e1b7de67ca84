//! The close-ups: each cycle in its own plane, beside its original.

use super::item::{Caption, Item};
use super::members::Members;
use super::sheet::{MARGIN, SIDE, WIDTH};
use super::units::scale_bar;
use crate::geometry::Corner;
use crate::plot::canvas::{Canvas, Font, Frame, INK, MUTED};
use crate::plot::captions::caveats;
use crate::plot::image::figure;
use crate::plot::image::slice::Window;
use crate::plot::layout::{Layout, Method};
use crate::plot::lettering::Lettering;
use crate::plot::panels::{MOST_NAMES, Panel};
use crate::plot::projection::Projection;
use crate::plot::scene::Scene;
use crate::plot::sketch::{Sketch, corners_of};

/// The room between two items, and between the two frames of one.
const GAP: f64 = 24.0;
const SEAM: f64 = 6.0;

/// Beside an original that is more times as wide as this, a result could not be read at the same scale.
const MOST_DWARFED: f64 = 3.0;

/// One frame of a close-up.
#[derive(Clone, Copy)]
struct Side<'a> {
    is_result: bool,
    caption: &'a Caption,
    cycle: Sketch<'a>,
    /// The volume of a loop. That of a surface would only hide it.
    filling: Option<Sketch<'a>>,
    colour: &'static str,
}

/// A panel, and the part of an image that lies in it.
type View<'a> = (Panel<'a>, Option<Window>);

/// Draws the items in rows from `top` down, and returns where they end on the right and below.
pub(super) fn draw_all(canvas: &mut Canvas, scene: &Scene, items: &[Item], mut top: f64) -> [f64; 2] {
    let (sides, in_row) = match (items.iter().any(|item| item.original.is_some()), items.len()) {
        (true, 3) => (2.0, 3),
        (true, _) => (2.0, 2),
        (false, count) => (1.0, count.clamp(3, 4)),
    };
    let pitch = (WIDTH - 2.0 * MARGIN + GAP) / in_row as f64;
    let size = ((pitch - GAP - SEAM * (sides - 1.0)) / sides).min(SIDE);
    for row in items.chunks(in_row) {
        let first_line = top + 32.0;
        for (at, item) in row.iter().enumerate() {
            let frame = Frame { left: MARGIN + at as f64 * pitch, top: first_line, size };
            canvas.group(format_args!(r#"id="{}-{}""#, item.noun.to_lowercase(), item.id), |canvas| {
                top = top.max(draw(canvas, scene, item, frame, pitch - GAP) + 6.0);
            });
        }
    }
    [(MARGIN + items.len().min(in_row) as f64 * pitch - GAP).round(), top]
}

/// Draws one item from its first frame on, within `width`, and returns where it ends.
fn draw(canvas: &mut Canvas, scene: &Scene, item: &Item, frame: Frame, width: f64) -> f64 {
    let title = format!("{} {}", item.noun, item.id);
    canvas.text([frame.left, frame.top - 9.0], Font { colour: item.colour, ..Font::TITLE }, &title);
    canvas.text([frame.left + Font::TITLE.width(&title) + 8.0, frame.top - 9.0], Font::NOTE, &item.note);
    let (layout, sides) = (&scene.layout, sides(item));
    let result = sides[sides.len() - 1];
    let own = result.cycle.corners();
    let (projection, window) = facing(layout, result.cycle, item.is_loop());
    // Among more than three dimensions, the result's plane may show little of the original.
    let is_distorted = !matches!(layout.method, Method::Plane | Method::Space);
    let is_apart = is_distorted && !projection.shows(&sides[0].cycle.corners(), &own);
    let apart = if is_apart { Some(facing(layout, sides[0].cycle, item.is_loop()).0) } else { None };
    let (views, enlarged) = views(scene, frame, &sides, [apart.as_ref().unwrap_or(&projection), &projection], window);

    let is_short = |at: &Corner| scene.name(at.vertex).is_none_or(|name| Font::NOTE.width(&name) <= 0.3 * frame.size);
    let named = sides.iter().map(|side| side.cycle.corners()).filter(|corners| corners.len() <= MOST_NAMES);
    let labels_fit = own.len() <= MOST_NAMES && named.flatten().all(|corner| is_short(&corner));
    let name = |vertex: u32| match scene.name(vertex) {
        Some(name) if labels_fit => name,
        _ => vertex.to_string(),
    };
    let (mut bottom, mut all_are_named) = (frame.bottom(), true);
    for (at, (side, (mut panel, window))) in sides.iter().zip(views).enumerate() {
        panel.frame.left += at as f64 * (frame.size + SEAM);
        let mut facts = side.caption.facts.clone();
        facts.extend(caveats(side.cycle));
        if side.is_result {
            facts.extend(layout.grid().zip(window).and_then(|(grid, window)| window.caption(grid)));
            facts.extend(enlarged.map(|factor| format!("enlarged {factor:.0} times")));
        } else if is_apart {
            facts.push("in its own plane".to_owned());
        }
        canvas.group(format_args!(r#"class="{}""#, if side.is_result { "result" } else { "original" }), |canvas| {
            match layout.grid().zip(window) {
                Some((grid, window)) => figure::close_up(canvas, &panel, grid, window),
                None if is_apart => panel.backdrop(canvas, &panel.surroundings(&side.cycle.corners())),
                None => panel.backdrop(canvas, &panel.surroundings(&own)),
            }
            if let Some(volume) = side.filling {
                panel.filling(canvas, volume, side.colour);
            }
            panel.cycle(canvas, side.cycle, side.colour, 1.8);
            panel.corners(canvas, side.cycle, side.colour);
            let mut lettering = Lettering::new(panel.frame);
            lettering.avoid(scale_bar(canvas, scene, &panel));
            // The result comes last, so its answer is the one that is kept.
            all_are_named = panel.names(canvas, side.cycle, &mut lettering, name);
            bottom = bottom.max(caption(canvas, panel.frame, &side.caption.name, &facts));
        });
    }
    let members = if result.cycle.has_cubes() || labels_fit && all_are_named {
        Members::default()
    } else if own.len() > MOST_NAMES {
        Members::summary(scene, item.cycle)
    } else if labels_fit {
        Members::points(scene, item.cycle)
    } else {
        Members::key(scene, item.cycle)
    };
    canvas.paragraph(
        [frame.left, bottom + 2.0],
        Font { colour: INK, ..Font::NOTE },
        &members.lines(width, sides.len() > 1),
    )
}

/// The projection that shows a cycle best, and in an image the window about it. A volume is sliced across the axis along
/// which the cycle is thinnest, unless a loop crosses itself less across another.
fn facing<'a>(layout: &'a Layout, cycle: Sketch, is_loop: bool) -> (Projection<'a>, Option<Window>) {
    let corners = cycle.corners();
    let Some(grid) = layout.grid() else {
        return (Projection::close_up(layout, &corners, !is_loop).opening(cycle).0, None);
    };
    let mut window = Window::about(grid, &corners);
    let across = |axis| Projection::facing(layout, grid, axis).opening(cycle);
    let (mut best, mut fewest) = across(window.facing);
    for axis in [1, 2].map(|step| (window.facing + step) % 3) {
        if fewest > 0
            && let (projection, crossings) = across(axis)
            && crossings < fewest
        {
            (best, fewest, window.facing) = (projection, crossings, axis);
        }
    }
    (best, Some(window))
}

/// The original, if there is one, and then the result.
fn sides<'a>(item: &'a Item) -> Vec<Side<'a>> {
    let [cycle, volume, original_cycle, original_volume] = item.drawn();
    let side = |is_result, caption, cycle, volume, colour| Side {
        is_result,
        caption,
        cycle,
        filling: if item.is_loop() { Some(volume) } else { None },
        colour,
    };
    let plain = if cycle.has_cubes() && item.is_loop() { INK } else { MUTED };
    let original = item.original.as_ref().map(|caption| side(false, caption, original_cycle, original_volume, plain));
    original.into_iter().chain([side(true, &item.result, cycle, volume, item.colour)]).collect()
}

/// A view for each side, given the projections of the original and of the result. They have one scale, unless the
/// result is enlarged by the factor that comes with them.
fn views<'a>(
    scene: &'a Scene,
    frame: Frame,
    sides: &[Side],
    [before, after]: [&'a Projection; 2],
    window: Option<Window>,
) -> (Vec<View<'a>>, Option<f64>) {
    let fitting = |sides: &[Side], projection: &'a Projection| {
        let corners = corners_of(sides.iter().flat_map(|side| [side.cycle].into_iter().chain(side.filling)));
        let moved = |(grid, window): (_, Window)| window.moved_to(Window::about(grid, &corners), grid);
        let spots = corners.iter().map(|&corner| projection.spot(corner));
        (Panel::new(frame, scene, projection, spots, 0.76), scene.layout.grid().zip(window).map(moved))
    };
    let mut alone = fitting(&sides[sides.len() - 1..], after);
    if sides.len() == 1 {
        return (vec![alone], None);
    }
    let is_shared = std::ptr::eq(before, after);
    let mut original = fitting(if is_shared { sides } else { &sides[..1] }, before);
    let factor = alone.0.zoom / original.0.zoom;
    if factor > MOST_DWARFED {
        return (vec![original, alone], Some(factor));
    }
    let zoom = original.0.zoom.min(alone.0.zoom);
    (original.0.zoom, alone.0.zoom) = (zoom, zoom);
    (vec![original, if is_shared { original } else { alone }], None)
}

/// Writes a name and some facts beneath a frame, and returns where they end.
fn caption(canvas: &mut Canvas, frame: Frame, name: &str, facts: &[String]) -> f64 {
    let wrapped = |text: &str| Font::NOTE.wrap(text.split(' '), frame.size + SEAM);
    let bottom = canvas.paragraph([frame.left, frame.bottom()], Font { colour: INK, ..Font::NOTE }, &wrapped(name));
    canvas.paragraph([frame.left, bottom], Font::NOTE, &facts.iter().flat_map(|fact| wrapped(fact)).collect::<Vec<_>>())
}
