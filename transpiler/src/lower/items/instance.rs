//! A module's implementation: the struct of its globals, its functions, and `main`.

use std::collections::{BTreeSet, HashSet};

use rayon::prelude::*;

use super::arrange::Sheets;
use super::trace::Trace;
use crate::check::typed::*;
use crate::link::graph::Graph;
use crate::link::member_key;
use crate::lower::Context;
use crate::lower::body::{Body, Mode, Operand, in_cell, lower_function};
use crate::lower::conventions::{Passing, command_entry};
use crate::lower::names::Form;
use crate::lower::rust::{self, Effect, Head, Home, Item, ItemKind, Notes, Pattern, Symbol};
use crate::lower::truths::Slot;
use crate::lower::types::{View, Wanted};

pub struct Instance {
    unit: usize,
    fields: Vec<rust::Field>,
    new: rust::Function,
    trace: Item,
    functions: Vec<rust::Function>,
    main: Option<rust::Function>,
    pub wanted: BTreeSet<Wanted>,
}

impl Instance {
    pub fn lower<'p>(context: &'p Context<'p>, unit: usize) -> Self {
        let lower = |index| {
            let view = View::new(context, unit);
            (lower_function(&view, FunctionId(index)), view.take_wanted())
        };
        let (functions, wanted): (Vec<_>, Vec<_>) =
            (0..context.linked.module(unit).functions.len()).into_par_iter().map(lower).unzip();
        let view = View::new(context, unit);
        let names = &context.names.units[unit];
        let mut trace = Trace::new(&view);
        let traced = view.module.globals.iter().zip(&names.globals).filter(|(global, _)| view.is_traced(&global.ty));
        traced.for_each(|(_, name)| trace.follow(rust::Expr::This.field(name)));
        for function in &names.functions {
            if let Form::OfAdt { class, .. } = function.form {
                view.want(Wanted::Adt(class));
            }
        }
        Self {
            unit,
            fields: fields(&view, &functions),
            new: constructor(&view),
            trace: trace.finish(Vec::new(), names.instance.clone().into(), false),
            functions,
            main: command_entry(context.linked, unit).map(|init| main(&view, init)),
            wanted: wanted.into_iter().flatten().chain(view.take_wanted()).collect(),
        }
    }

    pub fn place(mut self, context: &Context<'_>, sheets: &mut Sheets<'_>) {
        let (module, names) = (context.linked.module(self.unit), &context.names.units[self.unit]);
        let home = context.names.module_of(module.file);
        let own_start = |span: crate::source::Span| (span.file == module.file).then_some(span.start);
        let in_impl = |symbol: &Symbol, item| {
            Item::private(ItemKind::Impl {
                generics: Vec::new(),
                of: None,
                ty: symbol.clone().into(),
                items: vec![item],
            })
        };

        self.fields
            .iter_mut()
            .zip(&module.globals)
            .for_each(|(field, global)| field.notes = sheets.notes(global.name.span));
        let first_function = module.functions.iter().find_map(|function| own_start(function.span)).unwrap_or(u32::MAX);
        let mut position = first_function.saturating_sub(1);
        let head = Head { name: names.instance.name.clone(), generics: Vec::new(), derives: vec!["Default"] };
        let notes =
            module.implements.first().map(|id| sheets.notes(module.interfaces[id.0].name.span)).unwrap_or_default();
        sheets.add(home, position, Item::public(ItemKind::Struct { head, fields: self.fields }).with(notes));
        sheets.add(home, position, self.trace);
        sheets.add(home, position, in_impl(&names.instance, Item::public(ItemKind::Function(self.new))));

        let is_reached = reached(module, &self.functions);
        for (index, (function, source)) in self.functions.into_iter().zip(&module.functions).enumerate() {
            sheets.sheet(home).functions.push((function.name.clone(), member_key(module, source.adt, &source.name)));
            position = own_start(source.span).unwrap_or(position);
            let notes = joined(sheets.notes(source.name.span), declaration_notes(module, source, sheets));
            // rustc warns of a private function that nothing calls.
            let item =
                Item { notes, public: source.exported || !is_reached[index], kind: ItemKind::Function(function) };
            let item = match names.functions[index].form {
                Form::Free => item,
                Form::OfModule => in_impl(&names.instance, item),
                Form::OfAdt { class, .. } => in_impl(&context.names.adts[&class].symbol, item),
            };
            sheets.add(home, position.saturating_add(1), item);
        }
        if let Some(main) = self.main {
            sheets.sheet(home).is_command = true;
            sheets.add(home, u32::MAX, Item::public(ItemKind::Function(main)));
        }
    }
}

/// The comments on a function's declaration in an adt or an interface, unless a trait has them.
fn declaration_notes(module: &Module, function: &Function, sheets: &mut Sheets<'_>) -> Notes {
    let owners = match function.adt {
        Some(adt) => vec![module.adts[adt.0].span],
        None => module.implements.iter().map(|id| module.interfaces[id.0].span).collect(),
    };
    let mut all = owners.into_iter().map(|owner| sheets.member_notes(owner, &function.name.text));
    all.find(|notes| *notes != Notes::default()).unwrap_or_default()
}

