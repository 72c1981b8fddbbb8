//! Imported rules: generic, transitive, of the standard library, and on types that are not `Clone`.

use inet_core::library::{integer_list, to_integers};
use inet_core::{Net, net};

pub mod base {
    #[derive(Debug)]
    pub struct Token(pub u8);

    pub const BONUS: usize = 10;

    inet_core::rules! {
        #[export]
        pub enum Base<T: PartialEq> { Held[Token]: -Held, Item[T], Same[T](other, result), Size[usize], Open(result) }

        Open(r) >< Held[token] if token.0 > 1 => r ~ Size[usize::from(token.0)];
        Open(r) >< Held[Token(_)] if otherwise => r ~ Size[0];
        Same[a](Item[b], r) >< Held[_] | a == b => r ~ Size[1] | otherwise => r ~ Item[a];
    }
}

pub mod middle {
    inet_core::rules! {
        use super::base::Base<Vec<T>>;

        #[export]
        pub enum Middle<T: PartialEq> { Name[Option<String>] }

        Open(r) >< Name[Some(name)] if name.len() > 1 => r ~ Size[name.len()];
    }
}

macro_rules! system {
    () => {
        inet_core::rules! {
            use $crate::flat_text::imported::middle::Middle<u8>;
            use inet_core::library::Integers;
            use inet_core::library::Lists;

            pub enum Imported { Own[$crate::flat_text::imported::base::Token]: -Held }

            Open(r) >< Own[_] if "$crate".len() == 6 => r ~ Size[$crate::flat_text::imported::base::BONUS];
        }
    };
}
system!();

use base::Token;

same_when_pasted! { "imported", Imported, [Token],
    { |r| Open(r) ~ Held[Token(3)] } => "Size[3]",
    { |r| Open(r) ~ Held[Token(1)] } => "Size[0]",
    { |r| Same[vec![1]](Item[vec![1]], r) ~ Held[Token(0)] } => "Size[1]",
    { |r| Same[vec![1]](Item[vec![2]], r) ~ Held[Token(0)] } => "Item[[1]]",
    { |r| Open(r) ~ Name[Some("ab".into())] } => "Size[2]",
    { |r| Open(r) ~ Name[Some("a".into())] } => "stuck",
    { |r| Open(r) ~ Own[Token(0)] } => "Size[10]",
    { |r| Div(Int[0], r) ~ Int[1] } => "stuck",
    { |r| Sub(Int[2], r) ~ Int[5] } => "Int[3]",
}

#[test]
fn the_standard_functions_take_the_pasted_enum() {
    let mut net = Net::<pasted::Imported>::new();
    let (front, back) = (integer_list(&mut net, [1]), integer_list(&mut net, [2]));
    let both = net!(net, |r| Append(back, r) ~ front);
    net.reduce().unwrap();
    assert_eq!(to_integers(&mut net, both).unwrap(), [1, 2]);
}
