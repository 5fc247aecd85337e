//! A whole function.

use super::{Body, Mode};
use crate::check::typed::*;
use crate::link::walk::Node;
use crate::lower::conventions::{Needs, Passing};
use crate::lower::names::Form;
use crate::lower::notes::Comments;
use crate::lower::polish::polish;
use crate::lower::rust::{self, Effect, Pattern, Receiver, Symbol};
use crate::lower::truths::Slot;
use crate::lower::types::View;

pub fn lower_function(view: &View<'_>, id: FunctionId) -> rust::Function {
    let source = &view.module.functions[id.0];
    let mut body = Body::new(view);
    body.source = Some((id, source));
    body.comments = Comments::from(&view.context.linked.program.files[&source.span.file], source.span.start);
    body.signature(id, source);

    let convention = &body.conventions().functions[id.0];
    if convention.counts_frame {
        let frame = body.function.variable(rust::Variable { name: "_frame".to_owned(), ..rust::Variable::default() });
        let value = rust::Expr::call(Symbol::runtime("Frame").member("enter"), Vec::new(), Effect::Acts);
        body.out.push(rust::Stmt::Let { pattern: Pattern::Bind(frame), ty: None, value: Some(value) });
    }
    if convention.recursive
        && !source.body.stmts.first().is_some_and(|stmt| super::progress::communicates(Node::Stmt(stmt)))
    {
        body.tick();
    }
    body.block(&source.body);
    if convention.fallible && source.signature.result == Type::Void {
        body.return_value(None);
    }
    body.finish()
}

impl<'p> Body<'_, 'p> {
    fn signature(&mut self, id: FunctionId, source: &'p Function) {
        let named = &self.view.context.names.units[self.view.unit].functions[id.0];
        let convention = &self.conventions().functions[id.0];
        self.function.name = named.name.clone();
        self.function.generics = self.view.generics(&source.signature.type_params);
        self.function.receiver = match convention.needs {
            Needs::Nothing => None,
            Needs::Globals => Some(Receiver::Borrowed),
            Needs::Instance => Some(Receiver::Counted),
        };
        for (index, &passing) in convention.params.iter().enumerate() {
            let local =
                self.declare(LocalId(index), if passing == Passing::Borrowed { Mode::Borrowed } else { Mode::Place });
            let variable = &mut self.function.variables[local.0];
            if index == 0 && matches!(named.form, Form::OfAdt { takes_self: true, .. }) {
                variable.name = "self".to_owned();
            }
            let ty = variable.ty.clone().unwrap_or(rust::Type::UNIT);
            self.function.params.push(rust::Param { local, ty });
        }
        let result = self.result_type();
        self.function.result = if convention.fallible {
            Some(or_raised(result))
        } else {
            Some(result).filter(|ty| *ty != rust::Type::UNIT)
        };
    }

    pub(super) fn gives_bool(&self) -> bool {
        self.slot_is_bool(self.source.map(|(id, _)| Slot::Result(id)))
    }

    pub(super) fn result_type(&self) -> rust::Type {
        match self.source {
            _ if self.gives_bool() => rust::Type::named("bool"),
            Some((_, source)) => self.view.ty(&source.signature.result),
            None => rust::Type::UNIT,
        }
    }

    /// Gives other processes a turn, if there can be any.
    pub(super) fn tick(&mut self) {
        if self.view.context.conventions.spawns {
            self.emit(rust::Expr::runtime("tick", Vec::new(), Effect::Acts));
        }
    }

    /// The function, with all that has been emitted as its body.
    pub fn finish(mut self) -> rust::Function {
        self.function.body = rust::Block::of(std::mem::take(&mut self.out));
        let names = &self.view.context.names;
        let values = &names.modules[names.module_of(self.view.module.file)].values;
        // Only in a script without capitals can a variable have the name of a constant.
        polish(&mut self.function, &|name| !name.contains(char::is_lowercase) && values.has(name));
        self.function
    }

    /// The same, for a function that ends by giving `value`.
    pub fn finish_with(mut self, value: rust::Expr) -> rust::Function {
        self.emit(value.returned());
        self.finish()
    }
}

pub fn or_raised(ty: rust::Type) -> rust::Type {
    Symbol::prelude("result", "Result").of(vec![ty, Symbol::runtime("Raised").into()])
}
