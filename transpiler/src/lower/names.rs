//! The Rust name of everything that is declared outside a function's body.

use std::collections::{BTreeMap, HashMap, HashSet};
use std::path::Path;

use super::casing::{self, Namer, camel, snake, upper};
use super::conventions::{Conventions, Needs, Passing, command_entry};
use super::rust::{Home, Symbol};
use super::shared::{Declared, Shared};
use super::types::phantom_params;
use crate::check::typed::*;
use crate::link::{self, AdtClass, HandleClass, Linked};
use crate::program::Origin;
use crate::source::FileId;

/// A method of one of these names would be hidden by, or would hide, one that Rust or the runtime provides.
/// The first does not apply to a handle.
const RESERVED_METHODS: &[&str] = &[
    "drop",
    "current_handle",
    "identity_number",
    "as_mut",
    "as_ref",
    "clone",
    "clone_from",
    "clone_into",
    "default",
    "into",
    "is_nil",
    "same",
    "to_owned",
    "trace",
    "try_into",
];

#[derive(Default)]
pub struct Names {
    pub modules: Vec<ModuleName>,
    module_of: HashMap<FileId, usize>,
    pub adts: HashMap<AdtClass, AdtNames>,
    pub handles: BTreeMap<HandleClass, HandleNames>,
    pub units: Vec<UnitNames>,
    pub constants: Shared<ConstantId>,
    pub exceptions: Shared<ExceptionId>,
    pub aliases: Shared<AliasId>,
    /// The adts that are another name for their class.
    pub twins: Shared<AdtId>,
}

pub struct ModuleName {
    pub name: String,
    pub file: FileId,
    pub unit: Option<usize>,
    pub types: Namer,
    pub values: Namer,
}

pub struct AdtNames {
    pub symbol: Symbol,
    /// The enum of a pick adt, which is `symbol` unless there are common fields.
    pub choice: Symbol,
    pub fields: HashMap<FieldRef, String>,
    pub variants: Vec<String>,
    /// The constants for `tagof`.
    pub tags: Vec<String>,
    /// The methods that give the fields inside the `pick`.
    pub accessors: HashMap<FieldRef, String>,
    methods: Namer,
}

pub struct HandleNames {
    pub handle: Symbol,
    pub calls: Symbol,
    pub members: Vec<String>,
    pub variants: BTreeMap<usize, String>,
    pub data: HashMap<String, String>,
    pub searches: Vec<String>,
}

pub struct UnitNames {
    pub instance: Symbol,
    pub globals: Vec<String>,
    pub functions: Vec<FunctionName>,
    /// Indexes into [`Names::constants`] and [`Names::exceptions`].
    pub constants: Vec<usize>,
    pub exceptions: Vec<usize>,
}

pub struct FunctionName {
    pub name: String,
    pub form: Form,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Form {
    Free,
    /// A method of the module's struct.
    OfModule,
    /// In the adt's `impl`; `takes_self` says whether its first parameter is Rust's `self`.
    OfAdt {
        class: AdtClass,
        takes_self: bool,
    },
}

impl Names {
    pub fn new(linked: &Linked<'_>, conventions: &Conventions) -> Self {
        let mut names = Self::default();
        names.name_modules(linked);
        for unit in 0..linked.program.units.len() {
            names.name_instance(linked, unit);
            names.name_types(linked, unit);
            names.name_values(linked, unit);
        }
        for unit in 0..linked.program.units.len() {
            names.name_functions(linked, conventions, unit);
        }
        for (&class, handle) in &linked.dispatch.handles {
            let handle_names = names.handle_names(linked, class, handle);
            names.handles.insert(class, handle_names);
        }
        names
    }

    pub fn module_of(&self, file: FileId) -> usize {
        self.module_of[&file]
    }

