//! Which modules each `load` can give, and so which a handle can hold.

use std::collections::{BTreeMap, BTreeSet, HashMap};

use super::classes::{Classes, HandleClass};
use super::compare::{member_key, unify};
use super::survey::Survey;
use crate::check::typed::*;
use crate::diagnostic::Diagnostic;
use crate::program::{Origin, Program};
use crate::source::Span;

#[derive(Default)]
pub struct Dispatch {
    pub handles: BTreeMap<HandleClass, Handle>,
    /// By the loading unit and the place of the `load`.
    pub loads: HashMap<(usize, Span), LoadPlan>,
}

#[derive(Default)]
pub struct Handle {
    pub members: Vec<HandleMember>,
    /// By unit.
    pub implementations: BTreeMap<usize, Implementation>,
    /// For each kind of computed `load`, the units that it may find.
    pub searches: Vec<Vec<usize>>,
    /// Whether some `load` asks for a built-in module that the runtime lacks.
    pub is_not_native: bool,
    index_of: HashMap<String, usize>,
}

/// A function of a handle, and one declaration of it.
pub struct HandleMember {
    pub key: String,
    pub unit: usize,
    pub interface: InterfaceId,
    pub index: usize,
    pub used: bool,
}

#[derive(Default)]
pub struct Implementation {
    /// One for each of the handle's members; `None` where the module has no such function.
    pub targets: Vec<Option<Target>>,
    pub has_data: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Target {
    Function(FunctionId),
    Native,
    /// Declared by a built-in module, but without a native version.
    NotNative,
}

#[derive(Clone)]
pub enum LoadPlan {
    Fresh(usize),
    /// The running instance.
    Own,
    Missing,
    /// One of Inferno's built-in modules that the runtime lacks.
    NotNative,
    /// The module lacks this member.
    Mismatch(String),
    /// One of [`Handle::searches`]; `own` says whether `$self` would do.
    Search {
        search: usize,
        own: bool,
    },
}

impl Dispatch {
    pub fn new(program: &Program, surveys: &[Vec<Survey>], classes: &mut Classes) -> Self {
        let exports: Vec<Exports<'_>> = (0..program.units.len()).map(|unit| exports(program, unit)).collect();
        let mut matcher = Matcher { program, classes, exports };
        // Matching members joins classes, which can bring more members and implementations together.
        loop {
            let joins = matcher.classes.joins;
            let mut dispatch = Self::declared(program, matcher.classes);
            dispatch.plan_loads(&mut matcher, surveys);
            dispatch.find_targets(&mut matcher);
            if matcher.classes.joins == joins {
                return dispatch;
            }
        }
    }

    /// The index among its handle's members of a function of an interface.
    pub fn member(&self, program: &Program, class: HandleClass, unit: usize, member: &Member) -> usize {
        self.handles[&class].index_of[&member_key(&program.units[unit].module, member.adt, &member.name)]
    }

    fn declared(program: &Program, classes: &Classes) -> Self {
        let mut dispatch = Self::default();
        for (unit, module) in program.units.iter().map(|unit| &unit.module).enumerate() {
            for (id, declared) in module.interfaces.iter().enumerate() {
                let interface = InterfaceId(id);
                let class = classes.handle(unit, interface);
                let is_first = class == HandleClass { unit, id: interface };
                let handle = dispatch.handles.entry(class).or_default();
                for (index, member) in
                    declared.functions.iter().enumerate().filter(|(_, member)| is_first || member.used)
                {
                    let key = member_key(module, member.adt, &member.name);
                    let position = *handle.index_of.entry(key.clone()).or_insert(handle.members.len());
                    if position == handle.members.len() {
                        handle.members.push(HandleMember { key, unit, interface, index, used: false });
                    }
                    handle.members[position].used |= member.used;
                }
            }
        }
        dispatch
    }

    fn plan_loads(&mut self, matcher: &mut Matcher<'_>, surveys: &[Vec<Survey>]) {
        let program = matcher.program;
        let firsts: HashMap<(usize, InterfaceId), HandleClass> = (program.units.iter().enumerate())
            .flat_map(|(unit, loader)| loader.module.loads.iter().map(move |load| (unit, load.interface)))
            .map(|(unit, id)| ((unit, id), matcher.classes.handle(unit, id)))
            .collect();
        for (unit, loader) in program.units.iter().enumerate() {
            let with_data: BTreeSet<&InterfaceId> = surveys[unit].iter().flat_map(|survey| &survey.data_of).collect();
            for load in &loader.module.loads {
                let uses_data = with_data.contains(&load.interface);
                let mut missing = |candidate| matcher.missing_member(unit, load.interface, uses_data, candidate);
                let handle = self.handles.entry(firsts[&(unit, load.interface)]).or_default();
                let mut found = Vec::new();
                let mut certain = |candidate, plan| match missing(candidate) {
                    Some(member) => LoadPlan::Mismatch(member),
                    None => {
                        found.push(candidate);
                        plan
                    }
                };
                let plan = match load.path.as_deref() {
                    Some(path) if crate::bundled::NOT_NATIVE.contains(&path) => {
                        handle.is_not_native = true;
                        LoadPlan::NotNative
                    }
                    Some("$self") => certain(unit, LoadPlan::Own),
                    Some(path) => {
                        loader.loads.get(path).map_or(LoadPlan::Missing, |&to| certain(to, LoadPlan::Fresh(to)))
                    }
                    None => {
                        found = (0..program.units.len()).filter(|&candidate| missing(candidate).is_none()).collect();
                        let search = handle.searches.iter().position(|search| *search == found).unwrap_or_else(|| {
                            handle.searches.push(found.clone());
                            handle.searches.len() - 1
                        });
                        LoadPlan::Search { search, own: found.contains(&unit) }
                    }
                };
                handle.implementations.extend(found.into_iter().map(|unit| (unit, Implementation::default())));
                self.loads.insert((unit, load.span), plan);
            }
        }
    }

