//! Shortest paths, a spanning tree and a search on a grid of roads, with a heap and tries.

use inet_core::rules;

use super::habits::Habits;

rules! {
    use Habits;

    pub enum RoutesRules {
        Lookup(r), LookupTree(r, key), Empty, None, Branch(v, a, b), LookupKey(r, v, a, b),
        Update(r), UpdateTree(r, key, f), UpdateKey(r, f, parts), Replace(r, new), Some(old),
        Prepend(r, x), Store(r), OrElse(r, other), Values(r), ValuesTree(r, rest),
        ValuesOption(r, rest), Digest(r), Rank(r), Heap(k, x, a, b), Balance(r),
        BalanceCheck(r, x, p, q), BalanceBuild(r), Meld(r), MeldLeft(r, before, b),
        MeldRight(r, before, x, parts), MeldCheck(r, before, a, b), MeldUnder(r), Enqueue(r),
        Dequeue(r), Road(r), RoadsFrom(r, side), RoadsAt[i64](r), Connect(r), Neighbours(r),
        Shortest(r), ShortestNext(r, graph, known), ShortestCheck(r, entry, state), Further(r, d),
        Root(r), RootCheck(r, sets, v), Span(r), SpanCheck(r, state, w, ends), IsShort(r),
        Explore(r), ExploreNext(r, graph, seen), ExploreCheck(r, w, v, state), Routes(r),
    }

    Lookup(r) >< Tuple2(tree, key) => LookupTree(r, key) ~ tree;
    LookupTree(r, key) >< Empty => r ~ Tuple2(None, Empty), Eraser ~ key;
    LookupTree(r, key) >< Branch(v, a, b) => LookupKey(r, v, a, b) ~ key;
    LookupKey(r, v, a, b) >< Int[key]
        | key == 0 => v ~ Dup(v1, v2), r ~ Tuple2(v1, Branch(v2, a, b))
        | key % 2 == 1 =>
            Lookup(p) ~ Tuple2(a, Int[key / 2]), p ~ Tuple2(found, same),
            r ~ Tuple2(found, Branch(v, same, b))
        | otherwise =>
            Lookup(p) ~ Tuple2(b, Int[key / 2 - 1]), p ~ Tuple2(found, same),
            r ~ Tuple2(found, Branch(v, a, same));
    Update(r) >< Tuple3(tree, key, f) => UpdateTree(r, key, f) ~ tree;
    UpdateTree(r, key, f) >< Empty => UpdateKey(r, f, Tuple3(None, Empty, Empty)) ~ key;
    UpdateTree(r, key, f) >< Branch(v, a, b) => UpdateKey(r, f, Tuple3(v, a, b)) ~ key;
    UpdateKey(r, f, parts) >< Int[key]
        | key == 0 => parts ~ Tuple3(v, a, b), f ~ Tuple2(w, v), r ~ Branch(w, a, b)
        | key % 2 == 1 =>
            parts ~ Tuple3(v, a, b), Update(t) ~ Tuple3(a, Int[key / 2], f), r ~ Branch(v, t, b)
        | otherwise =>
            parts ~ Tuple3(v, a, b), Update(t) ~ Tuple3(b, Int[key / 2 - 1], f),
            r ~ Branch(v, a, t);
    Replace(r, new) >< None => r ~ Some(new);
    Replace(r, new) >< Some(old) => r ~ Some(new), Eraser ~ old;
    Prepend(r, x) >< None => r ~ Some(Cons(x, Nil));
    Prepend(r, x) >< Some(xs) => r ~ Some(Cons(x, xs));
    Store(r) >< Tuple3(tree, key, value) =>
        Update(r) ~ Tuple3(tree, key, Tuple2(w, Replace(w, value)));
    OrElse(r, other) >< None => r ~ other;
    OrElse(r, other) >< Some(x) => r ~ x, Eraser ~ other;
    Values(r) >< Tuple2(tree, rest) => ValuesTree(r, rest) ~ tree;
    ValuesTree(r, rest) >< Empty => r ~ rest;
    ValuesTree(r, rest) >< Branch(v, a, b) =>
        Values(later) ~ Tuple2(b, rest), Values(all) ~ Tuple2(a, later), ValuesOption(r, all) ~ v;
    ValuesOption(r, rest) >< None => r ~ rest;
    ValuesOption(r, rest) >< Some(x) => r ~ Cons(x, rest);
    Digest(r) >< Branch(v, a, b) =>
        Values(all) ~ Tuple2(Branch(v, a, b), Nil),
        Fold(r) ~ Tuple3(Tuple2(out, Mix(out)), Int[0], all);
    Rank(r) >< Empty => r ~ Tuple2(Int[0], Empty);
    Rank(r) >< Heap(k, x, a, b) => k ~ Dup(k1, k2), r ~ Tuple2(k1, Heap(k2, x, a, b));
    Balance(r) >< Tuple3(x, a, b) =>
        Rank(p) ~ a, Rank(q) ~ b, p ~ Tuple2(ka, ha), q ~ Tuple2(kb, hb), ka ~ Dup(ka1, ka2),
        kb ~ Dup(kb1, kb2), Less(c) ~ Tuple2(ka1, kb1),
        BalanceCheck(r, x, Tuple2(ka2, ha), Tuple2(kb2, hb)) ~ c;
    BalanceCheck(r, x, p, q) >< True => BalanceBuild(r) ~ Tuple3(x, q, p);
    BalanceCheck(r, x, p, q) >< False => BalanceBuild(r) ~ Tuple3(x, p, q);
    BalanceBuild(r) >< Tuple3(x, long, short) =>
        long ~ Tuple2(Eraser, a), short ~ Tuple2(k, b), Add(rank, Int[1]) ~ k,
        r ~ Heap(rank, x, a, b);
    Meld(r) >< Tuple3(before, a, b) => MeldLeft(r, before, b) ~ a;
    MeldLeft(r, before, b) >< Empty => r ~ b, Eraser ~ before;
    MeldLeft(r, before, b) >< Heap(k, x, p, q) => MeldRight(r, before, x, Tuple3(k, p, q)) ~ b;
    MeldRight(r, before, x, parts) >< Empty =>
        parts ~ Tuple3(k, p, q), r ~ Heap(k, x, p, q), Eraser ~ before;
    MeldRight(r, before, x, parts) >< Heap(k, y, p, q) =>
        before ~ Dup(f1, f2), x ~ Dup(x1, x2), y ~ Dup(y1, y2), f1 ~ Tuple2(c, Tuple2(y1, x1)),
        MeldCheck(r, f2, Tuple2(x2, parts), Tuple2(y2, Tuple3(k, p, q))) ~ c;
    MeldCheck(r, before, a, b) >< True => MeldUnder(r) ~ Tuple3(before, b, a);
    MeldCheck(r, before, a, b) >< False => MeldUnder(r) ~ Tuple3(before, a, b);
    MeldUnder(r) >< Tuple3(before, top, other) =>
        top ~ Tuple2(x, Tuple3(Eraser, a, b)), other ~ Tuple2(y, Tuple3(k, p, q)),
        Meld(rest) ~ Tuple3(before, b, Heap(k, y, p, q)), Balance(r) ~ Tuple3(x, a, rest);
    Enqueue(r) >< Tuple2(heap, x) =>
        Meld(r) ~ Tuple3(Tuple2(out, ByFirst(out)), Heap(Int[1], x, Empty, Empty), heap);
    Dequeue(r) >< Empty => r ~ None;
    Dequeue(r) >< Heap(k, x, a, b) =>
        Eraser ~ k, Meld(rest) ~ Tuple3(Tuple2(out, ByFirst(out)), a, b),
        r ~ Some(Tuple2(x, rest));
    Road(r) >< Tuple2(from, to) =>
        from ~ Dup(f1, f2), to ~ Dup(t1, t2), Mul(a, Int[7919]) ~ f1, Add(b, t1) ~ a,
        Mod(seed, b) ~ Int[100003], Random(p) ~ Tuple2(seed, Int[99]), First(w) ~ p,
        Add(weight, Int[1]) ~ w, r ~ Tuple2(weight, Tuple2(f2, t2));
    RoadsFrom(r, side) >< Int[v] => RoadsAt[v](r) ~ side;
    RoadsAt[v](r) >< Int[side]
        | v == side * side - 1 => r ~ Nil
        | v % side == side - 1 => Road(a) ~ Tuple2(Int[v], Int[v + side]), r ~ Cons(a, Nil)
        | v / side == side - 1 => Road(a) ~ Tuple2(Int[v], Int[v + 1]), r ~ Cons(a, Nil)
        | otherwise =>
            Road(a) ~ Tuple2(Int[v], Int[v + 1]), Road(b) ~ Tuple2(Int[v], Int[v + side]),
            r ~ Cons(a, Cons(b, Nil));
    Connect(r) >< Tuple2(graph, road) =>
        road ~ Dup(Tuple2(w1, Tuple2(a1, b1)), Tuple2(w2, Tuple2(a2, b2))),
        Update(half) ~ Tuple3(graph, a1, Tuple2(x, Prepend(x, Tuple2(w1, b1)))),
        Update(r) ~ Tuple3(half, b2, Tuple2(y, Prepend(y, Tuple2(w2, a2))));
    Neighbours(r) >< Tuple2(graph, v) =>
        Lookup(p) ~ Tuple2(graph, v), p ~ Tuple2(found, same), OrElse(roads, Nil) ~ found,
        r ~ Tuple2(roads, same);
    Shortest(r) >< Tuple3(graph, heap, known) =>
        Dequeue(next) ~ heap, ShortestNext(r, graph, known) ~ next;
    ShortestNext(r, graph, known) >< None => r ~ known, Eraser ~ graph;
    ShortestNext(r, graph, known) >< Some(p) =>
        p ~ Tuple2(Tuple2(d, v), heap), v ~ Dup(v1, v2), Lookup(q) ~ Tuple2(known, v1),
        q ~ Tuple2(found, same),
        ShortestCheck(r, Tuple2(d, v2), Tuple3(graph, heap, same)) ~ found;
    ShortestCheck(r, entry, state) >< Some(d) => Eraser ~ Tuple2(entry, d), Shortest(r) ~ state;
    ShortestCheck(r, entry, state) >< None =>
        entry ~ Dup(Tuple2(d1, v1), Tuple2(d2, v2)), state ~ Tuple3(graph, heap, known),
        Store(more) ~ Tuple3(known, v1, d1), Neighbours(p) ~ Tuple2(graph, v2),
        p ~ Tuple2(roads, same), Map(entries, Tuple2(w, Further(w, d2))) ~ roads,
        Fold(larger) ~ Tuple3(Tuple2(out, Enqueue(out)), heap, entries),
        Shortest(r) ~ Tuple3(same, larger, more);
    Further(r, d) >< Tuple2(weight, v) => Add(sum, d) ~ weight, r ~ Tuple2(sum, v);
    Root(r) >< Tuple2(sets, v) =>
        v ~ Dup(v1, v2), Lookup(p) ~ Tuple2(sets, v1), p ~ Tuple2(found, same),
        RootCheck(r, same, v2) ~ found;
    RootCheck(r, sets, v) >< None => r ~ Tuple2(v, sets);
    RootCheck(r, sets, v) >< Some(parent) =>
        Root(p) ~ Tuple2(sets, parent), p ~ Tuple2(root, same), root ~ Dup(r1, r2),
        Store(shorter) ~ Tuple3(same, v, r1), r ~ Tuple2(r2, shorter);
    Span(r) >< Tuple2(state, road) =>
        state ~ Tuple2(total, sets), road ~ Tuple2(w, Tuple2(a, b)), Root(p) ~ Tuple2(sets, a),
        p ~ Tuple2(ra, next), Root(q) ~ Tuple2(next, b), q ~ Tuple2(rb, last),
        Tuple2(ra, rb) ~ Dup(ends1, ends2), Equal(c) ~ ends1,
        SpanCheck(r, Tuple2(total, last), w, ends2) ~ c;
    SpanCheck(r, state, w, ends) >< True => r ~ state, Eraser ~ Tuple2(w, ends);
    SpanCheck(r, state, w, ends) >< False =>
        state ~ Tuple2(total, sets), ends ~ Tuple2(a, b), Plus(more) ~ Tuple2(total, w),
        Store(joined) ~ Tuple3(sets, a, b), r ~ Tuple2(more, joined);
    IsShort(r) >< Tuple2(weight, v) => Eraser ~ v, Less(r) ~ Tuple2(weight, Int[70]);
    Explore(r) >< Tuple3(graph, stack, seen) => ExploreNext(r, graph, seen) ~ stack;
    ExploreNext(r, graph, seen) >< Nil => r ~ seen, Eraser ~ graph;
    ExploreNext(r, graph, seen) >< Cons(x, stack) =>
        x ~ Tuple2(w, v), v ~ Dup(v1, v2), Lookup(p) ~ Tuple2(seen, v1), p ~ Tuple2(found, same),
        ExploreCheck(r, w, v2, Tuple3(graph, stack, same)) ~ found;
    ExploreCheck(r, w, v, state) >< Some(old) => Eraser ~ Tuple3(w, v, old), Explore(r) ~ state;
    ExploreCheck(r, w, v, state) >< None =>
        state ~ Tuple3(graph, stack, seen), v ~ Dup(v1, v2), Store(more) ~ Tuple3(seen, v1, w),
        Neighbours(p) ~ Tuple2(graph, v2), p ~ Tuple2(roads, same),
        Filter(short) ~ Tuple2(Tuple2(out, IsShort(out)), roads), Append(longer, stack) ~ short,
        Explore(r) ~ Tuple3(same, longer, more);
    Routes(r) >< Int[side] =>
        Range(towns) ~ Tuple2(Int[0], Int[side * side]),
        Map(lists, Tuple2(w, RoadsFrom(w, Int[side]))) ~ towns, Flatten(roads) ~ lists,
        roads ~ Dup(roads1, roads2),
        Fold(graph) ~ Tuple3(Tuple2(out, Connect(out)), Empty, roads1), graph ~ Dup(g1, g2),
        Enqueue(heap) ~ Tuple2(Empty, Tuple2(Int[0], Int[0])),
        Shortest(known) ~ Tuple3(g1, heap, Empty), Digest(a) ~ known,
        Sort(sorted) ~ Tuple2(Tuple2(out2, ByFirst(out2)), roads2),
        Fold(state) ~ Tuple3(Tuple2(out3, Span(out3)), Tuple2(Int[0], Empty), sorted),
        First(b) ~ state,
        Explore(seen) ~ Tuple3(g2, Cons(Tuple2(Int[0], Int[side * side / 2 + side / 2]), Nil), Empty),
        Digest(c) ~ seen,
        Fold(r) ~ Tuple3(Tuple2(out4, Mix(out4)), Int[0], Cons(a, Cons(b, Cons(c, Nil))));
}
