inet_core::rules! {
#[__inet_includes(<crate::flat_text::imported::middle::Middle<u8> as __inet_core::__private::Exports<2, ()>>::Type, Held, Item, Same, Size, Open)]
#[__inet_includes(crate::flat_text::imported::middle::Middle<u8>, Held, Item, Same, Size, Open, Name)]
#[__inet_includes(<inet_core::library::Integers as __inet_core::__private::Exports<0, ()>>::Type, Del, Dup)]
#[__inet_includes(<inet_core::library::Integers as __inet_core::__private::Exports<1, ()>>::Type, Del, Dup, True, False, Not, And, Or, If)]
#[__inet_includes(inet_core::library::Integers, Del, Dup, True, False, Not, And, Or, If, Int, Add, Sub, Mul, Div, Rem, Eq, Ne, Lt, Le, Gt, Ge)]
#[__inet_includes(<inet_core::library::Lists as __inet_core::__private::Exports<1, ()>>::Type, Del, Dup, Apply, Apply2)]
#[__inet_includes(<inet_core::library::Lists as __inet_core::__private::Exports<2, ()>>::Type, Del, Dup, Pair, Unpair)]
#[__inet_includes(inet_core::library::Lists, Del, Dup, Apply, Apply2, Pair, Unpair, Nil, Cons, Append, Map, Fold, Zip, ZipWith)]
pub enum Imported {
    #[doc = ""] #[doc = " Imported from `base::Base`."] Held[<crate::flat_text::imported::middle::Middle<u8> as __inet_core::__private::Exports<0, ()>>::Type],
    #[doc = ""] #[doc = " Imported from `base::Base`."] Item[<crate::flat_text::imported::middle::Middle<u8> as __inet_core::__private::Exports<1, ::std::vec::Vec<u8>>>::Type],
    #[doc = ""] #[doc = " Imported from `base::Base`."] Same[<crate::flat_text::imported::middle::Middle<u8> as __inet_core::__private::Exports<1, ::std::vec::Vec<u8>>>::Type](other, result),
    #[doc = ""] #[doc = " Imported from `base::Base`."] Size[usize],
    #[doc = ""] #[doc = " Imported from `base::Base`."] Open(result),
    #[doc = ""] #[doc = " Imported from `flat_text::imported::middle::Middle`."] Name[<crate::flat_text::imported::middle::Middle<u8> as __inet_core::__private::Exports<3, ::core::option::Option< <crate::flat_text::imported::middle::Middle<u8> as __inet_core::__private::Exports<4, ::std::string::String>>::Type>>>::Type],
    #[doc = " Erases a value."] #[doc = ""] #[doc = " Imported from `Sharing`."] Del,
    #[doc = " Copies a value. Two duplicators annihilate if their labels are equal, and copy each"] #[doc = " other if not. They meet only where something binds a variable, as a λ does."] #[doc = ""] #[doc = " Imported from `Sharing`."] Dup[u32](first, second),
    #[doc = " Truth."] #[doc = ""] #[doc = " Imported from `Booleans`."] True,
    #[doc = " Falsehood."] #[doc = ""] #[doc = " Imported from `Booleans`."] False,
    #[doc = " Negation."] #[doc = ""] #[doc = " Imported from `Booleans`."] Not(result),
    #[doc = " Conjunction. `False` answers without waiting for `other`."] #[doc = ""] #[doc = " Imported from `Booleans`."] And(other, result),
    #[doc = " Disjunction. `True` answers without waiting for `other`."] #[doc = ""] #[doc = " Imported from `Booleans`."] Or(other, result),
    #[doc = " Passes one value on and erases the other. Both are computed, so a recursion must end in"] #[doc = " a rule of your own against `True` or `False`, or in a guard."] #[doc = ""] #[doc = " Imported from `Booleans`."] If(yes, no, result),
    #[doc = " A number."] #[doc = ""] #[doc = " Imported from `inet_core::library::Integers`."] Int[i64],
    #[doc = " The sum."] #[doc = ""] #[doc = " Imported from `inet_core::library::Integers`."] Add(right, result),
    #[doc = " The number that it meets, less `right`."] #[doc = ""] #[doc = " Imported from `inet_core::library::Integers`."] Sub(right, result),
    #[doc = " The product."] #[doc = ""] #[doc = " Imported from `inet_core::library::Integers`."] Mul(right, result),
    #[doc = " The quotient, rounded towards zero."] #[doc = ""] #[doc = " Imported from `inet_core::library::Integers`."] Div(right, result),
    #[doc = " The remainder, which has the sign of the dividend."] #[doc = ""] #[doc = " Imported from `inet_core::library::Integers`."] Rem(right, result),
    #[doc = " `== right`"] #[doc = ""] #[doc = " Imported from `inet_core::library::Integers`."] Eq(right, result),
    #[doc = " `!= right`"] #[doc = ""] #[doc = " Imported from `inet_core::library::Integers`."] Ne(right, result),
    #[doc = " `< right`"] #[doc = ""] #[doc = " Imported from `inet_core::library::Integers`."] Lt(right, result),
    #[doc = " `<= right`"] #[doc = ""] #[doc = " Imported from `inet_core::library::Integers`."] Le(right, result),
    #[doc = " `> right`"] #[doc = ""] #[doc = " Imported from `inet_core::library::Integers`."] Gt(right, result),
    #[doc = " `>= right`"] #[doc = ""] #[doc = " Imported from `inet_core::library::Integers`."] Ge(right, result),
    #[doc = " Calls the function that it meets."] #[doc = ""] #[doc = " Imported from `Functions`."] Apply(argument, result),
    #[doc = " Calls the function of two arguments that it meets."] #[doc = ""] #[doc = " Imported from `Functions`."] Apply2(first, second, result),
    #[doc = " Two values."] #[doc = ""] #[doc = " Imported from `Pairs`."] Pair(first, second),
    #[doc = " Takes a pair apart. `Unpair(r, Del)` keeps the first half only."] #[doc = ""] #[doc = " Imported from `Pairs`."] Unpair(first, second),
    #[doc = " The empty list."] #[doc = ""] #[doc = " Imported from `inet_core::library::Lists`."] Nil,
    #[doc = " An element, and the list after it."] #[doc = ""] #[doc = " Imported from `inet_core::library::Lists`."] Cons(head, tail),
    #[doc = " The list that it meets, followed by `back`."] #[doc = ""] #[doc = " Imported from `inet_core::library::Lists`."] Append(back, result),
    #[doc = " Applies a function to each element."] #[doc = ""] #[doc = " Imported from `inet_core::library::Lists`."] Map(function, result),
    #[doc = " Folds from the left: the function gets the value so far, and then an element."] #[doc = ""] #[doc = " Imported from `inet_core::library::Lists`."] Fold(function, start, result),
    #[doc = " Pairs the elements of two lists, and erases the rest of the longer one. `result` is a"] #[doc = " `List<Pair<A, B>>`, which is not checked."] #[doc = ""] #[doc = " Imported from `inet_core::library::Lists`."] Zip(other, result),
    #[doc = " As `Zip`, with a function in place of `Pair`."] #[doc = ""] #[doc = " Imported from `inet_core::library::Lists`."] ZipWith(function, other, result),
    Own[crate::flat_text::imported::base::Token],
    #[__inet_helper = "Same[0](_, 0), Held[1]"] SameHeld[<crate::flat_text::imported::middle::Middle<u8> as __inet_core::__private::Exports<1, ::std::vec::Vec<u8>>>::Type, <crate::flat_text::imported::middle::Middle<u8> as __inet_core::__private::Exports<0, ()>>::Type](result),
    #[__inet_helper = "Add(_, 0), Int[0]"] AddInt[i64](result),
    #[__inet_helper = "Sub(_, 0), Int[0]"] SubInt[i64](result),
    #[__inet_helper = "Mul(_, 0), Int[0]"] MulInt[i64](result),
    #[__inet_helper = "Div(_, 0), Int[0]"] DivInt[i64](result),
    #[__inet_helper = "Rem(_, 0), Int[0]"] RemInt[i64](result),
    #[__inet_helper = "Eq(_, 0), Int[0]"] EqInt[i64](result),
    #[__inet_helper = "Ne(_, 0), Int[0]"] NeInt[i64](result),
    #[__inet_helper = "Lt(_, 0), Int[0]"] LtInt[i64](result),
    #[__inet_helper = "Le(_, 0), Int[0]"] LeInt[i64](result),
    #[__inet_helper = "Gt(_, 0), Int[0]"] GtInt[i64](result),
    #[__inet_helper = "Ge(_, 0), Int[0]"] GeInt[i64](result),
    #[__inet_helper = "Zip(_, 0), Cons(1, 2)"] ZipCons(result, head, tail),
    #[__inet_helper = "ZipWith(0, _, 1), Cons(2, 3)"] ZipWithCons(function, result, head, tail),
}

Open(result) >< Held[token]
    | __inet_holds!(<<crate::flat_text::imported::middle::Middle<u8> as __inet_core::__private::Exports<2, ()>>::Type>::__inet_rule0_1(token)) => { let (r0,) = <<crate::flat_text::imported::middle::Middle<u8> as __inet_core::__private::Exports<2, ()>>::Type>::__inet_rule0_2(token), result ~ Size[r0] }
    | __inet_holds!(<<crate::flat_text::imported::middle::Middle<u8> as __inet_core::__private::Exports<2, ()>>::Type>::__inet_rule1_1(token)) => { let (r0,) = <<crate::flat_text::imported::middle::Middle<u8> as __inet_core::__private::Exports<2, ()>>::Type>::__inet_rule1_2(), result ~ Size[r0] };
Same[a](other, result) >< Held[v] => SameHeld[a, v](result) ~ other;
SameHeld[a, _](result) >< Item[b]
    | __inet_holds!(<<crate::flat_text::imported::middle::Middle<u8> as __inet_core::__private::Exports<2, ()>>::Type>::__inet_rule2_1(a, b)) => { let (r0,) = <<crate::flat_text::imported::middle::Middle<u8> as __inet_core::__private::Exports<2, ()>>::Type>::__inet_rule2_2(), result ~ Size[r0] }
    | otherwise => { let (r0,) = <<crate::flat_text::imported::middle::Middle<u8> as __inet_core::__private::Exports<2, ()>>::Type>::__inet_rule2_3(a), result ~ Item[r0] };
Open(result) >< Name[v] if __inet_holds!(<crate::flat_text::imported::middle::Middle<u8>>::__inet_rule0_2(v)) => { let (r0,) = <crate::flat_text::imported::middle::Middle<u8>>::__inet_rule0_3(v), result ~ Size[r0] };
Not(result) >< True => result ~ False;
Not(result) >< False => result ~ True;
And(other, result) >< True => result ~ other;
And(other, result) >< False => result ~ False, Del ~ other;
Or(other, result) >< True => result ~ True, Del ~ other;
Or(other, result) >< False => result ~ other;
If(yes, no, result) >< True => result ~ yes, Del ~ no;
If(yes, no, result) >< False => result ~ no, Del ~ yes;
Add(right, result) >< Int[a] => AddInt[a](result) ~ right;
AddInt[a](result) >< Int[b] => { let (r0,) = <inet_core::library::Integers>::__inet_rule0_1(b, a), result ~ Int[r0] };
Sub(right, result) >< Int[a] => SubInt[a](result) ~ right;
SubInt[a](result) >< Int[b] => { let (r0,) = <inet_core::library::Integers>::__inet_rule1_1(b, a), result ~ Int[r0] };
Mul(right, result) >< Int[a] => MulInt[a](result) ~ right;
MulInt[a](result) >< Int[b] => { let (r0,) = <inet_core::library::Integers>::__inet_rule2_1(b, a), result ~ Int[r0] };
Div(right, result) >< Int[a] => DivInt[a](result) ~ right;
DivInt[a](result) >< Int[b] if <inet_core::library::Integers>::__inet_rule3_1(b).0 => { let (r0,) = <inet_core::library::Integers>::__inet_rule3_2(b, a), result ~ Int[r0] };
Rem(right, result) >< Int[a] => RemInt[a](result) ~ right;
RemInt[a](result) >< Int[b] if <inet_core::library::Integers>::__inet_rule4_1(b).0 => { let (r0,) = <inet_core::library::Integers>::__inet_rule4_2(b, a), result ~ Int[r0] };
Eq(right, result) >< Int[a] => EqInt[a](result) ~ right;
EqInt[a](result) >< Int[b]
    | <inet_core::library::Integers>::__inet_rule5_1(b, a).0 => result ~ True
    | otherwise => result ~ False;
Ne(right, result) >< Int[a] => NeInt[a](result) ~ right;
NeInt[a](result) >< Int[b]
    | <inet_core::library::Integers>::__inet_rule6_1(b, a).0 => result ~ True
    | otherwise => result ~ False;
Lt(right, result) >< Int[a] => LtInt[a](result) ~ right;
LtInt[a](result) >< Int[b]
    | <inet_core::library::Integers>::__inet_rule7_1(b, a).0 => result ~ True
    | otherwise => result ~ False;
Le(right, result) >< Int[a] => LeInt[a](result) ~ right;
LeInt[a](result) >< Int[b]
    | <inet_core::library::Integers>::__inet_rule8_1(b, a).0 => result ~ True
    | otherwise => result ~ False;
Gt(right, result) >< Int[a] => GtInt[a](result) ~ right;
GtInt[a](result) >< Int[b]
    | <inet_core::library::Integers>::__inet_rule9_1(b, a).0 => result ~ True
    | otherwise => result ~ False;
Ge(right, result) >< Int[a] => GeInt[a](result) ~ right;
GeInt[a](result) >< Int[b]
    | <inet_core::library::Integers>::__inet_rule10_1(b, a).0 => result ~ True
    | otherwise => result ~ False;
Unpair(first, second) >< Pair(first2, second2) => first ~ first2, second ~ second2;
Append(back, result) >< Nil => result ~ back;
Append(back, result) >< Cons(head, tail) => result ~ Cons(head, w0), Append(back, w0) ~ tail;
Map(function, result) >< Nil => result ~ Nil, Del ~ function;
Map(function, result) >< Cons(head, tail) => { let (r0,) = <inet_core::library::Lists>::__inet_rule3_1(), Dup[r0](Apply(head, w0), w1) ~ function, result ~ Cons(w0, w2), Map(w1, w2) ~ tail };
Fold(function, start, result) >< Nil => result ~ start, Del ~ function;
Fold(function, start, result) >< Cons(head, tail) => { let (r0,) = <inet_core::library::Lists>::__inet_rule5_1(), Dup[r0](Apply2(start, head, w0), w1) ~ function, Fold(w1, w0, result) ~ tail };
Zip(other, result) >< Nil => result ~ Nil, Del ~ other;
Zip(other, result) >< Cons(head, tail) => ZipCons(result, head, tail) ~ other;
ZipCons(result, head, tail) >< Nil => result ~ Nil, Del ~ head, Del ~ tail;
ZipCons(result, head, tail) >< Cons(head2, tail2) => result ~ Cons(Pair(head, head2), w0), Zip(tail2, w0) ~ tail;
ZipWith(function, other, result) >< Nil => result ~ Nil, Del ~ function, Del ~ other;
ZipWith(function, other, result) >< Cons(head, tail) => ZipWithCons(function, result, head, tail) ~ other;
ZipWithCons(function, result, head, tail) >< Nil => result ~ Nil, Del ~ function, Del ~ head, Del ~ tail;
ZipWithCons(function, result, head, tail) >< Cons(head2, tail2) => { let (r0,) = <inet_core::library::Lists>::__inet_rule11_1(), Dup[r0](Apply2(head, head2, w0), w1) ~ function, result ~ Cons(w0, w2), ZipWith(w1, tail2, w2) ~ tail };
Open(result) >< Own[_] if "$crate".len() == 6 => result ~ Size[crate::flat_text::imported::base::BONUS];
Del >< Held[_] => {};
Del >< Item[_] => {};
Del >< Same[_](other, result) => other ~ Del, result ~ Del;
Del >< Size[_] => {};
Del >< Open(result) => result ~ Del;
Del >< Name[_] => {};
#[symmetric]
Del >< Del => {};
Del >< Dup[_](first, second) => first ~ Del, second ~ Del;
Del >< True => {};
Del >< False => {};
Del >< Not(result) => result ~ Del;
Del >< And(other, result) => other ~ Del, result ~ Del;
Del >< Or(other, result) => other ~ Del, result ~ Del;
Del >< If(yes, no, result) => yes ~ Del, no ~ Del, result ~ Del;
Del >< Int[_] => {};
Del >< Add(right, result) => right ~ Del, result ~ Del;
Del >< Sub(right, result) => right ~ Del, result ~ Del;
Del >< Mul(right, result) => right ~ Del, result ~ Del;
Del >< Div(right, result) => right ~ Del, result ~ Del;
Del >< Rem(right, result) => right ~ Del, result ~ Del;
Del >< Eq(right, result) => right ~ Del, result ~ Del;
Del >< Ne(right, result) => right ~ Del, result ~ Del;
Del >< Lt(right, result) => right ~ Del, result ~ Del;
Del >< Le(right, result) => right ~ Del, result ~ Del;
Del >< Gt(right, result) => right ~ Del, result ~ Del;
Del >< Ge(right, result) => right ~ Del, result ~ Del;
Del >< Apply(argument, result) => argument ~ Del, result ~ Del;
Del >< Apply2(first, second, result) => first ~ Del, second ~ Del, result ~ Del;
Del >< Pair(first, second) => first ~ Del, second ~ Del;
Del >< Unpair(first, second) => first ~ Del, second ~ Del;
Del >< Nil => {};
Del >< Cons(head, tail) => head ~ Del, tail ~ Del;
Del >< Append(back, result) => back ~ Del, result ~ Del;
Del >< Map(function, result) => function ~ Del, result ~ Del;
Del >< Fold(function, start, result) => function ~ Del, start ~ Del, result ~ Del;
Del >< Zip(other, result) => other ~ Del, result ~ Del;
Del >< ZipWith(function, other, result) => function ~ Del, other ~ Del, result ~ Del;
Del >< Own[_] => {};
Dup[_](first, second) >< Item[v2] => first ~ Item[::core::clone::Clone::clone(&v2)], second ~ Item[v2];
Dup[v](first, second) >< Same[v2](other, result) => first ~ Same[::core::clone::Clone::clone(&v2)](w0, w1), second ~ Same[v2](w2, w3), other ~ Dup[::core::clone::Clone::clone(&v)](w0, w2), result ~ Dup[v](w1, w3);
Dup[_](first, second) >< Size[v2] => first ~ Size[::core::clone::Clone::clone(&v2)], second ~ Size[v2];
Dup[v](first, second) >< Open(result) => first ~ Open(w0), second ~ Open(w1), result ~ Dup[v](w0, w1);
Dup[_](first, second) >< Name[v2] => first ~ Name[::core::clone::Clone::clone(&v2)], second ~ Name[v2];
#[symmetric]
Dup[v](first, second) >< Dup[v2](first2, second2)
    | v == v2 => first ~ first2, second ~ second2
    | otherwise => first ~ Dup[::core::clone::Clone::clone(&v2)](w0, w1), second ~ Dup[v2](w2, w3), first2 ~ Dup[::core::clone::Clone::clone(&v)](w0, w2), second2 ~ Dup[v](w1, w3);
Dup[_](first, second) >< True => first ~ True, second ~ True;
Dup[_](first, second) >< False => first ~ False, second ~ False;
Dup[v](first, second) >< Not(result) => first ~ Not(w0), second ~ Not(w1), result ~ Dup[v](w0, w1);
Dup[v](first, second) >< And(other, result) => first ~ And(w0, w1), second ~ And(w2, w3), other ~ Dup[::core::clone::Clone::clone(&v)](w0, w2), result ~ Dup[v](w1, w3);
Dup[v](first, second) >< Or(other, result) => first ~ Or(w0, w1), second ~ Or(w2, w3), other ~ Dup[::core::clone::Clone::clone(&v)](w0, w2), result ~ Dup[v](w1, w3);
Dup[v](first, second) >< If(yes, no, result) => first ~ If(w0, w1, w2), second ~ If(w3, w4, w5), yes ~ Dup[::core::clone::Clone::clone(&v)](w0, w3), no ~ Dup[::core::clone::Clone::clone(&v)](w1, w4), result ~ Dup[v](w2, w5);
Dup[_](first, second) >< Int[v2] => first ~ Int[::core::clone::Clone::clone(&v2)], second ~ Int[v2];
Dup[v](first, second) >< Add(right, result) => first ~ Add(w0, w1), second ~ Add(w2, w3), right ~ Dup[::core::clone::Clone::clone(&v)](w0, w2), result ~ Dup[v](w1, w3);
Dup[v](first, second) >< Sub(right, result) => first ~ Sub(w0, w1), second ~ Sub(w2, w3), right ~ Dup[::core::clone::Clone::clone(&v)](w0, w2), result ~ Dup[v](w1, w3);
Dup[v](first, second) >< Mul(right, result) => first ~ Mul(w0, w1), second ~ Mul(w2, w3), right ~ Dup[::core::clone::Clone::clone(&v)](w0, w2), result ~ Dup[v](w1, w3);
Dup[v](first, second) >< Div(right, result) => first ~ Div(w0, w1), second ~ Div(w2, w3), right ~ Dup[::core::clone::Clone::clone(&v)](w0, w2), result ~ Dup[v](w1, w3);
Dup[v](first, second) >< Rem(right, result) => first ~ Rem(w0, w1), second ~ Rem(w2, w3), right ~ Dup[::core::clone::Clone::clone(&v)](w0, w2), result ~ Dup[v](w1, w3);
Dup[v](first, second) >< Eq(right, result) => first ~ Eq(w0, w1), second ~ Eq(w2, w3), right ~ Dup[::core::clone::Clone::clone(&v)](w0, w2), result ~ Dup[v](w1, w3);
Dup[v](first, second) >< Ne(right, result) => first ~ Ne(w0, w1), second ~ Ne(w2, w3), right ~ Dup[::core::clone::Clone::clone(&v)](w0, w2), result ~ Dup[v](w1, w3);
Dup[v](first, second) >< Lt(right, result) => first ~ Lt(w0, w1), second ~ Lt(w2, w3), right ~ Dup[::core::clone::Clone::clone(&v)](w0, w2), result ~ Dup[v](w1, w3);
Dup[v](first, second) >< Le(right, result) => first ~ Le(w0, w1), second ~ Le(w2, w3), right ~ Dup[::core::clone::Clone::clone(&v)](w0, w2), result ~ Dup[v](w1, w3);
Dup[v](first, second) >< Gt(right, result) => first ~ Gt(w0, w1), second ~ Gt(w2, w3), right ~ Dup[::core::clone::Clone::clone(&v)](w0, w2), result ~ Dup[v](w1, w3);
Dup[v](first, second) >< Ge(right, result) => first ~ Ge(w0, w1), second ~ Ge(w2, w3), right ~ Dup[::core::clone::Clone::clone(&v)](w0, w2), result ~ Dup[v](w1, w3);
Dup[v](first, second) >< Apply(argument, result) => first ~ Apply(w0, w1), second ~ Apply(w2, w3), argument ~ Dup[::core::clone::Clone::clone(&v)](w0, w2), result ~ Dup[v](w1, w3);
Dup[v](first, second) >< Apply2(first2, second2, result) => first ~ Apply2(w0, w1, w2), second ~ Apply2(w3, w4, w5), first2 ~ Dup[::core::clone::Clone::clone(&v)](w0, w3), second2 ~ Dup[::core::clone::Clone::clone(&v)](w1, w4), result ~ Dup[v](w2, w5);
Dup[v](first, second) >< Pair(first2, second2) => first ~ Pair(w0, w1), second ~ Pair(w2, w3), first2 ~ Dup[::core::clone::Clone::clone(&v)](w0, w2), second2 ~ Dup[v](w1, w3);
Dup[v](first, second) >< Unpair(first2, second2) => first ~ Unpair(w0, w1), second ~ Unpair(w2, w3), first2 ~ Dup[::core::clone::Clone::clone(&v)](w0, w2), second2 ~ Dup[v](w1, w3);
Dup[_](first, second) >< Nil => first ~ Nil, second ~ Nil;
Dup[v](first, second) >< Cons(head, tail) => first ~ Cons(w0, w1), second ~ Cons(w2, w3), head ~ Dup[::core::clone::Clone::clone(&v)](w0, w2), tail ~ Dup[v](w1, w3);
Dup[v](first, second) >< Append(back, result) => first ~ Append(w0, w1), second ~ Append(w2, w3), back ~ Dup[::core::clone::Clone::clone(&v)](w0, w2), result ~ Dup[v](w1, w3);
Dup[v](first, second) >< Map(function, result) => first ~ Map(w0, w1), second ~ Map(w2, w3), function ~ Dup[::core::clone::Clone::clone(&v)](w0, w2), result ~ Dup[v](w1, w3);
Dup[v](first, second) >< Fold(function, start, result) => first ~ Fold(w0, w1, w2), second ~ Fold(w3, w4, w5), function ~ Dup[::core::clone::Clone::clone(&v)](w0, w3), start ~ Dup[::core::clone::Clone::clone(&v)](w1, w4), result ~ Dup[v](w2, w5);
Dup[v](first, second) >< Zip(other, result) => first ~ Zip(w0, w1), second ~ Zip(w2, w3), other ~ Dup[::core::clone::Clone::clone(&v)](w0, w2), result ~ Dup[v](w1, w3);
Dup[v](first, second) >< ZipWith(function, other, result) => first ~ ZipWith(w0, w1, w2), second ~ ZipWith(w3, w4, w5), function ~ Dup[::core::clone::Clone::clone(&v)](w0, w3), other ~ Dup[::core::clone::Clone::clone(&v)](w1, w4), result ~ Dup[v](w2, w5);
}
