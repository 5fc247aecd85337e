//! Small rewrites to the usual Rust spelling.

use crate::lower::rust::*;

pub fn tidy(body: &mut Block) {
    body.each_mut(&mut |expr| match expr {
        Expr::If(branch) => {
            tidy_if(branch);
            if let Some(condition) = as_condition(branch) {
                *expr = condition;
            }
        }
        Expr::Loop(repeat) if runs_once(repeat) => {
            *expr = Expr::Block(Some(repeat.label), std::mem::take(&mut repeat.body))
        }
        Expr::Loop(repeat) => test_at_head(repeat),
        Expr::Binary(..) => {
            super::intervals::use_interval(expr);
            super::alternatives::use_matches(expr);
        }
        Expr::Call(call) => {
            if let Some(inside) = asked_inside(call) {
                *expr = inside;
            }
        }
        Expr::Assign(op @ None, place, value) => use_operator(op, place, value),
        _ => {}
    });
    body.each_block_mut(&mut |block| {
        block.stmts.retain_mut(keep);
        trim_blank_lines(block);
        if block.has_value {
            super::tails::inline_final_let(block);
        }
    });
}

fn is_empty(block: &Block) -> bool {
    block.stmts.iter().all(|stmt| matches!(stmt, Stmt::Scope(_) | Stmt::Note(Note::Blank)))
}

fn tidy_if(branch: &mut If) {
    branch.otherwise.take_if(|otherwise| is_empty(otherwise));
    if is_empty(&branch.then)
        && let Some(otherwise) = branch.otherwise.take()
    {
        branch.test = branch.test.take().negated();
        branch.then = otherwise;
    }
    trim_blank_lines(&mut branch.then);
    if branch.otherwise.is_none()
        && let [Stmt::Expr(Expr::If(inner)), notes @ ..] = branch.then.stmts.as_mut_slice()
        && notes.iter().all(|stmt| matches!(stmt, Stmt::Note(_)))
        && inner.otherwise.is_none()
    {
        branch.test = branch.test.take().binary(BinaryOp::And, inner.test.take());
        super::intervals::use_interval(&mut branch.test);
        inner.then.stmts.extend_from_slice(notes);
        branch.then = std::mem::take(&mut inner.then);
    }
}

/// `if c { x = true } else { x = false }` is `x = c`, and likewise for `return` and plain values.
fn as_condition(branch: &mut If) -> Option<Expr> {
    fn truth(expr: &Expr) -> Option<bool> {
        match expr {
            Expr::Lit(Lit::Bool(value)) => Some(*value),
            Expr::Return(Some(value)) | Expr::Assign(None, _, value) => truth(value),
            _ => None,
        }
    }
    let (then, otherwise) = (branch.then.sole()?, branch.otherwise.as_ref()?.sole()?);
    let when_true = truth(then).filter(|&value| truth(otherwise) == Some(!value))?;
    let mut test = || if when_true { branch.test.take() } else { branch.test.take().negated() };
    match (then, otherwise) {
        (Expr::Lit(_), Expr::Lit(_)) => Some(test()),
        (Expr::Return(_), Expr::Return(_)) => Some(test().returned()),
        (Expr::Assign(_, a, _), Expr::Assign(_, b, _)) if a == b => Some(a.clone().assign(test())),
        _ => None,
    }
}

/// `loop { if c { break } ... }` is `while !c { ... }`.
fn test_at_head(repeat: &mut Loop) {
    let leaves = Expr::Break(Jump { label: repeat.label, labelled: false });
    if repeat.head == LoopHead::Forever
        && let [Stmt::Expr(Expr::If(branch)), _, ..] = repeat.body.stmts.as_mut_slice()
        && branch.otherwise.is_none()
        && branch.then.sole() == Some(&leaves)
        && !matches!(branch.test, Expr::Lit(_))
    {
        repeat.head = LoopHead::While(branch.test.take().negated());
        repeat.body.stmts.remove(0);
    }
}

