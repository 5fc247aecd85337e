//! Adt declarations.

use rustc_hash::FxHashMap;

use super::checker::{Checker, Progress};
use super::functions::DeclaredId;
use super::generics::substitute;
use super::imports::ImportId;
use super::limits;
use super::typed::*;
use crate::source::Span;
use crate::syntax::ast;

pub struct AdtInfo<'a> {
    name: &'a Name,
    pub param_names: &'a [Name],
    constraints: &'a [ast::Constraint],
    decls: &'a [ast::Decl],
    progress: Progress,
    pub members: FxHashMap<&'a str, (AdtMember, Span)>,
    /// The fields inside the `pick`, by their variant's leader and their name.
    pub variant_fields: FxHashMap<(usize, &'a str), usize>,
    pub methods: Vec<DeclaredId>,
    /// The import, if one is in scope, whose handle runs the adt's functions.
    pub import: Option<ImportId>,
    /// Whether a variable or a function names it.
    pub used: bool,
}

#[derive(Clone, Copy)]
pub enum AdtMember {
    Constant(ConstantId),
    Field(usize),
    Method(DeclaredId),
    Tag(usize),
}

#[derive(Clone, Copy)]
enum Size {
    Unknown,
    Measuring,
    Known { members: usize, depth: usize },
}

impl<'a> Checker<'a> {
    pub fn declare_adt(
        &mut self,
        name: &'a Name,
        param_names: &'a [Name],
        constraints: &'a [ast::Constraint],
        decls: &'a [ast::Decl],
        owner: Owner,
        span: Span,
    ) -> AdtId {
        let id = AdtId(self.adts.len());
        let params = param_names.iter().map(|name| self.new_type_param(name)).collect();
        self.module.adts.push(Adt {
            name: name.clone(),
            owner,
            span,
            params,
            fields: Vec::new(),
            variants: Vec::new(),
        });
        self.adts.push(AdtInfo {
            name,
            param_names,
            constraints,
            decls,
            progress: Progress::Waiting,
            members: FxHashMap::with_capacity_and_hasher(decls.len(), Default::default()),
            variant_fields: FxHashMap::default(),
            methods: Vec::new(),
            import: None,
            used: false,
        });
        // Types can name the tags before any field is resolved.
        for group in pick_groups(decls) {
            let leader = self.module.adts[id.0].variants.len();
            for (tag, name) in (leader..).zip(&group.tags) {
                self.add_member(id, name, AdtMember::Tag(tag));
                self.module.adts[id.0].variants.push(Variant { name: name.clone(), leader, fields: Vec::new() });
            }
        }
        id
    }

    pub fn add_member(&mut self, id: AdtId, name: &'a Name, member: AdtMember) {
        match self.adts[id.0].members.get(name.text.as_str()) {
            Some(&(_, other)) if other.start < name.span.start => self.redeclared(&name.text, name.span, other),
            Some(&(_, other)) => self.redeclared(&name.text, other, name.span),
            None => {
                self.adts[id.0].members.insert(&name.text, (member, name.span));
            }
        }
    }

    pub fn resolve_adt(&mut self, id: AdtId) {
        let AdtInfo { name, param_names, constraints, decls, .. } = self.adts[id.0];
        self.resolve(
            name,
            Owner::Adt(id),
            |this| &mut this.adts[id.0].progress,
            |this| {
                let params = this.module.adts[id.0].params.clone();
                this.open_scope();
                this.bind_type_params(param_names, &params);
                this.add_requirements(constraints, &params);
                this.resolve_members(id, decls);
                this.resolve_variants(id, decls);
                this.close_scope();
            },
        );
    }

    fn resolve_members(&mut self, id: AdtId, decls: &'a [ast::Decl]) {
        let mut after_pick = false;
        for decl in decls {
            match &decl.kind {
                ast::DeclKind::Pick(_) if after_pick => self.error(decl.span, "an adt can have only one `pick`"),
                ast::DeclKind::Pick(_) => after_pick = true,
                ast::DeclKind::Data { names, ty: written, .. } => {
                    let named = self.member_type(written);
                    if after_pick && !named.is_function {
                        self.error(decl.span, "data members must come before the `pick`");
                    }
                    for name in names {
                        let member = match &named.ty {
                            Type::Func(signature) if named.is_function => {
                                let signature = self.as_method(id, signature);
                                let declared = self.declare_function(
                                    &name.text,
                                    name.span,
                                    Some(id),
                                    Some(written),
                                    signature,
                                    decl.span,
                                );
                                self.adts[id.0].methods.push(declared);
                                AdtMember::Method(declared)
                            }
                            ty => {
                                let fields = &mut self.module.adts[id.0].fields;
                                fields.push(Field { name: name.clone(), ty: ty.clone(), span: decl.span });
                                AdtMember::Field(fields.len() - 1)
                            }
                        };
                        self.add_member(id, name, member);
                    }
                }
                _ => {}
            }
        }
    }

