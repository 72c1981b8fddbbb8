// Each `x` deepens the pattern and doubles the expression.
macro_rules! deep {
    ([$($pattern:tt)*] [$($not:tt)*]) => {
        inet_core::rules! {
            enum Deep { Z, S(pred), Flag[bool] }
            Z >< $($pattern)* => ;
            Z >< Flag[b] if $($not)* b => ;
        }
    };
    ([$($pattern:tt)*] [$($not:tt)*] x $($rest:tt)*) => {
        deep!([S(S(S(S(S(S(S(S($($pattern)*))))))))] [$($not)* $($not)*] $($rest)*);
    };
}

deep!([Z] [!] x x x x x x x x x x);

fn main() {}
