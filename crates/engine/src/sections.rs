//! Runs of bytes inside a run of bytes, which can be taken out again without copying.

use std::iter;

use bytes::{Buf, Bytes};
use serde::Serialize;
use serde::de::DeserializeOwned;

/// Each section follows its length.
pub fn join(sections: impl IntoIterator<Item = impl AsRef<[u8]>>) -> Bytes {
    let mut bytes = Vec::new();
    for section in sections {
        let section = section.as_ref();
        bytes.extend((section.len() as u64).to_le_bytes());
        bytes.extend_from_slice(section);
    }
    bytes.into()
}

/// The sections that [`join`] made `bytes` of.
pub fn split(mut bytes: Bytes) -> impl Iterator<Item = Bytes> {
    iter::from_fn(move || {
        let length = bytes.try_get_u64_le().ok()?;
        Some(bytes.split_to(length as usize))
    })
}

/// The same where their number is known.
pub fn split_into<const N: usize>(bytes: Bytes) -> [Bytes; N] {
    let mut sections = split(bytes);
    [(); N].map(|()| sections.next().expect("as many sections were joined"))
}

pub fn encode(value: &impl Serialize) -> postcard::Result<Bytes> {
    postcard::to_stdvec(value).map(Bytes::from)
}

/// `bytes` are from [`encode`] in this very build: of the image, or with a checksum that says so.
pub fn decode<T: DeserializeOwned>(bytes: &[u8]) -> T {
    postcard::from_bytes(bytes).expect("stored data decodes as it was encoded")
}
