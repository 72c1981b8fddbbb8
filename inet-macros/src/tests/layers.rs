//! In both crates, a module imports only from those that its `lib.rs` declares before it.

use std::fs;
use std::path::Path;

use proc_macro2::{TokenStream, TokenTree};

use crate::syntax::cursor::{is_punct, is_word};

/// The items of the crate's root that the tokens name. `depth` is 1 in a top-level module.
fn imports(tokens: TokenStream, depth: usize, found: &mut Vec<String>) {
    let tokens: Vec<_> = tokens.into_iter().collect();
    for (index, token) in tokens.iter().enumerate() {
        let before = &tokens[..index];
        if let TokenTree::Group(group) = token {
            let is_module = matches!(before, [.., keyword, _] if is_word(keyword, "mod"));
            imports(group.stream(), depth + usize::from(is_module), found);
        }
        let prefixes = before.rchunks_exact(3).take_while(|it| is_punct(&it[1], ':'));
        let reaches_root = match before {
            [.., dollar, _, _, _] if is_punct(dollar, '$') => false,
            [.., root, colon, _] if is_word(root, "crate") && is_punct(colon, ':') => true,
            _ => prefixes.take_while(|it| is_word(&it[0], "super")).count() == depth,
        };
        // An exported macro lives at the root, wherever it is defined.
        let is_macro = tokens.get(index + 1).is_some_and(|next| is_punct(next, '!'));
        if reaches_root && !is_word(token, "super") && !is_macro {
            let list = match token {
                TokenTree::Group(list) => list.stream().into_iter().collect(),
                name => vec![name.clone()],
            };
            let paths = list.split(|token| is_punct(token, ','));
            found.extend(paths.filter_map(|path| path.first().map(ToString::to_string)));
        }
    }
}

/// Adds what the module at `path`, without its extension, and all modules below it import.
fn imports_below(path: &Path, depth: usize, found: &mut Vec<String>) {
    for source in [path.with_extension("rs"), path.join("mod.rs")].map(fs::read_to_string) {
        imports(source.unwrap_or_default().parse().unwrap(), depth, found);
    }
    for entry in fs::read_dir(path).into_iter().flatten().map(|entry| entry.unwrap().path()) {
        if !entry.ends_with("mod.rs") {
            imports_below(&entry.with_extension(""), depth + 1, found);
        }
    }
}

#[test]
fn no_import_runs_against_the_layers() {
    for name in ["inet-macros", "inet-core"] {
        let source = Path::new(env!("CARGO_MANIFEST_DIR")).join("..").join(name).join("src");
        let root = syn::parse_file(&fs::read_to_string(source.join("lib.rs")).unwrap()).unwrap();
        let layers = root.items.iter().filter_map(|item| match item {
            syn::Item::Mod(module) if module.content.is_none() => Some(module.ident.to_string()),
            _ => None,
        });
        let layers: Vec<_> = layers.collect();
        let mut found = Vec::new();
        for (index, layer) in layers.iter().enumerate() {
            found.clear();
            imports_below(&source.join(layer), 1, &mut found);
            let against = found.iter().find(|import| !layers[..=index].contains(import));
            assert_eq!(against, None, "`{layer}` in {name} imports what comes after it");
        }
        assert!(!found.is_empty(), "the top layer of {name} imports something");
    }
}

#[test]
fn every_way_to_reach_the_root_is_seen() {
    let source = "use crate::a::X; use crate::{b, c::{Y, Z}}; fn f() { super::super::d::g() }
        use super::sibling; mod inner { use super::super::super::e; use super::super::near; }";
    let mut found = Vec::new();
    imports(source.parse().unwrap(), 2, &mut found);
    assert_eq!(found, ["a", "b", "c", "d", "e"]);
}
