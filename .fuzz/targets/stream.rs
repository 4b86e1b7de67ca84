//! Streams of every kind, as they are and with their checksums made right.

#![cfg_attr(fuzzing, no_main)]

use mincycle::cli::fuzz;

/// Recomputes the checksums as far as the lengths allow, so that changes reach the sections' readers.
fn reseal(bytes: &mut [u8]) -> Option<()> {
    let mut outline = crc32fast::Hasher::new();
    let (header, mut rest) = bytes.split_at_mut_checked(16)?;
    outline.update(header);
    loop {
        let head = rest.split_off_mut(..24)?;
        let length = u64::from_le_bytes(head[8..16].try_into().ok()?) as usize;
        let (payload, padding) = rest.split_off_mut(..length.checked_next_multiple_of(8)?)?.split_at_mut(length);
        padding.fill(0);
        if head.starts_with(b"DONE") && length == 4 {
            payload.copy_from_slice(&outline.clone().finalize().to_le_bytes());
        }
        head[16..20].copy_from_slice(&crc32fast::hash(payload).to_le_bytes());
        let checksum = crc32fast::hash(&head[..20]);
        head[20..].copy_from_slice(&checksum.to_le_bytes());
        outline.update(&head[..20]);
    }
}

mincycle_fuzz::target!(|bytes: &[u8]| {
    mincycle_fuzz::one_thread();
    fuzz::stream(bytes);
    let mut sealed = bytes.to_vec();
    reseal(&mut sealed);
    fuzz::stream(&sealed);
});
