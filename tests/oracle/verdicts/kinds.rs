//! Attribute types, and ways to split their values among rules, as templates of Rust text.
//!
//! A split is a list of tests with `;;` between them, and a test is `pattern` or `pattern if guard`.
//! The tests of a split are disjoint as a rule, but not always: the three points may be equal.
//!
//! | In a template | Stands for |
//! | --- | --- |
//! | `$(a,b)` | One of several spellings |
//! | `$P`, `$Q`, `$R` | The three points, in order, spelled as a pattern can be |
//! | `$p`, `$q` | The first two, spelled as any expression |
//! | `$v`, `$w` | The rule's variable, and the name that other rules may give theirs |
//! | `$_` | What a wrapper holds: its type, its table, or each test of one of its splits |
//!
//! A name that ends in `_0` has a twin that ends in `_1`. Some modules import each as the other.

/// A type with no other inside it.
#[derive(Clone, Copy)]
pub struct Leaf {
    pub name: &'static str,
    pub ty: &'static str,
    pub items: &'static str,
    /// An iterator over enough values to tell any two tests apart, and those named in `HINT`.
    pub table: &'static str,
    /// What the points are chosen from, in order, each with its spellings.
    pub values: &'static str,
    pub splits: &'static [&'static [&'static str]],
}

pub struct Wrapper {
    pub name: &'static str,
    pub ty: &'static str,
    pub items: &'static str,
    pub table: &'static str,
    /// Both a pattern and an expression.
    pub value: &'static str,
    pub splits: &'static [&'static str],
}

const PATTERNS: &[&str] = &[
    "$P ;; $Q ;; $R",
    "$P | $R ;; $Q",
    "$P ;; $v if $v != $P",
    "$P ;; $v if $v == $q ;; $v if $v != $P && $v != $q",
];

pub const EQUALITY: &[&str] = &[
    "$v if $v == $p ;; $v if $v == $q ;; $v if $R == $v",
    "$v if $v == $p ;; $v if $v == $q ;; $v if $v != $p && $v != $q",
    "$v if $v == $p ;; $v if !($v == $p)",
    OPAQUE,
];

/// It fits any type.
pub const OPAQUE: &str = "$v if coin_0(&$v) ;; $v if !$(coin_0,coin_0,coin_1)(&$v)";

/// The same names again, inside a guard.
const SHADOWING: &[&str] = &[
    "$v if $v == $p ;; $v if $v != $p && { let $w = $q; $v == $w }",
    "$v if $v == $p ;; $v if $v != $p && [$q].iter().any(|$w| $v == *$w)",
    "$v if $v == $p ;; $v if $v != $p && { let mut hit = false; for $v in [&$v] { hit = *$v == $q } hit }",
    "$v if $v == $p ;; $v if $v != $p && (if let Some($v) = Some(&$v) { *$v == $q } else { false })",
];

const ORDER: &[&str] = &[
    "$v if $v < $p ;; $v if $v >= $p",
    "$v if $v < $p ;; $v if $v > $q ;; $v if $p <= $v && $v <= $q",
    "$v if $v <= $p ;; $v if $v >= $q",
    "$P ;; $v if $v > $q",
    "$Q ;; $v if $v < $R && $v != $q",
    "..=$P ;; $v if $v > $P",
    "..$Q ;; $Q..",
    "$P..$Q ;; $Q..=$R",
    "$P ;; $v @ $Q..=$R if $v != $p",
    "$v if ($p..$q).contains(&$v) ;; $v if $v < $p || $v >= $q",
];

const REMAINDERS: &[&str] = &[
    "$v if $v % 2 == 0 ;; $v if $v % 2 == 1",
    "$v if $v % 2 == 0 ;; $v if $v % 2 != 0",
    "$v if $v % 3 < 1 ;; $v if $v % 3 == 1 ;; $v if $v % 3 == 2",
    "$v if $v.rem_euclid(2) == 0 ;; $v if $v.rem_euclid(2) == 1",
    "$P ;; $v if $v % 2 == 0 ;; $v if $v > $P && $v % 2 == 1",
    "$v if $v % 2 == 0 ;; $v if $v % $(3,6) == 1",
];

const CHAR_METHODS: &[&str] = &[
    "$P ;; $v if $v.is_ascii_digit()",
    "$P | $Q ;; $v if $v.$(is_alphabetic,is_whitespace,is_ascii_uppercase)()",
    "$v if $v.is_ascii() ;; $v if !$v.is_ascii()",
    "'0'..='9' ;; $v if !$v.is_ascii_digit()",
    "$v if $v.is_ascii_digit() ;; $v if $v.$(is_ascii_alphabetic,is_ascii_hexdigit)()",
];

const TEXT_METHODS: &[&str] = &[
    "$v if $v == $p ;; $v if !$v.is_empty()",
    "$v if $v.is_empty() ;; $v if $v.len() == 1 ;; $v if $v.len() > 1",
    "$v if $v == $p ;; $v if $v.len() == 2",
    "$v if $v == $q ;; $v if $v.starts_with('a')",
];

