use inet_core::rules;

rules! {
    #[export]
    #[context(factor: u8)]
    enum Scaling { Int[u8], Scale(result), Twice(result) }

    Scale(r) >< Int[n] if n > *factor => r ~ Int[n * factor];
    Twice(r) >< Int[n] => r ~ Int[2 * n * factor];
}

rules! {
    use Scaling;
    #[context(name: String)]
    enum CannotLend {}
}

rules! {
    #[context(limit: u8)]
    enum Overlap { Int[u8], Check }

    Check >< Int[n] if n <= *limit => ;
    Check >< Int[n] if n >= *limit => ;
}

rules! { #[context(String)] enum Unnamed { Go } Go >< Go if settings.is_empty() => ; }
rules! { #[context(text: &str)] enum Elided {} }
rules! { #[context(a: u8, b: u8)] enum Two {} }
rules! { #[context(a: u8)] #[context(b: u8)] enum Twice {} }
rules! { enum Misplaced { #[context(a: u8)] Agent } }

rules! {
    enum Unconvertible { Int[u8], Next(result) }
    Next(r) >< Int[n] => r ~ Int[n.checked_add(1)?];
}

fn main() {}
