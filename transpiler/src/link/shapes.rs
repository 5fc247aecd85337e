//! Tuples that stand for adts. A value is copied into the other shape, but what is shared cannot be:
//! an adt that meets a tuple inside an array, a channel or a reference is itself held as a tuple.

use std::collections::HashMap;

use super::classes::{AdtClass, Classes};
use super::survey::Survey;
use crate::check::typed::*;
use crate::program::Program;
use crate::source::Span;

/// The adts that are held as tuples, each with a place that makes it so.
pub fn tuple_adts(program: &Program, surveys: &[Vec<Survey>], classes: &Classes) -> HashMap<AdtClass, Span> {
    let mut found = HashMap::new();
    for (unit, surveys) in surveys.iter().enumerate() {
        for (from, to, span) in surveys.iter().flat_map(|survey| &survey.reshapes) {
            meet(&program.units[unit].module, from, to, false, &mut |id| {
                _ = found.entry(classes.adt(unit, id)).or_insert(*span)
            });
        }
    }
    found
}

fn meet(module: &Module, a: &Type, b: &Type, is_shared: bool, mark: &mut dyn FnMut(AdtId)) {
    match (a, b) {
        (Type::Tuple(members), Type::Adt(adt)) | (Type::Adt(adt), Type::Tuple(members)) => {
            if is_shared {
                mark(adt.id);
            }
            members
                .iter()
                .zip(&module.adts[adt.id.0].fields)
                .for_each(|(member, field)| meet(module, member, &field.ty, is_shared, mark));
        }
        (Type::Tuple(a), Type::Tuple(b)) => {
            a.iter().zip(b.iter()).for_each(|(a, b)| meet(module, a, b, is_shared, mark))
        }
        (Type::List(a), Type::List(b)) => meet(module, a, b, is_shared, mark),
        (Type::Array(a), Type::Array(b)) | (Type::Chan(a), Type::Chan(b)) | (Type::Ref(a), Type::Ref(b)) => {
            meet(module, a, b, true, mark)
        }
        _ => {}
    }
}
