//! Runs a tree directly, to learn what its program must print.

mod expr;
mod value;

use super::tree::*;
use std::collections::HashSet;
use value::{Cell, Value};

const MAX_STEPS: usize = 1500;
/// A program that reaches fewer distinct statements tests too little.
const MIN_REACHED: usize = 20;

/// What the program prints, unless it is unfit for a test.
pub fn output(program: &Program) -> Option<String> {
    let mut machine = Machine {
        program,
        variables: (0..program.variables).map(|_| Value::Nil.cell()).collect(),
        handling: Vec::new(),
        output: String::new(),
        steps: 0,
        reached: HashSet::new(),
    };
    for (var, value) in &program.globals {
        let value = value.as_ref().map_or(Ok(Value::zero(var.ty)), |value| machine.value(value)).ok()?;
        machine.set(var, value);
    }
    machine.call(program.functions.len() - 1, Vec::new()).ok()?;
    (machine.reached.len() >= MIN_REACHED).then_some(machine.output)
}

struct Machine<'a> {
    program: &'a Program,
    /// Nothing recurses, so each variable needs only one cell.
    variables: Vec<Cell>,
    /// The exceptions whose handlers are running.
    handling: Vec<Value>,
    output: String,
    steps: usize,
    reached: HashSet<*const Stmt>,
}

/// Why a statement or expression did not run to its end.
enum Exit {
    Break(Label),
    Continue(Label),
    Return(Value),
    /// A string, or the values of the declared exception.
    Raise(Value),
    /// The program runs too long, or does something with no settled meaning.
    Unfit,
}

type Flow<T = ()> = Result<T, Exit>;

impl Machine<'_> {
    fn set(&mut self, var: &Var, value: Value) {
        self.variables[var.id].replace(value);
    }

    fn call(&mut self, function: usize, args: Vec<Value>) -> Flow<Value> {
        let function = &self.program.functions[function];
        for (param, arg) in function.params.iter().zip(args) {
            self.set(param, arg);
        }
        let outcome = self.block(&function.body);
        self.clear(&function.params);
        match outcome {
            Ok(()) => Ok(Value::Nil),
            Err(Exit::Return(value)) => Ok(value),
            Err(other) => Err(other),
        }
    }

    fn clear(&mut self, vars: &[Var]) {
        for var in vars {
            self.set(var, Value::zero(var.ty));
        }
    }

    fn tick(&mut self) -> Flow {
        self.steps += 1;
        if self.steps > MAX_STEPS { Err(Exit::Unfit) } else { Ok(()) }
    }

    fn block(&mut self, block: &Block) -> Flow {
        self.tick()?;
        self.clear(&block.declared);
        let outcome = block.stmts.iter().try_for_each(|stmt| self.stmt(stmt));
        self.clear(&block.declared);
        outcome
    }

    fn stmt(&mut self, stmt: &Stmt) -> Flow {
        self.tick()?;
        self.reached.insert(stmt);
        match stmt {
            Stmt::Expr(expr) => self.value(expr).map(drop),
            Stmt::Print(tag, values) => {
                let mut line = format!("{tag}:");
                for (_, value) in values {
                    line += &format!(" {}", self.value(value)?.text());
                }
                self.output += &(line + "\n");
                Ok(())
            }
            Stmt::Block(block) => self.block(block),
            Stmt::If(test, then, otherwise) => match (self.holds(test)?, otherwise) {
                (true, _) => self.stmt(then),
                (false, Some(otherwise)) => self.stmt(otherwise),
                (false, None) => Ok(()),
            },
            Stmt::Loop(label, form, body) => breakable(*label, self.repeat(*label, form, body)),
            Stmt::Case(label, subject, arms) => breakable(*label, self.case(subject, arms)),
            Stmt::Break(label) => Err(Exit::Break(*label)),
            Stmt::Continue(label) => Err(Exit::Continue(*label)),
            Stmt::Return(value) => Err(Exit::Return(self.value(value)?)),
            Stmt::Guard(body, name, arms) => match self.block(body) {
                Err(Exit::Raise(exception)) => self.handle(exception, name, arms),
                other => other,
            },
            Stmt::Raise(text) => Err(Exit::Raise(self.value(text)?)),
            Stmt::RaiseDeclared(number, text) => {
                Err(Exit::Raise(Value::Record(vec![self.value(number)?, self.value(text)?])))
            }
            Stmt::Reraise => Err(Exit::Raise(self.handling.last().unwrap().clone())),
        }
    }

    fn repeat(&mut self, label: Label, form: &Loop, body: &Block) -> Flow {
        let (init, before, step, after) = match form {
            Loop::For { init, test, step } => (init.as_ref(), test.as_ref(), step.as_ref(), None),
            Loop::While(test) => (None, Some(test), None, None),
            Loop::Do(test) => (None, None, None, Some(test)),
        };
        init.map(|init| self.value(init)).transpose()?;
        while before.map_or(Ok(true), |test| self.holds(test))? {
            match self.block(body) {
                Err(Exit::Continue(target)) if target.is_none() || target == label => {}
                other => other?,
            }
            step.map(|step| self.value(step)).transpose()?;
            if !after.map_or(Ok(true), |test| self.holds(test))? {
                break;
            }
        }
        Ok(())
    }

    fn case(&mut self, subject: &Expr, arms: &[(Vec<Qualifier>, Block)]) -> Flow {
        let subject = self.value(subject)?;
        for (qualifiers, body) in arms {
            for qualifier in qualifiers {
                let (Qualifier::One(low @ high) | Qualifier::Range(low, high)) = qualifier;
                if self.value(low)?.compare(&subject).is_le() && subject.compare(&self.value(high)?).is_le() {
                    return self.block(body);
                }
            }
        }
        arms.iter().find(|(qualifiers, _)| qualifiers.is_empty()).map_or(Ok(()), |(_, body)| self.block(body))
    }

    fn handle(&mut self, exception: Value, name: &Var, arms: &[(Pattern, Block)]) -> Flow {
        let matching = arms.iter().filter_map(|(pattern, body)| Some((specificity(*pattern, &exception)?, body)));
        let Some((_, body)) = matching.max_by_key(|(rank, _)| *rank) else {
            return Err(Exit::Raise(exception));
        };
        self.set(name, exception.clone());
        self.handling.push(exception);
        let outcome = self.block(body);
        self.handling.pop();
        breakable(None, outcome)
    }
}

/// Ends here a `break` that has no label or this one.
fn breakable(label: Label, outcome: Flow) -> Flow {
    match outcome {
        Err(Exit::Break(target)) if target.is_none() || target == label => Ok(()),
        other => other,
    }
}

/// How closely a pattern fits, if it does.
fn specificity(pattern: Pattern, exception: &Value) -> Option<usize> {
    match (pattern, exception) {
        (Pattern::Any, _) => Some(0),
        (Pattern::Declared, Value::Record(_)) => Some(usize::MAX),
        (Pattern::Text(pattern), Value::Str(_)) => match pattern.strip_suffix('*') {
            Some(prefix) => exception.text().starts_with(prefix).then_some(1 + prefix.len()),
            None => (exception.text() == pattern).then_some(usize::MAX),
        },
        _ => None,
    }
}