/// `cell.with(|it| it.name.clone()).len()` is `cell.with(|it| it.name.len())`.
fn asked_inside(call: &mut Call) -> Option<Expr> {
    let Callee::Method { receiver, name, via: None, .. } = &mut call.callee else { return None };
    let Expr::Call(with) = receiver else { return None };
    let is_own = |call: &Call, names: &[&str]| {
        call.effect < Effect::Acts
            && matches!(&call.callee, Callee::Method { name, .. } if names.contains(&name.as_str()))
    };
    if call.effect != Effect::None
        || !["len", "is_empty", "is_nil"].contains(&name.as_str())
        || !is_own(with, &["with", "with_at"])
    {
        return None;
    }
    let Some(Expr::Closure(reader)) = with.args.last_mut() else { return None };
    let Expr::Call(copy) = &reader.body else { return None };
    let Callee::Method { receiver: member, .. } = &copy.callee else { return None };
    reader.body = is_own(copy, &["clone", "get"]).then(|| member.clone().ask(name))?;
    Some(receiver.take())
}

/// Whether it is a `loop` only so that `break` can leave it.
fn runs_once(repeat: &Loop) -> bool {
    let mut continues = false;
    if repeat.head == LoopHead::Forever && matches!(repeat.body.last(), Some(Expr::Break(_) | Expr::Return(_))) {
        repeat.body.each(&mut |expr| continues |= matches!(expr, Expr::Continue(jump) if jump.label == repeat.label));
        return !continues;
    }
    false
}

/// `x = x + y` is `x += y`.
fn use_operator(op: &mut Option<BinaryOp>, place: &Expr, value: &mut Expr) {
    use BinaryOp::*;
    let Expr::Binary(inner, left, right) = value else { return };
    let (Some(root), false) = (place.root(), matches!(inner, And | Or | Compare { .. })) else { return };
    let read = as_read(place);
    let other = match inner {
        _ if **left == read => right,
        Add | Multiply | BitAnd | BitOr | BitXor if **right == read => left,
        _ => return,
    };
    if other.mentions(root) == 0 {
        (*op, *value) = (Some(*inner), other.take());
    }
}

fn as_read(place: &Expr) -> Expr {
    let mut read = place.clone();
    read.each_mut(&mut |expr| {
        if let Expr::Local(_, access) = expr {
            *access = Access::Read;
        }
    });
    read
}

fn keep(stmt: &mut Stmt) -> bool {
    let rest = match stmt {
        Stmt::Expr(Expr::Assign(None, place, value)) if matches!(**value, Expr::Field(..)) => {
            return as_read(place) != **value;
        }
        Stmt::Expr(Expr::Block(_, block)) => return !is_empty(block),
        Stmt::Expr(Expr::If(branch)) if branch.otherwise.is_none() && is_empty(&branch.then) => {
            // A test that does something is kept as it is, so that no variable loses its last read.
            let mut has_locals = false;
            branch.test.each_local(&mut |_, _| has_locals = true);
            if !has_locals && branch.test.effect() == Effect::None {
                return false;
            }
            Stmt::Let { pattern: Pattern::Wild, ty: None, value: Some(branch.test.take()) }
        }
        _ => return true,
    };
    *stmt = rest;
    true
}

fn trim_blank_lines(block: &mut Block) {
    let is_blank = |stmt: &Stmt| matches!(stmt, Stmt::Note(Note::Blank));
    block.stmts.dedup_by(|a, b| is_blank(a) && is_blank(b));
    block.stmts.pop_if(|last| is_blank(last));
    if block.stmts.first().is_some_and(is_blank) {
        block.stmts.remove(0);
    }
}

/// Removes the braces of each block that declares nothing, or is all there is in its parent.
pub fn unwrap_blocks(body: &mut Block) {
    body.each_block_mut(&mut |block| {
        let last = block.last_index();
        let is_only = block.stmts.iter().filter(|stmt| stmt.is_code()).count() == 1;
        if !block.stmts.iter().any(|stmt| matches!(stmt, Stmt::Expr(Expr::Block(None, _)))) {
            return;
        }
        for (index, stmt) in std::mem::take(&mut block.stmts).into_iter().enumerate() {
            let declares =
                |inner: &Block| inner.stmts.iter().any(|stmt| matches!(stmt, Stmt::Let { .. } | Stmt::Item(_)));
            match stmt {
                Stmt::Expr(Expr::Block(None, inner)) if is_only || !declares(&inner) => {
                    if Some(index) == last {
                        block.has_value = inner.has_value;
                    }
                    block.stmts.extend(inner.stmts);
                }
                stmt => block.stmts.push(stmt),
            }
        }
    });
}
