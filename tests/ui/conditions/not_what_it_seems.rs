#[allow(non_camel_case_types)]
type u8 = u16;

#[derive(PartialEq, PartialOrd)]
struct Ratio(f64);

impl PartialEq<i32> for Ratio {
    fn eq(&self, other: &i32) -> bool {
        self.0 == f64::from(*other)
    }
}

impl PartialOrd<i32> for Ratio {
    fn partial_cmp(&self, other: &i32) -> Option<std::cmp::Ordering> {
        self.0.partial_cmp(&f64::from(*other))
    }
}

inet_core::rules! {
    enum Types {
        Ask,
        Byte[u8],
        Share[Ratio],
    }

    Ask >< Byte[n] if n > 254 => ;
    Ask >< Byte[n] if n != 255 => ;

    Ask >< Share[r] if r > 0 => ;
    Ask >< Share[r] if r < 1 => ;
}

fn main() {}
