//! Input that is too large, too deep or mangled gets an error or a sound tree.

use super::accepted::TOUR;
use super::{Sources, with_stack};
use crate::check::limits::ERRORS;
use crate::check::{Options, check};

/// Without the verifier, which would walk all that the limits refuse.
fn first_error(text: &str) -> Option<String> {
    with_stack(|| {
        let sources = Sources::new(text);
        assert_eq!(sources.0[0].diagnostics, []);
        check(&sources.0[0], &sources, Options::default()).1.first().map(|error| error.message.clone())
    })
}

fn chain(length: usize, link: impl Fn(usize, usize) -> String) -> String {
    (1..=length).map(|n| link(n, n - 1)).collect()
}

#[test]
fn limits() {
    let cases = [
        ("doubling strings", chain(60, |n, m| format!("S{n}: con S{m} + S{m};")).replace("S0", "\"x\"")),
        (
            "many long strings",
            chain(23, |n, m| format!("S{n}: con S{m} + S{m};")).replace("S0", "\"x\"")
                + &chain(40, |n, _| format!("L{n}: con S23 + \"y\";")),
        ),
        (
            "a long initial value for many names",
            chain(9000, |n, _| format!("v{n}, ")) + &format!("v: string = \"{}\";", "x".repeat(9000)),
        ),
        (
            "many tags with many fields",
            format!(
                "A: adt {{ pick {{ {}T => {}f: int; }} }};",
                chain(400, |n, _| format!("T{n} or ")),
                chain(400, |n, _| format!("f{n}, "))
            ),
        ),
        ("doubling tuples", chain(60, |n, m| format!("C{n}: con (C{m}, C{m});")).replace("C0", "1")),
        ("doubling aliases", chain(60, |n, m| format!("A{n}: type (A{m}, A{m});")).replace("A0", "int")),
        ("doubling variables", format!("f(v0: int) {{ {} }}", chain(60, |n, m| format!("v{n} := (v{m}, v{m});")))),
        ("doubling adts", "A0: adt {};".to_owned() + &chain(60, |n, m| format!("A{n}: adt {{ a, b: A{m}; }};"))),
        (
            "doubling fields",
            format!("N: adt[T] {{ n: ref N[list of (T, T)]; }}; f(x: N[string]) {{ x{}; }}", ".n".repeat(60)),
        ),
        ("chained aliases", chain(1000, |n, m| format!("A{m}: type A{n};")) + "A1000: type int; x: A0;"),
        ("nested adts", chain(1000, |n, m| format!("A{m}: adt {{ a: A{n}; }};")) + "A1000: adt {};"),
        ("deep includes", "include \"0\";".to_owned() + &chain(100, |n, m| format!("\n--- {m}\ninclude \"{n}\";"))),
        (
            "doubling includes",
            "include \"0\";".to_owned()
                + &chain(40, |n, m| format!("\n--- {m}\ninclude \"{n}\"; include \"{n}\";"))
                + "\n--- 40\n",
        ),
        (
            "deep statements around includes",
            "f() { include \"0\"; }".to_owned()
                + &chain(9, |n, m| format!("\n--- {m}\n{}include \"{n}\";{}", "{".repeat(400), "}".repeat(400))),
        ),
        (
            "a long type for many names",
            chain(2000, |n, _| format!("v{n}, ")) + &format!("v: ({}int);", "int, ".repeat(1500)),
        ),
        (
            "many statements included many times",
            format!("f() {{ {} }}\n--- s\nexit;{}", "include \"s\";".repeat(2100), ";".repeat(1000)),
        ),
        ("a long type in a message", format!("v: ({}int) = 1;", "int, ".repeat(1500))),
        (
            "a tuple that is an adt for ever",
            "A: adt { n: ref (ref A, int); i: int; }; f(a: A, t: (ref A, int)) { a = t; }".to_owned(),
        ),
    ];
    let report = cases.map(|(name, text)| format!("{name}\n    {}\n", first_error(&text).unwrap()));
    assert_snapshot!(report.concat());
}

#[test]
fn the_check_stops_after_too_many_errors() {
    let text = format!("f(n: int): int {{ {} m := 1; return m; }}", "n = nil;".repeat(2 * ERRORS));
    let messages = Sources::new(&text).check(Options::default()).1;
    assert_eq!(messages.len(), ERRORS + 1);
    assert_eq!(messages[ERRORS - 1].message, messages[0].message);
    assert_eq!(messages[ERRORS].message, "the check stops here, after 1000 errors");
}

#[test]
fn the_longest_chains_that_parse_are_accepted() {
    assert_eq!(first_error(&format!("f(n: int): int {{ return n{}; }}", " + n".repeat(9900))), None);
    assert_eq!(
        first_error(&format!("f(): list of (int, string) {{ return {}nil; }}", "(1, nil) :: ".repeat(9900))),
        None
    );
    assert_eq!(first_error(&format!("f(n: int): int {{ {} exit; }}", "if(n) return f(1); else ".repeat(9900))), None);
}

#[test]
fn long_chains_of_adts_are_compared_without_recursion() {
    let family =
        |name: &str| chain(5000, |n, m| format!("{name}{m}: adt {{ next: ref {name}{n}; }};")) + name + "5000: adt {};";
    assert_eq!(first_error(&(family("A") + &family("B") + "f(a: A0, b: B0) { a = b; }")), None);
}

/// Replaces each word in turn with others from the text.
#[test]
fn mutations_give_an_error_or_a_sound_tree() {
    let pieces: Vec<_> = TOUR.split_inclusive(|c: char| !c.is_alphanumeric()).collect();
    let word = |piece: &'static str| piece.trim_end_matches(|c: char| !c.is_alphanumeric());
    let words: Vec<_> = pieces.iter().map(|piece| word(piece)).filter(|word| !word.is_empty()).collect();
    let rounds = std::env::var("LIMBO_MUTATIONS").map_or(2, |rounds| rounds.parse().unwrap());
    let mut checked = 0;
    for round in 0..rounds {
        for (index, piece) in pieces.iter().enumerate().skip(1).filter(|(_, piece)| !word(piece).is_empty()) {
            let other = words[(index * 31 + round * 7) % words.len()];
            let text =
                [&pieces[..index].concat(), other, &piece[word(piece).len()..], &pieces[index + 1..].concat()].concat();
            let sources = Sources::new(&text);
            if sources.0[0].diagnostics.is_empty() {
                let (module, diagnostics) = sources.check(Options::default());
                assert!(module.is_some() || !diagnostics.is_empty());
                checked += 1;
            }
        }
    }
    assert!(checked > words.len() / 2);
}
