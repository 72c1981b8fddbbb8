//! The seven classic workloads as plain recursive Rust, on boxed lists.

use crate::systems::data::{checksum, random_values};

type List = Option<Box<Cell>>;

#[derive(Clone)]
struct Cell {
    head: i64,
    tail: List,
}

fn cons(head: i64, tail: List) -> List {
    Some(Box::new(Cell { head, tail }))
}

/// Puts a cell that has been taken off its list in front of another.
fn push(mut cell: Box<Cell>, tail: List) -> List {
    cell.tail = tail;
    Some(cell)
}

pub fn fib(n: i64) -> i64 {
    if n < 2 { n } else { fib(n - 1) + fib(n - 2) }
}

pub fn ack(n: i64) -> i64 {
    fn ack(m: i64, n: i64) -> i64 {
        match (m, n) {
            (0, _) => n + 1,
            (_, 0) => ack(m - 1, 1),
            _ => ack(m - 1, ack(m, n - 1)),
        }
    }
    ack(3, n)
}

fn check(count: i64, sort: impl FnOnce(List) -> List) -> i64 {
    fn build(values: &mut impl Iterator<Item = i64>) -> List {
        cons(values.next()?, build(values))
    }
    let (mut list, mut sum) = (sort(build(&mut random_values(count))), 0);
    while let Some(cell) = list {
        (sum, list) = (checksum(sum, cell.head), cell.tail);
    }
    sum
}

pub fn bsort(count: i64) -> i64 {
    fn pass(list: &mut List, steps: i64) {
        if let Some(cell) = list
            && let Some(next) = &mut cell.tail
            && steps > 0
        {
            (cell.head, next.head) = (cell.head.min(next.head), cell.head.max(next.head));
            pass(&mut cell.tail, steps - 1);
        }
    }
    check(count, |mut list| {
        (1..count).rev().for_each(|steps| pass(&mut list, steps));
        list
    })
}

pub fn isort(count: i64) -> i64 {
    fn insert(cell: Box<Cell>, list: &mut List) {
        match list {
            Some(first) if first.head < cell.head => insert(cell, &mut first.tail),
            _ => *list = push(cell, list.take()),
        }
    }
    fn sort(list: List) -> List {
        let mut cell = list?;
        let mut sorted = sort(cell.tail.take());
        insert(cell, &mut sorted);
        sorted
    }
    check(count, sort)
}

fn append(front: List, back: List) -> List {
    let Some(mut cell) = front else { return back };
    let tail = append(cell.tail.take(), back);
    push(cell, tail)
}

pub fn qsort(count: i64) -> i64 {
    fn partition(pivot: i64, list: List) -> (List, List) {
        let Some(mut cell) = list else {
            return (None, None);
        };
        let (low, high) = partition(pivot, cell.tail.take());
        if cell.head < pivot { (push(cell, low), high) } else { (low, push(cell, high)) }
    }
    fn sort(list: List) -> List {
        let mut pivot = list?;
        let (low, high) = partition(pivot.head, pivot.tail.take());
        append(sort(low), push(pivot, sort(high)))
    }
    check(count, sort)
}

pub fn msort(count: i64) -> i64 {
    fn split(list: List) -> (List, List) {
        let Some(mut cell) = list else {
            return (None, None);
        };
        let (even, odd) = split(cell.tail.take());
        (push(cell, odd), even)
    }
    fn merge(a: List, b: List) -> List {
        let (mut first, other) = match (a, b) {
            (Some(a), Some(b)) => {
                if a.head <= b.head {
                    (a, b)
                } else {
                    (b, a)
                }
            }
            (a, b) => return a.or(b),
        };
        let tail = merge(first.tail.take(), Some(other));
        push(first, tail)
    }
    fn sort(list: List) -> List {
        if list.as_ref()?.tail.is_none() {
            return list;
        }
        let (odd, even) = split(list);
        merge(sort(odd), sort(even))
    }
    check(count, sort)
}

pub fn nqueens(n: i64) -> i64 {
    fn member(row: i64, board: &List) -> bool {
        board.as_ref().is_some_and(|cell| cell.head == row || member(row, &cell.tail))
    }
    fn threat(distance: i64, row: i64, board: &List) -> bool {
        board.as_ref().is_some_and(|cell| {
            (cell.head - row).abs() == distance || threat(distance + 1, row, &cell.tail)
        })
    }
    fn size(board: &List) -> i64 {
        board.as_ref().map_or(0, |cell| 1 + size(&cell.tail))
    }
    fn place(n: i64, board: List, row: i64, solutions: &mut Vec<List>) {
        if row == 0 {
            return;
        }
        if !member(row, &board) && !threat(1, row, &board) {
            let larger = cons(row, board.clone());
            if size(&board) == n - 1 {
                solutions.push(larger)
            } else {
                place(n, larger, n, solutions)
            }
        }
        place(n, board, row - 1, solutions);
    }
    let mut solutions = Vec::new();
    place(n, None, n, &mut solutions);
    solutions.len() as i64
}
