//! Read-only arrays that are either owned or borrowed from a mapped or buffered stream. A clone copies no item.

use std::ops::{Deref, Range};
use std::sync::Arc;

use bytemuck::Pod;

/// The bytes of a whole input, shared by the arrays that point into it.
pub(crate) type SharedBytes = Arc<dyn AsRef<[u8]> + Send + Sync>;

#[derive(Clone)]
pub(crate) enum Slab<T> {
    Owned(Arc<Vec<T>>),
    Shared(SharedBytes, Range<usize>),
}

impl<T: Pod> Slab<T> {
    /// Views `range` as an array, copying only if it is misaligned. `None` if it does not hold a
    /// whole number of items.
    pub(crate) fn view(bytes: &SharedBytes, range: Range<usize>) -> Option<Self> {
        let slice = (**bytes).as_ref().get(range.clone())?;
        if !slice.len().is_multiple_of(size_of::<T>()) {
            return None;
        }
        Some(match bytemuck::try_cast_slice::<u8, T>(slice) {
            Ok(_) => Self::Shared(bytes.clone(), range),
            Err(_) => bytemuck::pod_collect_to_vec(slice).into(),
        })
    }
}

impl<T> From<Vec<T>> for Slab<T> {
    fn from(items: Vec<T>) -> Self {
        Self::Owned(Arc::new(items))
    }
}

impl<T: Pod> Deref for Slab<T> {
    type Target = [T];

    #[inline]
    fn deref(&self) -> &[T] {
        match self {
            Self::Owned(items) => items,
            Self::Shared(bytes, range) => bytemuck::cast_slice(&(**bytes).as_ref()[range.clone()]),
        }
    }
}
