//! Rust's own types as terms.

use super::{Booleans, Integers, Lists, Options, Pairs};
use crate::net::Net;
use crate::raw::Port;
use crate::system::Includes;
use crate::term::{Read, Reader, Term, Writer, left_at};

impl<S: Includes<Integers>> Term<S> for i64 {
    __inet_term_methods!(S, write_integer, read_integer);
}

fn write_integer<S: Includes<Integers>>(writer: &mut Writer<S>, value: i64) -> Port {
    writer.agent(Integers::Int(value))
}

fn read_integer<'a, S: Includes<Integers>>(
    reader: &mut Reader<'a, S>,
    port: Port,
) -> Read<'a, S, i64> {
    match reader.agent(port)? {
        Integers::Int(value) => Ok(value),
        other => Err(reader.unexpected(Ok(S::embed(other)))),
    }
}

impl<S: Includes<Booleans>> Term<S> for bool {
    __inet_term_methods!(S, write_bool, read_bool);
}

fn write_bool<S: Includes<Booleans>>(writer: &mut Writer<S>, value: bool) -> Port {
    writer.agent(if value { Booleans::True } else { Booleans::False })
}

fn read_bool<'a, S: Includes<Booleans>>(
    reader: &mut Reader<'a, S>,
    port: Port,
) -> Read<'a, S, bool> {
    match reader.agent(port)? {
        Booleans::True => Ok(true),
        Booleans::False => Ok(false),
        other => Err(reader.unexpected(Ok(S::embed(other)))),
    }
}

impl<S: Includes<Pairs>, A: Term<S>, B: Term<S>> Term<S> for (A, B) {
    __inet_term_methods!(S, write_pair, read_pair);
}

fn write_pair<'a, S: Includes<Pairs>, A: Term<S> + 'a, B: Term<S> + 'a>(
    writer: &mut Writer<'a, S>,
    (first, second): (A, B),
) -> Port {
    let pair = Pairs::Pair(writer.part(first), writer.part(second));
    writer.agent(pair)
}

fn read_pair<'a, S: Includes<Pairs>, A: Term<S> + 'a, B: Term<S> + 'a>(
    reader: &mut Reader<'a, S>,
    port: Port,
) -> Read<'a, S, (A, B)> {
    match reader.agent(port)? {
        Pairs::Pair(first, second) => reader.node(
            (),
            (first, (second, ())),
            |(), (first, (second, ())): (A, (B, ()))| (first, second),
            |(), (first, (second, ()))| Pairs::Pair(first, second),
        ),
        other => Err(reader.unexpected(Ok(S::embed(other)))),
    }
}

impl<S: Includes<Options>, T: Term<S>> Term<S> for Option<T> {
    __inet_term_methods!(S, write_option, read_option);
}

fn write_option<'a, S: Includes<Options>, T: Term<S> + 'a>(
    writer: &mut Writer<'a, S>,
    value: Option<T>,
) -> Port {
    let option = value.map_or(Options::None, |value| Options::Some(writer.part(value)));
    writer.agent(option)
}

fn read_option<'a, S: Includes<Options>, T: Term<S> + 'a>(
    reader: &mut Reader<'a, S>,
    port: Port,
) -> Read<'a, S, Option<T>> {
    match reader.agent(port)? {
        Options::None => Ok(None),
        Options::Some(value) => reader.node(
            (),
            (value, ()),
            |(), (value, ()): (T, ())| Some(value),
            |(), (value, ())| Options::Some(value),
        ),
        other => Err(reader.unexpected(Ok(S::embed(other)))),
    }
}

impl<S: Includes<Lists>, T: Term<S>> Term<S> for Vec<T> {
    __inet_term_methods!(S, write_list, read_list);
}

fn write_list<'a, S: Includes<Lists>, T: Term<S> + 'a>(
    writer: &mut Writer<'a, S>,
    elements: Vec<T>,
) -> Port {
    let nil = writer.agent(Lists::Nil);
    elements.into_iter().rev().fold(nil, |tail, element| {
        let head = writer.part(element);
        writer.agent(Lists::Cons(head, tail))
    })
}

fn read_list<'a, S: Includes<Lists>, T: Term<S> + 'a>(
    reader: &mut Reader<'a, S>,
    mut port: Port,
) -> Read<'a, S, Vec<T>> {
    // From the first element that is pending, all go to `rest`.
    let (mut elements, mut rest) = (Vec::new(), Vec::new());
    let end: Read<S, Vec<T>> = loop {
        match reader.agent(port) {
            Ok(Lists::Nil) if rest.is_empty() => return Ok(elements),
            Ok(Lists::Nil) => break Ok(Vec::new()),
            Ok(Lists::Cons(head, tail)) => {
                match reader.part(head) {
                    Ok(element) if rest.is_empty() => elements.push(element),
                    read => rest.push(read),
                }
                port = tail;
            }
            Ok(other) => break Err(reader.unexpected(Ok(S::embed(other)))),
            Err(pending) => break Err(pending),
        }
        if reader.has_failed() {
            break Err(left_at(port));
        }
    };
    Err(Box::new(move |net| {
        let rest: Vec<_> = rest.into_iter().map(|it| it.or_else(|pending| pending(net))).collect();
        match end.or_else(|pending| pending(net)) {
            Ok(_) if rest.iter().all(Result::is_ok) => {
                elements.extend(rest.into_iter().flatten());
                Ok(elements)
            }
            end => {
                let end = end.map_or_else(|port| port, |empty| net.put(empty));
                Err(put_back(net, elements.into_iter().map(Ok).chain(rest), end))
            }
        }
    }))
}

/// Each element is a value, or is still in the net.
fn put_back<S: Includes<Lists>, T: Term<S>>(
    net: &mut Net<S>,
    elements: impl DoubleEndedIterator<Item = Result<T, Port>>,
    end: Port,
) -> Port {
    elements.rev().fold(end, |tail, element| {
        let head = element.map_or_else(|port| port, |value| net.put(value));
        net.add(S::embed(Lists::Cons(head, tail)))
    })
}
