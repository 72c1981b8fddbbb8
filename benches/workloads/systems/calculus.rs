//! Second derivatives of random expressions, each evaluated directly, on a stack machine and as a
//! polynomial.

use inet_core::rules;

use super::habits::Habits;

rules! {
    use Habits;

    pub enum CalculusRules {
        Invent(r), InventAt(r, seed), InventLeaf(r), InventNode(r, depth, seed), Var(w), Num(n),
        Neg(a), Square(a), InventTwo(r), Sum(a, b), Product(a, b), Derive(r), DeriveTerm(r, v),
        Simplify(r), Negate(r), Join(r), Scale(r), JoinLeft(r, b), JoinNumber(r, n),
        JoinRight(r, a), JoinCheck(r, e), ScaleLeft(r, b), ScaleNumber(r, n), ScaleRight(r, a),
        ScaleCheck(r, e), Point(r, x, y), Evaluate(r), EvaluateTerm(r, env), EvaluateBoth(r),
        Tuple4(op, a, b, env), Compile(r), CompileTerm(r, rest), Push(n), Load(v), Binary(f),
        Again, Pop(r), Execute(r), ExecuteOp(r, stack, env), Interpret(r), Expand(r),
        TimesBy(r, k), Convolve(r), Overlay(r), OverlayLeft(r, q), OverlayRight(r, x, xs),
        ConvolveList(r, q), Horner(r, x), Study(r), Calculus(r),
    }

    Invent(r) >< Tuple2(depth, seed) => InventAt(r, seed) ~ depth;
    InventAt(r, seed) >< Int[depth]
        | depth == 0 =>
            Random(drawn) ~ Tuple2(seed, Int[6]), drawn ~ Tuple2(kind, next), InventLeaf(e) ~ kind,
            r ~ Tuple2(e, next)
        | otherwise =>
            Random(drawn) ~ Tuple2(seed, Int[8]), drawn ~ Tuple2(kind, next),
            InventNode(r, Int[depth - 1], next) ~ kind;
    InventLeaf(r) >< Int[kind]
        | kind < 3 => r ~ Var(Int[kind % 2])
        | otherwise => r ~ Num(Int[kind - 2]);
    InventNode(r, depth, seed) >< Int[kind]
        | kind == 0 =>
            Invent(p) ~ Tuple2(depth, seed), p ~ Tuple2(a, next), r ~ Tuple2(Neg(a), next)
        | kind == 1 =>
            Invent(p) ~ Tuple2(depth, seed), p ~ Tuple2(a, next), r ~ Tuple2(Square(a), next)
        | kind < 6 =>
            InventTwo(p) ~ Tuple2(depth, seed), p ~ Tuple3(a, b, next),
            r ~ Tuple2(Sum(a, b), next)
        | otherwise =>
            InventTwo(p) ~ Tuple2(depth, seed), p ~ Tuple3(a, b, next),
            r ~ Tuple2(Product(a, b), next);
    InventTwo(r) >< Tuple2(depth, seed) =>
        depth ~ Dup(d1, d2), Invent(p) ~ Tuple2(d1, seed), p ~ Tuple2(a, middle),
        Invent(q) ~ Tuple2(d2, middle), q ~ Tuple2(b, next), r ~ Tuple3(a, b, next);
    Derive(r) >< Tuple2(e, v) => DeriveTerm(r, v) ~ e;
    DeriveTerm(r, v) >< Num(n) => r ~ Num(Int[0]), Eraser ~ Tuple2(n, v);
    DeriveTerm(r, v) >< Var(w) => Equal(c) ~ Tuple2(v, w), If(r, Num(Int[1]), Num(Int[0])) ~ c;
    DeriveTerm(r, v) >< Neg(a) => Derive(da) ~ Tuple2(a, v), r ~ Neg(da);
    DeriveTerm(r, v) >< Square(a) =>
        a ~ Dup(a1, a2), Derive(da) ~ Tuple2(a1, v), r ~ Product(Product(Num(Int[2]), a2), da);
    DeriveTerm(r, v) >< Sum(a, b) =>
        v ~ Dup(v1, v2), Derive(da) ~ Tuple2(a, v1), Derive(db) ~ Tuple2(b, v2), r ~ Sum(da, db);
    DeriveTerm(r, v) >< Product(a, b) =>
        v ~ Dup(v1, v2), a ~ Dup(a1, a2), b ~ Dup(b1, b2), Derive(da) ~ Tuple2(a1, v1),
        Derive(db) ~ Tuple2(b1, v2), r ~ Sum(Product(da, b2), Product(a2, db));
    Simplify(r) >< Num(n) => r ~ Num(n);
    Simplify(r) >< Var(v) => r ~ Var(v);
    Simplify(r) >< Neg(a) => Simplify(s) ~ a, Negate(r) ~ s;
    Simplify(r) >< Square(a) => Simplify(s) ~ a, r ~ Square(s);
    Simplify(r) >< Sum(a, b) => Simplify(s) ~ a, Simplify(t) ~ b, Join(r) ~ Tuple2(s, t);
    Simplify(r) >< Product(a, b) => Simplify(s) ~ a, Simplify(t) ~ b, Scale(r) ~ Tuple2(s, t);
    Negate(r) >< Num(n) => Times(m) ~ Tuple2(n, Int[10006]), r ~ Num(m);
    Negate(r) >< Neg(a) => r ~ a;
    Negate(r) >< e @ _ => r ~ Neg(e);
    Join(r) >< Tuple2(a, b) => JoinLeft(r, b) ~ a;
    JoinLeft(r, b) >< Num(n) => JoinNumber(r, n) ~ b;
    JoinLeft(r, b) >< a @ _ => JoinRight(r, a) ~ b;
    JoinRight(r, a) >< Num(n) => JoinNumber(r, n) ~ a;
    JoinRight(r, a) >< b @ _ => r ~ Sum(a, b);
    JoinNumber(r, n) >< Num(m) => Plus(k) ~ Tuple2(n, m), r ~ Num(k);
    JoinNumber(r, n) >< e @ _ => JoinCheck(r, e) ~ n;
    JoinCheck(r, e) >< Int[n]
        | n == 0 => r ~ e
        | otherwise => r ~ Sum(Num(Int[n]), e);
    Scale(r) >< Tuple2(a, b) => ScaleLeft(r, b) ~ a;
    ScaleLeft(r, b) >< Num(n) => ScaleNumber(r, n) ~ b;
    ScaleLeft(r, b) >< a @ _ => ScaleRight(r, a) ~ b;
    ScaleRight(r, a) >< Num(n) => ScaleNumber(r, n) ~ a;
    ScaleRight(r, a) >< b @ _ => r ~ Product(a, b);
    ScaleNumber(r, n) >< Num(m) => Times(k) ~ Tuple2(n, m), r ~ Num(k);
    ScaleNumber(r, n) >< e @ _ => ScaleCheck(r, e) ~ n;
    ScaleCheck(r, e) >< Int[n]
        | n == 0 => r ~ Num(Int[0]), Eraser ~ e
        | n == 1 => r ~ e
        | otherwise => r ~ Product(Num(Int[n]), e);
    Point(r, x, y) >< Int[v]
        | v == 0 => r ~ x, Eraser ~ y
        | otherwise => r ~ y, Eraser ~ x;
    Evaluate(r) >< Tuple2(e, env) => EvaluateTerm(r, env) ~ e;
    EvaluateTerm(r, env) >< Num(n) => r ~ n, Eraser ~ env;
    EvaluateTerm(r, env) >< Var(v) => env ~ Tuple2(r, v);
    EvaluateTerm(r, env) >< Neg(a) =>
        Evaluate(x) ~ Tuple2(a, env), Times(r) ~ Tuple2(x, Int[10006]);
    EvaluateTerm(r, env) >< Square(a) =>
        Evaluate(x) ~ Tuple2(a, env), x ~ Dup(x1, x2), Times(r) ~ Tuple2(x1, x2);
    EvaluateTerm(r, env) >< Sum(a, b) =>
        EvaluateBoth(r) ~ Tuple4(Tuple2(out, Plus(out)), a, b, env);
    EvaluateTerm(r, env) >< Product(a, b) =>
        EvaluateBoth(r) ~ Tuple4(Tuple2(out, Times(out)), a, b, env);
    EvaluateBoth(r) >< Tuple4(op, a, b, env) =>
        env ~ Dup(e1, e2), Evaluate(x) ~ Tuple2(a, e1), Evaluate(y) ~ Tuple2(b, e2),
        op ~ Tuple2(r, Tuple2(x, y));
    Compile(r) >< Tuple2(e, rest) => CompileTerm(r, rest) ~ e;
    CompileTerm(r, rest) >< Num(n) => r ~ Cons(Push(n), rest);
    CompileTerm(r, rest) >< Var(v) => r ~ Cons(Load(v), rest);
    CompileTerm(r, rest) >< Neg(a) =>
        Compile(r) ~ Tuple2(a, Cons(Push(Int[10006]), Cons(Binary(Tuple2(out, Times(out))), rest)));
    CompileTerm(r, rest) >< Square(a) =>
        Compile(r) ~ Tuple2(a, Cons(Again, Cons(Binary(Tuple2(out, Times(out))), rest)));
    CompileTerm(r, rest) >< Sum(a, b) =>
        Compile(code) ~ Tuple2(b, Cons(Binary(Tuple2(out, Plus(out))), rest)),
        Compile(r) ~ Tuple2(a, code);
    CompileTerm(r, rest) >< Product(a, b) =>
        Compile(code) ~ Tuple2(b, Cons(Binary(Tuple2(out, Times(out))), rest)),
        Compile(r) ~ Tuple2(a, code);
    Pop(r) >< Cons(x, xs) => r ~ Tuple2(x, xs);
    Execute(r) >< Tuple2(state, op) => state ~ Tuple2(stack, env), ExecuteOp(r, stack, env) ~ op;
    ExecuteOp(r, stack, env) >< Push(n) => r ~ Tuple2(Cons(n, stack), env);
    ExecuteOp(r, stack, env) >< Load(v) =>
        env ~ Dup(e1, e2), e1 ~ Tuple2(x, v), r ~ Tuple2(Cons(x, stack), e2);
    ExecuteOp(r, stack, env) >< Again =>
        Pop(p) ~ stack, p ~ Tuple2(x, rest), x ~ Dup(x1, x2),
        r ~ Tuple2(Cons(x1, Cons(x2, rest)), env);
    ExecuteOp(r, stack, env) >< Binary(f) =>
        Pop(p) ~ stack, p ~ Tuple2(y, more), Pop(q) ~ more, q ~ Tuple2(x, rest),
        f ~ Tuple2(z, Tuple2(x, y)), r ~ Tuple2(Cons(z, rest), env);
    Interpret(r) >< Tuple2(e, env) =>
        Compile(code) ~ Tuple2(e, Nil),
        Fold(state) ~ Tuple3(Tuple2(out, Execute(out)), Tuple2(Nil, env), code),
        First(stack) ~ state, Pop(p) ~ stack, First(r) ~ p;
    Expand(r) >< Num(n) => r ~ Cons(n, Nil);
    Expand(r) >< Var(v) => Point(r, Cons(Int[0], Cons(Int[1], Nil)), Cons(Int[5], Nil)) ~ v;
    Expand(r) >< Neg(a) => Expand(p) ~ a, Map(r, Tuple2(w, TimesBy(w, Int[10006]))) ~ p;
    Expand(r) >< Square(a) => Expand(p) ~ a, p ~ Dup(p1, p2), Convolve(r) ~ Tuple2(p1, p2);
    Expand(r) >< Sum(a, b) => Expand(p) ~ a, Expand(q) ~ b, Overlay(r) ~ Tuple2(p, q);
    Expand(r) >< Product(a, b) => Expand(p) ~ a, Expand(q) ~ b, Convolve(r) ~ Tuple2(p, q);
    TimesBy(r, k) >< Int[x] => Times(r) ~ Tuple2(k, Int[x]);
    Overlay(r) >< Tuple2(p, q) => OverlayLeft(r, q) ~ p;
    OverlayLeft(r, q) >< Nil => r ~ q;
    OverlayLeft(r, q) >< Cons(x, xs) => OverlayRight(r, x, xs) ~ q;
    OverlayRight(r, x, xs) >< Nil => r ~ Cons(x, xs);
    OverlayRight(r, x, xs) >< Cons(y, ys) =>
        Plus(z) ~ Tuple2(x, y), r ~ Cons(z, rest), Overlay(rest) ~ Tuple2(xs, ys);
    Convolve(r) >< Tuple2(p, q) => ConvolveList(r, q) ~ p;
    ConvolveList(r, q) >< Nil => r ~ Nil, Eraser ~ q;
    ConvolveList(r, q) >< Cons(x, xs) =>
        q ~ Dup(q1, q2), Map(low, Tuple2(w, TimesBy(w, x))) ~ q1, Convolve(high) ~ Tuple2(xs, q2),
        Overlay(r) ~ Tuple2(low, Cons(Int[0], high));
    Horner(r, x) >< Nil => r ~ Int[0], Eraser ~ x;
    Horner(r, x) >< Cons(c, cs) =>
        x ~ Dup(x1, x2), Horner(high, x1) ~ cs, Times(t) ~ Tuple2(high, x2),
        Plus(r) ~ Tuple2(c, t);
    Study(r) >< Int[seed] =>
        Invent(p) ~ Tuple2(Int[6], Int[seed]), First(e) ~ p, Derive(d) ~ Tuple2(e, Int[0]),
        Simplify(s) ~ d, Derive(dd) ~ Tuple2(s, Int[1]), Simplify(t) ~ dd,
        t ~ Dup(t1, Dup(t2, t3)), Evaluate(a) ~ Tuple2(t1, Tuple2(v, Point(v, Int[3], Int[5]))),
        Interpret(b) ~ Tuple2(t2, Tuple2(w, Point(w, Int[3], Int[5]))), Expand(poly) ~ t3,
        Horner(c, Int[3]) ~ poly,
        Fold(r) ~ Tuple3(Tuple2(out, Mix(out)), Int[0], Cons(a, Cons(b, Cons(c, Nil))));
    Calculus(r) >< Int[count] =>
        Range(seeds) ~ Tuple2(Int[0], Int[count]), Map(results, Tuple2(out, Study(out))) ~ seeds,
        Fold(r) ~ Tuple3(Tuple2(out2, Mix(out2)), Int[0], results);
}
