use inet_core::rules;

macro_rules! wide {
    ($($port:ident)*) => {
        rules! {
            enum Wide { Z, Many[$(wide!(@byte $port)),*](next), F(result) }

            F(r) >< Many[$(wide!(@any $port)),*](Many[$(wide!(@any $port)),*](Many[$(wide!(@any $port)),*](Z))) => r ~ Z;
        }
    };
    (@byte $port:ident) => { u8 };
    (@any $port:ident) => { _ };
}

wide! {
    a a a a a a a a a a a a a a a a a a a a a a a a a a a a a a a a a a a a a a a a a a a
    a a a a a a a a a a a a a a a a a a a a a a a a a a a a a a a a a a a a a a a a a a a
}

macro_rules! tree {
    ([] $($pattern:tt)*) => {
        rules! {
            enum Tree { Z, Pair(left, right), F(result) }

            F(r) >< $($pattern)* => r ~ Z;
        }
    };
    ([$level:tt $($levels:tt)*] $($pattern:tt)*) => { tree! { [$($levels)*] Pair($($pattern)*, $($pattern)*) } };
}

tree! { [1 2 3 4 5 6 7 8] Z }

fn main() {}
