//! A case as Rust programs: with `rules!`, and in plain Rust.

use std::collections::BTreeSet;

use crate::attribute::Test;
use crate::case::{Case, Colour, Notation, Parameter};
use crate::layout::Layout;

/// A program that says, for each value that matches the pattern `only`, which rules' tests it passes.
pub fn plain(case: &Case, only: &str) -> String {
    let tests = case.rules.iter().map(|rule| match &rule.test {
        Some(test) => format!("        {},\n", test.applied_to("value.clone()")),
        None => "        false,\n".to_owned(),
    });
    // A static is no pattern, and no pattern matches a `String`. Their stand-ins mean the same.
    let (mut items, only) = (items(case, only), only.replace("STATIC_", "CONST_"));
    if only != "_" {
        items = items.replace("String", "&'static str");
    }
    format!(
        "{items}pub fn run() -> String {{
    table().filter(|value| matches!(value.clone(), {only})).map(|value| passed(&value, &[
{}    ])).collect()
}}\n",
        String::from_iter(tests),
    )
}

/// A program that reduces a net for each value and colour, and then gives its `FLAT_RULES`.
/// If there is a `flat` text, it stands in for the last module's.
pub fn compiled(case: &Case, layout: &Layout, flat: Option<&str>) -> String {
    let mut text = items(case, "_");
    for module in layout.modules() {
        let system = system(case, layout, module);
        let (imports, system) =
            if module % 2 == 1 { swap_twins(&system) } else { (String::new(), system) };
        let system = flat.filter(|_| module == layout.last()).unwrap_or(&system);
        text += &format!(
            "pub mod module{module} {{\nuse super::*;{imports}\ninet_core::rules! {{\n{system}}}\n}}\n"
        );
    }
    let arguments = list(case, |it| it.argument);
    let arguments = if layout.is_concrete { "" } else { &arguments };
    let [own, theirs] = attributes(case, "value.clone()");
    let mut nets = Vec::from(Colour::ALL.map(|colour| match case.notation {
        Notation::Pair => format!("Ask{own}(r) ~ {colour:?}{theirs}"),
        _ => format!("Go ~ Ask{own}({colour:?}{theirs}, r)"),
    }));
    if case.notation != Notation::Pair {
        // Two rules that wait on each other.
        nets.push(format!("Go ~ Ask{own}(w, r), Go ~ Ask{own}(w, Out[0](Go))"));
    }
    let nets =
        nets.iter().map(|net| format!("        |net, value| inet_core::net!(net, |r| {net}),\n"));
    text + &format!(
        "pub fn run() -> String {{
    outcomes::<module{0}::System{0}{arguments}, _>(&table().collect::<Vec<_>>(), &[
{1}    ])
}}\n",
        layout.last(),
        String::from_iter(nets),
    )
}

fn items(case: &Case, witness: &str) -> String {
    let attribute = &case.attribute;
    let hint = format!("{} {witness}", attribute.literals().join(" "));
    let parameters: String = case.parameters.iter().map(|it| &*it.item).collect();
    format!(
        "use crate::support::*;\n{}{parameters}\nconst HINT: &str = {hint:?};
fn table() -> impl Iterator<Item = {}> {{\n    {}\n}}\n",
        attribute.items(),
        attribute.ty(),
        attribute.table(),
    )
}

/// Imports that give each twin the other's name, and the text in those names.
fn swap_twins(text: &str) -> (String, String) {
    let words = text.split(|c: char| !c.is_alphanumeric() && c != '_');
    let stems = words.filter_map(|word| word.strip_suffix("_0").or(word.strip_suffix("_1")));
    let import = |stem| format!(" use super::{{{stem}_0 as {stem}_1, {stem}_1 as {stem}_0}};");
    let swapped = Vec::from_iter(text.split("_0").map(|part| part.replace("_1", "_0"))).join("_1");
    (BTreeSet::from_iter(stems).into_iter().map(import).collect(), swapped)
}

/// `<…>`, or nothing if the case has no parameters.
fn list(case: &Case, part: fn(&Parameter) -> &str) -> String {
    let parts: Vec<_> = case.parameters.iter().map(part).collect();
    if parts.is_empty() { String::new() } else { format!("<{}>", parts.join(", ")) }
}

/// The brackets of `Ask`, and those of a colour.
fn attributes(case: &Case, text: &str) -> [String; 2] {
    [false, true]
        .map(|side| if side == case.colours_have_it { format!("[{text}]") } else { String::new() })
}

fn system(case: &Case, layout: &Layout, module: usize) -> String {
    let (parameters, arguments) = match layout.is_concrete && module == layout.last() {
        true => (String::new(), list(case, |it| it.argument)),
        false => (list(case, |it| &it.declaration), list(case, |it| it.name)),
    };
    let import = |other| format!("use super::module{other}::System{other}{arguments};\n");
    let imports: String = layout.imports[module].iter().map(import).collect();

    let sort = |sort| if case.is_sorted { sort } else { "" };
    let [own, theirs] = attributes(case, &case.attribute.ty());
    let [go, out, colour] = [": +Go", ": +Out", ": +Colour"].map(sort);
    let ask = match case.notation {
        Notation::Pair => format!("Ask{own}(result{out}){}", sort(": -Colour")),
        _ => format!("Ask{own}(colour{}, result{out}){}", sort(": -Colour"), sort(": -Go")),
    };
    let common = format!("Go{go}, {}Out[usize](rest{}){out}", sort("for<A> "), sort(": -A"));
    let colours = Colour::ALL.map(|it| (layout.home_of(it), format!("{it:?}{theirs}{colour}")));
    let agents = [(0, common), (layout.home_of_ask, ask)].into_iter().chain(colours);
    let agents = Vec::from_iter(agents.filter(|it| it.0 == module).map(|it| it.1)).join(", ");

    let rules = layout.rules.iter().filter(|(_, home)| *home == module);
    let rules: String = rules.map(|&(index, _)| rule(case, index)).collect();
    format!("{imports}#[export] pub enum System{module}{parameters} {{ {agents} }}\n{rules}")
}

/// The rule answers with its own number.
fn rule(case: &Case, index: usize) -> String {
    let rule = &case.rules[index];
    let test = rule.test.clone().unwrap_or_else(|| Test::parse("_ if otherwise"));
    let ([own, theirs], guard) = (attributes(case, &test.pattern), test.if_clause());
    let (colour, rest) = match rule.colour {
        Some(colour) => (format!("{colour:?}{theirs}"), "Go"),
        None => ("other @ _".to_owned(), "other"),
    };
    let left = match case.notation {
        Notation::Pair => format!("Ask{own}(r) >< {colour}{guard}"),
        Notation::Inline => format!("Go >< Ask{own}({colour}, r){guard}"),
        _ if case.tests_first() => format!("Go >< Ask{own}(p, r){guard}, p ~ {colour}"),
        Notation::Connection => format!("Go >< Ask(p, r), p ~ {colour}{guard}"),
    };
    match index % 3 {
        0 => format!("{left} => let n = {index}, r ~ Out[n]({rest});\n"),
        _ => format!("{left} => r ~ Out[{index}]({rest});\n"),
    }
}
