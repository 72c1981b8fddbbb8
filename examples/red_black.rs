//! Insertion into a red-black tree. Rebalancing looks at a node, its child and its grandchild at
//! once. With flat rules that takes four helper agents, each with a rule for every kind of node.

use inet_core::{Error, Net, Port, net, rules};

rules! {
    enum Tree {
        Leaf,
        Red[u32](left, right),
        Black[u32](left, right),
        Insert[u32](result),
        /// A black node whose left child has just grown, and is at the principal port.
        FixLeft[u32](result, right),
        FixRight[u32](result, left),
        Root(result),
    }

    Insert[k](r) >< Leaf => r ~ Red[k](Leaf, Leaf);
    Insert[k](r) >< Red[x](a, b)
        | k < x => r ~ Red[x](t, b), Insert[k](t) ~ a
        | k > x => r ~ Red[x](a, t), Insert[k](t) ~ b
        | otherwise => r ~ Red[x](a, b);
    Insert[k](r) >< Black[x](a, b)
        | k < x => FixLeft[x](r, b) ~ t, Insert[k](t) ~ a
        | k > x => FixRight[x](r, a) ~ t, Insert[k](t) ~ b
        | otherwise => r ~ Black[x](a, b);

    // A red child with a red child is rotated. `name @ _` takes whatever the arms above it do not.
    FixLeft[z](r, d) >< Red[y](left, right) => case left {
        Red[x](a, b) => r ~ Red[y](Black[x](a, b), Black[z](right, d));
        a @ _ => case right {
            Red[x](b, c) => r ~ Red[x](Black[y](a, b), Black[z](c, d));
            b @ _ => r ~ Black[z](Red[y](a, b), d);
        }
    }
    FixLeft[z](r, d) >< Black[y](a, b) => r ~ Black[z](Black[y](a, b), d);

    FixRight[x](r, a) >< Red[y](left, right) => case left {
        Red[z](b, c) => r ~ Red[z](Black[x](a, b), Black[y](c, right));
        b @ _ => case right {
            Red[z](c, d) => r ~ Red[y](Black[x](a, b), Black[z](c, d));
            c @ _ => r ~ Black[x](a, Red[y](b, c));
        }
    }
    FixRight[x](r, a) >< Black[y](b, c) => r ~ Black[x](a, Black[y](b, c));

    Root(r) >< Red[x](a, b) => r ~ Black[x](a, b);
    Root(r) >< Black[x](a, b) => r ~ Black[x](a, b);
}

/// Collects the keys in order and checks the invariants. Returns the black height.
fn read(net: &mut Net<Tree>, tree: Port, may_be_red: bool, keys: &mut Vec<u32>) -> u32 {
    let (key, left, right, is_black) = match net.take(tree) {
        Ok(Tree::Leaf) => return 0,
        Ok(Tree::Black(key, left, right)) => (key, left, right, true),
        Ok(Tree::Red(key, left, right)) if may_be_red => (key, left, right, false),
        _ => panic!("not a red-black tree"),
    };
    let height = read(net, left, is_black, keys);
    keys.push(key);
    assert_eq!(read(net, right, is_black, keys), height);
    height + u32::from(is_black)
}

fn main() -> Result<(), Error> {
    let mut net = Net::<Tree>::new();
    let mut tree = net.add(Tree::Leaf);
    // Ascending keys would make a plain search tree a list. Shuffled ones follow, half of them new.
    for key in (0..500).chain((0..1000).map(|n| n * 617 % 1000)) {
        tree = net!(net, |r| Insert[key](Root(r)) ~ tree);
    }
    let stats = net.reduce()?;

    let mut keys = Vec::new();
    let height = read(&mut net, tree, false, &mut keys);
    println!(
        "{} keys at black height {height}, in {} interactions",
        keys.len(),
        stats.interactions
    );
    assert!(keys.into_iter().eq(0..1000));
    Ok(())
}

#[test]
fn runs() {
    main().unwrap();
}
