//! Looking into a net: steps, profiles, stuck pairs and pictures.

mod dot;
mod gallery;
mod profile;
mod step;
mod stuck;
mod trace;
