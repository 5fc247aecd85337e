//! String literals, prepared while compiling. Only [`s!`](crate::s) uses this.

/// A [`Str`](crate::Str) for a constant `&str`, made without allocating.
///
/// ```
/// const GREETING: &str = "¡hola!";
/// assert_eq!(limbo_rt::s!(GREETING).len(), 6);
/// ```
#[macro_export]
macro_rules! s {
    ($text:expr) => {
        $crate::Str::literal(const { &$crate::literal::Literal::<{ $crate::literal::wide_len($text) }>::new($text) })
    };
}

/// A text that is ASCII if `N` is 0, and otherwise has been decoded into `N` characters.
pub struct Literal<const N: usize> {
    text: &'static str,
    wide: [i32; N],
}

/// The `N` of the literal for `text`.
pub const fn wide_len(text: &str) -> usize {
    if text.is_ascii() {
        return 0;
    }
    let (mut rest, mut len) = (text.as_bytes(), 0);
    while let [byte, after @ ..] = rest {
        len += !is_continuation(*byte) as usize;
        rest = after;
    }
    len
}

const fn is_continuation(byte: u8) -> bool {
    byte & 0xC0 == 0x80
}

impl<const N: usize> Literal<N> {
    /// Panics unless `N` is `wide_len(text)`.
    pub const fn new(text: &'static str) -> Self {
        assert!(N == wide_len(text));
        let (mut wide, mut len) = ([0; N], 0);
        let mut rest = if N == 0 { &[] } else { text.as_bytes() };
        while let [byte, after @ ..] = rest {
            if is_continuation(*byte) {
                wide[len - 1] = wide[len - 1] << 6 | (*byte & 0x3F) as i32;
            } else {
                wide[len] = (*byte & 0x7F >> byte.leading_ones()) as i32;
                len += 1;
            }
            rest = after;
        }
        Literal { text, wide }
    }

    #[inline]
    pub(super) fn parts(&self) -> (&[u8], &[i32; N]) {
        (self.text.as_bytes(), &self.wide)
    }
}
