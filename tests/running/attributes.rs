//! Attributes of every layout come back bit for bit.

use std::fmt::Debug;

use inet_core::{Net, net, rules};

use crate::work::assert_empty;

fn is_aligned<T>(value: &T) -> bool {
    std::hint::black_box(std::ptr::from_ref(value)).is_aligned()
}

rules! {
    enum Carry<T: Clone> {
        Nil, Bare[T], Ported[T](next), Mixed[u8, T, u16](left, right),
        #[duplicate] Dup(a, b),
        #[erase] Del,
        Wrap(result), Unwrap(result), Gather(result, late),
    }

    Wrap(r) >< Bare[value] if is_aligned(&value) => r ~ Ported[value](Nil);
    Unwrap(r) >< Ported[value](Nil) => r ~ Bare[value];
    Gather(r, Bare[c]) >< Mixed[1, a, 2](Bare[b], Nil) => r ~ Ported[a](Mixed[3, b, 4](Bare[c], Nil));
}

/// Sends each value through agents with and without ports, rules, helpers and a duplicator.
#[track_caller]
fn assert_carried<T: Clone + Send, B: PartialEq + Debug>(values: &[T], bits: fn(&T) -> B) {
    for (value, threads) in values.iter().flat_map(|value| [(value, 1), (value, 2)]) {
        let (mut net, new) = (Net::<Carry<T>>::new(), || value.clone());
        let (root, late) = net!(net, |r, late| Gather(Dup(r, Del), late) ~ Mixed[1, new(), 2](b, Nil),
            Wrap(Unwrap(b)) ~ Bare[new()]);
        net.reducer().threads(threads).run().unwrap();
        net!(net, late ~ Bare[new()]);
        net.reducer().threads(threads).run().unwrap();

        let Ok(Carry::Ported(a, rest)) = net.take(root) else {
            panic!("no `Ported`");
        };
        let Ok(Carry::Mixed(3, b, 4, left, right)) = net.take(rest) else {
            panic!("no `Mixed`");
        };
        let (Ok(Carry::Bare(c)), Ok(Carry::Nil)) = (net.take(left), net.take(right)) else {
            panic!("no `Bare`");
        };
        for carried in [a, b, c] {
            assert_eq!(bits(&carried), bits(value));
        }
        assert_empty(&net);
    }
}

#[track_caller]
fn assert_equal<T: Clone + Send + PartialEq + Debug>(values: &[T]) {
    assert_carried(values, T::clone);
}

#[test]
fn integers_on_both_sides_of_what_fits_in_a_word() {
    let edges = [45, 46, 47, 48].map(|bits| 1_i64 << bits);
    let mut values = vec![0, -1, i64::MIN, i64::MAX];
    values.extend(edges.iter().flat_map(|&it| [it - 1, it, -it, -it - 1]));
    assert_equal(&values);
    assert_equal(&[0, 1 << 46, 1 << 63, u64::MAX]);
    assert_equal(&[0, u128::MAX, 1 << 64]);
    assert_equal(&[i32::MIN, -1, i32::MAX]);
    assert_equal(&[i16::MIN, -1]);
    assert_equal(&[i8::MIN, -1]);
    assert_equal(&[usize::MAX]);
    assert_equal(&[false, true]);
    assert_equal(&['\0', char::MAX]);
}

#[test]
fn floats_keep_their_signs_and_payloads() {
    let quiet_nan = f64::from_bits(0xfff8_0000_dead_beef);
    assert_carried(&[-0.0, f64::NAN, quiet_nan], |it| it.to_bits());
    assert_carried(&[-0.0, f32::from_bits(0xffc0_beef)], |it| it.to_bits());
}

#[test]
fn pointers_padding_and_nothing() {
    assert_equal(&[String::new(), "text".repeat(100)]);
    assert_equal(&[Box::new(5_u8)]);
    assert_equal(&[&7_i64]);
    assert_equal(&[None, Some((1_u8, 2_u16))]);
    assert_equal(&[()]);
}

#[derive(Clone, Debug, PartialEq)]
#[repr(align(256))]
struct Aligned<T>(T);

#[test]
fn large_and_over_aligned_types() {
    assert_equal(&[std::array::from_fn::<u8, 4096, _>(|index| (index % 251) as u8)]);
    assert_equal(&[Aligned(9_u8)]);
    assert_equal(&[Aligned(())]);
}

/// Shows whether it is at an aligned address.
#[repr(align(4096))]
struct Page(#[allow(dead_code)] u8);

impl Debug for Page {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        is_aligned(self).fmt(f)
    }
}

rules! {
    enum Placed { Int[i64], Last[Page], More[Page](first, rest) }
}

#[test]
fn attributes_are_lent_out_where_they_are_aligned() {
    let mut net = Net::<Placed>::new();
    let root =
        net!(net, |r| r ~ More[Page(0)](Int[i64::MIN], More[Page(1)](Int[-1], Last[Page(2)])));
    assert_eq!(
        net.show(&root).to_string(),
        "More[true](Int[-9223372036854775808], More[true](Int[-1], Last[true]))"
    );
}