fn joined(mut notes: Notes, declared: Notes) -> Notes {
    let lines = declared.above.into_iter().filter(|note| *note != rust::Note::Blank);
    notes
        .above
        .extend(lines.chain(declared.beside.map(rust::Note::Line)).chain(notes.beside.take().map(rust::Note::Line)));
    notes
}

/// For each function, whether an exported one leads to it.
fn reached(module: &Module, functions: &[rust::Function]) -> Vec<bool> {
    let mut calls = Graph::new(functions.len());
    for (caller, function) in functions.iter().enumerate() {
        function.body.each(&mut |expr| {
            if let rust::Expr::Call(call) = expr {
                call.function.into_iter().for_each(|callee| calls.add(caller, callee));
            }
        });
    }
    calls.reach(|index| module.functions[index].exported)
}

fn fields(view: &View<'_>, functions: &[rust::Function]) -> Vec<rust::Field> {
    let mut read = HashSet::new();
    for function in functions {
        function.body.each(&mut |expr| match expr {
            rust::Expr::Field(base, name) if **base == rust::Expr::This && !read.contains(name) => {
                _ = read.insert(name.clone())
            }
            _ => {}
        });
    }
    let conventions = &view.context.conventions.units[view.unit];
    let field = |(index, (global, name)): (usize, (&Global, &String))| {
        let ty = if conventions.truths.is_bool(Slot::Global(GlobalId(index))) {
            rust::Type::named("bool")
        } else {
            view.ty(&global.ty)
        };
        let ty = if conventions.mutable_globals[index] { ty.in_cell() } else { ty };
        // rustc warns of a private field that nothing reads.
        rust::Field { notes: Notes::default(), public: global.exported || !read.contains(name), name: name.clone(), ty }
    };
    view.module.globals.iter().zip(&view.context.names.units[view.unit].globals).enumerate().map(field).collect()
}

fn constructor(view: &View<'_>) -> rust::Function {
    let (names, conventions) = (&view.context.names.units[view.unit], &view.context.conventions.units[view.unit]);
    let mut body = Body::new(view);
    body.function.name = "new".to_owned();
    body.function.result = Some(Symbol::rc().of(vec![rust::Type::named("Self")]));
    let mut fields = Vec::new();
    for (index, global) in view.module.globals.iter().enumerate() {
        let Some(init) = global.init.as_ref().filter(|init| !is_default(init)) else { continue };
        let value = body.enclosed(|body| {
            let operand = body.operand_for(init, conventions.truths.is_bool(Slot::Global(GlobalId(index))));
            body.owned(operand)
        });
        fields.push((
            names.globals[index].clone(),
            if conventions.mutable_globals[index] { in_cell(value) } else { value },
        ));
    }
    let zeroes = rust::Expr::call(Symbol::here("Self").member("default"), Vec::new(), Effect::None);
    let globals = match fields.len() {
        0 => zeroes,
        given => rust::Expr::Struct {
            path: Box::new(Symbol::here("Self").into()),
            fields,
            rest: (given < names.globals.len()).then(|| Box::new(zeroes)),
        },
    };
    body.finish_with(rust::Expr::runtime("instance", vec![globals], Effect::None))
}

fn is_default(init: &Expr) -> bool {
    let is_zero = matches!(&init.value, Some(Value::Integer(0) | Value::Nil))
        || matches!(&init.value, Some(Value::String(text)) if text.is_empty());
    is_zero && matches!(init.kind, ExprKind::Literal(_))
}

fn main(view: &View<'_>, init: FunctionId) -> rust::Function {
    let mut body = Body::new(view);
    body.function.name = "main".to_owned();
    body.function.result = Some(Symbol::new(Home::Std("process"), "ExitCode").into());
    let (source, argv) = (&view.module.functions[init.0].signature, body.function.binding("argv"));
    let context = match view.context.conventions.units[view.unit].functions[init.0].params[0] {
        Passing::Borrowed => Operand::new(body.borrowed_nil(&source.params[0]), Mode::Borrowed, &source.params[0]),
        Passing::Value => Operand::temp(body.zero(&source.params[0]), &source.params[0]),
    };
    let args = vec![context, Operand::new(argv.read(), Mode::Place, &source.params[1])];
    let instance = view.context.names.units[view.unit].instance.clone();
    let call = body.call_function(
        view.unit,
        init,
        rust::Expr::call(instance.member("new"), Vec::new(), Effect::None),
        &[],
        args,
    );
    let call = if source.result == Type::Void { call } else { rust::Expr::Block(None, rust::Block::doing(call)) };
    let args = vec![rust::Expr::text(view.module_name()), rust::Expr::closure(vec![Pattern::Bind(argv)], call)];
    body.finish_with(rust::Expr::runtime("run_command", args, Effect::Acts))
}
