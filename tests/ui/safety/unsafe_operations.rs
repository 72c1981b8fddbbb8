static mut COUNT: u8 = 0;

const unsafe fn length() -> usize {
    1
}

inet_core::rules! {
    enum Raw { At[*const u8], Int[u8], Read(result), Peek(result) }

    Read(r) >< At[pointer] if *pointer > 0 => r ~ Int[1];
    Peek(r) >< At[_] => let count = COUNT, r ~ Int[count];
}

inet_core::rules! {
    enum Typed { Bytes[[u8; length()]] }
}

fn main() {}
