inet_core::rules! {
#[doc = r" Has rules that wait."]
#[derive(Debug, Default)]
pub enum Helpers {
    #[doc = r" Starts a rule."] #[default] Go,
    #[doc = r" Passes on whatever comes."] Pass(input, result),
    #[doc = r" Waits for `Go`."] #[deprecated] Await(input),
    #[doc = r" Takes any agent, and then waits."] Hold(input, result),
    #[doc = r" Has a type that warns."] #[allow(deprecated)] Keep[Old, u8](input, result),
    #[__inet_helper = "Go, Pass(_, 0)"] GoPass(result),
    #[__inet_helper = "Go, Await(_)"] GoAwait,
    #[__inet_helper = "Go, Keep[0, 1](_, 0)"] GoKeep[Old, u8](result),
    #[__inet_helper = "Go, Keep[0, 1](Await(_), 0)"] GoKeepAwait[Old, u8](result),
    #[__inet_helper = "Hold(_, 0), 1"] HoldAny(result, any),
}

Go >< Pass(input, result) => GoPass(result) ~ input;
GoPass(result) >< Go => result ~ Go;
GoPass(result) >< Pass(p, p2) => result ~ Pass(p, p2);
GoPass(result) >< Await(p) => result ~ Await(p);
GoPass(result) >< Hold(p, p2) => result ~ Hold(p, p2);
GoPass(result) >< Keep[u, u2](p, p2) => result ~ Keep[u, u2](p, p2);
Go >< Await(input) => GoAwait ~ input;
GoAwait >< Go => {};
Go >< Keep[old, n](input, result) => GoKeep[old, n](result) ~ input;
GoKeep[old, n](result) >< Await(input) => GoKeepAwait[old, n](result) ~ input;
GoKeepAwait[old, n](result) >< Go if n > 0 => result ~ Keep[old, n - 1](Go, Go);
GoKeepAwait[old, n](result) >< Pass(p, p2) if n > 0 => result ~ Keep[old, n - 1](Pass(p, p2), Go);
GoKeepAwait[old, n](result) >< Await(p) if n > 0 => result ~ Keep[old, n - 1](Await(p), Go);
GoKeepAwait[old, n](result) >< Hold(p, p2) if n > 0 => result ~ Keep[old, n - 1](Hold(p, p2), Go);
GoKeepAwait[old, n](result) >< Keep[u, u2](p, p2) if n > 0 => result ~ Keep[old, n - 1](Keep[u, u2](p, p2), Go);
Hold(input, result) >< Go => HoldAny(result, Go) ~ input;
Hold(input, result) >< Pass(p, p2) => HoldAny(result, Pass(p, p2)) ~ input;
Hold(input, result) >< Await(p) => HoldAny(result, Await(p)) ~ input;
Hold(input, result) >< Keep[u, u2](p, p2) => HoldAny(result, Keep[u, u2](p, p2)) ~ input;
HoldAny(result, any) >< Go => result ~ any;
}
