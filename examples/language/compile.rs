//! From trees to templates. Each is drawn in a net of its own, which is then frozen.

use std::collections::{BTreeSet, HashMap};

use inet_core::{Net, Port, Template, net};

use super::parse::Expr;
use super::source::{Mistake, Token};
use super::vm::Vm;

/// The templates, and the number of the one for `main`.
pub fn program(
    definitions: &[(Token, Expr)],
) -> Result<(Vec<Template<Vm>>, Option<usize>), Mistake> {
    // The definitions get the first numbers, so that they can name each other in any order.
    let mut compiler = Compiler { globals: HashMap::new(), locals: Vec::new(), inner: Vec::new() };
    for (number, (name, _)) in definitions.iter().enumerate() {
        if compiler.globals.insert(name.text, number).is_some() {
            return name.at.fail(format!("`{}` is defined twice", name.text));
        }
    }
    let mut code = Vec::new();
    for (_, body) in definitions {
        let (block, result) = compiler.block(&[], body)?;
        code.push(block.freeze(result, &[]));
    }
    code.append(&mut compiler.inner);
    Ok((code, compiler.globals.get("main").copied()))
}

struct Compiler<'a> {
    globals: HashMap<&'a str, usize>,
    locals: Vec<&'a str>,
    /// The templates of lambdas and branches.
    inner: Vec<Template<Vm>>,
}

/// A template in the making.
struct Block<'a> {
    net: Net<Vm>,
    /// The ports that wait for the value of each variable.
    uses: HashMap<&'a str, Vec<Port>>,
}

impl<'a> Block<'a> {
    fn variable(&mut self, name: &'a str) -> Port {
        let (value, waiting) = self.net.wire();
        self.uses.entry(name).or_default().push(waiting);
        value
    }

    /// A port that passes a value on to all the uses of the name so far.
    fn bind(&mut self, name: &str) -> Port {
        let uses = self.uses.remove(name).unwrap_or_default().into_iter();
        let shared = uses.reduce(|a, b| self.net.add(Vm::Dup(a, b)));
        shared.unwrap_or_else(|| self.net.add(Vm::Del))
    }

    fn list(&mut self, elements: Vec<Port>) -> Port {
        let nil = self.net.add(Vm::Nil);
        elements.into_iter().rfold(nil, |tail, head| self.net.add(Vm::Cons(head, tail)))
    }

    /// Its second port takes a list with the value of each name.
    fn freeze(mut self, result: Port, names: &[&str]) -> Template<Vm> {
        let values: Vec<_> = names.iter().map(|name| self.bind(name)).collect();
        let end = self.net.add(Vm::Del);
        let captured =
            values.into_iter().rfold(end, |rest, first| self.net.add(Vm::Unpack(first, rest)));
        self.net.template(&[&result, &captured])
    }
}

impl<'a> Compiler<'a> {
    fn block(
        &mut self,
        parameters: &[&'a str],
        body: &Expr<'a>,
    ) -> Result<(Block<'a>, Port), Mistake> {
        let mut block = Block { net: Net::with_context(Vec::new()), uses: HashMap::new() };
        self.within(parameters, &mut block, body).map(|result| (block, result))
    }

    fn within(
        &mut self,
        names: &[&'a str],
        block: &mut Block<'a>,
        body: &Expr<'a>,
    ) -> Result<Port, Mistake> {
        self.locals.extend(names);
        let result = self.expr(block, body);
        self.locals.truncate(self.locals.len() - names.len());
        result
    }

    /// Makes a template of each body. Returns their numbers, and the list of all that they capture.
    fn suspend(
        &mut self,
        outer: &mut Block<'a>,
        bodies: &[(&[&'a str], &Expr<'a>)],
    ) -> Result<(Vec<usize>, Port), Mistake> {
        let (mut blocks, mut captured, mut numbers) = (Vec::new(), BTreeSet::new(), Vec::new());
        for &(parameters, body) in bodies {
            let (block, result) = self.block(parameters, body)?;
            captured.extend(block.uses.keys().copied().filter(|name| !parameters.contains(name)));
            blocks.push((block, result, parameters));
        }
        for (block, result, parameters) in blocks {
            numbers.push(self.globals.len() + self.inner.len());
            self.inner.push(
                block.freeze(result, &[parameters, &Vec::from_iter(captured.clone())].concat()),
            );
        }
        let values = captured.into_iter().map(|name| outer.variable(name)).collect();
        Ok((numbers, outer.list(values)))
    }

    /// The port at which the value will appear.
    fn expr(&mut self, block: &mut Block<'a>, expr: &Expr<'a>) -> Result<Port, Mistake> {
        Ok(match expr {
            Expr::Number(value) => block.net.add(Vm::Num(*value)),
            Expr::Name(name) if self.locals.contains(&name.text) => block.variable(name.text),
            Expr::Name(name) => match self.globals.get(name.text) {
                Some(&number) => net!(block.net, |r| Enter[number](r) ~ Nil),
                None => return name.at.fail(format!("`{}` is not defined", name.text)),
            },
            Expr::List(elements) => {
                let elements =
                    elements.iter().map(|it| self.expr(block, it)).collect::<Result<_, _>>()?;
                block.list(elements)
            }
            Expr::Cons(parts) => {
                let (head, tail) = (self.expr(block, &parts[0])?, self.expr(block, &parts[1])?);
                block.net.add(Vm::Cons(head, tail))
            }
            Expr::Binary(operator, at, parts) => {
                let (a, b) = (self.expr(block, &parts[0])?, self.expr(block, &parts[1])?);
                net!(block.net, |r| Binary[*operator, *at](b, r) ~ a)
            }
            Expr::Apply(at, parts) => {
                let (f, x) = (self.expr(block, &parts[0])?, self.expr(block, &parts[1])?);
                net!(block.net, |r| Apply[*at](x, r) ~ f)
            }
            Expr::Lambda(parameter, body) => {
                let (numbers, captured) = self.suspend(block, &[(&[parameter], body)])?;
                block.net.add(Vm::Closure(numbers[0], captured))
            }
            Expr::Let(name, parts) => {
                let value = self.expr(block, &parts[0])?;
                let shadowed = block.uses.remove_entry(name);
                let (result, uses) = (self.within(&[name], block, &parts[1])?, block.bind(name));
                block.net.link(value, uses);
                block.uses.extend(shadowed);
                result
            }
            Expr::If(at, parts) => {
                let test = self.expr(block, &parts[0])?;
                let (arms, captured) =
                    self.suspend(block, &[(&[], &parts[1]), (&[], &parts[2])])?;
                net!(block.net, |r| If[arms[0], arms[1], *at](captured, r) ~ test)
            }
            Expr::Match(at, names, parts) => {
                let list = self.expr(block, &parts[0])?;
                let (arms, captured) =
                    self.suspend(block, &[(&[], &parts[1]), (names, &parts[2])])?;
                net!(block.net, |r| Match[arms[0], arms[1], *at](captured, r) ~ list)
            }
        })
    }
}
