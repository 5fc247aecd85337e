//! Random formats, against Rust's own formatting.

use limbo_rt::{Arg, Str, sys};
use proptest::collection::vec;
use proptest::num::f64::{NEGATIVE, NORMAL, POSITIVE, SUBNORMAL};
use proptest::prelude::*;

/// One conversion: its precision and verb, its argument, and its text before padding.
#[derive(Clone, Debug)]
struct Conversion(String, Argument, String);

#[derive(Clone, Debug)]
enum Argument {
    Int(i32),
    Big(i64),
    Real(f64),
    Text(String),
}

impl Argument {
    fn boxed(self) -> Box<dyn Arg> {
        match self {
            Argument::Int(value) => Box::new(value),
            Argument::Big(value) => Box::new(value),
            Argument::Real(value) => Box::new(value),
            Argument::Text(value) => Box::new(Str::from(value)),
        }
    }
}

fn integer() -> impl Strategy<Value = Conversion> {
    let verb = prop::sample::select(vec!['d', 'o', 'x', 'X']);
    (any::<i64>(), 0..64, any::<[bool; 2]>(), 0..25usize, verb).prop_map(
        |(bits, shift, [big, unsigned], least, verb)| {
            let value: i64 = bits >> shift;
            let (number, flags, argument) = match (big, unsigned) {
                (true, true) => (i128::from(value as u64), "bu", Argument::Big(value)),
                (true, false) => (i128::from(value), "b", Argument::Big(value)),
                (false, true) => (i128::from(value as u32), "u", Argument::Int(value as i32)),
                (false, false) => (i128::from(value as i32), "", Argument::Int(value as i32)),
            };
            let (sign, magnitude) = (if number < 0 { "-" } else { "" }, number.abs());
            let text = match verb {
                'd' => format!("{sign}{magnitude:0least$}"),
                'o' => format!("{sign}{magnitude:0least$o}"),
                'x' => format!("{sign}{magnitude:0least$x}"),
                _ => format!("{sign}{magnitude:0least$X}"),
            };
            Conversion(format!(".{least}{flags}{verb}"), argument, text)
        },
    )
}

fn scientific() -> impl Strategy<Value = Conversion> {
    (NORMAL | NEGATIVE | POSITIVE, 0..17usize).prop_map(|(value, decimals)| {
        let text = format!("{value:.decimals$e}");
        let (mantissa, exponent) = text.split_once('e').unwrap();
        let text = format!("{mantissa}e{:+03}", exponent.parse::<i32>().unwrap());
        Conversion(format!(".{decimals}e"), Argument::Real(value), text)
    })
}

fn conversion() -> impl Strategy<Value = Conversion> {
    prop_oneof![
        integer(),
        scientific(),
        (-1e6..1e6, 0..9usize).prop_map(|(value, decimals)| {
            Conversion(format!(".{decimals}f"), Argument::Real(value), format!("{value:.decimals$}"))
        }),
        any::<char>().prop_map(|code| Conversion("c".into(), Argument::Int(code as i32), code.into())),
        (".{0,20}", 0..30usize).prop_map(|(text, most)| {
            Conversion(format!(".{most}s"), Argument::Text(text.clone()), format!("{text:.most$}"))
        }),
    ]
}

proptest! {
    #[test]
    fn a_format_is_its_pieces_in_order(
        pieces in vec(("[a-c%é猫 ]{0,4}", conversion(), -30..30i32, any::<bool>()), 0..6),
    ) {
        let (mut format, mut arguments, mut expected) = (String::new(), Vec::<Box<dyn Arg>>::new(), String::new());
        for (plain, Conversion(verb, argument, text), width, starred) in pieces {
            let written = if starred { "*".into() } else { width.to_string() };
            format += &format!("{}%{}{verb}", plain.replace('%', "%%"), written.trim_start_matches('0'));
            if starred {
                arguments.push(Box::new(width));
            }
            arguments.push(argument.boxed());
            let room = width.unsigned_abs() as usize;
            expected += &if width < 0 { format!("{plain}{text:<room$}") } else { format!("{plain}{text:>room$}") };
        }
        let arguments = Vec::from_iter(arguments.iter().map(Box::as_ref));
        prop_assert_eq!(sys::sprint(&*format, &arguments), &*expected, "{}", format);
    }

    #[test]
    fn a_real_reads_back_as_itself(value in NORMAL | SUBNORMAL | NEGATIVE | POSITIVE) {
        for format in ["%g", "%.17g"] {
            prop_assert_eq!(sys::sprint(format, &[&value]).to_str().parse(), Ok(value));
        }
    }
}
