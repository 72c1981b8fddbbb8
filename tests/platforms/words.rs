//! Attributes of each size and alignment keep their values, whatever the size of a pointer.

use inet_core::{Net, net, rules};

rules! {
    #[template]
    enum Values {
        Nil, Byte[i8], Size[usize], Int[i64], Float[f32], Wide[u8, u128](next), Text[String](next),
        #[duplicate] Dup(a, b),
    }
}

#[test]
fn values_survive_a_template_and_a_duplicator() {
    let mut net = Net::<Values>::new();
    let ports = [
        (net!(net, |r| r ~ Byte[-1]), "Byte[-1]".into()),
        (net!(net, |r| r ~ Size[usize::MAX]), format!("Size[{}]", usize::MAX)),
        (net!(net, |r| r ~ Int[-1 << 40]), format!("Int[{}]", -1_i64 << 40)),
        (net!(net, |r| r ~ Int[i64::MIN]), format!("Int[{}]", i64::MIN)),
        (net!(net, |r| r ~ Float[-0.5]), "Float[-0.5]".into()),
        (net!(net, |r| r ~ Wide[7, u128::MAX](Nil)), format!("Wide[7, {}](Nil)", u128::MAX)),
        (net!(net, |r| r ~ Text["λ".into()](Nil)), r#"Text["λ"](Nil)"#.into()),
    ];
    for (port, text) in ports {
        let (template, mut other) = (net.template(&[&port]), Net::<Values>::new());
        let (a, b) = net!(other, |a, b| Dup(a, b) ~ @[&template]);
        other.reduce().unwrap();
        assert_eq!(other.show(&a).to_string(), text);
        assert_eq!(other.show(&b).to_string(), text);
    }
}