    fn name_modules(&mut self, linked: &Linked<'_>) {
        let units = linked.program.units.iter().enumerate();
        let (natives, written): (Vec<_>, Vec<_>) =
            units.partition(|(_, unit)| matches!(unit.origin, Origin::Native(_)));
        let included =
            written.iter().chain(&natives).flat_map(|(_, unit)| declaring_files(&unit.module)).map(|file| (file, None));
        let mut namer = Namer::default();
        for (file, unit) in written.iter().map(|&(index, unit)| (unit.module.file, Some(index))).chain(included) {
            if self.module_of.contains_key(&file) {
                continue;
            }
            let path = Path::new(&linked.program.files[&file].source.path);
            let part = |part: Option<&std::ffi::OsStr>| part.unwrap_or_default().to_string_lossy().into_owned();
            let stem = part(path.file_stem());
            let name = namer.claim_or(casing::module(&stem), || match unit {
                Some(unit) => casing::module(&format!("{}_{stem}", folder_of(&linked.program.units[unit].paths))),
                None => casing::module(&format!("{stem}_{}", part(path.extension()))),
            });
            self.module_of.insert(file, self.modules.len());
            self.modules.push(ModuleName { name, file, unit, types: Namer::default(), values: Namer::default() });
        }
    }

    fn name_instance(&mut self, linked: &Linked<'_>, unit: usize) {
        let module = linked.module(unit);
        let name = module.implements.first().map_or("Module", |id| &module.interfaces[id.0].name.text);
        let instance = match linked.program.units[unit].origin {
            Origin::Native(_) => Symbol::here(name),
            _ => self.claim_type(module.file, camel(name), None),
        };
        let globals = Namer::default().claim_all(module.globals.iter().map(|global| global.name.text.as_str()), snake);
        self.units.push(UnitNames {
            instance,
            globals,
            functions: Vec::new(),
            constants: Vec::new(),
            exceptions: Vec::new(),
        });
    }

    fn claim_type(&mut self, file: FileId, name: String, owner: Option<&str>) -> Symbol {
        let module = self.module_of(file);
        let longer = || camel(&format!("{}_{name}", owner.unwrap_or_default()));
        Symbol::new(Home::Module(module), self.modules[module].types.claim_or(name.clone(), longer))
    }

    fn name_types(&mut self, linked: &Linked<'_>, unit: usize) {
        let module = linked.module(unit);
        for (index, adt) in module.adts.iter().enumerate() {
            let (id, place) = (AdtId(index), adt.name.span);
            let class = linked.classes.adt(unit, id);
            if class == (AdtClass { unit, id }) {
                let adt_names = self.adt_names(linked, class, adt);
                self.adts.insert(class, adt_names);
            } else if place.file == module.file && place != linked.module(class.unit).adts[class.id.0].name.span {
                let symbol = self.claim_type(place.file, camel(&adt.name.text), owner_name(module, adt.owner));
                self.twins.intern(place, |_| false, || Declared { symbol, unit, id });
            }
        }
        let is_own = |alias: &Alias| {
            alias.span.file == module.file
                || matches!(alias.owner, Owner::Interface(id) if module.implements.contains(&id))
        };
        for (index, alias) in module.aliases.iter().enumerate().filter(|(_, alias)| is_own(alias)) {
            if !self.aliases.has(alias.name.span) && !matches!(linked.program.units[unit].origin, Origin::Native(_)) {
                let symbol = self.claim_type(alias.span.file, camel(&alias.name.text), owner_name(module, alias.owner));
                self.aliases.intern(alias.name.span, |_| true, || Declared { symbol, unit, id: AliasId(index) });
            }
        }
    }

    fn adt_names(&mut self, linked: &Linked<'_>, class: AdtClass, adt: &Adt) -> AdtNames {
        let symbol = match linked.layout.native(class) {
            Some((_, native)) => {
                let (module, name) = native.rust.rsplit_once("::").unwrap_or(("", native.rust));
                Symbol::new(Home::Native(module), name)
            }
            None => {
                self.claim_type(adt.span.file, camel(&adt.name.text), owner_name(linked.module(class.unit), adt.owner))
            }
        };
        let choice =
            match adt.variants.is_empty() || (adt.fields.is_empty() && phantom_params(adt, class.id).is_empty()) {
                true => symbol.clone(),
                false => self.claim_type(adt.span.file, camel(&format!("{}_pick", adt.name.text)), None),
            };
        let variants = Namer::default().claim_all(adt.variants.iter().map(|variant| variant.name.text.as_str()), camel);
        let mut tag_names = Namer::default();
        let tags = adt
            .variants
            .iter()
            .map(|variant| tag_names.claim(upper(&format!("tag_{}", snake(&variant.name.text).trim_matches('_')))))
            .collect();
        let mut names = AdtNames {
            tags,
            symbol,
            choice,
            fields: HashMap::new(),
            variants,
            accessors: HashMap::new(),
            methods: Namer::avoiding(RESERVED_METHODS),
        };
        let fields: Vec<(FieldRef, &Field)> = link::fields(adt).collect();
        for group in fields.chunk_by(|a, b| a.0.variant == b.0.variant) {
            let claimed =
                Namer::avoiding(&["pick"]).claim_all(group.iter().map(|(_, field)| field.name.text.as_str()), snake);
            names.fields.extend(group.iter().map(|&(at, _)| at).zip(claimed));
        }
        if !adt.variants.is_empty() {
            names.methods.claim("tagof".to_owned());
        }
        let mut uses: HashMap<&str, usize> = HashMap::new();
        fields.iter().for_each(|(_, field)| *uses.entry(&field.name.text).or_default() += 1);
        for (at, field) in &fields {
            let Some(tag) = at.variant else { continue };
            let prefix = if uses[field.name.text.as_str()] > 1 { &adt.variants[tag].name.text } else { "" };
            let name = snake(format!("{prefix}_{}", field.name.text).trim_start_matches('_'));
            names.accessors.insert(*at, names.methods.claim(name));
        }
        names
    }

