//! The image: compiled libraries in one run of bytes, found by name.

mod build;
mod definitions;
mod generated;

use std::collections::BTreeMap;

use bytes::Bytes;
use schorl_syntax::{Span, Symbol};

pub use build::build_image;

use crate::digest::Digest;

#[derive(Default)]
pub struct Image {
    build: Digest,
    /// The name of each library with its bytes, in the order of the names.
    libraries: Vec<(&'static str, &'static [u8])>,
    /// Only a profile decodes these.
    definitions: &'static [u8],
}

impl Image {
    pub fn open(bytes: &'static [u8]) -> postcard::Result<Image> {
        let (build, libraries, definitions) = postcard::from_bytes(bytes)?;
        Ok(Image {
            build,
            libraries,
            definitions,
        })
    }

    /// `compiler` stands for the code of the compiler that made the libraries.
    fn write(
        compiler: Digest,
        libraries: &BTreeMap<Symbol, Bytes>,
        definitions: &[(Span, Symbol)],
    ) -> postcard::Result<Vec<u8>> {
        let rows = libraries
            .iter()
            .map(|(name, bytes)| (name.as_str(), &bytes[..]));
        let definitions = postcard::to_stdvec(definitions)?;
        let rows = postcard::to_stdvec(&(rows.collect::<Vec<_>>(), definitions))?;
        Ok([compiler.seal(&rows).as_bytes(), &rows].concat())
    }

    /// Differs between any two builds of Schorl that might compile something differently.
    pub fn build(&self) -> &Digest {
        &self.build
    }

    pub fn get(&self, name: &str) -> Option<&'static [u8]> {
        let position = self.libraries.binary_search_by_key(&name, |row| row.0);
        Some(self.libraries[position.ok()?].1)
    }

    pub fn names(&self) -> impl Iterator<Item = &'static str> {
        self.libraries.iter().map(|row| row.0)
    }
}
