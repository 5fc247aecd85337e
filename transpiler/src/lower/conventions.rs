//! How each function is called: what it needs of its module, and how it takes and gives values.

use std::collections::{HashMap, HashSet};

use rayon::prelude::*;

use super::cursors::Steadiness;
use super::plan::Plan;
use super::truths::Truths;
use crate::check::typed::*;
use crate::link::graph::Graph;
use crate::link::{CallTarget, HandleClass, Linked, LoadPlan, Survey, Target};
use crate::program::Origin;

pub struct Conventions {
    pub units: Vec<UnitConventions>,
    /// For each member of each handle.
    pub members: HashMap<HandleClass, Vec<Vec<Passing>>>,
    /// Whether any process is ever started, so that loops must let others run.
    pub spawns: bool,
}

pub struct UnitConventions {
    pub functions: Vec<Convention>,
    pub truths: Truths,
    /// For each global, whether it can change.
    pub mutable_globals: Vec<bool>,
}

pub struct Convention {
    pub plan: Plan,
    /// For each local, whether it is a borrow that can be pointed elsewhere.
    pub cursors: Vec<bool>,
    pub needs: Needs,
    pub params: Vec<Passing>,
    /// Whether it returns a `Result`, because every call of it has a handler that is known.
    pub fallible: bool,
    /// Whether its declared exceptions are among those errors, because each call of it is in a guarded block.
    pub returns_declared: bool,
    pub recursive: bool,
    /// Whether it leaves everything but its own variables as it was.
    pub quiet: bool,
    /// Whether a declared exception must count this function as it leaves it.
    pub counts_frame: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Needs {
    Nothing,
    Globals,
    /// It keeps its module alive, through a process, a function reference or a handle.
    Instance,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Passing {
    Value,
    Borrowed,
}

impl Conventions {
    pub fn new(linked: &Linked<'_>) -> Self {
        let throwers = Throwers::new(linked);
        let units: Vec<UnitConventions> = (0..linked.surveys.len())
            .into_par_iter()
            .map(|unit| UnitConventions::new(linked, unit, &throwers))
            .collect();
        let mut members = HashMap::new();
        for (&class, handle) in linked.dispatch.handles.iter() {
            let passing = handle.members.iter().enumerate().map(|(index, member)| {
                let declared = &linked.module(member.unit).interfaces[member.interface.0].functions[member.index];
                let mut params: Vec<Passing> =
                    declared.signature.params.iter().map(|ty| usual_passing(linked, member.unit, ty)).collect();
                // A callee that stores into its parameter may be letting go of the last reference.
                for (&unit, implementation) in &handle.implementations {
                    if let Some(Target::Function(function)) = implementation.targets[index] {
                        let theirs = params.iter_mut().zip(&units[unit].functions[function.0].params);
                        theirs
                            .filter(|(_, theirs)| **theirs == Passing::Value)
                            .for_each(|(ours, _)| *ours = Passing::Value);
                    }
                }
                params
            });
            members.insert(class, passing.collect());
        }
        Self { units, members, spawns: linked.surveys.iter().flatten().any(|survey| survey.spawns) }
    }
}

pub fn usual_passing(linked: &Linked<'_>, unit: usize, ty: &Type) -> Passing {
    if linked.layout.is_copy(&linked.classes, unit, ty) { Passing::Value } else { Passing::Borrowed }
}

impl UnitConventions {
    fn new(linked: &Linked<'_>, unit: usize, throwers: &Throwers) -> Self {
        let (module, surveys) = (linked.module(unit), &linked.surveys[unit]);
        let mut callers = Graph::new(surveys.len());
        for (caller, survey) in surveys.iter().enumerate() {
            direct_calls(survey).for_each(|(callee, _)| callers.add(callee, caller));
        }
        let mut users = callers.clone();
        for (user, survey) in surveys.iter().enumerate() {
            survey.escaping.iter().for_each(|function| users.add(function.0, user));
        }
        let loads_self = |function: usize| {
            let mut plans = surveys[function].loads.iter().filter_map(|&span| linked.dispatch.loads.get(&(unit, span)));
            plans.any(|plan| matches!(plan, LoadPlan::Own | LoadPlan::Search { own: true, .. }))
        };
        let globals = users.reach(|function| surveys[function].uses_globals || loads_self(function));
        let instance =
            callers.reach(|function| loads_self(function) || surveys[function].escaping.iter().any(|id| globals[id.0]));
        let loud = callers.reach(|function| {
            let survey = &surveys[function];
            survey.writes_shared || survey.calls.iter().any(|call| !matches!(call.target, CallTarget::Function(_)))
        });
        let (recursive, fallible, returns_declared) =
            (callers.on_cycle(), fallible(module, surveys), returns_declared(module, surveys));

        let mut mutable_globals: Vec<bool> = module.globals.iter().map(|global| global.exported).collect();
        surveys.iter().flat_map(|survey| &survey.assigned_globals).for_each(|global| mutable_globals[global.0] = true);
        let steadiness = Steadiness { linked, unit, mutable_globals: &mutable_globals };
        let convention = |(index, function): (usize, &Function)| {
            let plan = Plan::of(function, |ty| linked.resources.includes(&linked.classes, unit, ty));
            let cursors = steadiness.cursors(function, &plan);
            let passing = |(param, ty): (usize, _)| {
                if plan.writes[param] > 0 && !cursors[param] { Passing::Value } else { usual_passing(linked, unit, ty) }
            };
            Convention {
                params: function.signature.params.iter().enumerate().map(passing).collect(),
                cursors,
                plan,
                needs: match (instance[index], globals[index]) {
                    (true, _) => Needs::Instance,
                    (_, true) => Needs::Globals,
                    _ => Needs::Nothing,
                },
                fallible: fallible[index] || returns_declared[index],
                returns_declared: returns_declared[index],
                recursive: recursive[index],
                quiet: !loud[index],
                counts_frame: throwers.is_near(linked, unit, index),
            }
        };
        Self {
            functions: module.functions.iter().enumerate().map(convention).collect(),
            truths: Truths::of(module, surveys),
            mutable_globals,
        }
    }
}

/// Each callee within the module, and whether the call is in a guarded block.
fn direct_calls(survey: &Survey) -> impl Iterator<Item = (usize, bool)> {
    survey.calls.iter().filter_map(|call| match call.target {
        CallTarget::Function(function) => Some((function.0, call.guarded)),
        _ => None,
    })
}

/// The functions that raise strings and are only ever called, at some remove, from guarded blocks.
fn fallible(module: &Module, surveys: &[Survey]) -> Vec<bool> {
    let (mut callees, mut callers) = (Graph::new(surveys.len()), Graph::new(surveys.len()));
    let mut is_entry: Vec<bool> = module.functions.iter().map(|function| function.exported).collect();
    let mut is_guarded = vec![false; surveys.len()];
    for (caller, survey) in surveys.iter().enumerate() {
        survey.escaping.iter().for_each(|function| is_entry[function.0] = true);
        for (callee, guarded) in direct_calls(survey) {
            if guarded { is_guarded[callee] = true } else { callees.add(caller, callee) }
        }
    }
    let handled = callees.reach(|function| is_guarded[function]);
    let exposed = callees.reach(|function| is_entry[function] || !handled[function]);
    for (caller, survey) in surveys.iter().enumerate() {
        direct_calls(survey).filter(|&(_, guarded)| !guarded).for_each(|(callee, _)| callers.add(callee, caller));
    }
    callers.reach(|function| surveys[function].raises_text && !exposed[function])
}

/// The functions that raise declared exceptions and are only ever called right from a guarded block.
fn returns_declared(module: &Module, surveys: &[Survey]) -> Vec<bool> {
    let (mut is_called, mut is_exposed) = (vec![false; surveys.len()], vec![false; surveys.len()]);
    for survey in surveys {
        survey.escaping.iter().for_each(|function| is_exposed[function.0] = true);
        for (callee, guarded) in direct_calls(survey) {
            is_called[callee] = true;
            is_exposed[callee] |= !guarded;
        }
    }
    let qualifies = |index: usize| {
        surveys[index].throws_declared && is_called[index] && !is_exposed[index] && !module.functions[index].exported
    };
    (0..surveys.len()).map(qualifies).collect()
}

/// The functions that can raise a declared exception.
struct Throwers {
    functions: HashSet<(usize, usize)>,
    exported_names: HashSet<String>,
    any_escapes: bool,
}

impl Throwers {
    fn new(linked: &Linked<'_>) -> Self {
        let mut throwers = Self { functions: HashSet::new(), exported_names: HashSet::new(), any_escapes: false };
        for (unit, surveys) in linked.surveys.iter().enumerate() {
            let module = linked.module(unit);
            for (index, (survey, function)) in surveys.iter().zip(&module.functions).enumerate() {
                if survey.raises_declared || (survey.raises_again && !module.exceptions.is_empty()) {
                    throwers.functions.insert((unit, index));
                    throwers.exported_names.extend(function.exported.then(|| function.name.text.clone()));
                    let escapes = surveys.iter().any(|survey| survey.escaping.contains(&FunctionId(index)));
                    throwers.any_escapes |= escapes || function.exported;
                }
            }
        }
        throwers
    }

    /// Whether a function is one of them or may call one.
    fn is_near(&self, linked: &Linked<'_>, unit: usize, function: usize) -> bool {
        let calls_one = |target| match target {
            CallTarget::Function(callee) => self.functions.contains(&(unit, callee.0)),
            CallTarget::Member(interface, member) => {
                self.exported_names.contains(&linked.module(unit).interfaces[interface.0].functions[member].name.text)
            }
            CallTarget::Value => self.any_escapes,
        };
        self.functions.contains(&(unit, function))
            || linked.surveys[unit][function].calls.iter().any(|call| calls_one(call.target))
    }
}

pub fn is_command_init(function: &Function) -> bool {
    let takes_arguments =
        matches!(function.signature.params.as_slice(), [Type::Ref(_), Type::List(word)] if **word == Type::String);
    function.exported && function.adt.is_none() && function.name.text == "init" && takes_arguments
}

/// The `init` of a module that the user named and that can be run.
pub fn command_entry(linked: &Linked<'_>, unit: usize) -> Option<FunctionId> {
    let is_named = matches!(linked.program.units[unit].origin, Origin::Named);
    linked.module(unit).functions.iter().position(is_command_init).filter(|_| is_named).map(FunctionId)
}
