//! Each kind of damage gets an error that names it.

use inet_core::{Net, Template};

use super::Saved;

const SOUND: &str = r#"{"version":1,"wires":2,"ports":[0],"unlisted":[],"agents":{"Cons":[[[7],[0,1]]],"Nil":[[[],[1]]]}}"#;

#[test]
fn damaged_text_is_refused_with_its_cause() {
    assert!(serde_json::from_str::<Template<Saved>>(SOUND).is_ok());
    let long = format!("\"{}\"", "é".repeat(10_000));
    for (part, damaged, cause) in [
        (r#""version":1"#, r#""version":2"#, "unknown version 2 of a stored template"),
        (r#""version":1,"#, "", "missing field `version`"),
        (r#""unlisted":[]"#, r#""ports":[]"#, "duplicate field `ports`"),
        (r#""unlisted""#, r#""extra""#, "unknown field `extra`"),
        ("Nil", "Null", "unknown agent `Null`: the system `Saved` has none of this name"),
        ("Nil", "JoinPair", "unknown agent `JoinPair`"),
        ("Nil", "@", "unknown agent `@`"),
        (r#""Nil""#, &long, "unknown agent `éé"),
        ("Nil", "Cons", "duplicate agent: `Cons` has two lists"),
        ("[7]", "[]", "wrong arity: `Cons` has 1 attribute(s), but is stored with 0"),
        ("[7]", "[7,8]", "wrong arity: `Cons` has 1 attribute(s), but is stored with more"),
        (
            "[0,1]",
            "[0]",
            "wrong arity: `Cons` has 2 port(s) with its principal one, but is stored with 1",
        ),
        (
            "[0,1]",
            "[0,1,1]",
            "wrong arity: `Cons` has 2 port(s) with its principal one, but is stored with more",
        ),
        ("[7]", r#"["7"]"#, r#"invalid type: string "7", expected i64"#),
        ("[[],[1]]", "[[]]", "invalid length 1, expected a `Nil` agent"),
        (r#""ports":[0]"#, r#""ports":[]"#, "wire 0 has one end"),
        (r#""unlisted":[]"#, r#""unlisted":[1]"#, "wire 1 has three ends"),
        (r#""unlisted":[]"#, r#""unlisted":[1,1]"#, "wire 1 has more than three ends"),
        ("[0,1]", "[0,4294967295]", "unknown wire 4294967295: `wires` is 2"),
        (r#""wires":2"#, r#""wires":3"#, "wrong count: `wires` includes wire 2, which has no ends"),
        (
            r#""wires":2"#,
            r#""wires":4294967295"#,
            "wrong count: `wires` is 4294967295, but the data has 4 ends",
        ),
        (SOUND, "7", "invalid type: integer `7`, expected a stored template"),
    ] {
        let error = serde_json::from_str::<Template<Saved>>(&SOUND.replace(part, damaged))
            .unwrap_err()
            .to_string();
        assert!(error.starts_with(cause) && error.len() < 300, "{error:.400}");
    }
}

#[test]
fn a_wire_with_258_ends_is_not_taken_for_one_with_two() {
    let damaged = SOUND.replace(r#""unlisted":[]"#, &format!(r#""unlisted":{:?}"#, [1; 256]));
    let error = serde_json::from_str::<Template<Saved>>(&damaged).unwrap_err().to_string();
    assert!(error.starts_with("wire 1 has more than three ends"), "{error}");
}

#[test]
fn a_length_that_the_data_does_not_bear_out_is_named() {
    let mut bytes =
        rmp_serde::to_vec(&serde_json::from_str::<Template<Saved>>(SOUND).unwrap()).unwrap();
    let list = bytes.windows(3).position(|it| it == b"Nil").unwrap() + 3;
    // In place of an array of one element, this announces one of 2^32 - 1.
    bytes.splice(list..=list, [0xdd, 255, 255, 255, 255]);
    let error = rmp_serde::from_slice::<Template<Saved>>(&bytes).unwrap_err().to_string();
    assert!(error.ends_with("after 1 of a count of 4294967295 `Nil` agents"), "{error}");
}

#[test]
fn no_part_of_a_stored_template_loads() {
    let bytes = postcard::to_stdvec(&super::stopped()).unwrap();
    for length in 0..bytes.len() {
        assert!(postcard::from_bytes::<Template<Saved>>(&bytes[..length]).is_err());
    }
}

#[test]
fn templates_within_templates_cannot_overflow_the_stack() {
    // In postcard, the innermost is empty, and each other has one `Quote` at its one port.
    let nested = |levels: usize| {
        let (before, after) = (b"\x01\x01\x01\0\0\x01\x05Quote\x01\x01", b"\x01\0");
        [before.repeat(levels - 1), vec![1, 0, 0, 0, 0], after.repeat(levels - 1)].concat()
    };
    for levels in [1_000_000, 65] {
        assert!(postcard::from_bytes::<Template<Saved>>(&nested(levels)).is_err());
    }
    let deepest = postcard::from_bytes::<Template<Saved>>(&nested(64)).unwrap();
    assert_eq!(postcard::to_stdvec(&deepest).unwrap(), nested(64));

    let mut net = Net::<Saved>::new();
    let quote = net.add(Saved::Quote(deepest));
    let error = serde_json::to_string(&net.template(&[&quote])).unwrap_err();
    assert_eq!(error.to_string(), "nested too deeply: more than 64 levels of templates");
}
