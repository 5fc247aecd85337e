//! Module types: an enum of what a handle can hold, and a trait of the calls through it.

use std::collections::BTreeSet;

use super::arrange::Sheets;
use super::trace::Trace;
use super::{home_of, with_view};
use crate::check::typed::*;
use crate::link::{Handle, HandleClass, Target};
use crate::lower::Context;
use crate::lower::body::{Body, Mode, Operand};
use crate::lower::casing::snake;
use crate::lower::conventions::{Passing, is_command_init, usual_passing};
use crate::lower::names::HandleNames;
use crate::lower::rust::{self, Arm, Block, Effect, Head, Home, Item, ItemKind, Pattern, Relation, Symbol};
use crate::lower::types::{View, Wanted};
use crate::program::Origin;

struct Handles<'p> {
    class: HandleClass,
    handle: &'p Handle,
    names: &'p HandleNames,
    context: &'p Context<'p>,
}

/// Adds the items for a handle, and returns what they refer to.
pub fn handle<'p>(context: &'p Context<'p>, class: HandleClass, sheets: &mut Sheets<'_>) -> BTreeSet<Wanted> {
    let this = Handles {
        class,
        handle: &context.linked.dispatch.handles[&class],
        names: &context.names.handles[&class],
        context,
    };
    let interface = &context.linked.module(class.unit).interfaces[class.id.0];
    let (mut wanted, mut methods) = (BTreeSet::new(), Vec::new());
    for (index, member) in this.handle.members.iter().enumerate() {
        let is_there = |implementation: &crate::link::Implementation| {
            matches!(implementation.targets[index], Some(Target::Function(_) | Target::Native))
        };
        if member.used || this.handle.implementations.values().any(is_there) {
            let declared = &context.linked.module(member.unit).interfaces[member.interface.0].functions[member.index];
            wanted.extend(with_view(context, member.unit, |view| {
                methods.push(
                    Item::private(ItemKind::Function(this.dispatch(view, index, declared)))
                        .with(sheets.notes(declared.name.span)),
                );
            }));
        }
    }
    let mut items = Vec::new();
    wanted.extend(with_view(context, class.unit, |view| items = this.definition(view, interface)));
    let loaded = || Symbol::runtime("Loaded").of(vec![this.names.handle.clone().into()]);
    let calls = ItemKind::Trait { name: this.names.calls.name.clone(), parent: loaded(), items: methods };
    let for_all = ItemKind::Impl {
        generics: vec![("H".to_owned(), loaded())],
        of: Some(this.names.calls.clone()),
        ty: rust::Type::named("H"),
        items: Vec::new(),
    };
    let all =
        [Item::public(calls).with(sheets.notes(interface.name.span)), Item::private(for_all)].into_iter().chain(items);
    if let Some(home) = home_of(&this.names.handle) {
        all.for_each(|item| sheets.add(home, interface.span.end, item));
    }
    wanted
}

