//! Vectors and matrices: math-linalg(2).

use super::invalid_argument;
use crate::{Array, Var, fault};

/// From positive zero, which `Iterator::sum` does not start at.
fn sum(terms: impl Iterator<Item = f64>) -> f64 {
    terms.fold(0.0, |sum, term| sum + term)
}

/// The inner product of two vectors of one length.
pub fn dot(x: &Array<f64>, y: &Array<f64>) -> f64 {
    if x.len() != y.len() {
        invalid_argument();
    }
    sum(x.as_slice().iter().zip(y.as_slice()).map(|(x, y)| x.get() * y.get()))
}

/// The sum of the magnitudes.
pub fn norm1(x: &Array<f64>) -> f64 {
    sum(x.iter().map(f64::abs))
}

/// The Euclidean length.
pub fn norm2(x: &Array<f64>) -> f64 {
    dot(x, x).sqrt()
}

/// The first index of the largest magnitude, or 0.
pub fn iamax(x: &Array<f64>) -> i32 {
    (1..x.len()).fold(0, |best, index| if x.at(index).abs() > x.at(best).abs() { index } else { best })
}

/// Sorts the indexes in `order` by the elements of `x` that they name. Equal ones keep their order.
pub fn sort(x: &Array<f64>, order: &Array<i32>) {
    let mut indexes = order.to_vec();
    if indexes.iter().any(|index| !(0..x.len()).contains(index)) {
        invalid_argument();
    }
    // Adding zero makes the two zeros equal.
    indexes.sort_by(|&left, &right| (x.at(left) + 0.0).total_cmp(&(x.at(right) + 0.0)));
    order.copy_from_slice(0, &indexes);
}

/// A matrix stored by columns, perhaps seen transposed.
struct Matrix<'a> {
    elements: &'a [Var<f64>],
    stride: usize,
    transposed: bool,
}

impl<'a> Matrix<'a> {
    /// `rows` and `columns` are as seen.
    fn new(elements: &'a Array<f64>, stride: i32, transposed: bool, rows: usize, columns: usize) -> Self {
        let (height, width) = if transposed { (columns, rows) } else { (rows, columns) };
        let (elements, stride) = (elements.as_slice(), usize::try_from(stride).unwrap_or_else(|_| fault::bounds()));
        if stride < height
            || height > 0 && width > 0 && stride.saturating_mul(width - 1).saturating_add(height) > elements.len()
        {
            fault::bounds();
        }
        Matrix { elements, stride, transposed }
    }

    fn at(&self, row: usize, column: usize) -> &Var<f64> {
        let (row, column) = if self.transposed { (column, row) } else { (row, column) };
        &self.elements[row + column * self.stride]
    }
}

fn is_transposed(letter: i32) -> bool {
    match u8::try_from(letter) {
        Ok(b'N') => false,
        Ok(b'T' | b'C') => true,
        _ => invalid_argument(),
    }
}

/// `C = alpha * A * B + beta * C`, where `C` is `m` by `n`, and `k` is the inner size.
///
/// `transa` and `transb` are `'T'` to transpose a factor, or `'N'`. Each matrix is followed by the
/// distance between its columns. A nil `a` is the identity.
#[expect(clippy::too_many_arguments, reason = "the interface of $Math fixes them")]
pub fn gemm(
    transa: i32,
    transb: i32,
    m: i32,
    n: i32,
    k: i32,
    alpha: f64,
    a: &Array<f64>,
    lda: i32,
    b: &Array<f64>,
    ldb: i32,
    beta: f64,
    c: &Array<f64>,
    ldc: i32,
) {
    let [m, n, k] = [m, n, k].map(|size| usize::try_from(size).unwrap_or_else(|_| invalid_argument()));
    let [transa, transb] = [transa, transb].map(is_transposed);
    let c = Matrix::new(c, ldc, false, m, n);
    // With a zero factor, what it multiplies is not read, and so may be NaN or missing.
    let factors = (alpha != 0.0).then(|| {
        let a = (!a.is_nil()).then(|| Matrix::new(a, lda, transa, m, k));
        let b = Matrix::new(b, ldb, transb, if a.is_some() { k } else { m }, n);
        (a, b)
    });
    for column in 0..n {
        let add = |row, term: f64| c.at(row, column).update(|element| *element += term);
        for row in 0..m {
            c.at(row, column).update(|element| *element = if beta == 0.0 { 0.0 } else { beta * *element });
        }
        let Some((a, b)) = &factors else { continue };
        let b = |row| b.at(row, column).get();
        // Either way, the inner loop runs down a stored column of `a`.
        match a {
            None => (0..m).for_each(|row| add(row, alpha * b(row))),
            Some(a) if a.transposed => {
                (0..m).for_each(|row| add(row, alpha * sum((0..k).map(|inner| a.at(row, inner).get() * b(inner)))));
            }
            Some(a) => {
                for inner in (0..k).filter(|&inner| b(inner) != 0.0) {
                    let factor = alpha * b(inner);
                    (0..m).for_each(|row| add(row, factor * a.at(row, inner).get()));
                }
            }
        }
    }
}
