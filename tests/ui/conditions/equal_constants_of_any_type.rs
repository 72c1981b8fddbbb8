type Name = &'static str;

const FIRST: Name = "ada";
const SECOND: Name = "ada";

#[derive(Clone, Copy)]
enum Case {
    Upper,
    Lower,
}

impl PartialEq for Case {
    fn eq(&self, _: &Self) -> bool {
        true
    }
}

inet_core::rules! {
    enum Equal {
        Ask,
        Person[Name],
        Letter[Case],
    }

    Ask >< Person[FIRST] => ;
    Ask >< Person[SECOND] => ;

    Ask >< Letter[style] if style == Case::Upper => ;
    Ask >< Letter[Case::Lower] => ;
}

fn main() {}
