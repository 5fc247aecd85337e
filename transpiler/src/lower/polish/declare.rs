//! Gives each variable its `let`, in the smallest block that holds its uses.

use std::collections::HashMap;

use super::reachable::prune;
use super::set::Locals;
use crate::lower::rust::*;

pub fn declare(function: &mut Function) {
    let mut finder =
        Finder { path: Vec::new(), blocks: 0, homes: vec![None; function.variables.len()], bound: Locals::default() };
    function.params.iter().for_each(|param| finder.bound.insert(param.local));
    finder.block(&mut function.body);
    let mut wanted: HashMap<Position, Vec<Local>> = HashMap::new();
    for (index, home) in finder.homes.iter().enumerate() {
        if let Some(Home { path, used: true }) = home
            && !finder.bound.contains(Local(index))
        {
            wanted.entry(path[path.len() - 1]).or_default().push(Local(index));
        }
    }
    Placer { variables: &function.variables, wanted, blocks: 0 }.block(&mut function.body);
}

/// A block, numbered in the order of the walk, and a statement in it.
type Position = (usize, usize);

#[derive(Clone)]
struct Home {
    /// The way down to the first use, as far as all uses share it.
    path: Vec<Position>,
    used: bool,
}

struct Finder {
    path: Vec<Position>,
    blocks: usize,
    homes: Vec<Option<Home>>,
    /// Those that a pattern declares.
    bound: Locals,
}

impl Finder {
    fn block(&mut self, block: &mut Block) {
        let id = self.blocks;
        self.blocks += 1;
        for (index, stmt) in block.stmts.iter_mut().enumerate() {
            self.path.push((id, index));
            match stmt {
                Stmt::Scope(local) => {
                    self.homes[local.0].get_or_insert_with(|| Home { path: self.path.clone(), used: false });
                }
                Stmt::Zero(local, _) => self.mention(*local),
                Stmt::Let { pattern, .. } => pattern.each_binding(&mut |local| self.bound.insert(local)),
                _ => {}
            }
            stmt.expr_mut().into_iter().for_each(|expr| self.expr(expr));
            self.path.pop();
        }
    }

    fn expr(&mut self, expr: &mut Expr) {
        if let Expr::Local(local, _) = expr {
            self.mention(*local);
        }
        expr.patterns_mut(&mut |pattern| pattern.each_binding(&mut |local| self.bound.insert(local)));
        expr.parts_mut(&mut |part| match part {
            Part::Expr(expr) => self.expr(expr),
            Part::Block(block) => self.block(block),
        });
    }

    fn mention(&mut self, local: Local) {
        let home = self.homes[local.0].get_or_insert_with(|| Home { path: self.path.clone(), used: true });
        let shared = home.path.iter().zip(&self.path).take_while(|(a, b)| a.0 == b.0).count();
        home.path.truncate(shared);
        if !std::mem::replace(&mut home.used, true) {
            home.path[shared - 1] = self.path[shared - 1];
        }
    }
}

struct Placer<'f> {
    variables: &'f [Variable],
    wanted: HashMap<Position, Vec<Local>>,
    blocks: usize,
}

impl Placer<'_> {
    fn block(&mut self, block: &mut Block) {
        let id = self.blocks;
        self.blocks += 1;
        for (index, mut stmt) in std::mem::take(&mut block.stmts).into_iter().enumerate() {
            stmt.expr_mut().into_iter().for_each(|expr| expr.blocks_mut(&mut |inner| self.block(inner)));
            let mut locals = self.wanted.remove(&(id, index)).unwrap_or_default();
            let stmt = match stmt {
                Stmt::Scope(_) => continue,
                Stmt::Zero(local, zero) => self.merged(local.assign(zero), &mut locals),
                Stmt::Expr(expr) => self.merged(expr, &mut locals),
                other => other,
            };
            let late = |local: Local| Stmt::Let {
                pattern: Pattern::Bind(local),
                ty: self.variables[local.0].ty.clone(),
                value: None,
            };
            block.stmts.extend(locals.into_iter().map(late));
            block.stmts.push(stmt);
        }
    }

    /// Makes `expr` the `let` of those of `locals` that it initialises, and takes them off the list.
    fn merged(&self, mut expr: Expr, locals: &mut Vec<Local>) -> Stmt {
        if locals.is_empty() {
            return Stmt::Expr(expr);
        }
        if let Expr::Assign(None, place, value) = &mut expr
            && let Some(pattern) = pattern_of(place, &|local| locals.contains(&local) && value.mentions(local) == 0)
        {
            pattern.each_binding(&mut |bound| locals.retain(|&local| local != bound));
            return self.initialised(pattern, value.take());
        }
        let decided =
            |&local: &Local| final_stores(&mut expr, local).is_some_and(|stores| stores == expr.mentions(local));
        if let Some(position) = locals.clone().iter().position(decided) {
            let local = locals.remove(position);
            give_values(&mut expr);
            return self.initialised(Pattern::Bind(local), expr);
        }
        Stmt::Expr(expr)
    }

    fn initialised(&self, pattern: Pattern, value: Expr) -> Stmt {
        match pattern {
            _ if value.has_evident_type() => Stmt::Let { pattern, ty: None, value: Some(value) },
            Pattern::Bind(local) => Stmt::Let { pattern, ty: self.variables[local.0].ty.clone(), value: Some(value) },
            _ => Stmt::Let { pattern, ty: None, value: Some(value.explicit()) },
        }
    }
}

fn pattern_of(place: &Expr, is_new: &dyn Fn(Local) -> bool) -> Option<Pattern> {
    match place {
        Expr::Hole => Some(Pattern::Wild),
        Expr::Local(local, _) if is_new(*local) => Some(Pattern::Bind(*local)),
        Expr::Tuple(members) => {
            members.iter().map(|member| pattern_of(member, is_new)).collect::<Option<_>>().map(Pattern::Tuple)
        }
        _ => None,
    }
}

fn branches(expr: &mut Expr) -> Option<Vec<&mut Block>> {
    match expr {
        Expr::If(branch) => Some(vec![&mut branch.then, branch.otherwise.as_mut()?]),
        Expr::Match(_, arms) => Some(arms.iter_mut().map(|arm| &mut arm.body).collect()),
        Expr::Block(None, block) => Some(vec![block]),
        _ => None,
    }
}

/// How many branches end by storing into `local`, if all that reach their end do.
fn final_stores(expr: &mut Expr, local: Local) -> Option<usize> {
    let in_branch = |block: &mut Block| match block.last_mut()? {
        Expr::Assign(None, place, _) => (**place == Expr::Local(local, Access::Write)).then_some(1),
        last => final_stores(last, local).or_else(|| prune(block).then_some(0)),
    };
    branches(expr)?.into_iter().map(in_branch).sum()
}

fn give_values(expr: &mut Expr) {
    for block in branches(expr).unwrap_or_default() {
        if prune(block) {
            continue;
        }
        block.has_value = true;
        if let Some(last) = block.last_mut() {
            match last {
                Expr::Assign(_, _, value) => *last = value.take(),
                _ => give_values(last),
            }
        }
    }
}
