//! A prefix, a derived type, a lent context and `?`, whose nets the usual macro cannot make.

use inet_core::{Agents, Net, System, net, rules};

#[derive(Agents, Debug, PartialEq)]
pub enum Text {
    Word(String),
}

rules! {
    use Text;

    #[export]
    #[context(ending: String)]
    pub enum Endings { Trim(result) }

    Trim(r) >< Word[word] if word != *ending => r ~ Word[word.strip_suffix(ending).ok_or("no")?.to_owned()];
}

rules! {
    use Text;
    #[prefix(End)] use Endings;

    #[context(word: &'a String)]
    pub enum Fitted<'a> { Twice(result) }

    Twice(r) >< Word[w] if w.len() > word.len() => EndTrim(EndTrim(r)) ~ Word[w];
}

mod pasted {
    use super::{Endings, Text};

    include!("pasted/fitted.rs");
}

#[test]
fn the_pasted_text_has_the_context_the_term_and_the_failure() {
    super::assert_recorded("fitted", Fitted::FLAT_RULES, include_str!("pasted/fitted.rs"));
    let ending = "s".to_owned();
    let mut net = Net::<pasted::Fitted>::with_context(&ending);
    let [good, bad] = ["mess", "mes"].map(|word| net.put(Text::Word(word.into())));
    let r = net!(net, |r| Twice(r) ~ good);
    net.reduce().unwrap();
    assert_eq!(net.get::<Text>(r).unwrap(), Text::Word("me".into()));
    let _r = net!(net, |r| Twice(r) ~ bad);
    assert!(net.reduce().unwrap_err().to_string().starts_with("no\n"));
}
