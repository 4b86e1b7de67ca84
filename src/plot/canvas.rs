//! SVG elements. Styles are attributes and text is text, so that drawing programs can edit both.

use std::fmt::{self, Write};

use rustc_hash::FxHashSet;

pub(super) type Pixel = [f64; 2];

pub(super) const INK: &str = "#22272e";
pub(super) const MUTED: &str = "#5f6873";
pub(super) const FAINT: &str = "#9ca4ae";
pub(super) const RULE: &str = "#dde1e6";

/// The distance between two lines of text.
pub(super) const LINE: f64 = 14.0;

/// More dots than this are the round ends of one path, which takes half the bytes.
const MOST_CIRCLES: usize = 1000;

/// A square on the page.
#[derive(Clone, Copy)]
pub(super) struct Frame {
    pub left: f64,
    pub top: f64,
    pub size: f64,
}

impl Frame {
    pub(super) fn right(self) -> f64 {
        self.left + self.size
    }

    pub(super) fn bottom(self) -> f64 {
        self.top + self.size
    }

    pub(super) fn holds(self, [x, y]: Pixel, margin: f64) -> bool {
        (self.left + margin..=self.right() - margin).contains(&x)
            && (self.top + margin..=self.bottom() - margin).contains(&y)
    }
}

#[derive(Clone, Copy)]
pub(super) struct Font {
    pub size: f64,
    pub colour: &'static str,
    /// `start`, `middle` or `end`.
    pub anchor: &'static str,
    pub bold: bool,
}

impl Font {
    pub(super) const NOTE: Self = Self { size: 11.0, colour: MUTED, anchor: "start", bold: false };
    pub(super) const TITLE: Self = Self { size: 13.0, colour: INK, anchor: "start", bold: true };

    pub(super) fn anchored(self, anchor: &'static str) -> Self {
        Self { anchor, ..self }
    }

    /// About its width in DejaVu Sans, which is the widest of the usual fonts. The reader's font is unknown.
    pub(super) fn width(self, text: &str) -> f64 {
        let width = |c: char| match c {
            'i' | 'j' | 'l' | 'I' | 'J' | ' ' | '.' | ',' | ':' | ';' | '\'' => 0.31,
            'f' | 'r' | 't' | '(' | ')' | '[' | ']' | '-' | '/' => 0.39,
            'm' | 'w' | 'M' | 'W' | '±' | '×' | '∞' | '\u{2e80}'.. => 0.97,
            '0'..='9' => 0.64,
            _ if c.is_uppercase() => 0.71,
            _ => 0.6,
        };
        text.chars().map(width).sum::<f64>() * self.size * if self.bold { 1.12 } else { 1.0 }
    }

    /// As much of a text as fits in `width`.
    pub(super) fn cut(self, text: &str, width: f64) -> String {
        match text.char_indices().find(|&(at, _)| self.width(&text[..at]) > width - self.size) {
            Some((at, _)) => format!("{}…", &text[..at]),
            None => text.to_owned(),
        }
    }

    /// Adds a word to the last of some lines if it fits there, and says whether it did.
    pub(super) fn extend_last(self, lines: &mut [String], between: &str, word: &str, width: f64) -> bool {
        let Some(line) = lines.last_mut() else { return false };
        let fits = self.width(line) + self.width(between) + self.width(word) <= width;
        if fits {
            line.extend([between, word]);
        }
        fits
    }

    /// Sets words in lines of this width.
    pub(super) fn wrap<'a>(self, words: impl Iterator<Item = &'a str>, width: f64) -> Vec<String> {
        let mut lines = Vec::new();
        for word in words {
            if !self.extend_last(&mut lines, " ", word, width) {
                lines.push(word.to_owned());
            }
        }
        lines
    }
}

#[derive(Default)]
pub(super) struct Canvas(pub String);

impl Canvas {
    pub(super) fn put(&mut self, element: fmt::Arguments) {
        writeln!(self.0, "{element}").expect("a string takes any text");
    }

    pub(super) fn group(&mut self, attributes: fmt::Arguments, content: impl FnOnce(&mut Self)) {
        self.put(format_args!("<g {attributes}>"));
        content(self);
        self.put(format_args!("</g>"));
    }

