//! `isoseis fetch` and `init --place`, against stand-ins on loopback. No test asks a real service.

mod events;
mod files;
mod place;
mod quake;
mod stand_in;
pub mod world;
