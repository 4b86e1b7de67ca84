//! `--vertex-values` and `--value-column`: a function on the vertices puts a complex in the order of its lower stars.

use super::source::{Source, blame};
use crate::builders::{LowerStar, check_vertices, warn_of_unlike_seams};
use crate::complex::{Filtration, SharedBytes};
use crate::error::{Error, Result};
use crate::input::{DataOptions, Format, Reader};
use crate::words::Float;

/// Where the values of the vertices are.
pub(super) enum VertexValues {
    /// In a source of their own.
    Apart(Box<Source>),
    /// In the data itself, which has this name, and these bytes if it is a file.
    Own(Option<String>, Option<SharedBytes>),
}

impl VertexValues {
    /// Parts the data from the values of its vertices, if any are asked for.
    pub(super) fn take(mut data: Source, options: &DataOptions) -> Result<(Source, Option<Self>)> {
        if let Some(values) = data.vertex_values.take() {
            Ok((data, Some(Self::Apart(values))))
        } else if options.value_column.is_some() {
            let (data, bytes) = data.sharing_bytes()?;
            let own = Self::Own(data.given_name(), bytes);
            Ok((data, Some(own)))
        } else if options.superlevel {
            Err(Error::usage("--superlevel negates the values of vertices, and there are none")
                .remedy("give them with --vertex-values or --value-column; for an image, use cube-build"))
        } else {
            Ok((data, None))
        }
    }

    /// The lower-star filtration of a whole `complex`, which `reader` has read as `format`.
    pub(super) fn filter(
        self,
        complex: Filtration,
        format: Format,
        threshold: Option<f64>,
        reader: Reader,
    ) -> Result<Filtration> {
        let build = |values: Vec<f64>, complex: Filtration| {
            if format == Format::Mesh {
                warn_of_unlike_seams(&complex, &values, reader.observer);
            }
            let lower_star = LowerStar {
                superlevel: reader.options.superlevel,
                threshold,
                has_edge_weights: format != Format::Phat,
            };
            let filtration = lower_star.of(complex, &values, reader.observer);
            check_vertices(&filtration).map(|()| filtration)
        };
        let mut filtration = match self {
            Self::Apart(source) => {
                let name = source.name_or("the values of the vertices").to_owned();
                let source = source.with_name(name);
                source.read_data(|data| build(reader.read_vertex_values(data, &complex)?, complex))?
            }
            Self::Own(name, bytes) => {
                let file = bytes.as_ref().map(|bytes| (**bytes).as_ref());
                let built = reader.own_vertex_values(file, format, &complex).and_then(|values| build(values, complex));
                built.map_err(blame(name))?
            }
        };
        if let Some(stage) = filtration.history.last_mut() {
            // A list's own threshold was in the values that it had.
            stage.options.retain(|(option, _)| option != "threshold");
            stage.options.extend(threshold.map(|threshold| ("threshold".to_owned(), Float(threshold).to_string())));
            stage.options.push(("filtration".to_owned(), "lower-star".to_owned()));
        }
        Ok(filtration)
    }
}
