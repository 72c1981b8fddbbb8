//! Every placement of `n` queens. A board is the list of the rows taken, newest first.

use inet_core::rules;

use super::data::Data;

rules! {
    use Data;

    #[export]
    pub enum Queens {
        Bool[bool],
        Solution(board, others),
        /// Tries each row from the one it meets down to 1.
        Place[i64](solutions, board),
        Member[i64](found, board),
        Threat[i64, i64](found, board),
        Size[i64](size, board),
        IfTaken[i64, i64](solutions, board),
        IfThreatened[i64, i64](solutions, board),
        IfLast[i64, i64](solutions, board),
        Join(solutions, others),
        Count[i64](count),
        #[duplicate(Nil, Cons)]
        Copy(first, second),
        #[erase(Nil, Cons)]
        Discard,
    }

    Place[n](r, board) >< Int[row]
        | row == 0 => r ~ Nil, Discard ~ board
        | otherwise => Member[row](found, same) ~ board, IfTaken[n, row](r, same) ~ found;
    IfTaken[n, row](r, board) >< Bool[taken]
        | taken => Place[n](r, board) ~ Int[row - 1]
        | otherwise => Threat[1, row](found, same) ~ board, IfThreatened[n, row](r, same) ~ found;
    IfThreatened[n, row](r, board) >< Bool[threatened]
        | threatened => Place[n](r, board) ~ Int[row - 1]
        | otherwise => Size[0](size, same) ~ board, IfLast[n, row](r, same) ~ size;
    IfLast[n, row](r, board) >< Int[size]
        | size == n - 1 =>
            Copy(a, b) ~ board,
            r ~ Solution(Cons[row](a), others),
            Place[n](others, b) ~ Int[row - 1]
        | otherwise =>
            Copy(a, b) ~ board,
            Place[n](deeper, Cons[row](a)) ~ Int[n],
            Place[n](others, b) ~ Int[row - 1],
            Join(r, others) ~ deeper;

    Member[_](found, board) >< Nil => found ~ Bool[false], board ~ Nil;
    Member[row](found, board) >< Cons[x](xs)
        | row == x => found ~ Bool[true], board ~ Cons[x](xs)
        | otherwise => board ~ Cons[x](tail), Member[row](found, tail) ~ xs;
    Threat[_, _](found, board) >< Nil => found ~ Bool[false], board ~ Nil;
    Threat[k, row](found, board) >< Cons[x](xs)
        | k == x - row || k == row - x => found ~ Bool[true], board ~ Cons[x](xs)
        | otherwise => board ~ Cons[x](tail), Threat[k + 1, row](found, tail) ~ xs;
    Size[n](size, board) >< Nil => size ~ Int[n], board ~ Nil;
    Size[n](size, board) >< Cons[x](xs) => board ~ Cons[x](tail), Size[n + 1](size, tail) ~ xs;

    Join(r, others) >< Nil => r ~ others;
    Join(r, others) >< Solution(board, rest) => r ~ Solution(board, tail), Join(tail, others) ~ rest;
    Count[n](r) >< Nil => r ~ Int[n];
    Count[n](r) >< Solution(board, rest) => Discard ~ board, Count[n + 1](r) ~ rest;
}
