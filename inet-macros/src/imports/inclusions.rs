//! Which libraries the importer's enum converts to and from.

use super::arguments;
use crate::base::names::key;
use crate::syntax::ast::{Inclusion, Origin, Program};

/// A trait has one impl for each type, so of several imports of one system the first counts. Those
/// without a prefix come first.
pub fn include_libraries(program: &mut Program) {
    let (libraries, generics) = (&program.libraries, &program.declaration.generics);
    for (index, library) in libraries.iter().enumerate() {
        let mut earlier = libraries[..index].iter().filter(|it| it.identity == library.identity);
        if earlier.any(|it| arguments::may_coincide(it, library, generics)) {
            continue;
        }
        let names = program.names_in(Origin::Library(index)).into_iter();
        let variants = names.filter(|&(_, id)| !program.agents[id].is_helper());
        let variants = variants.map(|(there, id)| (there, key(&program.agents[id].name))).collect();
        program.inclusions.push(Inclusion { system: library.system.clone(), variants });
    }
}
