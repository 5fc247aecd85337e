//! Tests that go all the way from Limbo files to running programs.

mod cases;
