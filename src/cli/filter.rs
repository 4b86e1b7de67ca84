//! The way from a command's input to its output, for one stream and for a batch alike.

use std::io::Write;

use super::command::Outcome;
use super::mapped;
use super::output::Output;
use crate::api::{BatchItem, Input, Joining};
use crate::error::Result;

/// Makes something of the input, or of each of its items, and writes that. `joining` says what `write` writes.
pub(super) fn run<T>(
    input: Input,
    output: &Output,
    joining: Joining,
    make: impl Fn(BatchItem) -> Result<T> + Sync,
    write: impl Fn(&mut T, &mut dyn Write) -> Result<()> + Sync,
) -> Result<Outcome> {
    let batch = match input {
        Input::Many(batch) => batch,
        Input::One(source) => {
            let name = source.name().to_owned();
            let mut made = make(BatchItem::lone(source))?;
            return output.write_from(&name, |out| write(&mut made, out)).map(|()| Outcome::Done);
        }
    };
    let write_item = |item, out: &mut dyn Write| {
        let mut made = make(item)?;
        write(&mut made, out)?;
        mapped::confirm();
        Ok(())
    };
    let mut left_out = 0;
    output.write(|out| batch.write_joined(out, joining, &write_item).map(|count| left_out = count))?;
    Ok(if left_out > 0 { Outcome::Rejected } else { Outcome::Done })
}
