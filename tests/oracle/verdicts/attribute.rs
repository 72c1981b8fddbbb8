//! A random attribute type, with its constants, and random tests of it.

use inet_model::Rng;
use inet_model::random::{percent, pick};

use crate::kinds::{self, GENERIC_WRAPPERS, Leaf, WRAPPERS, Wrapper};

#[derive(Clone)]
pub struct Test {
    pub pattern: String,
    pub guard: Option<String>,
}

impl Test {
    pub fn parse(text: &str) -> Self {
        let (pattern, guard) = text.split_once(" if ").map_or((text, None), |(a, b)| (a, Some(b)));
        Self { pattern: pattern.trim().to_owned(), guard: guard.map(|it| it.trim().to_owned()) }
    }

    pub fn if_clause(&self) -> String {
        inet_model::print::if_clause(self.guard.as_slice())
    }

    pub fn arm(&self) -> String {
        self.pattern.clone() + &self.if_clause()
    }

    pub fn applied_to(&self, subject: &str) -> String {
        // A macro's pattern cannot start with `..=`.
        let [open, close] = if self.pattern.starts_with("..=") { ["(", ")"] } else { ["", ""] };
        format!("matches!({subject}, {open}{}{close}{})", self.pattern, self.if_clause())
    }
}

#[derive(Clone)]
pub struct Attribute {
    pub leaf: Leaf,
    /// From the inside out.
    pub wrappers: Vec<&'static Wrapper>,
    /// A box hides the type from the macro.
    pub is_boxed: bool,
    /// Three values of the leaf, in order, each as its spellings.
    points: [&'static str; 3],
    /// Whether the first two points are also the system's parameters `M` and `N`.
    pub has_const_parameters: bool,
    /// Which kind of name the points mostly go by, and which spelling is the usual one.
    style: [usize; 2],
    /// The chance in a hundred of another spelling.
    variety: u8,
    /// The chance in a hundred of another point.
    slips: u8,
}

impl Attribute {
    pub fn new(leaf: Leaf, rng: &mut Rng) -> Self {
        let mut values: Vec<_> = leaf.values.split(' ').enumerate().collect();
        rng.shuffle(&mut values);
        values.resize(3, values[0]);
        if percent(rng, 20) {
            values[0] = values[1];
        }
        values.sort_unstable();
        let is_owned = leaf.name == kinds::STRING.name;
        let is_generic = leaf.name == kinds::PARAMETER.name;
        let allowed = if is_owned || is_generic { GENERIC_WRAPPERS } else { WRAPPERS.len() };
        let mut wrappers: Vec<_> = WRAPPERS[..allowed].iter().collect();
        rng.shuffle(&mut wrappers);
        wrappers.truncate(pick(rng, &[0, 0, 0, 1, 1, 1, 2]));
        let is_primitive = leaf.name == leaf.ty && !is_owned;
        Self {
            leaf,
            wrappers,
            is_boxed: !is_owned && percent(rng, 8),
            points: [0, 1, 2].map(|index| values[index].1),
            has_const_parameters: is_primitive && percent(rng, 30),
            style: [rng.usize(..60), rng.usize(..60)],
            variety: pick(rng, &[0, 0, 15, 60]),
            slips: pick(rng, &[0, 0, 0, 15]),
        }
    }

    /// Puts the wrappers' templates around `inner`.
    fn wrap(&self, inner: &str, template: fn(&Wrapper) -> &str) -> String {
        let wrappers = self.wrappers.iter();
        wrappers.fold(inner.to_owned(), |inner, wrapper| template(wrapper).replace("$_", &inner))
    }

    pub fn ty(&self) -> String {
        let ty = self.wrap(self.leaf.ty, |wrapper| wrapper.ty);
        if self.is_boxed { format!("Box<{ty}>") } else { ty }
    }

    pub fn table(&self) -> String {
        let table = self.wrap(&self.leaf.table.replace("$_", self.leaf.ty), |it| it.table);
        if self.is_boxed { table + ".map(Box::new)" } else { table }
    }

    pub fn literals(&self) -> [&'static str; 3] {
        self.points.map(|spellings| spellings.split(',').next().unwrap())
    }

    /// Whether a constant of the whole type can be a pattern.
    fn has_whole_constants(&self) -> bool {
        let unfit = [kinds::STRING, kinds::PARAMETER, kinds::OWN_EQUALITY];
        !self.wrappers.is_empty() && unfit.iter().all(|leaf| leaf.name != self.leaf.name)
    }

