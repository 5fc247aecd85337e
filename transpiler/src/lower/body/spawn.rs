//! `spawn`.

use super::call::counted_self;
use super::{Body, Mode, Operand};
use crate::check::typed::*;
use crate::lower::names::Form;
use crate::lower::rust::{self, Access, Effect};

impl<'p> Body<'_, 'p> {
    pub(super) fn spawn(&mut self, call: &'p Call) {
        let block = self.nested(|body| {
            let (through, args) = body.call_operands(call);
            let (through, module_name) = body.kept_callee(&call.callee, through);
            let args = args.into_iter().zip(&call.args).map(|(arg, source)| body.kept(arg, source)).collect();
            let mut work = body.apply_callee(&call.callee, through, &call.type_args, args);
            // The process must hold the only reference that it was given, so that it can close a file.
            work.each_mut(&mut |expr| {
                if let rust::Expr::Local(_, access @ Access::Take) = expr {
                    *access = Access::Move;
                }
            });
            let closure = rust::Closure { params: Vec::new(), is_move: true, own: 0..0, result: None, body: work };
            let args = vec![rust::Expr::text(module_name), rust::Expr::Closure(Box::new(closure))];
            body.emit(rust::Expr::runtime("spawn", args, Effect::Acts));
        });
        self.emit(rust::Expr::Block(None, block));
    }

    /// What the new process calls through, and the name of the module that it runs in.
    fn kept_callee(&mut self, callee: &'p Callee, through: Operand) -> (Operand, &'p str) {
        let view = self.view;
        match callee {
            Callee::Function(id) if view.context.names.units[view.unit].functions[id.0].form == Form::OfModule => {
                let this = self.function.binding("this");
                self.emit(this.assign(counted_self()));
                (Operand::new(this.read(), Mode::Place, &Type::Void), view.module_name())
            }
            Callee::Function(_) => (through, view.module_name()),
            Callee::Member(source, _) | Callee::Value(source) => {
                let name = if let Type::Module(id) = source.ty {
                    &view.module.interfaces[id.0].name.text
                } else {
                    view.module_name()
                };
                (self.kept(through, source), name)
            }
        }
    }

    /// An operand that the new process can own.
    fn kept(&mut self, operand: Operand, source: &Expr) -> Operand {
        let is_number =
            operand.is_simple() && self.view.is_copy(&operand.ty) && matches!(operand.mode, Mode::Place | Mode::Temp);
        if source.value.is_some() || is_number { operand } else { self.spill(operand, &self.name_for(source)) }
    }
}
