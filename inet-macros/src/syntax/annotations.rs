//! The `#[attributes]` of rules and arms, and the mistakes that any attribute can have.

use syn::{Attribute, Meta};

use super::cursor::{Cursor, Parsed, is_punct, is_word};
use super::rust;
use crate::base::report::{Diagnostic, Extent};

#[derive(Default)]
pub struct Annotations {
    pub docs: Vec<Attribute>,
    /// `#[allow]` and its like.
    pub lints: Vec<Attribute>,
    pub symmetric: bool,
}

pub fn of_rule(cursor: &mut Cursor) -> Parsed<Annotations> {
    let mut found = Annotations::default();
    for attribute in rust::attributes(cursor)? {
        refuse_cfg(&attribute, "a rule")?;
        if attribute.path().is_ident("doc") {
            found.docs.push(attribute);
        } else if is_lint_level(&attribute) {
            found.lints.push(attribute);
        } else if attribute.path().is_ident("symmetric") {
            no_arguments(&attribute)?;
            found.symmetric = true;
        } else {
            return Err(unknown(
                &attribute,
                "a rule",
                "doc comments, `#[symmetric]` and lint levels",
            )?);
        }
    }
    Ok(found)
}

/// The lint levels.
pub fn of_arm(cursor: &mut Cursor) -> Parsed<Vec<Attribute>> {
    let mut attributes = rust::attributes(cursor)?;
    attributes.retain(|attribute| !attribute.path().is_ident("doc"));
    if let Some(other) = attributes.iter().find(|attribute| !is_lint_level(attribute)) {
        refuse_cfg(other, "an arm")?;
        return Err(unknown(other, "an arm", "lint levels")?);
    }
    Ok(attributes)
}

fn is_lint_level(attribute: &Attribute) -> bool {
    let levels = ["allow", "expect", "warn", "deny", "forbid"];
    matches!(&attribute.meta, Meta::List(list) if levels.iter().any(|it| list.path.is_ident(it)))
}

fn unknown(attribute: &Attribute, place: &str, known: &str) -> Parsed<Diagnostic> {
    refuse_misplaced(attribute)?;
    let (message, help) =
        (format!("unknown attribute on {place}"), format!("{place} takes {known}"));
    Ok(Diagnostic::new(Extent::of(attribute), message, help + " such as `#[allow(…)]`"))
}

pub fn no_arguments(attribute: &Attribute) -> Parsed<()> {
    match (&attribute.meta, attribute.path().get_ident()) {
        (Meta::Path(_), _) | (_, None) => Ok(()),
        (_, Some(name)) => Err(Diagnostic::new(
            Extent::of(attribute),
            format!("unexpected arguments to `#[{name}]`"),
            format!("write `#[{name}]` alone"),
        )),
    }
}

/// Refuses one of our attributes, which the caller has found not to belong where it is.
pub fn refuse_misplaced(attribute: &Attribute) -> Parsed<()> {
    let Some(name) = attribute.path().get_ident() else {
        return Ok(());
    };
    let place = match name.to_string().as_str() {
        "export" | "context" | "template" => "the enum",
        "erase" | "duplicate" | "partial" | "no_duplicate" => "an agent in the enum",
        "prefix" => "a `use`",
        "symmetric" => "a rule",
        _ => return Ok(()),
    };
    Err(Diagnostic::new(
        Extent::of(attribute),
        format!("misplaced attribute `#[{name}]`"),
        format!("it belongs on {place}"),
    ))
}

/// Refuses `#[cfg]`, which rustc would apply only after the rules had been checked and compiled.
pub fn refuse_cfg(attribute: &Attribute, subject: &str) -> Parsed<()> {
    let conditional = match &attribute.meta {
        Meta::List(list) if list.path.is_ident("cfg_attr") => {
            let tokens: Vec<_> = list.tokens.clone().into_iter().collect();
            let ours = ["cfg", "erase", "duplicate", "partial", "export", "symmetric"];
            (tokens.windows(2))
                .any(|pair| is_punct(&pair[0], ',') && ours.iter().any(|w| is_word(&pair[1], w)))
        }
        meta => meta.path().is_ident("cfg"),
    };
    if !conditional {
        return Ok(());
    }
    Err(Diagnostic::new(
        Extent::of(attribute),
        format!("unsupported `#[cfg]` on {subject}"),
        "test `cfg!(…)` in a guard, or put `#[cfg]` on the whole invocation of `rules!`",
    ))
}