const TEXT_PATTERNS: &[&str] = &["$P ;; $v if !$v.is_empty()", "$v if $v < $p ;; $v if $v >= $p"];

const VARIANTS: &[&str] = &["$P ;; $Q ;; $R", "$v if $v == $p ;; $v if $v == $q ;; $R"];

const fn integer(ty: &'static str, values: &'static str) -> Leaf {
    let table = "parsed::<$_>(HINT).into_iter().chain([0, <$_>::MIN, <$_>::MAX])
        .flat_map(|n| (0..=12).map(move |step| n.wrapping_sub(6).wrapping_add(step)))
        .collect::<std::collections::BTreeSet<_>>().into_iter()";
    let splits = &[PATTERNS, EQUALITY, SHADOWING, ORDER, ORDER, REMAINDERS];
    Leaf { name: ty, ty, items: "", table, values, splits }
}

const STR: Leaf = Leaf {
    name: "str",
    ty: "&'static str",
    items: "",
    table: r#"HINT.split('"').chain(["", "a", "b", "ab", "ba", "abc", "xyz"]).map(<$_>::from)"#,
    values: r#""" "a","\x61",r"a" "ab" "b" "é","\u{e9}""#,
    splits: &[PATTERNS, EQUALITY, SHADOWING, TEXT_METHODS, TEXT_PATTERNS],
};

const ENUM: Leaf = Leaf {
    name: "unit variants",
    ty: "Op",
    items: "#[derive(Clone, Copy, Debug, PartialEq)] pub enum Op { Add, Sub, Mul }
        pub use Op::{*, Add as Op_0, Sub as Op_1, Mul as Times}; pub type Operator = Op;",
    table: "[Add, Sub, Mul].into_iter()",
    values: "Op::Add,Add,Operator::Add,Op_0 Op::Sub,Sub,Operator::Sub,Op_1 \
        Op::Mul,Mul,Operator::Mul,Times",
    splits: &[PATTERNS, EQUALITY, VARIANTS],
};

pub const STRING: Leaf =
    Leaf { name: "String", ty: "String", splits: &[EQUALITY, SHADOWING, TEXT_METHODS], ..STR };

pub const OWN_EQUALITY: Leaf = Leaf {
    name: "an underived `==`",
    items: "#[derive(Clone, Copy, Debug)] pub enum Op { Add, Sub, Mul }
        impl PartialEq for Op {
            fn eq(&self, other: &Op) -> bool { matches!(self, Mul) == matches!(other, Mul) }
        }
        pub use Op::{*, Add as Op_0, Sub as Op_1, Mul as Times}; pub type Operator = Op;",
    splits: &[EQUALITY, &["Op::Add ;; $v if $v == $q ;; Mul", "Add ;; Sub ;; Mul"]],
    ..ENUM
};

pub const PARAMETER: Leaf = Leaf {
    name: "a type parameter",
    ty: "(T, T)",
    items: "",
    table: "{ let all = parsed::<T>(&format!(\"0 1 NaN {HINT}\"));
        all.clone().into_iter().flat_map(move |a| all.clone().into_iter().map(move |b| (a, b))) }",
    values: "",
    splits: &[&[
        "($v, $w) if $v < $w ;; ($v, $w) if $v >= $w",
        "($v, $w) if $v < $w ;; ($v, $w) if !($v < $w)",
        "($v, $w) if !($v < $w) ;; ($v, $w) if !($v >= $w)",
        "($v, $w) if $v == $w ;; ($v, $w) if $v != $w",
        "($v, $w) if $v < $w ;; ($v, $w) if $v == $w ;; ($v, $w) if $v > $w",
        "($v, $w) if $v <= $w || $v > $w",
    ]],
};

pub const LEAVES: [Leaf; 17] = [
    integer("u8", "0,u8::MIN 1 2 5,0x05,5u8 127 128 254 255,u8::MAX"),
    ENUM,
    integer("i32", "-2147483648,i32::MIN -3 -1 0 1 2 10 2147483647,i32::MAX"),
    STR,
    integer("u64", "0 1 9223372036854775807 9223372036854775808 18446744073709551615,u64::MAX"),
    Leaf {
        name: "char",
        ty: "char",
        items: "",
        table: r"('\0'..'\u{100}').chain('\u{d7fd}'..'\u{e003}').chain('\u{10fffd}'..=char::MAX)",
        values: r"'\0' '+' '0' '9' 'A' 'a','\x61' 'é' '\u{d7ff}' '\u{e000}' '\u{10ffff}',char::MAX",
        splits: &[PATTERNS, EQUALITY, ORDER, CHAR_METHODS, CHAR_METHODS],
    },
    PARAMETER,
    integer(
        "i128",
        "-170141183460469231731687303715884105728,i128::MIN -170141183460469231731687303715884105727 \
        -1 0 18446744073709551616 170141183460469231731687303715884105727,i128::MAX",
    ),
    STRING,
    integer(
        "u128",
        "0 1 170141183460469231731687303715884105727 170141183460469231731687303715884105728 \
        340282366920938463463374607431768211454 340282366920938463463374607431768211455,u128::MAX",
    ),
    Leaf {
        name: "lower-case variants",
        items: "#[derive(Clone, Copy, Debug, PartialEq)] pub enum Op { add, sub, mul } pub use Op::*;",
        table: "[add, sub, mul].into_iter()",
        values: "Op::add,add Op::sub,sub Op::mul,mul",
        ..ENUM
    },
    integer("usize", "0 1 2 4294967295 4294967296 18446744073709551615,usize::MAX"),
    OWN_EQUALITY,
    integer("i8", "-128,i8::MIN -127 -2 -1 0 1 3 127,i8::MAX"),
    ENUM,
    Leaf { name: "an alias", items: "pub type Byte = u8;", ..integer("Byte", "0 1 2 127 128 255") },
    integer("u32", "0 1 2 5 10 4294967295,u32::MAX"),
];