    /// Tags with the same fields have one type, also when they are declared apart.
    fn resolve_variants(&mut self, id: AdtId, decls: &'a [ast::Decl]) {
        let mut leaders = FxHashMap::<Vec<(&str, String)>, usize>::default();
        let mut first = 0;
        for group in pick_groups(decls) {
            let (names, fields) = self.variant_fields(id, group);
            if group.tags.len() * fields.len() > limits::ADT_MEMBERS {
                self.too_many_members(self.adts[id.0].name);
                return;
            }
            let key = names.iter().zip(&fields).map(|(&name, field)| (name, format!("{:?}", field.ty))).collect();
            let leader = if fields.is_empty() { first } else { *leaders.entry(key).or_insert(first) };
            for (index, name) in names.into_iter().enumerate() {
                self.adts[id.0].variant_fields.insert((leader, name), index);
            }
            for variant in &mut self.module.adts[id.0].variants[first..first + group.tags.len()] {
                (variant.leader, variant.fields) = (leader, fields.clone());
            }
            first += group.tags.len();
        }
    }

    fn variant_fields(&mut self, id: AdtId, group: &'a ast::PickFields) -> (Vec<&'a str>, Vec<Field>) {
        let mut seen = FxHashMap::default();
        let mut fields = (Vec::new(), Vec::new());
        for decl in &group.fields {
            let ast::DeclKind::Data { names, ty, .. } = &decl.kind else {
                self.error(decl.span, "a `pick` can hold only data members");
                continue;
            };
            let ty = self.data_type(ty);
            for name in names {
                let common = self.adts[id.0].members.get(name.text.as_str());
                let common = common.filter(|(member, _)| !matches!(member, AdtMember::Tag(_))).map(|&(_, span)| span);
                if let Some(first) = seen.insert(name.text.as_str(), name.span).or(common) {
                    self.redeclared(&name.text, name.span, first);
                }
                fields.0.push(name.text.as_str());
                fields.1.push(Field { name: name.clone(), ty: ty.clone(), span: decl.span });
            }
        }
        fields
    }

    pub fn list_methods(&mut self, id: AdtId) {
        if let Owner::Interface(interface) = self.module.adts[id.0].owner {
            for index in 0..self.adts[id.0].methods.len() {
                self.list_member(interface, self.adts[id.0].methods[index]);
            }
        }
    }

    /// The types of the common fields, then those of the variant's.
    pub fn field_types(&self, ty: &AdtType) -> Vec<Type> {
        let adt = &self.module.adts[ty.id.0];
        let own = ty.variant.map_or(&[][..], |tag| &adt.variants[tag].fields);
        adt.fields.iter().chain(own).map(|field| substitute(&field.ty, &adt.params, &ty.args)).collect()
    }

    pub fn has_pick(&self, ty: &Type) -> bool {
        matches!(ty, Type::Adt(adt) if !self.module.adts[adt.id.0].variants.is_empty())
    }

    pub fn check_adt_containment(&mut self) {
        let mut sizes = vec![Size::Unknown; self.adts.len()];
        for id in 0..sizes.len() {
            self.measure_adt(AdtId(id), &mut sizes, 0);
        }
    }

    /// The number of members and the depth of nesting. A field that is refused becomes invalid.
    fn measure_adt(&mut self, id: AdtId, sizes: &mut [Size], level: usize) -> Option<(usize, usize)> {
        match sizes[id.0] {
            Size::Known { members, depth } => return Some((members, depth)),
            Size::Measuring => return None,
            Size::Unknown if level > limits::DEPENDENCY_DEPTH => return Some((0, level)),
            Size::Unknown => sizes[id.0] = Size::Measuring,
        }
        let (mut members, mut depth) = (1, 0);
        let name = self.adts[id.0].name;
        for index in 0..self.module.adts[id.0].fields.len() {
            let Field { ty, span, .. } = &self.module.adts[id.0].fields[index];
            let (ty, span) = (ty.clone(), *span);
            match self.measure(&ty, sizes, level + 1) {
                None => {
                    let message = format!("the adt `{}` contains itself", name.text);
                    self.error_with_help(span, message, "hold it through a `ref`, a list or an array");
                }
                Some((_, inner)) if inner > limits::DEPENDENCY_DEPTH => self.too_deep(name),
                Some((inner, _)) if members + inner > limits::ADT_MEMBERS => self.too_many_members(name),
                Some((inner_members, inner_depth)) => {
                    (members, depth) = (members + inner_members, depth.max(inner_depth + 1));
                    continue;
                }
            }
            self.module.adts[id.0].fields[index].ty = Type::Invalid;
        }
        sizes[id.0] = Size::Known { members, depth };
        Some((members, depth))
    }

    fn too_many_members(&mut self, name: &Name) {
        self.error(name.span, format!("`{}` holds more than {} members", name.text, limits::ADT_MEMBERS));
    }

    fn measure(&mut self, ty: &Type, sizes: &mut [Size], level: usize) -> Option<(usize, usize)> {
        match ty {
            Type::Adt(adt) => self.measure_adt(adt.id, sizes, level),
            Type::Tuple(types) => types.iter().try_fold((0, 0), |(members, depth), ty| {
                let inner = self.measure(ty, sizes, level + 1)?;
                Some((members + inner.0, depth.max(inner.1 + 1)))
            }),
            _ => Some((1, 0)),
        }
    }
}

fn pick_groups(decls: &[ast::Decl]) -> impl Iterator<Item = &ast::PickFields> {
    decls.iter().flat_map(|decl| match &decl.kind {
        ast::DeclKind::Pick(groups) => groups.as_slice(),
        _ => &[],
    })
}
