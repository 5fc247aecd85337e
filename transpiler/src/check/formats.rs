//! The arguments of `print` and its kin, against their format.

use std::iter::Peekable;
use std::str::Chars;

use super::checker::Checker;
use super::fold;
use super::typed::*;
use super::types::is_reference;
use crate::diagnostic::Diagnostic;

/// One `%...` of a format.
struct Directive {
    text: String,
    /// How many of the width and the precision are `*`.
    stars: usize,
    is_big: bool,
    verb: char,
}

impl Checker<'_> {
    pub fn check_format(&mut self, format: &Expr, args: &[Expr]) {
        match format.value.as_ref().and_then(fold::text) {
            Some(text) => self.diagnostics.extend(self.match_format(text, format, args).err()),
            None if format.ty != Type::String => {}
            None => self.error_with_help(format.span, "a format must be a constant", "print other text with `\"%s\"`"),
        }
    }

    fn match_format(&self, text: &str, format: &Expr, args: &[Expr]) -> Result<(), Diagnostic> {
        let mut chars = text.chars().peekable();
        let mut args = args.iter();
        while chars.any(|c| c == '%') {
            let directive = directive(&mut chars).map_err(|why| Diagnostic::error(format.span, why))?;
            let mut next = || {
                let message = || format!("`{}` in the format lacks an argument", directive.text);
                args.next().ok_or_else(|| Diagnostic::error(format.span, message()))
            };
            for _ in 0..directive.stars {
                let arg = next()?;
                if !matches!(arg.ty, Type::Int | Type::Invalid) {
                    let message = format!("the `*` in `{}` needs `int`, not {}", directive.text, self.show(&arg.ty));
                    return Err(Diagnostic::error(arg.span, message));
                }
            }
            if !matches!(directive.verb, '%' | 'r') {
                self.match_verb(&directive, next()?)?;
            }
        }
        args.next()
            .map_or(Ok(()), |extra| Err(Diagnostic::error(extra.span, "the format has no verb for this argument")))
    }

    fn match_verb(&self, directive: &Directive, arg: &Expr) -> Result<(), Diagnostic> {
        let wanted = match directive.verb {
            'H' if is_reference(&arg.ty) => return Ok(()),
            'H' => None,
            'd' | 'o' | 'x' | 'X' if directive.is_big => Some(Type::Big),
            // In hexadecimal, a reference shows its address.
            'x' | 'X' if is_reference(&arg.ty) && !matches!(arg.ty, Type::Nil | Type::Param(_)) => return Ok(()),
            'c' | 'd' | 'o' | 'x' | 'X' => Some(Type::Int),
            's' | 'q' => Some(Type::String),
            _ => Some(Type::Real),
        };
        if arg.ty == Type::Invalid || wanted.as_ref() == Some(&arg.ty) {
            return Ok(());
        }
        let help = match (&wanted, &arg.ty) {
            (Some(Type::Int), Type::Big) if directive.verb != 'c' => {
                Some(format!("`%b{}` prints a big", directive.verb))
            }
            (wanted, found) => wanted.as_ref().and_then(|wanted| self.conversion_help(wanted, found)),
        };
        let wanted = wanted.map_or_else(|| "a reference".to_owned(), |wanted| self.show(&wanted));
        let message = format!("`{}` needs {wanted}, not {}", directive.text, self.show(&arg.ty));
        Err(Diagnostic { help, ..Diagnostic::error(arg.span, message) })
    }
}

/// Reads what follows a `%`. Flags can stand anywhere before the verb.
fn directive(chars: &mut Peekable<Chars>) -> Result<Directive, String> {
    let mut text = String::from('%');
    let (mut stars, mut has_dot, mut has_number) = (0, false, false);
    while let Some(c) = chars.next() {
        let repeated = text[1..].contains(c);
        text.push(c);
        match c {
            '+' | '-' | '#' | ',' | 'b' | 'u' if repeated => return Err(format!("`{text}` repeats the flag `{c}`")),
            '+' | '-' | '#' | ',' | 'b' | 'u' => {}
            '.' if !has_dot => (has_dot, has_number) = (true, false),
            '*' if !has_number => (stars, has_number) = (stars + 1, true),
            '0'..='9' if !has_number => {
                text.extend(std::iter::from_fn(|| chars.next_if(char::is_ascii_digit)));
                has_number = true;
            }
            '.' | '*' | '0'..='9' => return Err(format!("`{text}` has more than one width or precision")),
            _ if "%rHcdoxXefgEGsq".contains(c) => {
                return Ok(Directive { is_big: text.contains('b'), text, stars, verb: c });
            }
            _ => return Err(format!("`{}` is not a format verb", text.escape_debug())),
        }
    }
    Err(format!("the format ends in the middle of `{text}`"))
}
