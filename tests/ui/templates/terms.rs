use inet_core::{Template, rules};

rules! {
    #[context(book: Vec<Template<Off>>)]
    enum Off { Ref[usize], Run(result) }

    Run(r) >< Ref[f] => r ~ @[&book[f]];
}

rules! {
    #[template]
    #[context(t: Template<Slips>)]
    enum Slips { A, B, C, D, E, Run(result) }

    Run(r) >< A => r ~ @t;
    Run(r) >< B => r ~ @[t, t];
    Run(r) >< C => r ~ @[t](r);
    Run(r) >< @[t] => r ~ A;
    Run(r) >< D => r ~ @[return];
}

fn main() {}
