//! The wording that messages share: types, operators and suggestions.

use super::checker::Checker;
use super::limits::SHOWN_TYPE_CHARACTERS;
use super::typed::*;
use crate::diagnostic::Diagnostic;
use crate::source::Span;

/// A suggestion looks at every name in scope, so only the first errors get one.
const ERRORS_WITH_SUGGESTIONS: usize = 100;

impl Checker<'_> {
    pub fn show(&self, ty: &Type) -> String {
        match ty {
            Type::Void => "a call without a result".to_owned(),
            _ => quote(&self.spell(ty)),
        }
    }

    pub fn show_signature(&self, signature: &Signature) -> String {
        quote(&self.spell_signature(signature))
    }

    pub fn function_name(&self, adt: Option<AdtId>, name: &str) -> String {
        adt.map_or_else(|| name.to_owned(), |adt| format!("{}.{name}", self.module.adts[adt.0].name.text))
    }

    fn spell(&self, ty: &Type) -> String {
        match ty {
            Type::Byte => "byte".to_owned(),
            Type::Int => "int".to_owned(),
            Type::Big => "big".to_owned(),
            Type::Real => "real".to_owned(),
            Type::String => "string".to_owned(),
            Type::Fixed(scale) => format!("fixed({scale:?})"),
            Type::Array(element) => format!("array of {}", self.spell(element)),
            Type::List(element) => format!("list of {}", self.spell(element)),
            Type::Chan(element) => format!("chan of {}", self.spell(element)),
            Type::Ref(target) => format!("ref {}", self.spell(target)),
            Type::Tuple(members) => format!("({})", self.spell_all(members)),
            Type::Adt(adt) => self.spell_adt(adt),
            Type::Module(id) => self.module.interfaces[id.0].name.text.clone(),
            Type::Func(signature) => format!("ref {}", self.spell_signature(signature)),
            Type::Param(id) => self.module.type_params[id.0].text.clone(),
            Type::Exception => "exception".to_owned(),
            Type::Nil => "nil".to_owned(),
            Type::Void | Type::Invalid => "?".to_owned(),
        }
    }

    fn spell_all(&self, types: &[Type]) -> String {
        types.iter().map(|ty| self.spell(ty)).collect::<Vec<_>>().join(", ")
    }

    fn spell_adt(&self, ty: &AdtType) -> String {
        let adt = &self.module.adts[ty.id.0];
        let mut text = match adt.owner {
            Owner::Interface(id) if !self.interfaces[id.0].implemented => {
                format!("{}->{}", self.module.interfaces[id.0].name.text, adt.name.text)
            }
            _ => adt.name.text.clone(),
        };
        if !ty.args.is_empty() {
            text += &format!("[{}]", self.spell_all(&ty.args));
        }
        if let Some(tag) = ty.variant {
            text += &format!(".{}", adt.variants[tag].name.text);
        }
        text
    }

    fn spell_signature(&self, signature: &Signature) -> String {
        let type_params: Vec<_> = signature.type_params.iter().map(|&id| Type::Param(id)).collect();
        let type_params =
            if type_params.is_empty() { String::new() } else { format!("[{}]", self.spell_all(&type_params)) };
        let receiver = if signature.has_self { "self " } else { "" };
        let params = self.spell_all(&signature.params[..signature.params.len() - signature.required]);
        let rest = if signature.variadic { ", *" } else { "" };
        match &signature.result {
            Type::Void => format!("fn{type_params}({receiver}{params}{rest})"),
            result => format!("fn{type_params}({receiver}{params}{rest}): {}", self.spell(result)),
        }
    }

    pub fn conversion_help(&self, wanted: &Type, found: &Type) -> Option<String> {
        let is_number = |ty: &Type| matches!(ty, Type::Byte | Type::Int | Type::Big | Type::Real | Type::Fixed(_));
        match (wanted, found) {
            _ if is_number(wanted) && is_number(found) => {
                Some(format!("numbers are never converted silently; write `{}` before the value", self.spell(wanted)))
            }
            (Type::Ref(target), _) if **target == *found => Some("`ref` makes a reference to a copy".to_owned()),
            (_, Type::Ref(target)) if **target == *wanted => Some("`*` gives what a reference points at".to_owned()),
            _ => None,
        }
    }

    pub fn still_suggests(&self) -> bool {
        self.diagnostics.len() <= ERRORS_WITH_SUGGESTIONS
    }

    pub fn suggest<'n>(&self, name: &str, candidates: impl Iterator<Item = &'n str>) -> Option<String> {
        if !self.still_suggests() || name.len() > 100 {
            return None;
        }
        let allowed = name.chars().count() / 3;
        let lower = name.to_lowercase();
        let near = candidates.filter(|candidate| *candidate != name && candidate.len().abs_diff(name.len()) <= allowed);
        let (distance, best) =
            near.map(|candidate| (strsim::osa_distance(&lower, &candidate.to_lowercase()), candidate)).min()?;
        (distance <= allowed).then(|| format!("did you mean `{best}`?"))
    }

    pub fn suggest_import(&self, name: &str) -> Option<String> {
        if !self.still_suggests() {
            return None;
        }
        let index = self.interfaces.iter().position(|interface| interface.members.contains_key(name))?;
        let module = &self.module.interfaces[index].name.text;
        Some(format!("the module `{module}` has a `{name}`; reach it with `->`, or `import` it"))
    }

    pub fn unknown_tag(&mut self, ty: &Type, tag: &str, span: Span) {
        let variants = match ty {
            Type::Invalid => return,
            Type::Adt(adt) => self.module.adts[adt.id.0].variants.as_slice(),
            _ => &[],
        };
        let mut error = Diagnostic::error(span, format!("{} has no tag `{tag}`", self.show(ty)));
        error.help = self.suggest(tag, variants.iter().map(|variant| variant.name.text.as_str()));
        self.report(error);
    }
}

fn quote(ty: &str) -> String {
    match ty.char_indices().nth(SHOWN_TYPE_CHARACTERS) {
        Some((cut, _)) => format!("`{}...`", &ty[..cut]),
        None => format!("`{ty}`"),
    }
}

pub fn count(number: usize, noun: &str) -> String {
    format!("{number} {noun}{}", if number == 1 { "" } else { "s" })
}

pub fn operator(op: BinaryOp) -> &'static str {
    match op {
        BinaryOp::Power => "**",
        BinaryOp::Multiply => "*",
        BinaryOp::Divide => "/",
        BinaryOp::Remainder => "%",
        BinaryOp::Add => "+",
        BinaryOp::Subtract => "-",
        BinaryOp::ShiftLeft => "<<",
        BinaryOp::ShiftRight => ">>",
        BinaryOp::Less => "<",
        BinaryOp::Greater => ">",
        BinaryOp::LessEqual => "<=",
        BinaryOp::GreaterEqual => ">=",
        BinaryOp::Equal => "==",
        BinaryOp::NotEqual => "!=",
        BinaryOp::BitAnd => "&",
        BinaryOp::BitXor => "^",
        BinaryOp::BitOr => "|",
        BinaryOp::Cons => "::",
        BinaryOp::And => "&&",
        BinaryOp::Or => "||",
    }
}
