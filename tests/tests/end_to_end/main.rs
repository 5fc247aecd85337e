//! Tests that go all the way from Limbo files to running programs.

mod build_script;
mod cases;
mod command;
mod convert;
mod diff;
mod generated;
mod inferno;
mod loads;
mod readability;
mod sandbox;
mod translation;
