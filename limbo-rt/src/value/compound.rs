//! Compound assignment to a number in a [`Var`].

use crate::{Arith, Var};

macro_rules! methods {
    ($($name:ident $operator:literal ($operand:ty) $apply:expr;)*) => {$(
        #[doc = concat!("`x ", $operator, "= operand`.")]
        #[inline]
        pub fn $name(&self, operand: $operand) {
            self.set($apply(self.get(), operand));
        }
    )*};
}

macro_rules! numbers {
    ($($number:ty: $add:expr, $subtract:expr, $multiply:expr;)*) => {$(
        impl Var<$number> {
            methods! {
                add "+" ($number) $add;
                subtract "-" ($number) $subtract;
                multiply "*" ($number) $multiply;
                divide "/" ($number) Arith::divide;
                remainder "%" ($number) Arith::remainder;
                shift_left "<<" (i32) Arith::shift_left;
                shift_right ">>" (i32) Arith::shift_right;
                power "**" (i32) Arith::power;
            }
        }
    )*};
}

macro_rules! integers {
    ($($integer:ty),*) => {$(
        numbers! { $integer: <$integer>::wrapping_add, <$integer>::wrapping_sub, <$integer>::wrapping_mul; }

        impl Var<$integer> {
            methods! {
                and "&" ($integer) std::ops::BitAnd::bitand;
                or "|" ($integer) std::ops::BitOr::bitor;
                xor "^" ($integer) std::ops::BitXor::bitxor;
            }
        }
    )*};
}

integers!(u8, i32, i64);
numbers! { f64: std::ops::Add::add, std::ops::Sub::sub, std::ops::Mul::mul; }
