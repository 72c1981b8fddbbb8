//! Looking into a net: steps, profiles, stuck pairs and pictures.

mod dot;
mod gallery;
mod guide;
mod profile;
mod step;
mod stuck;
mod templates;
mod trace;
