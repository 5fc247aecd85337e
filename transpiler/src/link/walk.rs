//! Walks over the typed tree, in source order.

use crate::check::typed::*;

#[derive(Clone, Copy)]
pub enum Node<'t> {
    Stmt(&'t Stmt),
    Expr(&'t Expr),
}

impl<'t> Node<'t> {
    pub fn children(self, visit: &mut dyn FnMut(Node<'t>)) {
        match self {
            Node::Stmt(stmt) => stmt_children(stmt, visit),
            Node::Expr(expr) => expr_children(expr, &mut |child| visit(Node::Expr(child))),
        }
    }

    /// Visits this node and everything in it.
    pub fn each(self, visit: &mut dyn FnMut(Node<'t>)) {
        visit(self);
        self.children(&mut |child| child.each(visit));
    }

    pub fn each_expr(self, visit: &mut dyn FnMut(&'t Expr)) {
        self.each(&mut |node| {
            if let Node::Expr(expr) = node {
                visit(expr);
            }
        });
    }

    pub fn any(self, test: impl Fn(Node<'t>) -> bool) -> bool {
        let mut found = false;
        self.each(&mut |node| found = found || test(node));
        found
    }

    /// Visits each local that this node itself declares or changes.
    pub fn own_writes(self, visit: &mut dyn FnMut(LocalId)) {
        match self {
            Node::Stmt(Stmt { kind: StmtKind::Variables(locals, _), .. }) => locals.iter().copied().for_each(visit),
            Node::Expr(Expr { kind: ExprKind::Assign(pattern, _), .. }) => leaves(pattern, &mut |leaf| match leaf {
                Pattern::Declare(local) => visit(*local),
                Pattern::Place(place) => root_local(place).into_iter().for_each(&mut *visit),
                Pattern::Hole | Pattern::Tuple(_) => {}
            }),
            Node::Expr(Expr { kind: ExprKind::Compound(_, place, _) | ExprKind::Step { place, .. }, .. }) => {
                root_local(place).into_iter().for_each(visit)
            }
            _ => {}
        }
    }

    pub fn each_write(self, visit: &mut dyn FnMut(LocalId)) {
        self.each(&mut |node| node.own_writes(visit));
    }

    pub fn writes(self, local: LocalId) -> bool {
        let mut found = false;
        self.each_write(&mut |written| found |= written == local);
        found
    }
}

/// Visits each place that `expr` itself stores into.
pub fn own_places<'t>(expr: &'t Expr, visit: &mut dyn FnMut(&'t Expr)) {
    match &expr.kind {
        ExprKind::Assign(pattern, _) => pattern_places(pattern, visit),
        ExprKind::Compound(_, place, _) | ExprKind::Step { place, .. } => visit(place),
        _ => {}
    }
}

pub fn pattern_places<'t>(pattern: &'t Pattern, visit: &mut dyn FnMut(&'t Expr)) {
    leaves(pattern, &mut |leaf| {
        if let Pattern::Place(place) = leaf {
            visit(place);
        }
    });
}

pub fn leaves<'t>(pattern: &'t Pattern, visit: &mut dyn FnMut(&'t Pattern)) {
    match pattern {
        Pattern::Tuple(members) => members.iter().for_each(|member| leaves(member, visit)),
        leaf => visit(leaf),
    }
}

/// The outermost place whose value changes along with `place`: `p` for `p.name[0]`, if `p` is no reference.
pub fn root(place: &Expr) -> &Expr {
    match &place.kind {
        ExprKind::Field(base, _) if through_reference(base).is_none() => root(base),
        ExprKind::Index(base, _) if base.ty == Type::String => root(base),
        _ => place,
    }
}

pub fn root_local(place: &Expr) -> Option<LocalId> {
    match root(place).kind {
        ExprKind::Local(local) => Some(local),
        _ => None,
    }
}

/// The reference through which a field of `base` is reached: `r` for both `r.x` and `(*r).x`.
pub fn through_reference(base: &Expr) -> Option<&Expr> {
    match &base.kind {
        _ if matches!(base.ty, Type::Ref(_)) => Some(base),
        ExprKind::Unary(UnaryOp::Deref, reference) => Some(reference),
        _ => None,
    }
}

pub fn expr_children<'t>(expr: &'t Expr, visit: &mut dyn FnMut(&'t Expr)) {
    use ExprKind::*;
    match &expr.kind {
        Literal(_) | Constant(_) | Local(_) | Global(_) | Tag(..) | Zero | Communicated | Invalid => {}
        Data(a, _) | Field(a, _) | Unary(_, a) | Cast(a) | Reshape(a) | Load(a) | Step { place: a, .. } => visit(a),
        Index(a, b) | Binary(_, a, b) | Compound(_, a, b) | Send(a, b) => {
            visit(a);
            visit(b);
        }
        Slice { of, start, end } => {
            visit(of);
            start.iter().chain(end).for_each(|bound| visit(bound));
        }
        Tuple(members) | Construct(members) | List(members) => members.iter().for_each(visit),
        Array { len, elements, .. } => {
            visit(len);
            elements.iter().for_each(|element| visit(&element.value));
        }
        Chan { capacity } => capacity.iter().for_each(|capacity| visit(capacity)),
        Assign(pattern, value) => {
            pattern_places(pattern, visit);
            visit(value);
        }
        Call(call) => call_children(call, visit),
        FunctionRef(callee, _) => callee_expr(callee).into_iter().for_each(visit),
    }
}

pub fn callee_expr(callee: &Callee) -> Option<&Expr> {
    match callee {
        Callee::Function(_) => None,
        Callee::Member(expr, _) | Callee::Value(expr) => Some(expr),
    }
}

fn call_children<'t>(call: &'t Call, visit: &mut dyn FnMut(&'t Expr)) {
    callee_expr(&call.callee).into_iter().chain(&call.args).for_each(visit);
}

fn stmt_children<'t>(stmt: &'t Stmt, visit: &mut dyn FnMut(Node<'t>)) {
    use StmtKind::*;
    fn exprs<'t>(all: impl IntoIterator<Item = &'t self::Expr>, visit: &mut dyn FnMut(Node<'t>)) {
        all.into_iter().for_each(|expr| visit(Node::Expr(expr)));
    }
    fn block<'t>(block: &'t self::Block, visit: &mut dyn FnMut(Node<'t>)) {
        block.stmts.iter().for_each(|stmt| visit(Node::Stmt(stmt)));
    }
    match &stmt.kind {
        Empty | Constants(_) | Break(_) | Continue(_) | Exit | Raise(self::Raise::Again(_)) => {}
        Variables(_, value) | Return(value) => exprs(value, visit),
        Expr(expr) | Raise(self::Raise::Text(expr)) => exprs([expr], visit),
        Raise(self::Raise::Declared(_, values)) => exprs(values, visit),
        Spawn(call) => call_children(call, &mut |expr| visit(Node::Expr(expr))),
        Block(body) => block(body, visit),
        If { test, then, otherwise } => {
            exprs([test], visit);
            visit(Node::Stmt(then));
            otherwise.iter().for_each(|stmt| visit(Node::Stmt(stmt)));
        }
        For(header) => {
            exprs(header.init.iter().chain(&header.test).chain(&header.step), visit);
            visit(Node::Stmt(&header.body));
        }
        Do { body, test, .. } => {
            visit(Node::Stmt(body));
            exprs(test, visit);
        }
        Case { subject, arms, .. } => {
            exprs([subject], visit);
            for arm in arms {
                for qualifier in &arm.qualifiers {
                    match qualifier {
                        Qualifier::Value(value) => exprs([value], visit),
                        Qualifier::Range(low, high) => exprs([low, high], visit),
                        Qualifier::Star => {}
                    }
                }
                block(&arm.body, visit);
            }
        }
        Alt { arms, .. } => {
            for arm in arms {
                for qualifier in &arm.qualifiers {
                    if let AltQualifier::Communicate { communication, rest } = qualifier {
                        exprs([&**communication].into_iter().chain(rest.as_deref()), visit);
                    }
                }
                block(&arm.body, visit);
            }
        }
        Pick { subject, arms, .. } => {
            exprs([subject], visit);
            arms.iter().for_each(|arm| block(&arm.body, visit));
        }
        Guarded { body, arms, .. } => {
            block(body, visit);
            arms.iter().for_each(|arm| block(&arm.body, visit));
        }
    }
}

/// The statements of a block, as nodes.
pub fn nodes(block: &Block) -> impl Iterator<Item = Node<'_>> {
    block.stmts.iter().map(Node::Stmt)
}

/// The adt that a type is, or refers to.
pub fn adt_of(ty: &Type) -> Option<&AdtType> {
    match ty {
        Type::Ref(target) => adt_of(target),
        Type::Adt(adt) => Some(adt),
        _ => None,
    }
}
