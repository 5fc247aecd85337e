//! Everything outside a function's body, and the order that it stands in.

mod adt;
mod arrange;
mod handle;
mod instance;
mod trace;
mod values;

use std::collections::BTreeSet;

use rayon::prelude::*;

use self::arrange::Sheets;
use super::rust::{Home, Symbol};
use super::types::{View, Wanted};
use super::{Context, Lowered};
use crate::check::typed::*;
use crate::program::Origin;
use crate::source::FileId;

pub fn lower_modules(context: &Context<'_>) -> Lowered {
    let units = &context.linked.program.units;
    let written: Vec<usize> =
        (0..units.len()).filter(|&unit| !matches!(units[unit].origin, Origin::Native(_))).collect();
    let instances: Vec<instance::Instance> =
        written.par_iter().map(|&unit| instance::Instance::lower(context, unit)).collect();
    let whole_files = written.iter().flat_map(|&unit| own_files(&units[unit].module)).collect();
    let mut sheets = Sheets::new(context, whole_files);

    let mut pending: BTreeSet<Wanted> = always_wanted(context, &sheets);
    instances.iter().for_each(|instance| pending.extend(&instance.wanted));
    for alias in &context.names.aliases.all {
        pending.extend(with_view(context, alias.unit, |view| values::alias(view, alias, &mut sheets)));
    }
    for twin in &context.names.twins.all {
        pending.extend(with_view(context, twin.unit, |view| adt::twin(view, twin, &mut sheets)));
    }
    let mut done = BTreeSet::new();
    let mut adts = Vec::new();
    while let Some(wanted) = pending.pop_first() {
        if !done.insert(wanted) {
            continue;
        }
        pending.extend(match wanted {
            Wanted::Adt(class) => {
                adts.push(class);
                with_view(context, class.unit, |view| adt::definition(view, class, &mut sheets))
            }
            Wanted::Handle(class) => handle::handle(context, class, &mut sheets),
            Wanted::Constant(index) => {
                let constant = &context.names.constants.all[index];
                with_view(context, constant.unit, |view| values::constant(view, constant, &mut sheets))
            }
            Wanted::Exception(index) => {
                let exception = &context.names.exceptions.all[index];
                with_view(context, exception.unit, |view| values::exception(view, exception, &mut sheets))
            }
            Wanted::Accessor(class, ..) | Wanted::TagOf(class) => BTreeSet::from([Wanted::Adt(class)]),
        });
    }
    adts.into_iter().for_each(|class| adt::pick_methods(&View::new(context, class.unit), class, &done, &mut sheets));
    instances.into_iter().for_each(|instance| instance.place(context, &mut sheets));

    let features =
        units.iter().filter_map(|unit| if let Origin::Native(native) = unit.origin { native.feature } else { None });
    let module_names = context.names.modules.iter().map(|module| module.name.clone()).collect();
    Lowered { module_names, modules: sheets.finish(), features: features.collect() }
}

/// Runs `lower`, and returns what it referred to.
fn with_view<'p>(context: &'p Context<'p>, unit: usize, lower: impl FnOnce(&View<'p>)) -> BTreeSet<Wanted> {
    let view = View::new(context, unit);
    lower(&view);
    view.take_wanted()
}

/// The files that are converted whole: a module's own, and those of the interfaces that it implements.
fn own_files(module: &Module) -> impl Iterator<Item = FileId> {
    module.implements.iter().map(|id| module.interfaces[id.0].span.file).chain([module.file])
}

/// All that whole files declare. Of other included files, the constants, so that using one changes only its user.
fn always_wanted(context: &Context<'_>, sheets: &Sheets<'_>) -> BTreeSet<Wanted> {
    let (linked, names) = (context.linked, &context.names);
    let adts = names.adts.keys().filter(|class| sheets.is_whole(linked.module(class.unit).adts[class.id.0].span.file));
    let constants = names.constants.all.iter().enumerate().filter(|(_, declared)| {
        let constant = &linked.module(declared.unit).constants[declared.id.0];
        sheets.is_whole(constant.span.file) || !matches!(constant.value.ty, Type::Adt(_) | Type::Tuple(_))
    });
    let exceptions = names.exceptions.all.iter().enumerate();
    let exceptions = exceptions
        .filter(|(_, declared)| sheets.is_whole(linked.module(declared.unit).exceptions[declared.id.0].span.file));
    (adts.map(|&class| Wanted::Adt(class)))
        .chain(constants.map(|(index, _)| Wanted::Constant(index)))
        .chain(exceptions.map(|(index, _)| Wanted::Exception(index)))
        .collect()
}

fn home_of(symbol: &Symbol) -> Option<usize> {
    if let Home::Module(index) = symbol.home { Some(index) } else { None }
}
