//! The runtime for Rust that limbo2rs generates from Limbo.
