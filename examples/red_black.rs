//! Insertion into a red-black tree. Rebalancing looks at a node, its child and its grandchild at
//! once. It is one `match`, with an alternative for each of the four shapes that need a rotation.

use inet_core::{Error, Net, Port, net, rules};

rules! {
    enum Tree {
        Leaf,
        Red[u32](left, right),
        Black[u32](left, right),
        Insert[u32](result),
        Balance(result),
        Root(result),
    }

    Insert[k](r) >< Leaf => r ~ Red[k](Leaf, Leaf);
    Insert[k](r) >< Red[x](a, b)
        | k < x => r ~ Red[x](t, b), Insert[k](t) ~ a
        | k > x => r ~ Red[x](a, t), Insert[k](t) ~ b
        | otherwise => r ~ Red[x](a, b);
    Insert[k](r) >< Black[x](a, b)
        | k < x => Balance(r) ~ Black[x](t, b), Insert[k](t) ~ a
        | k > x => Balance(r) ~ Black[x](a, t), Insert[k](t) ~ b
        | otherwise => r ~ Black[x](a, b);

    Balance(r) >< tree @ _ => match tree {
        | Black[z](Red[y](Red[x](a, b), c), d)
        | Black[z](Red[x](a, Red[y](b, c)), d)
        | Black[x](a, Red[z](Red[y](b, c), d))
        | Black[x](a, Red[y](b, Red[z](c, d))) => r ~ Red[y](Black[x](a, b), Black[z](c, d));
        tree => r ~ tree;
    }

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
