use std::hash::{BuildHasher, RandomState};

use limbo_rt::{Array, Str, Var, as_char, s};
use proptest::collection::vec;
use proptest::prelude::*;

use crate::fault;

const SLOTS: usize = 3;

#[derive(Clone, Debug)]
enum Step {
    Literal(usize),
    Copy(usize),
    Append(usize),
    AppendRust(String),
    Push(i32),
    Set(usize, i32),
    Slice(usize, usize, usize),
    DropFirst,
    Reserve(usize),
}

fn step() -> impl Strategy<Value = Step> {
    let code = || prop_oneof![12 => 0..128, 1 => 128..0x3000, 1 => any::<i32>()];
    prop_oneof![
        (0..4usize).prop_map(Step::Literal),
        (0..SLOTS).prop_map(Step::Copy),
        (0..SLOTS).prop_map(Step::Append),
        prop_oneof![4 => "[ -~]{0,9}", 2 => "[ -~]{0,70}", 1 => ".{0,20}"].prop_map(Step::AppendRust),
        code().prop_map(Step::Push),
        (0..999usize, code()).prop_map(|(index, code)| Step::Set(index, code)),
        (0..SLOTS, 0..999usize, 0..999usize).prop_map(|(from, start, end)| Step::Slice(from, start, end)),
        Just(Step::DropFirst),
        (0..40usize).prop_map(Step::Reserve),
    ]
}

fn codes(text: &str) -> Vec<i32> {
    text.chars().map(|character| character as i32).collect()
}

fn literal(which: usize) -> (Str, Vec<i32>) {
    const WIDE: &str = "naïve 猫 🦀, and long enough to share";
    match which {
        0 => (s!(""), vec![]),
        1 => (s!("fifteen letters"), codes("fifteen letters")),
        2 => (s!("a literal that is too long to be inline"), codes("a literal that is too long to be inline")),
        _ => (s!(WIDE), codes(WIDE)),
    }
}

fn apply(step: Step, at: usize, texts: &mut [Str], models: &mut [Vec<i32>]) {
    match step {
        Step::Literal(which) => (texts[at], models[at]) = literal(which),
        Step::Copy(from) => (texts[at], models[at]) = (texts[from].clone(), models[from].clone()),
        Step::Append(from) => {
            let (text, model) = (texts[from].clone(), models[from].clone());
            texts[at] += text;
            models[at].extend(model);
        }
        Step::AppendRust(more) => {
            texts[at] += more.as_str();
            models[at].extend(codes(&more));
        }
        Step::Push(code) => {
            texts[at].set_at(models[at].len() as i32, code);
            models[at].push(code);
        }
        Step::Set(..) | Step::DropFirst if models[at].is_empty() => {}
        Step::Set(index, code) => {
            let index = index % models[at].len();
            texts[at].set_at(index as i32, code);
            models[at][index] = code;
        }
        Step::Slice(from, start, end) => {
            let end = end % (models[from].len() + 1);
            let start = start % (end + 1);
            texts[at] = texts[from].slice(start as i32, end as i32);
            models[at] = models[from][start..end].to_vec();
        }
        Step::DropFirst => {
            texts[at] = texts[at].slice_from(1);
            models[at].remove(0);
        }
        Step::Reserve(capacity) => (texts[at], models[at]) = (Str::with_capacity(capacity), vec![]),
    }
}

proptest! {
    #[test]
    fn strings_behave_as_vectors_of_ints(steps in vec((0..SLOTS, step()), 0..40)) {
        let mut texts: [Str; SLOTS] = Default::default();
        let mut models: [Vec<i32>; SLOTS] = Default::default();
        let hasher = RandomState::new();
        for (at, step) in steps {
            apply(step, at, &mut texts, &mut models);
            let rust: String = models[at].iter().copied().map(as_char).collect();
            prop_assert_eq!(texts[at].to_string(), &*rust);
            prop_assert_eq!(&*texts[at].utf8(), &rust);
            prop_assert_eq!(hasher.hash_one(&texts[at]), hasher.hash_one(Str::from(&rust)));
            for (text, model) in texts.iter().zip(&models) {
                prop_assert_eq!(&text.codes().collect::<Vec<_>>(), model);
                prop_assert_eq!(*text == texts[at], *model == models[at]);
                prop_assert_eq!(text.cmp(&texts[at]), model.cmp(&models[at]));
                prop_assert_eq!(*text == rust.as_str(), *model == codes(&rust));
                prop_assert_eq!(PartialOrd::partial_cmp(&&*rust, text), Some(codes(&rust).cmp(model)));
            }
        }
    }

    #[test]
    fn text_survives_the_casts_to_bytes_and_back(text in ".{0,40}") {
        let bytes = Array::from(&Str::from(&text));
        prop_assert_eq!(bytes.to_vec(), text.as_bytes());
        prop_assert_eq!(Str::from(&bytes), &*text);
    }
}

#[test]
fn bad_utf8_is_decoded_as_on_inferno() {
    assert_eq!(Str::from_utf8(b"a\xE2\x82b\xC0\x80cd"), "a\u{FFFD}\u{FFFD}b\u{FFFD}\u{FFFD}cd");
    assert_eq!(Str::from_utf8(b"\xED\xA0\x80."), "\u{FFFD}\u{FFFD}\u{FFFD}.");
    assert_eq!(Str::from_utf8(b"cut \xE2\x82"), "cut ");
}

#[test]
fn an_int_that_is_no_character_is_kept_but_shown_as_a_replacement() {
    let text: Str = [-1, 0xD800].into_iter().collect();
    assert_eq!((text.at(0), text.char_at(1)), (-1, '\u{FFFD}'));
    assert_eq!(Array::from(&text).to_vec(), "\u{FFFD}\u{FFFD}".as_bytes());
}

#[test]
fn a_far_suffix_of_a_huge_string_is_right() {
    let mut text = s!("0123456789abcdef");
    for _ in 0..21 {
        text = &text + &text;
    }
    let suffix = text.slice_from((1 << 24) - 1).slice_from(2);
    assert_eq!((suffix.len(), suffix.slice(0, 3)), ((1 << 24) - 1, s!("123")));
}

#[test]
fn faults_have_infernos_texts_and_lose_nothing() {
    let place = Var::new(s!("abc"));
    assert_eq!(fault(|| place.at(3)), "array bounds error");
    assert_eq!(fault(|| place.at(-1)), "array bounds error");
    assert_eq!(fault(|| place.set_at(4, 0)), "array bounds error");
    assert_eq!(fault(|| place.slice(2, 1)), "array bounds error");
    assert_eq!(fault(|| place.slice_from(4)), "array bounds error");
    assert_eq!(fault(|| Str::new().at(0)), "dereference of nil");
    assert_eq!(place, "abc");
}