    fn find_targets(&mut self, matcher: &mut Matcher<'_>) {
        for (class, handle) in &mut self.handles {
            for (&unit, implementation) in &mut handle.implementations {
                let module = &matcher.program.units[unit].module;
                // Types are joined only for members that can be called, or that were meant to match.
                let name = &matcher.program.units[class.unit].module.interfaces[class.id.0].name.text;
                let meant = module.implements.iter().any(|id| module.interfaces[id.0].name.text == *name);
                let target = |member: &HandleMember| {
                    (meant || member.used).then(|| matcher.target(member.unit, member.interface, member.index, unit))?
                };
                implementation.targets = handle.members.iter().map(target).collect();
                implementation.has_data = matcher.data_matches(class.unit, class.id, unit);
            }
        }
    }

    /// Names the members without a native version that the user's own modules use.
    pub fn warnings(&self, program: &Program, classes: &Classes) -> Vec<Diagnostic> {
        let mut warnings = Vec::new();
        for (unit, loader) in program.units.iter().enumerate().filter(|(_, unit)| matches!(unit.origin, Origin::Named))
        {
            let module = &loader.module;
            for load in &module.loads {
                let Some(LoadPlan::Fresh(to)) = self.loads.get(&(unit, load.span)) else { continue };
                let class = classes.handle(unit, load.interface);
                let targets = &self.handles[&class].implementations[to].targets;
                let used = module.interfaces[load.interface.0].functions.iter().filter(|member| member.used);
                let absent: BTreeSet<String> = used
                    .filter(|member| targets[self.member(program, class, unit, member)] == Some(Target::NotNative))
                    .map(|member| format!("`{}`", member_key(module, member.adt, &member.name)))
                    .collect();
                if !absent.is_empty() {
                    let absent = Vec::from_iter(absent).join(", ");
                    let message = format!("this built-in module has no native version of {absent}");
                    warnings
                        .push(Diagnostic::warning(load.span, message).with_help("a call raises an exception when run"));
                }
            }
        }
        warnings
    }
}

type Exports<'p> = HashMap<String, (&'p Signature, Target)>;

fn exports(program: &Program, unit: usize) -> Exports<'_> {
    let module = &program.units[unit].module;
    if let Origin::Native(native) = program.units[unit].origin {
        let members = module.implements.iter().flat_map(|id| &module.interfaces[id.0].functions);
        return members
            .map(|member| {
                let key = member_key(module, member.adt, &member.name);
                let target = if native.missing.contains(&key.as_str()) { Target::NotNative } else { Target::Native };
                (key, (&*member.signature, target))
            })
            .collect();
    }
    let exported = module.functions.iter().enumerate().filter(|(_, function)| function.exported);
    exported
        .map(|(id, function)| {
            (member_key(module, function.adt, &function.name), (&*function.signature, Target::Function(FunctionId(id))))
        })
        .collect()
}

struct Matcher<'a> {
    program: &'a Program,
    classes: &'a mut Classes,
    exports: Vec<Exports<'a>>,
}

impl Matcher<'_> {
    fn target(&mut self, unit: usize, interface: InterfaceId, index: usize, candidate: usize) -> Option<Target> {
        let module = &self.program.units[unit].module;
        let member = &module.interfaces[interface.0].functions[index];
        let &(signature, target) = self.exports[candidate].get(&member_key(module, member.adt, &member.name))?;
        // Nothing passes to a function that is not there, so its types need not match.
        let fits = target == Target::NotNative
            || unify(self.program, self.classes, (unit, candidate), |it| it.signatures(&member.signature, signature));
        fits.then_some(target)
    }

    fn data_matches(&mut self, unit: usize, interface: InterfaceId, candidate: usize) -> bool {
        let wanted = &self.program.units[unit].module.interfaces[interface.0].data;
        let globals = &self.program.units[candidate].module.globals;
        let exported: Vec<&Global> = globals.iter().filter(|global| global.exported).collect();
        wanted.len() == exported.len()
            && unify(self.program, self.classes, (unit, candidate), |it| {
                wanted.iter().all(|data| {
                    let global = exported.iter().find(|global| global.name.text == data.name.text);
                    global.is_some_and(|global| it.types(&data.ty, &global.ty))
                })
            })
    }

    /// The first member that `unit` uses of an interface and that `candidate` does not supply.
    fn missing_member(
        &mut self,
        unit: usize,
        interface: InterfaceId,
        uses_data: bool,
        candidate: usize,
    ) -> Option<String> {
        let module = &self.program.units[unit].module;
        let declared = &module.interfaces[interface.0];
        let used = || declared.functions.iter().enumerate().filter(|(_, member)| member.used);
        let key = |member: &Member| member_key(module, member.adt, &member.name);
        // Names first, so that no types are joined for a module that plainly does not fit.
        let absent = used().find(|(_, member)| !self.exports[candidate].contains_key(&key(member)));
        if let Some((_, member)) =
            absent.or_else(|| used().find(|(index, _)| self.target(unit, interface, *index, candidate).is_none()))
        {
            return Some(key(member));
        }
        (uses_data && !self.data_matches(unit, interface, candidate)).then(|| ".mp".to_owned())
    }
}
