//! Takes a quoted normal form out of the net as text, with a stack in place of recursion.

use inet_core::{Net, Port};

use super::{Lambda, Name};

enum Task {
    Term { port: Port, depth: usize, is_argument: bool },
    Text(&'static str),
}

/// `None` if what is at `root` is not a whole term.
pub fn tree(net: &mut Net<Lambda>, root: Port, free: &[String]) -> Option<String> {
    // Bound variables are numbered after a prefix that no free one starts with.
    let mut prefix = "x".to_owned();
    while free.iter().any(|name| name.starts_with(&prefix) && *name != prefix) {
        prefix.push('_');
    }
    let term = |port, depth, is_argument| Task::Term { port, depth, is_argument };
    let mut text = String::new();
    let mut tasks = vec![term(root, 0, false)];
    while let Some(task) = tasks.pop() {
        let (agent, depth, is_argument) = match task {
            Task::Term { port, depth, is_argument } => (net.take(port).ok()?, depth, is_argument),
            Task::Text(piece) => {
                text += piece;
                continue;
            }
        };
        if is_argument && !matches!(agent, Lambda::Var(_)) {
            text += "(";
            tasks.push(Task::Text(")"));
        }
        match agent {
            Lambda::Var(Name::Free(index)) => text += &free[index],
            Lambda::Var(Name::Bound(level)) if level < depth => text += &format!("{prefix}{level}"),
            Lambda::Abs(body) => {
                text += &format!("λ{prefix}{depth}. ");
                tasks.push(term(body, depth + 1, false));
            }
            Lambda::Call(function, argument) => {
                tasks.extend([
                    term(argument, depth, true),
                    Task::Text(" "),
                    term(function, depth, false),
                ]);
            }
            _ => return None,
        }
    }
    Some(text)
}
