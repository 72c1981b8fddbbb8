//! Reads the values of named constants while compiling, which the macro cannot see.
//!
//! A constant may be of any type, so reading one never fails to compile: what is no primitive is
//! [`Scalar::Unknown`], and cannot be compared.

use std::cmp::Ordering;
use std::marker::PhantomData;

/// The value of a constant.
#[derive(Clone, Copy)]
pub enum Scalar {
    /// An integer, a `bool` or a `char`: whether it is negative, and its two's complement.
    Integer(bool, u128),
    /// An `f32` or an `f64`.
    Float(f64),
    /// A `&str`.
    Text(&'static str),
    /// A field of a variant that the constant is not.
    Absent,
    /// A value of any other type.
    Unknown,
}

impl Scalar {
    /// Whether it is an [`Integer`](Self::Integer).
    pub const fn is_integer(self) -> bool {
        matches!(self, Self::Integer(..))
    }

    /// `self % divisor`.
    pub const fn remainder(self, divisor: u128) -> Self {
        match self {
            Self::Integer(false, bits) => Self::Integer(false, bits % divisor),
            Self::Integer(true, bits) => {
                let magnitude = bits.wrapping_neg() % divisor;
                Self::Integer(magnitude > 0, magnitude.wrapping_neg())
            }
            Self::Absent => Self::Absent,
            _ => Self::Unknown,
        }
    }

    pub(super) const fn compare(self, other: Self) -> Option<Ordering> {
        let (is_less, is_greater) = match (self, other) {
            (Self::Integer(a_sign, a), Self::Integer(b_sign, b)) if a_sign == b_sign => {
                (a < b, a > b)
            }
            (Self::Integer(is_negative, _), Self::Integer(..)) => (is_negative, !is_negative),
            (Self::Float(a), Self::Float(b)) => (a < b, a > b),
            (Self::Text(a), Self::Text(b)) => {
                let (mut a, mut b) = (a.as_bytes(), b.as_bytes());
                while let ([x, after_x @ ..], [y, after_y @ ..]) = (a, b)
                    && *x == *y
                {
                    (a, b) = (after_x, after_y);
                }
                match (a, b) {
                    ([x, ..], [y, ..]) => (*x < *y, *x > *y),
                    _ => (a.len() < b.len(), a.len() > b.len()),
                }
            }
            _ => return None,
        };
        Some(match (is_less, is_greater) {
            (true, _) => Ordering::Less,
            (_, true) => Ordering::Greater,
            _ => Ordering::Equal,
        })
    }
}

/// Reads a constant of type `T`, if that is a primitive. A `const fn` cannot call a trait's method,
/// so [`reader`] picks the reader by its type, and `read` is inherent.
pub struct Reader<T: ?Sized>(PhantomData<T>);

/// Stands in [`Reader`] for every type that is no primitive.
pub enum Opaque {}

impl<T: ?Sized> Reader<T> {
    /// The reader for the type of `value`.
    pub const fn of(_value: &T) -> Self {
        Self(PhantomData)
    }
}

/// The reader that `choice` would return. It is never called.
pub const fn reader<T>(_choice: &impl FnOnce() -> Reader<T>) -> Reader<T> {
    Reader(PhantomData)
}

/// Gives `or_opaque` to the readers that have no inherent one.
pub trait OrOpaque: Sized {
    /// The reader for what is no primitive.
    fn or_opaque(self) -> Reader<Opaque> {
        Reader(PhantomData)
    }
}

impl<T: ?Sized> OrOpaque for Reader<T> {}

impl Reader<Opaque> {
    /// Nothing is known of it.
    pub const fn read<T: ?Sized>(self, _: &T) -> Scalar {
        Scalar::Unknown
    }
}

macro_rules! readers {
    ($($ty:ty),* => |$value:ident| $scalar:expr) => {$(
        readers!(@one $ty, |&$value| $scalar);
        readers!(@one &'static $ty, |&&$value| $scalar);
    )*};
    (@one $ty:ty, |$pattern:pat_param| $scalar:expr) => {
        impl Reader<$ty> {
            /// Itself.
            pub fn or_opaque(self) -> Self {
                self
            }

            /// The value.
            pub const fn read(self, $pattern: &$ty) -> Scalar {
                $scalar
            }
        }
    };
}

readers!(i8, i16, i32, i64, i128, isize => |value| Scalar::Integer(value < 0, value as u128));
readers!(u8, u16, u32, u64, u128, usize, bool, char => |value| Scalar::Integer(false, value as u128));
readers!(f32, f64 => |value| Scalar::Float(value as f64));
readers!(&'static str => |value| Scalar::Text(value));