/// The first `GENERIC_WRAPPERS` can hold any type.
pub const GENERIC_WRAPPERS: usize = 3;

pub const WRAPPERS: [Wrapper; 6] = [
    Wrapper {
        name: "Option",
        ty: "Option<$_>",
        items: "pub use Option::{Some as Just, None as Nothing};",
        table: "$_.map(Some).chain([None])",
        value: "Some($_)",
        splits: &[
            "$(None,Option::None,Nothing) ;; $(Some,Option::Some,Just)($_)",
            "$v if $v.is_none() ;; $(Some,Option::Some,Just)($_)",
        ],
    },
    Wrapper {
        name: "a generic enum",
        ty: "Slot<$_>",
        items: "#[derive(Clone, Copy, Debug, PartialEq)] pub enum Slot<X> { Empty, Dead, Full(X) }
            pub use Slot::{*, Empty as Slot_0, Dead as Slot_1, Full as Filled};
            pub type Place<X> = Slot<X>;",
        table: "$_.map(Full).chain([Empty, Dead])",
        value: "Slot::Full($_)",
        splits: &[
            "$(Slot::Empty,Empty,Place::Empty,Slot_0) ;; $(Slot::Dead,Dead,Place::Dead,Slot_1) ;; \
            $(Slot::Full,Full,Place::Full,Filled)($_)",
            "$v if $v == $(Slot::Empty,Empty) ;; $v if $v == $(Slot::Dead,Dead) ;; Slot::Full($_)",
        ],
    },
    Wrapper {
        name: "a tuple",
        ty: "($_, bool)",
        items: "",
        table: "$_.flat_map(|it| [(it.clone(), false), (it, true)])",
        value: "($_, true)",
        splits: &["($_, $(_,..))", "($_, true) ;; (_, false)"],
    },
    Wrapper {
        name: "variants with fields",
        ty: "Tok",
        items: "#[derive(Clone, Copy, Debug, PartialEq)]
            pub enum Tok { Plus, Num($_), Word { text: $_ } }
            pub use Tok::{*, Num as Tok_0, Word as Tok_1}; pub type Token = Tok;",
        table: "$_.flat_map(|text| [Num(text), Word { text }]).chain([Plus])",
        value: "Tok::Num($_)",
        splits: &[
            "$(Tok::Plus,Plus,Token::Plus) ;; $(Tok::Num,Num,Token::Num,Tok_0)($_) ;; \
            $(Tok::Word,Word,Token::Word,Tok_1) { .. }",
            "$v if $v == $(Tok::Plus,Plus) ;; $(Tok::Num,Num,Token::Num,Tok_0)$( { .. },(_)) ;; \
            $(Tok::Word,Word,Token::Word,Tok_1) { text: $_ }",
            "Plus ;; $(Tok::Num,Num) { 0: $_ } | $(Tok::Word,Word) { text: $_ }",
        ],
    },
    Wrapper {
        name: "a newtype",
        ty: "Id",
        items: "#[derive(Clone, Copy, Debug, PartialEq)] pub struct Id(pub $_); pub use Id as Key;",
        table: "$_.map(Id)",
        value: "Id($_)",
        splits: &["$(Id,Key,self::Id)($_)", "$(Id,Key) { 0: $_ }"],
    },
    Wrapper {
        name: "a struct",
        ty: "Point",
        items:
            "#[derive(Clone, Copy, Debug, PartialEq)] pub struct Point { pub x: $_, pub on: bool }
            pub type Spot = Point;",
        table: "$_.flat_map(|x| [false, true].map(|on| Point { x, on }))",
        value: "Point { x: $_, on: true }",
        splits: &[
            "$(Point,Spot,self::Point) { x: $_, .. }",
            "$(Point,Spot) { on: true, x: $_ } ;; $(Point,Spot) { on: false, .. }",
        ],
    },
];
