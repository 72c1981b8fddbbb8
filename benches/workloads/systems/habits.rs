//! What `calculus` and `routes` share. All three are written the way that Inpla's users write:
//! arguments and results are tuples, a closure is `Tuple2(out, F(out))`, data is taken apart one agent
//! at a time, and even numbers are copied and erased by agents.

use inet_core::rules;

rules! {
    #[export]
    pub enum Habits {
        #[erase] Eraser, #[duplicate] Dup(a, b), Int[i64], Add(r, a), AddTo[i64](r), Sub(r, a),
        SubTo[i64](r), Mul(r, a), MulTo[i64](r), Div(r, a), DivTo[i64](r), Mod(r, a),
        ModTo[i64](r), Append(r, ys), Nil, Cons(x, xs), Map(r, f), Tuple2(a, b), Tuple3(a, b, c),
        Less(r), LessLeft(r, b), LessRight[i64](r), True, False, Equal(r), EqualLeft(r, b),
        EqualRight[i64](r), Plus(r), Times(r), Mix(r), Random(r), If(r, yes, no), First(r),
        ByFirst(r), Range(r), RangeCheck(r, from, to), Fold(r), FoldList(r, f, sum), Filter(r),
        FilterList(r, p), FilterCheck(r, p, x, xs), Flatten(r), Halve(r), Sort(r),
        SortList(r, before), SortTail(r, before, x), Merge(r), MergeLeft(r, before, ys),
        MergeRight(r, before, x, xs), MergeCheck(r, before, left, right),
    }

    Add(r, a) >< Int[b] => AddTo[b](r) ~ a;
    AddTo[b](r) >< Int[a] => r ~ Int[a + b];
    Sub(r, a) >< Int[b] => SubTo[b](r) ~ a;
    SubTo[b](r) >< Int[a] => r ~ Int[a - b];
    Mul(r, a) >< Int[b] => MulTo[b](r) ~ a;
    MulTo[b](r) >< Int[a] => r ~ Int[a * b];
    Div(r, a) >< Int[b] => DivTo[b](r) ~ a;
    DivTo[b](r) >< Int[a] => r ~ Int[a / b];
    Mod(r, a) >< Int[b] => ModTo[b](r) ~ a;
    ModTo[b](r) >< Int[a] => r ~ Int[a % b];
    Append(r, ys) >< Nil => r ~ ys;
    Append(r, ys) >< Cons(x, xs) => r ~ Cons(x, rest), Append(rest, ys) ~ xs;
    Map(r, f) >< Nil => r ~ Nil, Eraser ~ f;
    Map(r, f) >< Cons(x, xs) =>
        Dup(f1, f2) ~ f, r ~ Cons(y, ys), f1 ~ Tuple2(y, x), Map(ys, f2) ~ xs;
    Tuple2(a, b) >< Tuple2(x, y) => a ~ x, b ~ y;
    Tuple3(a, b, c) >< Tuple3(x, y, z) => a ~ x, b ~ y, c ~ z;
    Less(r) >< Tuple2(a, b) => LessLeft(r, b) ~ a;
    LessLeft(r, b) >< Int[a] => LessRight[a](r) ~ b;
    LessRight[a](r) >< Int[b]
        | a < b => r ~ True
        | otherwise => r ~ False;
    Equal(r) >< Tuple2(a, b) => EqualLeft(r, b) ~ a;
    EqualLeft(r, b) >< Int[a] => EqualRight[a](r) ~ b;
    EqualRight[a](r) >< Int[b]
        | a == b => r ~ True
        | otherwise => r ~ False;
    Plus(r) >< Tuple2(a, b) => Add(sum, b) ~ a, Mod(r, sum) ~ Int[10007];
    Times(r) >< Tuple2(a, b) => Mul(product, b) ~ a, Mod(r, product) ~ Int[10007];
    Mix(r) >< Tuple2(sum, x) => Mul(shifted, Int[31]) ~ sum, Plus(r) ~ Tuple2(shifted, x);
    Random(r) >< Tuple2(seed, bound) =>
        Mul(a, Int[1103]) ~ seed, Add(b, Int[12345]) ~ a, Mod(c, b) ~ Int[1000003],
        c ~ Dup(c1, c2), Div(d, c1) ~ Int[7], Mod(value, d) ~ bound, r ~ Tuple2(value, c2);
    If(r, yes, no) >< True => r ~ yes, Eraser ~ no;
    If(r, yes, no) >< False => r ~ no, Eraser ~ yes;
    First(r) >< Tuple2(a, b) => r ~ a, Eraser ~ b;
    ByFirst(r) >< Tuple2(p, q) => First(a) ~ p, First(b) ~ q, Less(r) ~ Tuple2(a, b);
    Range(r) >< Tuple2(from, to) =>
        from ~ Dup(f1, f2), to ~ Dup(t1, t2), Less(c) ~ Tuple2(f1, t1), RangeCheck(r, f2, t2) ~ c;
    RangeCheck(r, from, to) >< False => r ~ Nil, Eraser ~ Tuple2(from, to);
    RangeCheck(r, from, to) >< True =>
        from ~ Dup(f1, f2), Add(next, Int[1]) ~ f2, r ~ Cons(f1, rest),
        Range(rest) ~ Tuple2(next, to);
    Fold(r) >< Tuple3(f, start, xs) => FoldList(r, f, start) ~ xs;
    FoldList(r, f, sum) >< Nil => r ~ sum, Eraser ~ f;
    FoldList(r, f, sum) >< Cons(x, xs) =>
        f ~ Dup(f1, f2), f1 ~ Tuple2(next, Tuple2(sum, x)), Fold(r) ~ Tuple3(f2, next, xs);
    Filter(r) >< Tuple2(p, xs) => FilterList(r, p) ~ xs;
    FilterList(r, p) >< Nil => r ~ Nil, Eraser ~ p;
    FilterList(r, p) >< Cons(x, xs) =>
        p ~ Dup(p1, p2), x ~ Dup(x1, x2), p1 ~ Tuple2(c, x1), FilterCheck(r, p2, x2, xs) ~ c;
    FilterCheck(r, p, x, xs) >< True => r ~ Cons(x, rest), Filter(rest) ~ Tuple2(p, xs);
    FilterCheck(r, p, x, xs) >< False => Eraser ~ x, Filter(r) ~ Tuple2(p, xs);
    Flatten(r) >< Nil => r ~ Nil;
    Flatten(r) >< Cons(x, xs) => Flatten(rest) ~ xs, Append(r, rest) ~ x;
    Halve(r) >< Nil => r ~ Tuple2(Nil, Nil);
    Halve(r) >< Cons(x, xs) => Halve(halves) ~ xs, halves ~ Tuple2(a, b), r ~ Tuple2(Cons(x, b), a);
    Sort(r) >< Tuple2(before, xs) => SortList(r, before) ~ xs;
    SortList(r, before) >< Nil => r ~ Nil, Eraser ~ before;
    SortList(r, before) >< Cons(x, xs) => SortTail(r, before, x) ~ xs;
    SortTail(r, before, x) >< Nil => r ~ Cons(x, Nil), Eraser ~ before;
    SortTail(r, before, x) >< Cons(y, ys) =>
        Halve(halves) ~ Cons(x, Cons(y, ys)), halves ~ Tuple2(a, b), before ~ Dup(f1, Dup(f2, f3)),
        Sort(sa) ~ Tuple2(f1, a), Sort(sb) ~ Tuple2(f2, b), Merge(r) ~ Tuple3(f3, sa, sb);
    Merge(r) >< Tuple3(before, xs, ys) => MergeLeft(r, before, ys) ~ xs;
    MergeLeft(r, before, ys) >< Nil => r ~ ys, Eraser ~ before;
    MergeLeft(r, before, ys) >< Cons(x, xs) => MergeRight(r, before, x, xs) ~ ys;
    MergeRight(r, before, x, xs) >< Nil => r ~ Cons(x, xs), Eraser ~ before;
    MergeRight(r, before, x, xs) >< Cons(y, ys) =>
        before ~ Dup(f1, f2), x ~ Dup(x1, x2), y ~ Dup(y1, y2), f1 ~ Tuple2(c, Tuple2(y1, x1)),
        MergeCheck(r, f2, Tuple2(x2, xs), Tuple2(y2, ys)) ~ c;
    MergeCheck(r, before, left, right) >< True =>
        left ~ Tuple2(x, xs), right ~ Tuple2(y, ys), r ~ Cons(y, rest),
        Merge(rest) ~ Tuple3(before, Cons(x, xs), ys);
    MergeCheck(r, before, left, right) >< False =>
        left ~ Tuple2(x, xs), right ~ Tuple2(y, ys), r ~ Cons(x, rest),
        Merge(rest) ~ Tuple3(before, xs, Cons(y, ys));
}
