//! The one error type: what went wrong, where, and what to do about it.

use std::{fmt, io};

pub(crate) type Result<T> = std::result::Result<T, Error>;

/// Who is at fault. The commands turn this into an exit status.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Kind {
    /// The data is malformed, damaged or past a limit.
    Data,
    /// The options contradict each other.
    Usage,
    /// The system or a solver failed.
    Failure,
    /// The reader of the output went away.
    ClosedPipe,
    /// [`Session::stop`](crate::Session::stop) was called.
    Stopped,
    /// Memory ran out, or would have.
    Memory,
}

/// A failure, displayed as `file: line L, column C: cause; remedy`.
#[derive(Clone, Debug)]
pub struct Error(Box<Details>);

#[derive(Clone, Debug)]
struct Details {
    kind: Kind,
    io_kind: Option<io::ErrorKind>,
    os_code: Option<i32>,
    /// What could not be done to the file, such as "write".
    attempt: Option<&'static str>,
    file: Option<String>,
    /// Which frame of the file, or which item of a batch.
    item: Option<String>,
    line: Option<usize>,
    column: Option<usize>,
    cause: String,
    remedy: Option<String>,
}

impl Error {
    fn new(kind: Kind, cause: impl fmt::Display) -> Self {
        let cause = cause.to_string();
        Self(Box::new(Details {
            kind,
            io_kind: None,
            os_code: None,
            attempt: None,
            file: None,
            item: None,
            line: None,
            column: None,
            cause,
            remedy: None,
        }))
    }

    pub(crate) fn data(cause: impl fmt::Display) -> Self {
        Self::new(Kind::Data, cause)
    }

    pub(crate) fn usage(cause: impl fmt::Display) -> Self {
        Self::new(Kind::Usage, cause)
    }

    pub(crate) fn failure(cause: impl fmt::Display) -> Self {
        Self::new(Kind::Failure, cause)
    }

    pub(crate) fn stopped() -> Self {
        Self::new(Kind::Stopped, "the work was stopped")
    }

    pub(crate) fn out_of_memory(cause: impl fmt::Display) -> Self {
        Self::new(Kind::Memory, cause)
    }

    /// Names the file, unless a deeper caller has named one.
    pub(crate) fn in_file(mut self, file: impl fmt::Display) -> Self {
        self.0.file.get_or_insert_with(|| file.to_string());
        self
    }

    /// The same, as in `cannot write FILE`.
    pub(crate) fn in_attempt(mut self, verb: &'static str, file: impl fmt::Display) -> Self {
        if self.0.file.is_none() {
            self.0.attempt = Some(verb);
        }
        self.in_file(file)
    }

    /// Names the part of the file, such as `frame 3`.
    pub(crate) fn in_item(mut self, item: impl fmt::Display) -> Self {
        self.0.item.get_or_insert_with(|| item.to_string());
        self
    }

    /// Changes the number of the line, if one is named.
    pub(crate) fn renumber_line(mut self, renumber: impl FnOnce(usize) -> usize) -> Self {
        self.0.line = self.0.line.map(renumber);
        self
    }

    /// Names the line, counted from 1, unless a deeper caller has named one. Data in memory has only line 0.
    pub(crate) fn at_line(mut self, line: usize) -> Self {
        if line > 0 {
            self.0.line.get_or_insert(line);
        }
        self
    }

    /// Names the column, counted in cells from 1.
    pub(crate) fn at_column(mut self, column: usize) -> Self {
        self.0.column.get_or_insert(column);
        self
    }

    pub(crate) fn remedy(mut self, remedy: impl fmt::Display) -> Self {
        self.0.remedy = Some(remedy.to_string());
        self
    }

    /// Changes the words of its cause and its remedy.
    pub(crate) fn reworded(mut self, reword: impl Fn(&str) -> String) -> Self {
        self.0.cause = reword(&self.0.cause);
        self.0.remedy = self.0.remedy.as_deref().map(reword);
        self
    }

    pub(crate) fn lacks_remedy(&self) -> bool {
        self.0.remedy.is_none()
    }

    /// Who is at fault.
    pub fn kind(&self) -> Kind {
        self.0.kind
    }

    /// What the system said, if a file could not be read or written.
    pub fn io_kind(&self) -> Option<io::ErrorKind> {
        self.0.io_kind
    }

    /// The system's number for that, which C calls `errno`.
    pub fn os_code(&self) -> Option<i32> {
        self.0.os_code
    }

    /// The name of the file at fault, if there is one.
    pub fn file(&self) -> Option<&str> {
        self.0.file.as_deref()
    }

    /// The message without its file, line and column.
    pub fn reason(&self) -> String {
        match self.0.attempt {
            Some(verb) => format!("cannot {verb}: {}", self.cause_and_remedy()),
            None => self.cause_and_remedy(),
        }
    }

    fn cause_and_remedy(&self) -> String {
        match &self.0.remedy {
            Some(remedy) => format!("{}; {remedy}", self.0.cause),
            None => self.0.cause.clone(),
        }
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let details = &self.0;
        if let Some(verb) = details.attempt {
            write!(f, "cannot {verb} ")?;
        }
        if let Some(file) = &details.file {
            write!(f, "{file}: ")?;
        }
        if let Some(item) = &details.item {
            write!(f, "{item}: ")?;
        }
        match (details.line, details.column) {
            (Some(line), Some(column)) => write!(f, "line {line}, column {column}: ")?,
            (Some(line), None) => write!(f, "line {line}: ")?,
            (None, Some(column)) => write!(f, "column {column}: ")?,
            (None, None) => {}
        }
        f.write_str(&self.cause_and_remedy())
    }
}

impl std::error::Error for Error {}

impl From<io::Error> for Error {
    fn from(error: io::Error) -> Self {
        // A reader can return one of these errors only inside one of the standard library's.
        let error = match error.downcast::<Self>() {
            Ok(own) => return own,
            Err(error) => error,
        };
        let kind = if error.kind() == io::ErrorKind::BrokenPipe { Kind::ClosedPipe } else { Kind::Failure };
        let os_code = error.raw_os_error().or(usual_code(error.kind()));
        let mut converted = match os_code {
            // A bare kind has only such words as "entity not found".
            Some(code) if error.get_ref().is_none() => Self::new(kind, io::Error::from_raw_os_error(code)),
            _ => Self::new(kind, &error),
        };
        converted.0.io_kind = Some(error.kind());
        converted.0.os_code = os_code;
        converted
    }
}

/// The system's number for a fault of a path. An error loses its own when it is given a better message.
fn usual_code(kind: io::ErrorKind) -> Option<i32> {
    match kind {
        io::ErrorKind::NotFound => Some(libc::ENOENT),
        io::ErrorKind::PermissionDenied => Some(libc::EACCES),
        io::ErrorKind::AlreadyExists => Some(libc::EEXIST),
        io::ErrorKind::IsADirectory => Some(libc::EISDIR),
        io::ErrorKind::NotADirectory => Some(libc::ENOTDIR),
        io::ErrorKind::ReadOnlyFilesystem => Some(libc::EROFS),
        io::ErrorKind::StorageFull => Some(libc::ENOSPC),
        _ => None,
    }
}

impl From<serde_json::Error> for Error {
    fn from(error: serde_json::Error) -> Self {
        if error.is_io() { io::Error::from(error).into() } else { Self::data(error) }
    }
}
