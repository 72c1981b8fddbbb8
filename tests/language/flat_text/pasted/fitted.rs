inet_core::rules! {
#[context(word: &'a String)]
#[__inet_includes(<Text as __inet_core::__private::AgentsOf<()>>::Type, Word)]
#[__inet_includes(Endings, Word, Trim = EndTrim)]
#[__inet_term(Text)]
pub enum Fitted<'a> {
    #[doc = ""] #[doc = " Imported from `Text`."] Word[<Text as __inet_core::__private::Exports<0, ::std::string::String>>::Type],
    #[doc = ""] #[doc = " Imported from `Endings`."] EndTrim(result),
    Twice(result),
}

EndTrim(result) >< Word[word2] if __inet_holds!(<Endings>::__inet_rule0_1(::core::borrow::Borrow::<<Endings as __inet_core::__private::Exports<2, ::std::string::String>>::Type>::borrow(word), word2)) => { let (r0,) = <Endings>::__inet_rule0_2(::core::borrow::Borrow::<<Endings as __inet_core::__private::Exports<2, ::std::string::String>>::Type>::borrow(word), word2)?, result ~ Word[r0] };
Twice(result) >< Word[w] if w.len() > word.len() => EndTrim(EndTrim(result)) ~ Word[w];
}
