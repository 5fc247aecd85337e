//! A handler's arms are tested in the source's order, but the closest match must win. So a string
//! pattern gives way to the guards that come later and match more closely.

use std::collections::BTreeMap;

use crate::check::typed::*;

pub struct Rivals<'p> {
    /// Each guard under the text that it starts with, and with the place of its arm in the order of testing.
    by_text: BTreeMap<&'p str, Vec<(usize, &'p Guard)>>,
    star: Option<&'p Guard>,
}

pub fn has_star(arm: &Arm<Guard>) -> bool {
    arm.qualifiers.iter().any(|guard| matches!(guard, Guard::Star))
}

fn pattern_text(guard: &Guard) -> Option<&str> {
    match guard {
        Guard::Text(Expr { value: Some(Value::String(text)), .. }) => Some(text),
        _ => None,
    }
}

impl<'p> Rivals<'p> {
    /// A declared exception goes by its name only once no handler of the function takes it as it is,
    /// so `outer`, the guards of the handlers around this one, count too.
    pub fn new(module: &'p Module, arms: &'p [Arm<Guard>], outer: impl Iterator<Item = &'p Guard>) -> Self {
        let places = arms.iter().enumerate().map(|(index, arm)| (if has_star(arm) { usize::MAX } else { index }, arm));
        let own = places.flat_map(|(place, arm)| arm.qualifiers.iter().map(move |guard| (place, guard)));
        let outer = outer.filter(|guard| !matches!(guard, Guard::Text(_))).map(|guard| (usize::MAX, guard));
        let mut rivals = Self { by_text: BTreeMap::new(), star: None };
        for (place, guard) in own.chain(outer) {
            let text = match guard {
                Guard::Declared(id) => Some(module.exceptions[id.0].text.as_str()),
                _ => pattern_text(guard).map(|text| text.strip_suffix('*').unwrap_or(text)),
            };
            let Some(text) = text else {
                rivals.star = Some(guard);
                continue;
            };
            let known = rivals.by_text.entry(text).or_default();
            let is_same = |other: &Guard| matches!((guard, other), (Guard::Declared(a), Guard::Declared(b)) if a == b);
            if !known.iter().any(|(_, other)| is_same(other)) {
                known.push((place, guard));
            }
        }
        rivals
    }

    /// Those that `guard`, in the arm at `place`, gives way to.
    pub fn to(&self, guard: &Guard, place: usize) -> Vec<&'p Guard> {
        let Some(pattern) = pattern_text(guard) else { return Vec::new() };
        let (start, is_open) = pattern.strip_suffix('*').map_or((pattern, false), |start| (start, true));
        let covered =
            self.by_text.range(start..).take_while(|(text, _)| **text == start || (is_open && text.starts_with(start)));
        let is_closer = |rival: &Guard| pattern_text(rival).is_none_or(|text| is_open && text != pattern);
        let later = covered.flat_map(|(_, guards)| guards).filter(|&&(other, rival)| other > place && is_closer(rival));
        later.map(|&(_, rival)| rival).chain(self.star).collect()
    }
}