    fn name_values(&mut self, linked: &Linked<'_>, unit: usize) {
        let module = linked.module(unit);
        let Self { modules, module_of, constants, exceptions, units, .. } = self;
        let mut claim = |name: &Name, owner: Owner, recase: fn(&str) -> String| {
            let home = module_of[&name.span.file];
            let longer = || {
                recase(
                    format!("{}_{}", owner_name(module, owner).unwrap_or_default(), name.text).trim_start_matches('_'),
                )
            };
            let first = if matches!(owner, Owner::Adt(_)) { longer() } else { recase(&name.text) };
            Symbol::qualified(Home::Module(home), modules[home].values.claim_or(first, longer))
        };
        for (index, constant) in module.constants.iter().enumerate() {
            let is_same = |other: &Declared<ConstantId>| {
                let theirs = &linked.module(other.unit).constants[other.id.0].value;
                theirs.value == constant.value.value
                    && same_type(linked, (unit, &constant.value.ty), (other.unit, &theirs.ty))
            };
            let recase = if is_const_item(linked, unit, &constant.value.ty) { upper } else { snake };
            let new =
                || Declared { symbol: claim(&constant.name, constant.owner, recase), unit, id: ConstantId(index) };
            units[unit].constants.push(constants.intern(constant.name.span, is_same, new));
        }
        for (index, exception) in module.exceptions.iter().enumerate() {
            let is_same =
                |other: &Declared<ExceptionId>| linked.module(other.unit).exceptions[other.id.0].text == exception.text;
            let new =
                || Declared { symbol: claim(&exception.name, exception.owner, upper), unit, id: ExceptionId(index) };
            units[unit].exceptions.push(exceptions.intern(exception.name.span, is_same, new));
        }
    }

    fn name_functions(&mut self, linked: &Linked<'_>, conventions: &Conventions, unit: usize) {
        let module = linked.module(unit);
        let home = self.module_of(module.file);
        let mut methods = Namer::avoiding(RESERVED_METHODS);
        methods.claim("new".to_owned());
        if command_entry(linked, unit).is_some() {
            self.modules[home].values.claim("main".to_owned());
        }
        let mut order: Vec<usize> = (0..module.functions.len()).collect();
        order.sort_by_key(|&index| {
            (
                module.functions[index].adt.is_some(),
                snake(&module.functions[index].name.text) != module.functions[index].name.text,
            )
        });
        let mut named = BTreeMap::new();
        for index in order {
            let (function, convention) = (&module.functions[index], &conventions.units[unit].functions[index]);
            let class = function.adt.map(|id| linked.classes.adt(unit, id));
            let plain_class = class.filter(|&class| {
                linked.layout.native(class).is_none()
                    && !linked.layout.is_tuple(class)
                    && function.adt.is_some_and(|id| module.adts[id.0].params.is_empty())
            });
            let full_name = member_name(function.adt.map(|id| &module.adts[id.0]), &function.name);
            let (name, form) =
                match (convention.needs, plain_class.and_then(|class| Some((class, self.adts.get_mut(&class)?)))) {
                    (Needs::Nothing, Some((class, adt))) => {
                        let by_value = matches!(function.signature.params.first(), Some(Type::Adt(_)));
                        let unchanged = convention.plan.writes.first() == Some(&0)
                            || convention.params.first() == Some(&Passing::Borrowed);
                        let takes_self = function.signature.has_self && by_value && unchanged;
                        (adt.methods.claim(snake(&function.name.text)), Form::OfAdt { class, takes_self })
                    }
                    (Needs::Nothing, None) => (self.modules[home].values.claim(full_name), Form::Free),
                    _ => (methods.claim(full_name), Form::OfModule),
                };
            named.insert(index, FunctionName { name, form });
        }
        self.units[unit].functions = named.into_values().collect();
    }