    pub(super) fn text(&mut self, [x, y]: Pixel, font: Font, text: &str) {
        let Font { size, colour, anchor, bold } = font;
        let weight = if bold { r#" font-weight="bold""# } else { "" };
        self.put(format_args!(
            r#"<text x="{x:.1}" y="{y:.1}" font-size="{size}" fill="{colour}" text-anchor="{anchor}"{weight}>{}</text>"#,
            Escaped(text)
        ));
    }

    /// Writes lines below a point, and returns where they end.
    pub(super) fn paragraph(&mut self, [left, mut y]: Pixel, font: Font, lines: &[String]) -> f64 {
        for line in lines {
            y += LINE;
            self.text([left, y], font, line);
        }
        y
    }

    pub(super) fn line(&mut self, [x1, y1]: Pixel, [x2, y2]: Pixel, colour: &str, width: f64) {
        self.put(format_args!(
            r#"<path d="M{x1:.1} {y1:.1}L{x2:.1} {y2:.1}" stroke="{colour}" stroke-width="{width:.2}"/>"#
        ));
    }

    /// Without a `fill` it has that of its group.
    pub(super) fn polygon(&mut self, corners: impl IntoIterator<Item = Pixel>, fill: Option<&str>) {
        let fill = fill.map(|fill| format!(r#" fill="{fill}""#)).unwrap_or_default();
        self.put(format_args!(r#"<path d="{}Z"{fill}/>"#, path(corners)));
    }

    /// Leaves out each dot that an earlier one would all but hide.
    pub(super) fn dots(&mut self, centres: impl IntoIterator<Item = Pixel>, radius: f64, colour: &str) {
        let mut taken = FxHashSet::default();
        let centres: Vec<Pixel> =
            centres.into_iter().filter(|centre| taken.insert(centre.map(|x| (x / radius) as i64))).collect();
        if centres.len() <= MOST_CIRCLES {
            return self.circles(format_args!(r#"fill="{colour}""#), centres, radius);
        }
        let path: String = centres.iter().map(|[x, y]| format!("M{x:.1} {y:.1}h.01")).collect();
        let width = 2.0 * radius;
        self.put(format_args!(
            r#"<path d="{path}" stroke="{colour}" stroke-width="{width:.1}" stroke-linecap="round"/>"#
        ));
    }

    /// Dots with a dark rim, which shows on any ground.
    pub(super) fn balls(&mut self, centres: Vec<Pixel>, radius: f64, colour: &str) {
        self.circles(
            format_args!(r#"class="atoms" fill="{colour}" stroke="{INK}" stroke-width="0.5""#),
            centres,
            radius,
        );
    }

    fn circles(&mut self, style: fmt::Arguments, centres: Vec<Pixel>, radius: f64) {
        self.group(style, |canvas| {
            for [x, y] in centres {
                canvas.put(format_args!(r#"<circle cx="{x:.1}" cy="{y:.1}" r="{radius:.1}"/>"#));
            }
        });
    }

    pub(super) fn border(&mut self, Frame { left, top, size }: Frame) {
        self.put(format_args!(
            r#"<rect x="{left:.1}" y="{top:.1}" width="{size:.1}" height="{size:.1}" fill="none" stroke="{RULE}"/>"#
        ));
    }
}

/// The commands that draw a line through some points.
pub(super) fn path(points: impl IntoIterator<Item = Pixel>) -> String {
    let commands = ['M'].into_iter().chain(std::iter::repeat('L'));
    commands.zip(points).map(|(command, [x, y])| format!("{command}{x:.1} {y:.1}")).collect()
}

/// Text that XML reads as text. What XML cannot hold becomes U+FFFD.
struct Escaped<'a>(&'a str);

impl fmt::Display for Escaped<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.chars().try_for_each(|c| match c {
            '&' => f.write_str("&amp;"),
            '<' => f.write_str("&lt;"),
            '>' => f.write_str("&gt;"),
            '\t' | '\n' | '\r' => f.write_char(' '),
            '\0'..' ' | '\u{fffe}' | '\u{ffff}' => f.write_char('\u{fffd}'),
            _ => f.write_char(c),
        })
    }
}
