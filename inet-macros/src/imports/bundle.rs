//! What an exported system tells its importers. It travels as lists of string literals, which
//! neither hygiene nor the importer's edition can change.

use std::collections::BTreeMap;
use std::str::FromStr;

use proc_macro2::{Delimiter, Group, Span, TokenStream, TokenTree};
use quote::{ToTokens, quote};

use crate::syntax::ast::{Findings, Location};
use crate::syntax::cursor::{Cursor, is_word};

/// Bundles are read only by the version that wrote them.
const VERSION: &str = env!("CARGO_PKG_VERSION");

/// All types in it are [portable](super::portable) and speak of the exporter's parameters.
pub struct Bundle {
    /// The exporter's parameters with their defaults, as `<'a, T = i64, const N: usize>`.
    pub generics: String,
    /// If not, the exporter's own expansion has reported why, and its systems are bare agents.
    pub sound: bool,
    /// The exporter last, and each system after those that it imports.
    pub systems: Vec<Entry>,
}

pub struct Entry {
    pub identity: String,
    pub name: String,
    /// The enum and the rules.
    pub source: String,
    /// The enum as a type.
    pub system: String,
    /// Its type arguments as a tuple.
    pub arguments: String,
    /// The name and the type of its context, if it has one.
    pub context: Option<[String; 2]>,
    /// All that it imports, by position in the bundle, with the prefix that it gives each.
    pub imports: Vec<(usize, String)>,
    /// What the exporter puts before the names of its agents.
    pub prefix: String,
    /// What the exporter calls each of its sorts.
    pub sorts: BTreeMap<String, String>,
    /// For each agent, its attribute types as a tuple.
    pub attributes: Vec<String>,
    /// Of each agent, and then of each rule.
    pub locations: Vec<Location>,
    pub findings: Findings,
    /// For a type with `#[derive(Agents)]`, which of its type arguments are at ports.
    pub derived: Option<Vec<usize>>,
}

impl ToTokens for Bundle {
    fn to_tokens(&self, output: &mut TokenStream) {
        let Self { generics, sound, systems } = self;
        output.extend(quote!([#VERSION #generics #sound #(#systems)*]));
    }
}

impl ToTokens for Entry {
    fn to_tokens(&self, output: &mut TokenStream) {
        let Self { identity, name, source, system, arguments, prefix, attributes, .. } = self;
        let imports = self.imports.iter().map(|(index, prefix)| format!("{index} {prefix}"));
        let sorts = self.sorts.iter().map(|(written, name)| format!("{written} {name}"));
        let Findings { constants, variants, relations, routes } = &self.findings;
        let derived = self.derived.iter().map(|positions| {
            positions.iter().map(|position| format!("{position} ")).collect::<String>()
        });
        let context = self.context.iter().flatten();
        // The file is given only where it changes.
        let mut file = None;
        let locations = self.locations.iter().map(|location| {
            match file.replace(&location.file) == Some(&location.file) {
                true => location.line.to_string(),
                false => format!("{} {}", location.line, location.file),
            }
        });
        output.extend(quote! {
            #identity #name #source #system #arguments [#(#context)*]
            [#(#imports)*] #prefix [#(#sorts)*] [#(#attributes)*] [#(#locations)*]
            [#(#constants)*] [#(#variants)*] #relations #routes [#(#derived)*]
        });
    }
}

impl Bundle {
    /// Reads the contents of an answer's brackets. `None` if another version wrote them.
    pub fn read(mut cursor: Cursor) -> Option<Self> {
        if string(&mut cursor)? != VERSION {
            return None;
        }
        let generics = string(&mut cursor)?;
        let sound = is_word(cursor.advance(1).first()?, "true");
        let mut systems = Vec::new();
        while !cursor.is_empty() {
            systems.push(Entry {
                identity: string(&mut cursor)?,
                name: string(&mut cursor)?,
                source: string(&mut cursor)?,
                system: string(&mut cursor)?,
                arguments: string(&mut cursor)?,
                context: strings(&mut cursor)?.try_into().ok(),
                imports: pairs(&mut cursor)?,
                prefix: string(&mut cursor)?,
                sorts: pairs(&mut cursor)?.into_iter().collect(),
                attributes: strings(&mut cursor)?,
                locations: locations(&strings(&mut cursor)?)?,
                findings: Findings {
                    constants: strings(&mut cursor)?,
                    variants: strings(&mut cursor)?,
                    relations: string(&mut cursor)?,
                    routes: string(&mut cursor)?,
                },
                derived: (strings(&mut cursor)?.first())
                    .map(|text| text.split(' ').map_while(|it| it.parse().ok()).collect()),
            });
        }
        Some(Self { generics, sound, systems })
    }
}

fn string(cursor: &mut Cursor) -> Option<String> {
    let [TokenTree::Literal(literal)] = cursor.advance(1) else {
        return None;
    };
    match syn::Lit::new(literal.clone()) {
        syn::Lit::Str(text) => Some(text.value()),
        _ => None,
    }
}

fn strings(cursor: &mut Cursor) -> Option<Vec<String>> {
    let mut inside = Cursor::inside(&cursor.group(Delimiter::Bracket)?);
    let count = inside.rest().len();
    (0..count).map(|_| string(&mut inside)).collect()
}

fn pairs<Key: FromStr>(cursor: &mut Cursor) -> Option<Vec<(Key, String)>> {
    let pair = |text: &String| {
        let (key, value) = text.split_once(' ')?;
        Some((key.parse().ok()?, value.to_owned()))
    };
    strings(cursor)?.iter().map(pair).collect()
}

fn locations(texts: &[String]) -> Option<Vec<Location>> {
    let mut last_file = "";
    (texts.iter())
        .map(|text| {
            let (line, file) = text.split_once(' ').unwrap_or((text, last_file));
            last_file = file;
            Some(Location { file: file.to_owned(), line: line.parse().ok()? })
        })
        .collect()
}

/// Lexes the text, with every token at `span`. `$crate` has no spelling, so it becomes `crate`.
pub fn tokens(text: &str, span: Span) -> Option<TokenStream> {
    text.replace("$crate", "crate").parse().ok().map(|lexed| placed(lexed, span))
}

fn placed(tokens: TokenStream, span: Span) -> TokenStream {
    let place = |mut token| {
        if let TokenTree::Group(group) = &mut token {
            *group = Group::new(group.delimiter(), placed(group.stream(), span));
        }
        token.set_span(span);
        token
    };
    tokens.into_iter().map(place).collect()
}
