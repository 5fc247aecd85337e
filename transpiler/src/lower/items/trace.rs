//! `impl Trace`, which shows the collector what a value holds.

use crate::lower::body::Body;
use crate::lower::rust::{self, Effect, Item, ItemKind, Local, Symbol};
use crate::lower::types::View;

pub struct Trace<'a, 'p> {
    pub body: Body<'a, 'p>,
    tracer: Local,
}

impl<'a, 'p> Trace<'a, 'p> {
    pub fn new(view: &'a View<'p>) -> Self {
        let mut body = Body::method(view, "trace");
        let tracer = body.function.param("tracer", rust::Type::BorrowMut(Box::new(Symbol::runtime("Tracer").into())));
        Self { body, tracer }
    }

    /// The call that follows one place.
    pub fn of(&self, place: rust::Expr) -> rust::Expr {
        place.method("trace", vec![self.tracer.read()], Effect::Acts)
    }

    pub fn follow(&mut self, place: rust::Expr) {
        self.body.emit(self.of(place));
    }

    /// Follows what the arms bind, if there are any.
    pub fn follow_arms(&mut self, mut arms: Vec<rust::Arm>, is_complete: bool) {
        if !arms.is_empty() {
            arms.extend((!is_complete).then(|| rust::Arm::new(rust::Pattern::Wild, rust::Block::default())));
            self.body.emit(rust::Expr::Match(Box::new(rust::Expr::This), arms));
        }
    }

    pub fn finish(self, generics: Vec<(String, rust::Type)>, ty: rust::Type, is_cyclic: bool) -> Item {
        let function = self.body.finish();
        let cyclic = ItemKind::Const {
            name: "CYCLIC".to_owned(),
            ty: rust::Type::named("bool"),
            value: rust::Expr::truth(true),
        };
        let follows = !function.body.stmts.is_empty();
        let items = is_cyclic.then_some(cyclic).into_iter().chain(follows.then_some(ItemKind::Function(function)));
        Item::private(ItemKind::Impl {
            generics,
            of: Some(Symbol::runtime("Trace")),
            ty,
            items: items.map(Item::private).collect(),
        })
    }
}
