//! Copies of an error's sources and of its diagnostic, for an error that cannot be asked for them later.

use alloc::{boxed::Box, format, string::String};
use core::{error::Error, fmt};

use super::{AnyDiagnostic, ErrorSource};

/// A chain of sources is copied this far, in case it is a circle.
pub const MAX_CHAIN: usize = 32;

pub struct Copies {
    source: Option<Box<Copied>>,
    #[cfg(feature = "miette")]
    diagnostic: Option<Box<Copied>>,
}

impl Copies {
    pub fn of(source: ErrorSource<'_>, _diagnostic: Option<AnyDiagnostic<'_>>) -> Self {
        Self {
            source: source.map(|source| Box::new(Copied::of(source, MAX_CHAIN))),
            #[cfg(feature = "miette")]
            diagnostic: _diagnostic.map(|it| Box::new(Copied::of_diagnostic(it, MAX_CHAIN))),
        }
    }

    pub fn source(&self) -> ErrorSource<'_> {
        Some(self.source.as_deref()?)
    }

    pub fn diagnostic(&self) -> Option<AnyDiagnostic<'_>> {
        #[cfg(feature = "miette")]
        return Some(self.diagnostic.as_deref()?);
        #[cfg(not(feature = "miette"))]
        None
    }
}

/// An error that reads as another did.
pub struct Copied {
    display: String,
    debug: String,
    source: Option<Box<Copied>>,
    #[cfg(feature = "miette")]
    pub(super) remarks: super::miette::Remarks,
}

impl Copied {
    /// With at most `room` sources.
    pub fn of(error: &(impl Error + ?Sized), room: usize) -> Self {
        Self {
            display: format!("{error}"),
            debug: format!("{error:?}"),
            source: error.source().filter(|_| room > 0).map(|source| Box::new(Self::of(source, room - 1))),
            #[cfg(feature = "miette")]
            remarks: Default::default(),
        }
    }
}

impl fmt::Display for Copied {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.display)
    }
}

impl fmt::Debug for Copied {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.debug)
    }
}

impl Error for Copied {
    fn source(&self) -> ErrorSource<'_> {
        Some(self.source.as_deref()?)
    }
}