    fn handle_names(&mut self, linked: &Linked<'_>, class: HandleClass, handle: &link::Handle) -> HandleNames {
        let interface = &linked.module(class.unit).interfaces[class.id.0];
        let (file, name) = (interface.span.file, &interface.name.text);
        let is_taken = self.modules[self.module_of(file)].types.has(&camel(name));
        let calls = self.claim_type(file, camel(&format!("{name}{}", if is_taken { "_interface" } else { "" })), None);
        let mut methods = Namer::avoiding(&RESERVED_METHODS[1..]);
        let searches = handle.searches.iter().map(|_| methods.claim("load".to_owned())).collect();
        let members = handle.members.iter().map(|member| {
            let module = linked.module(member.unit);
            let declared = &module.interfaces[member.interface.0].functions[member.index];
            methods.claim(member_name(declared.adt.map(|id| &module.adts[id.0]), &declared.name))
        });
        let members = members.collect();
        let data =
            interface.data.iter().map(|data| (data.name.text.clone(), methods.claim(snake(&data.name.text)))).collect();
        let mut variants = Namer::default();
        variants.claim("Nil".to_owned());
        let variant = |&unit: &usize| match linked.program.units[unit].origin {
            Origin::Native(_) => (unit, variants.claim("Native".to_owned())),
            _ => (unit, variants.claim(camel(&self.modules[self.module_of(linked.module(unit).file)].name))),
        };
        let variants = handle.implementations.keys().map(variant).collect();
        HandleNames {
            handle: self.claim_type(file, camel(&format!("{name}_handle")), None),
            calls,
            members,
            variants,
            data,
            searches,
        }
    }
}

/// A constant that needs dropping is a function that makes its value.
pub fn is_const_item(linked: &Linked<'_>, unit: usize, ty: &Type) -> bool {
    *ty == Type::String || linked.layout.is_copy(&linked.classes, unit, ty)
}

fn member_name(adt: Option<&Adt>, name: &Name) -> String {
    adt.map_or_else(|| snake(&name.text), |adt| snake(&format!("{}_{}", adt.name.text, name.text)))
}

fn owner_name(module: &Module, owner: Owner) -> Option<&str> {
    match owner {
        Owner::File => None,
        Owner::Interface(id) => Some(&module.interfaces[id.0].name.text),
        Owner::Adt(id) => Some(&module.adts[id.0].name.text),
        Owner::Function(id) => Some(&module.functions[id.0].name.text),
    }
}

/// The last folder of the first path that has one.
fn folder_of(paths: &[String]) -> &str {
    paths.iter().find_map(|path| path.rsplit('/').nth(1)).unwrap_or_default()
}

/// The files that make up a module's declarations, in order.
fn declaring_files(module: &Module) -> Vec<FileId> {
    let spans = (module.interfaces.iter().map(|it| it.span))
        .chain(module.adts.iter().map(|it| it.span))
        .chain(module.constants.iter().map(|it| it.span))
        .chain(module.exceptions.iter().map(|it| it.span))
        .chain(module.aliases.iter().map(|it| it.span))
        .chain(module.globals.iter().map(|it| it.span))
        .chain(module.functions.iter().map(|it| it.span));
    let mut seen = HashSet::new();
    spans.map(|span| span.file).chain([module.file]).filter(|&file| seen.insert(file)).collect()
}

fn same_type(linked: &Linked<'_>, (a_unit, a): (usize, &Type), (b_unit, b): (usize, &Type)) -> bool {
    match (a, b) {
        (Type::Adt(a), Type::Adt(b)) => linked.classes.adt(a_unit, a.id) == linked.classes.adt(b_unit, b.id),
        (Type::Tuple(a), Type::Tuple(b)) => {
            a.len() == b.len() && a.iter().zip(b.iter()).all(|(a, b)| same_type(linked, (a_unit, a), (b_unit, b)))
        }
        _ => a == b,
    }
}
