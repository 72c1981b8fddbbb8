//! Which attribute variables a rule reads.
//!
//! A variable is bound again in each function that needs it, so rustc cannot tell by itself. It can
//! where only one right side mentions the variable, and then has the last word.

use syn::{Attribute, Ident, Type};

use super::{Binder, BodyId, Resolved, Warning};
use crate::base::names::key;
use crate::base::patterns;

/// The variables of one rule, each with what mentions it.
#[derive(Default)]
pub struct Variables<'a>(Vec<Variable<'a>>);

struct Variable<'a> {
    binder: Binder<'a>,
    name: Ident,
    lints: Vec<&'a Attribute>,
    readers: Readers,
}

#[derive(Clone, Copy)]
pub enum Readers {
    None,
    Only(BodyId),
    Others,
}

impl<'a> Variables<'a> {
    fn find(&mut self, binder: &Binder, name: &Ident) -> Option<&mut Variable<'a>> {
        let is_it = |it: &&mut Variable| {
            std::ptr::eq(it.binder.pattern, binder.pattern) && it.name == *name
        };
        self.0.iter_mut().rev().find(is_it)
    }

    pub fn bind(&mut self, binder: &Binder<'a>, lints: &[&'a Attribute]) {
        for name in binder.names.iter().filter(|name| !key(name).starts_with('_')) {
            let (name, lints) = (name.clone(), lints.to_vec());
            self.0.push(Variable { binder: binder.clone(), name, lints, readers: Readers::None });
        }
    }

    pub fn read(&mut self, binders: &[Binder], is_read: impl Fn(&String) -> bool, by: Readers) {
        for binder in binders {
            for name in binder.names.iter().filter(|name| is_read(&key(name))) {
                if let Some(Variable { readers, .. }) = self.find(binder, name) {
                    *readers = if let Readers::None = readers { by } else { Readers::Others };
                }
            }
        }
    }

    /// Also tells each right side which variables it alone mentions.
    pub fn unread(self, resolved: &mut Resolved<'a>) -> Vec<Warning<(Ident, Option<&'a Type>)>> {
        let mut unread = Vec::new();
        for Variable { binder, name, lints, readers } in self.0 {
            match readers {
                Readers::None => {
                    let is_whole =
                        patterns::whole(binder.pattern).is_some_and(|it| it.ident == name);
                    let about = (name, is_whole.then(|| resolved.type_of(&binder.field)));
                    unread.push(Warning { about, lints: lints.into_iter().cloned().collect() });
                }
                Readers::Only(body) => resolved.bodies[body.0].sole_reader_of.push(name),
                Readers::Others => {}
            }
        }
        unread
    }
}
