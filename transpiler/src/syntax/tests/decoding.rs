//! One file, saved in many ways.

use crate::source::FileId;
use crate::syntax::decode;

const CLEAN: &str = "# café\ns := `a\nb`;\n";

fn decoded(bytes: &[u8]) -> (String, usize) {
    let (source, diagnostics) = decode(FileId(0), "test.b".into(), bytes);
    assert!(diagnostics.iter().all(|diagnostic| !diagnostic.is_error()), "{diagnostics:?}");
    (source.text, diagnostics.len())
}

#[test]
fn every_encoding_and_line_ending_gives_the_clean_text() {
    for ending in ["\n", "\r\n", "\r"] {
        for text in [CLEAN, CLEAN.trim_end()].map(|text| text.replace('\n', ending)) {
            let latin1: Vec<u8> = text.chars().map(|character| character as u8).collect();
            assert_eq!(decoded(&latin1), (CLEAN.into(), 1), "{text:?}");
            for text in [format!("\u{feff}{text}"), text] {
                let utf16 = |bytes: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(bytes).collect::<Vec<u8>>();
                for bytes in [text.as_bytes(), &utf16(u16::to_le_bytes), &utf16(u16::to_be_bytes)] {
                    assert_eq!(decoded(bytes), (CLEAN.into(), 0), "{bytes:?}");
                }
            }
        }
    }
}

#[test]
fn a_stray_byte_leaves_the_rest_as_utf8() {
    assert_eq!(decoded(b"# \xe2\x82\xac \xe9\n"), ("# € é\n".into(), 1));
}

#[test]
fn a_carriage_return_in_a_string_stays() {
    let text = "s := \"a\rb\";\n";
    assert_eq!(decoded(text.as_bytes()), (text.into(), 0));
}

#[test]
fn an_empty_file_stays_empty() {
    assert_eq!(decoded(b""), (String::new(), 0));
}
