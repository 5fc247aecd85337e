//! Strings compare by the codes of their characters, however they are stored.

use std::cmp::Ordering;
use std::hash::{Hash, Hasher};

use super::storage::View;
use crate::Str;

impl Str {
    fn eq_characters(&self, other: &Str) -> bool {
        match (self.view(), other.view()) {
            (View::Narrow(left), View::Narrow(right)) => left.bytes() == right.bytes(),
            (View::Wide(left), View::Wide(right)) => left == right,
            _ => self.codes().eq(other.codes()),
        }
    }

    fn cmp_str(&self, other: &str) -> Ordering {
        match self.view() {
            View::Narrow(text) => text.as_str().cmp(other),
            View::Wide(text) => text.iter().copied().cmp(other.chars().map(|character| character as i32)),
        }
    }
}

impl PartialEq for Str {
    #[inline]
    fn eq(&self, other: &Str) -> bool {
        self.quick_eq(other).unwrap_or_else(|| self.len() == other.len() && self.eq_characters(other))
    }
}

impl Eq for Str {}

impl Ord for Str {
    fn cmp(&self, other: &Str) -> Ordering {
        match (self.view(), other.view()) {
            (View::Narrow(left), View::Narrow(right)) => left.bytes().cmp(right.bytes()),
            (View::Wide(left), View::Wide(right)) => left.cmp(right),
            _ => self.codes().cmp(other.codes()),
        }
    }
}

impl PartialOrd for Str {
    #[inline]
    fn partial_cmp(&self, other: &Str) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl Hash for Str {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.to_str().hash(state);
    }
}

impl PartialEq<str> for Str {
    #[inline]
    fn eq(&self, other: &str) -> bool {
        match self.view() {
            View::Narrow(text) => text.as_str() == other,
            View::Wide(_) => self.cmp_str(other).is_eq(),
        }
    }
}

impl PartialEq<&str> for Str {
    #[inline]
    fn eq(&self, other: &&str) -> bool {
        *self == **other
    }
}

impl PartialEq<Str> for &str {
    #[inline]
    fn eq(&self, other: &Str) -> bool {
        *other == **self
    }
}

impl PartialOrd<str> for Str {
    #[inline]
    fn partial_cmp(&self, other: &str) -> Option<Ordering> {
        Some(self.cmp_str(other))
    }
}

impl PartialOrd<&str> for Str {
    #[inline]
    fn partial_cmp(&self, other: &&str) -> Option<Ordering> {
        Some(self.cmp_str(other))
    }
}

impl PartialOrd<Str> for &str {
    #[inline]
    fn partial_cmp(&self, other: &Str) -> Option<Ordering> {
        Some(other.cmp_str(self).reverse())
    }
}