impl<'p> Handles<'p> {
    fn native(&self, unit: usize) -> Option<&'static crate::bundled::Native> {
        if let Origin::Native(native) = self.context.linked.program.units[unit].origin { Some(native) } else { None }
    }

    fn variant(&self, owner: Symbol, unit: usize, instance: Pattern) -> Pattern {
        let path = owner.member(&self.names.variants[&unit]);
        if self.native(unit).is_some() {
            Pattern::Value(rust::Expr::path(path))
        } else {
            Pattern::variant(path, instance)
        }
    }

    /// Adds the arm that gives `value` for nil, and for the modules that have no arm.
    fn otherwise(&self, owner: Symbol, mut arms: Vec<Arm>, subject: rust::Expr, value: rust::Expr) -> rust::Expr {
        let nil = Pattern::Value(rust::Expr::path(owner.member("Nil")));
        arms.push(Arm::giving(
            if arms.len() == self.handle.implementations.len() { nil } else { Pattern::Wild },
            value,
        ));
        rust::Expr::Match(Box::new(subject), arms)
    }

    fn definition(&self, view: &View<'p>, interface: &Interface) -> Vec<Item> {
        let nil = rust::Variant { name: "Nil".to_owned(), is_default: true, ..rust::Variant::default() };
        let variant = |(&unit, name): (&usize, &String)| {
            let instance = || Symbol::rc().of(vec![self.context.names.units[unit].instance.clone().into()]);
            rust::Variant {
                name: name.clone(),
                payload: self.native(unit).is_none().then(instance),
                ..rust::Variant::default()
            }
        };
        let head =
            Head { name: self.names.handle.name.clone(), generics: Vec::new(), derives: vec!["Clone", "Default"] };
        let choice = ItemKind::Enum {
            head,
            variants: [nil].into_iter().chain(self.names.variants.iter().map(variant)).collect(),
        };
        let ty = || rust::Type::from(self.names.handle.clone());
        let implement = |of: Option<&str>, functions: Vec<rust::Function>| {
            let items = functions
                .into_iter()
                .map(|function| Item { public: of.is_none(), ..Item::private(ItemKind::Function(function)) });
            Item::private(ItemKind::Impl {
                generics: Vec::new(),
                of: of.map(Symbol::runtime),
                ty: ty(),
                items: items.collect(),
            })
        };
        let searches = (0..self.handle.searches.len()).map(|index| self.search(view, index));
        let inherent: Vec<rust::Function> =
            searches.chain(interface.data.iter().map(|data| self.data(view, data))).collect();

        let mut trace = Trace::new(view);
        let arms = self.written().map(|unit| {
            let module = trace.body.function.binding("module");
            Arm::new(self.variant(own(), unit, Pattern::Bind(module)), Block::doing(trace.of(module.read())))
        });
        let arms = arms.collect();
        trace.follow_arms(arms, false);

        let mut items =
            vec![Item::public(choice).with(rust::Notes::doc(&format!(
                "A module that was loaded as a `{}`, or nil.",
                self.names.calls.name
            )))];
        items.extend((!inherent.is_empty()).then(|| implement(None, inherent)));
        items.extend([trace.finish(Vec::new(), ty(), false), implement(Some("Identity"), vec![self.address(view)])]);
        items.push(implement(Some("Reference"), reference_methods(view)));
        items
    }

    /// The implementations that are written in Limbo.
    fn written(&self) -> impl Iterator<Item = usize> {
        self.handle.implementations.keys().copied().filter(|&unit| self.native(unit).is_none())
    }

    fn address(&self, view: &View<'p>) -> rust::Function {
        let mut body = Body::method(view, "identity_number");
        body.function.result = Some(rust::Type::named("usize"));
        let mut natives = 0;
        let arms = self.handle.implementations.keys().map(|&unit| {
            let module = body.function.binding("module");
            natives += usize::from(self.native(unit).is_some());
            let address = if self.native(unit).is_some() {
                rust::Expr::int(natives)
            } else {
                module.read().ask("identity_number")
            };
            Arm::giving(self.variant(own(), unit, Pattern::Bind(module)), address)
        });
        let address = self.otherwise(own(), arms.collect(), rust::Expr::This, rust::Expr::int(0));
        body.finish_with(address)
    }

    fn data(&self, view: &View<'p>, data: &Field) -> rust::Function {
        let mut body = Body::method(view, &self.names.data[&data.name.text]);
        body.function.result = Some(view.ty(&data.ty).in_cell().borrowed());
        let arms = self.written().filter(|unit| self.handle.implementations[unit].has_data).filter_map(|unit| {
            let index = self
                .context
                .linked
                .module(unit)
                .globals
                .iter()
                .position(|global| global.name.text == data.name.text)?;
            let module = body.function.binding("module");
            let cell = module.read().field(&self.context.names.units[unit].globals[index]).borrow();
            Some(Arm::giving(self.variant(own(), unit, Pattern::Bind(module)), cell))
        });
        let cell = self.otherwise(own(), arms.collect(), rust::Expr::This, not_loaded());
        body.finish_with(cell)
    }

    /// What a `load` with a computed path calls.
    fn search(&self, view: &View<'p>, index: usize) -> rust::Function {
        let mut body = Body::new(view);
        (body.function.name, body.function.result) = (self.names.searches[index].clone(), Some(own().into()));
        let path = body.function.param("path", view.ty(&Type::String).borrowed());
        let failed = rust::Expr::runtime("load_failed", vec![path.read()], Effect::Acts);
        let (mut known, mut arms) = (Vec::new(), Vec::new());
        let mut seen = BTreeSet::new();
        for &unit in &self.handle.searches[index] {
            let paths = self.context.linked.program.units[unit].paths.iter().filter(|path| seen.insert(*path));
            let paths: Vec<rust::Expr> = paths.map(|path| rust::Expr::text(path)).collect();
            if !paths.is_empty() {
                let any = Pattern::any_of(paths.iter().cloned().map(Pattern::Value).collect());
                let instance = body.fresh_instance(own().member(&self.names.variants[&unit]), unit);
                arms.push(Arm::giving(Pattern::variant(Symbol::prelude("option::Option", "Some"), any), instance));
                known.extend(paths);
            }
        }
        if arms.is_empty() {
            return body.finish_with(failed);
        }
        arms.push(Arm::giving(Pattern::Wild, failed));
        let found =
            rust::Expr::runtime("find_module", vec![path.read(), rust::Expr::Array(known).borrow()], Effect::None);
        body.finish_with(rust::Expr::Match(Box::new(found), arms))
    }

    fn not_native(&self, member: &str) -> rust::Expr {
        let interface = &self.context.linked.module(self.class.unit).interfaces[self.class.id.0].name.text;
        rust::Expr::runtime("not_native", vec![rust::Expr::text(&format!("{interface}->{member}"))], Effect::Diverges)
    }

    /// The trait method for one member.
    fn dispatch(&self, view: &View<'p>, index: usize, declared: &Member) -> rust::Function {
        let signature = &declared.signature;
        let mut body = Body::method(view, &self.names.members[index]);
        body.function.generics = view.generics(&signature.type_params);
        body.function.result = (signature.result != Type::Void).then(|| view.ty(&signature.result));
        let params = signature
            .params
            .iter()
            .zip(&declared.param_names)
            .zip(&self.context.conventions.members[&self.class][index]);
        let params = params.enumerate().map(|(position, ((ty, name), &passing))| {
            let name = if name == "nil" { "arg".to_owned() } else { snake(name) };
            if signature.variadic && position + 1 == signature.params.len() && *ty == Type::String {
                return Operand::new(
                    body.function.param(&name, rust::Type::Impl(Box::new(Symbol::runtime("Text")))).read(),
                    Mode::Text,
                    ty,
                );
            }
            let mode = if passing == Passing::Borrowed { Mode::Borrowed } else { Mode::Place };
            Operand::new(body.function.param(&name, view.param_type(ty, passing)).read(), mode, ty)
        });
        let args: Vec<Operand> = params.collect();
        let printable =
            rust::Type::Slice(Box::new(rust::Type::Dyn(Box::new(Symbol::runtime("Arg"))).borrowed())).borrowed();
        let extra = signature.variadic.then(|| body.function.param("args", printable).read());

        let key = &self.handle.members[index].key;
        let arms = self.handle.implementations.iter().filter_map(|(&unit, implementation)| {
            let module = body.function.binding("module");
            let call = match (implementation.targets[index]?, self.native(unit)) {
                (Target::Function(id), _) => {
                    let type_args: Vec<Type> = signature.type_params.iter().map(|&param| Type::Param(param)).collect();
                    let as_string = |arg: Operand| {
                        if arg.mode == Mode::Text { Operand::temp(arg.expr.ask("into_str"), &arg.ty) } else { arg }
                    };
                    let call = body.call_function(
                        unit,
                        id,
                        module.read(),
                        &type_args,
                        args.iter().cloned().map(as_string).collect(),
                    );
                    let callee = self.context.linked.module(unit);
                    if is_command_init(&callee.functions[id.0]) {
                        let name = rust::Expr::text(View::new(self.context, unit).module_name());
                        rust::Expr::runtime("running", vec![name, rust::Expr::closure(Vec::new(), call)], Effect::Acts)
                    } else {
                        call
                    }
                }
                (Target::Native, Some(native)) => {
                    let pass = |arg: Operand| {
                        if arg.mode == Mode::Text {
                            arg.expr
                        } else {
                            body.passed(arg.clone(), usual_passing(self.context.linked, view.unit, &arg.ty))
                        }
                    };
                    let function =
                        Symbol::qualified(Home::Native(native.module), snake(&key.to_lowercase().replace('.', "_")));
                    rust::Expr::call(
                        function,
                        args.iter().cloned().map(pass).chain(extra.clone()).collect(),
                        Effect::Acts,
                    )
                }
                _ => self.not_native(key),
            };
            Some(Arm::giving(self.variant(self.names.handle.clone(), unit, Pattern::Bind(module)), call))
        });
        let arms: Vec<Arm> = arms.collect();
        if arms.is_empty() {
            body.emit(if self.handle.is_not_native { self.not_native(key) } else { not_loaded() });
            return body.finish();
        }
        let call =
            self.otherwise(self.names.handle.clone(), arms, rust::Expr::This.ask("current_handle"), not_loaded());
        body.finish_with(call)
    }
}

fn reference_methods(view: &View<'_>) -> Vec<rust::Function> {
    let address = |handle: rust::Expr| handle.ask("identity_number");
    let (mut is_nil, mut same) = (Body::method(view, "is_nil"), Body::method(view, "same"));
    (is_nil.function.result, same.function.result) = (Some(rust::Type::named("bool")), Some(rust::Type::named("bool")));
    let other = same.function.param("other", rust::Type::from(own()).borrowed());
    let with = |other| address(rust::Expr::This).compare(Relation::Equal, other);
    vec![is_nil.finish_with(with(rust::Expr::int(0))), same.finish_with(with(address(other.read())))]
}

fn own() -> Symbol {
    Symbol::here("Self")
}

fn not_loaded() -> rust::Expr {
    rust::Expr::runtime("not_loaded", Vec::new(), Effect::Diverges)
}
