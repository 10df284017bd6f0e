//! The engines behind the public items, for the `isoseis` command alone.
//!
//! Nothing here is promised: it checks no input, and changes in any release. The command pins this crate's exact version.

macro_rules! open {
    ($($module:ident)*) => {$(
        pub mod $module {
            pub use crate::$module::*;
        }
    )*};
}

open!(conditioning fragility geo gmice gmm ground_failure imt interpolation params plausible psha);
open!(rupture seismicity simd site source survey tasks wording);
