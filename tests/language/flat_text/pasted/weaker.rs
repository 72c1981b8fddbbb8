inet_core::rules! {
pub enum Weaker {
    Del,
    Dup(a, b),
    Z,
    Text[String](rest),
    Held[Token](rest),
    Fix(result),
    Pass(result),
    #[__inet_helper = "Dup(0, 1), Text[0](_)"] DupText[String](a, b),
    #[__inet_helper = "Dup(0, 1), Held[0](_)"] DupHeld[Token](a, b),
    #[__inet_helper = "Fix(0), Text[0](_)"] FixText[String](result),
    #[__inet_helper = "Fix(0), Held[0](_)"] FixHeld[Token](result),
    #[__inet_helper = "Fix(0), Held[0](Text[1](_))"] FixHeldText[Token, String](result),
}

Dup(a, b) >< Text[v](rest) => DupText[v](a, b) ~ rest;
DupText[_](a, b) >< Z => a ~ Z, b ~ Z;
DupText[v](a, b) >< Del if { use __inet_core::__private::*; Probe(&v).__inet_can_clone() } => a ~ Text[{ use __inet_core::__private::*; Probe(&v).__inet_clone() }](w0), b ~ Text[v](w1), Del ~ Dup(w0, w1);
DupText[v](a, b) >< Dup(p, p2) if { use __inet_core::__private::*; Probe(&v).__inet_can_clone() } => a ~ Text[{ use __inet_core::__private::*; Probe(&v).__inet_clone() }](w0), b ~ Text[v](w1), Dup(p, p2) ~ Dup(w0, w1);
DupText[v](a, b) >< Text[u](p) if { use __inet_core::__private::*; Probe(&v).__inet_can_clone() } => a ~ Text[{ use __inet_core::__private::*; Probe(&v).__inet_clone() }](w0), b ~ Text[v](w1), Text[u](p) ~ Dup(w0, w1);
DupText[v](a, b) >< Held[u](p) if { use __inet_core::__private::*; Probe(&v).__inet_can_clone() } => a ~ Text[{ use __inet_core::__private::*; Probe(&v).__inet_clone() }](w0), b ~ Text[v](w1), Held[u](p) ~ Dup(w0, w1);
DupText[v](a, b) >< Fix(p) if { use __inet_core::__private::*; Probe(&v).__inet_can_clone() } => a ~ Text[{ use __inet_core::__private::*; Probe(&v).__inet_clone() }](w0), b ~ Text[v](w1), Fix(p) ~ Dup(w0, w1);
DupText[v](a, b) >< Pass(p) if { use __inet_core::__private::*; Probe(&v).__inet_can_clone() } => a ~ Text[{ use __inet_core::__private::*; Probe(&v).__inet_clone() }](w0), b ~ Text[v](w1), Pass(p) ~ Dup(w0, w1);
Dup(a, b) >< Held[v](rest) => DupHeld[v](a, b) ~ rest;
DupHeld[_](a, b) >< Z => a ~ Z, b ~ Z;
DupHeld[v](a, b) >< Del if { use __inet_core::__private::*; Probe(&v).__inet_can_clone() } => a ~ Held[{ use __inet_core::__private::*; Probe(&v).__inet_clone() }](w0), b ~ Held[v](w1), Del ~ Dup(w0, w1);
DupHeld[v](a, b) >< Dup(p, p2) if { use __inet_core::__private::*; Probe(&v).__inet_can_clone() } => a ~ Held[{ use __inet_core::__private::*; Probe(&v).__inet_clone() }](w0), b ~ Held[v](w1), Dup(p, p2) ~ Dup(w0, w1);
DupHeld[v](a, b) >< Text[u](p) if { use __inet_core::__private::*; Probe(&v).__inet_can_clone() } => a ~ Held[{ use __inet_core::__private::*; Probe(&v).__inet_clone() }](w0), b ~ Held[v](w1), Text[u](p) ~ Dup(w0, w1);
DupHeld[v](a, b) >< Held[u](p) if { use __inet_core::__private::*; Probe(&v).__inet_can_clone() } => a ~ Held[{ use __inet_core::__private::*; Probe(&v).__inet_clone() }](w0), b ~ Held[v](w1), Held[u](p) ~ Dup(w0, w1);
DupHeld[v](a, b) >< Fix(p) if { use __inet_core::__private::*; Probe(&v).__inet_can_clone() } => a ~ Held[{ use __inet_core::__private::*; Probe(&v).__inet_clone() }](w0), b ~ Held[v](w1), Fix(p) ~ Dup(w0, w1);
DupHeld[v](a, b) >< Pass(p) if { use __inet_core::__private::*; Probe(&v).__inet_can_clone() } => a ~ Held[{ use __inet_core::__private::*; Probe(&v).__inet_clone() }](w0), b ~ Held[v](w1), Pass(p) ~ Dup(w0, w1);
Del >< Z => {};
Del >< Text[_](rest) => rest ~ Del;
Dup(a, b) >< Z => a ~ Z, b ~ Z;
Fix(result) >< Text[v](rest) => FixText[v](result) ~ rest;
FixText[s](result) >< Z
    | s.is_empty() => result ~ Z
    | otherwise => result ~ Text[s](Z);
FixText[s](result) >< Del => result ~ Text[s](Del);
FixText[s](result) >< Dup(p, p2) => result ~ Text[s](Dup(p, p2));
FixText[s](result) >< Text[u](p) => result ~ Text[s](Text[u](p));
FixText[s](result) >< Held[u](p) => result ~ Text[s](Held[u](p));
FixText[s](result) >< Fix(p) => result ~ Text[s](Fix(p));
FixText[s](result) >< Pass(p) => result ~ Text[s](Pass(p));
Fix(result) >< Held[v](rest) => FixHeld[v](result) ~ rest;
FixHeld[_](result) >< Z => result ~ Z;
FixHeld[v](result) >< Text[s](rest) => FixHeldText[v, s](result) ~ rest;
FixHeldText[_, s](result) >< Z if s.is_empty() => result ~ Z;
Pass(result) >< Del => result ~ Del;
Pass(result) >< Dup(p, p2) => result ~ Dup(p, p2);
Pass(result) >< Z => result ~ Z;
Pass(result) >< Text[u](p) => result ~ Text[u](p);
Pass(result) >< Held[u](p) => result ~ Held[u](p);
Fix(result) >< Del => result ~ Del;
Fix(result) >< Dup(p, p2) => result ~ Dup(p, p2);
Fix(result) >< Z => result ~ Z;
}
