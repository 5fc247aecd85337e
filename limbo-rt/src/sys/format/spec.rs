//! The flags and numbers between a `%` and its verb.

/// Keeps a stray width from taking all memory.
const WIDEST: usize = 1 << 24;

#[derive(Default)]
pub struct Spec {
    pub width: Option<usize>,
    pub precision: Option<usize>,
    pub left: bool,
    pub plus: bool,
    pub space: bool,
    pub alternative: bool,
    pub commas: bool,
    pub unsigned: bool,
    pub zero_filled: bool,
    /// The bits that `h` or `hh` leave of an int.
    pub narrowed: Option<u32>,
}

impl Spec {
    /// Reads up to and including the verb. `star` gives the number for a `*`. `None` if the format ends first.
    #[inline]
    pub fn parse(format: &mut &[u8], mut star: impl FnMut() -> i64) -> Option<(Self, u8)> {
        let mut spec = Self::default();
        loop {
            match *format.split_off_first()? {
                b'0' if spec.width.is_none() => spec.zero_filled = true,
                digit @ b'0'..=b'9' => {
                    let mut number = usize::from(digit - b'0');
                    while let [digit @ b'0'..=b'9', rest @ ..] = *format {
                        number = (number * 10 + usize::from(digit - b'0')).min(WIDEST);
                        *format = rest;
                    }
                    spec.add_number(number);
                }
                b'*' => {
                    let number = star();
                    spec.left |= number < 0;
                    spec.add_number(number.unsigned_abs().min(WIDEST as u64) as usize);
                }
                b'.' => (spec.width, spec.precision) = (spec.width.or(Some(0)), Some(0)),
                b'-' => spec.left = true,
                b'+' => spec.plus = true,
                b' ' => spec.space = true,
                b'#' => spec.alternative = true,
                b',' => spec.commas = true,
                b'u' => spec.unsigned = true,
                b'h' => spec.narrowed = Some(if spec.narrowed.is_some() { 8 } else { 16 }),
                // The argument itself says whether it is big.
                b'b' | b'l' => {}
                verb => return Some((spec, verb)),
            }
        }
    }

    fn add_number(&mut self, number: usize) {
        *(if self.width.is_none() { &mut self.width } else { &mut self.precision }) = Some(number);
    }

    pub fn width(&self) -> usize {
        self.width.unwrap_or(0)
    }

    pub fn sign(&self, negative: bool) -> Option<u8> {
        match () {
            () if negative => Some(b'-'),
            () if self.plus => Some(b'+'),
            () => self.space.then_some(b' '),
        }
    }

    /// Pads the `length` characters that `contents` writes out to the width.
    #[inline]
    pub fn justify(&self, out: &mut Vec<u8>, length: usize, contents: impl FnOnce(&mut Vec<u8>)) {
        let padding = self.width().saturating_sub(length);
        super::repeat(out, b' ', if self.left { 0 } else { padding });
        contents(out);
        super::repeat(out, b' ', if self.left { padding } else { 0 });
    }
}