    /// The types and the constants that tests may name.
    pub fn items(&self) -> String {
        let (mut items, mut whole) = (format!("{}\n", self.leaf.items), self.leaf.ty.to_owned());
        for wrapper in &self.wrappers {
            items += &(wrapper.items.replace("$_", &whole) + "\n");
            whole = wrapper.ty.replace("$_", &whole);
        }
        let ty = self.leaf.ty.replace("String", "&'static str");
        for (n, value) in self.literals().into_iter().enumerate().filter(|it| !it.1.is_empty()) {
            items += &format!(
                "pub const CONST_{n}: {ty} = {value}; pub const lower_{n}: {ty} = {value}; \
                 pub static STATIC_{n}: {ty} = {value}; \
                 impl Limits {{ pub const AT{n}: {ty} = {value}; }}\n"
            );
            if self.has_whole_constants() {
                let value = self.wrap(value, |wrapper| wrapper.value);
                items += &format!("pub const WHOLE_{n}: {whole} = {value};\n");
            }
        }
        items + "pub struct Limits;\n"
    }

    /// Templates of tests that are disjoint, more often than not.
    pub fn split(&self, rng: &mut Rng) -> Vec<Test> {
        let parse = |split: &str| Vec::from_iter(split.split(";;").map(Test::parse));
        if percent(rng, 8) && !self.is_boxed {
            return parse(kinds::OPAQUE);
        }
        let splits = match self.has_const_parameters && rng.bool() {
            true => kinds::EQUALITY,
            false => pick(rng, self.leaf.splits),
        };
        let is_whole = !self.wrappers.is_empty() && percent(rng, 15);
        let mut tests = parse(if is_whole { "_" } else { pick(rng, splits) });
        for wrapper in &self.wrappers {
            let fill = |outer: Test| match outer.pattern.contains("$_") {
                true => Vec::from_iter(tests.iter().map(|inner| Test {
                    pattern: outer.pattern.replace("$_", &inner.pattern),
                    guard: inner.guard.clone(),
                })),
                false => vec![outer],
            };
            tests = parse(pick(rng, wrapper.splits)).into_iter().flat_map(fill).collect();
        }
        if self.has_whole_constants() && percent(rng, 20) {
            let constants = ["WHOLE_0 ;; WHOLE_1", "WHOLE_0", "$v if $v == WHOLE_0 ;; WHOLE_2"];
            tests = Vec::from_iter(rng.choice(tests));
            tests.extend(parse(pick(rng, &constants)));
        }
        tests
    }

    /// Rust text for a template.
    pub fn spell(&self, test: &Test, rng: &mut Rng) -> Test {
        let mut text = test.arm();
        if self.is_boxed && text != "_" {
            text = format!("$v if {}", test.applied_to("*$v"));
        } else if test.guard.is_none() && text != "_" && percent(rng, self.variety / 3) {
            text = format!("$v if {}", test.applied_to("$v"));
        }
        for (mark, point) in [("$P", 0), ("$Q", 1), ("$R", 2), ("$p", 0), ("$q", 1)] {
            while text.contains(mark) {
                let point = if percent(rng, self.slips) { rng.usize(..3) } else { point };
                text = text.replacen(mark, &self.point(point, mark > "$Z", rng), 1);
            }
        }
        while let Some((before, rest)) = text.split_once("$(") {
            let mut depth = 1;
            let is_end = |c| {
                depth += i32::from(c == '(') - i32::from(c == ')');
                depth == 0
            };
            let (spellings, after) = rest.split_once(is_end).unwrap();
            let spellings: Vec<_> = spellings.split(',').collect();
            text = format!("{before}{}{after}", self.choose(1, &spellings, rng));
        }
        let [own, other] = pick(rng, &[["n", "m"], ["m", "n"]]);
        Test::parse(&text.replace("$v", own).replace("$w", other))
    }

    fn point(&self, n: usize, is_expression: bool, rng: &mut Rng) -> String {
        let is_parameter = is_expression && self.has_const_parameters && n < 2;
        match self.choose(0, &Vec::from_iter(0..12), rng) {
            _ if is_parameter && !percent(rng, self.variety) => ["M", "N"][n].to_owned(),
            0..5 => format!("$({})", self.points[n]),
            5 => format!("Limits::AT{n}"),
            6 => format!("lower_{n}"),
            7 | 8 if is_expression => format!("STATIC_{n}"),
            _ => format!("CONST_{n}"),
        }
    }

    fn choose<T: Copy>(&self, aspect: usize, options: &[T], rng: &mut Rng) -> T {
        let usual = options[self.style[aspect] % options.len()];
        if percent(rng, self.variety) { pick(rng, options) } else { usual }
    }
}
