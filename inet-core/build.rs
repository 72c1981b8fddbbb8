//! Turns each page in `docs` into a module of `inet_core::manual`, which only rustdoc reads.
//!
//! The pages link to files, as a repository needs. Rustdoc has no files beside its own, so here
//! `sorts.md#imports` becomes the path of a module, and `gcd.svg` becomes the picture itself.

use std::path::Path;
use std::{env, fs, io};

fn main() -> io::Result<()> {
    // Watching the pages would have each edit of one rebuild all that depends on this crate.
    println!("cargo::rerun-if-changed=src");
    if cfg!(feature = "_watch-docs") {
        println!("cargo::rerun-if-changed=docs");
    }
    // A checkout without symbolic links has only the second, and a vendored copy may have neither.
    let docs =
        ["docs", "../docs"].map(Path::new).into_iter().find(|docs| docs.join("guide.md").exists());
    let modules = docs.map(modules).transpose()?.unwrap_or_default();
    let out = env::var_os("OUT_DIR").expect("cargo sets this");
    fs::write(Path::new(&out).join("manual.rs"), modules)
}

fn modules(docs: &Path) -> io::Result<String> {
    let mut modules = Vec::new();
    for entry in docs.read_dir()? {
        let file = entry?.file_name();
        if let Some(name) = file.to_str().and_then(|file| file.strip_suffix(".md")) {
            let page = relinked(&fs::read_to_string(docs.join(&file))?, docs);
            modules.push(format!("#[doc = {page:?}]\npub mod {name} {{}}\n"));
        }
    }
    modules.sort();
    Ok(modules.concat())
}

/// Rules such as `Cons[x](xs)` look like links too, but never name a file.
fn relinked(page: &str, docs: &Path) -> String {
    let mut pieces = page.split("](");
    let mut text = pieces.next().unwrap_or_default().to_owned();
    for piece in pieces {
        let (target, rest) = piece.split_at(piece.find(')').unwrap_or(0));
        let (file, anchor) = target.split_at(target.find('#').unwrap_or(target.len()));
        // The rest of the repository is not in the package, so only the link's text is kept.
        if let (true, Some(opening)) = (file.starts_with("../"), text.rfind('[')) {
            text.remove(opening);
            text += &rest[1..];
            continue;
        }
        let target = match file.rsplit_once('.') {
            Some((name, "md")) if docs.join(file).exists() => {
                format!("crate::manual::{name}{anchor}")
            }
            Some((_, "svg")) => {
                fs::read(docs.join(file)).map_or(target.into(), |svg| data_url(&svg))
            }
            _ => target.into(),
        };
        text.extend(["](", &target, rest]);
    }
    text
}

fn data_url(svg: &[u8]) -> String {
    let encode = |&byte: &u8| match byte.is_ascii_alphanumeric() || b"-.,=/".contains(&byte) {
        true => char::from(byte).to_string(),
        false => format!("%{byte:02X}"),
    };
    format!("data:image/svg+xml,{}", svg.iter().map(encode).collect::<String>())
}
