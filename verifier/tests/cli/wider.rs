//! Listings with sorts, players and random outputs, which the tests of trees, pages and runs share.

pub const ADD_MOD_3: &str = "\
input a b in 0..2
row hot(a) hot(b)
compute (a + b) % 3
output 0: ♥ ♣ ♣
output 1: ♣ ♥ ♣
output 2: ♣ ♣ ♥
perm (2 3)
cut 1 4 | 2 5 | 3 6
turn 1..3 shows ♥ ♣ ♣ in any rotation
sort 1 4 | 2 5 | 3 6
result 4..6";

/// Two sorts undo one scramble. The first moves the very cards that were turned.
pub const TWO_SORTS: &str = "\
row a ♠ ♦
compute a
scramble 1 3 | 2 4
turn 3 4 shows ♠ ♦ in any order
sort 3 | 4
sort 1 | 2
result 1 2";

/// Half of its runs show ♦ where they must not.
pub const UNEXPECTED: &str = "row a ♠ ♦\ncompute a\ncut 3 4\nturn 3 shows ♠\nresult 1 2";

pub const PRIVATE_XOR: &str = "\
player Alice
player Bob
row x y
compute x ^ y
Alice tosses r
Alice perm (1 2)(3 4) if r
Bob looks 1 as u
Bob perm (3 4) if u == ♥
result 3 4";

pub const THREE_CARD_AND: &str = "\
player Alice knows a
player Bob knows b
row ♣ ♥ ♣
compute a & b
Alice perm (1 2) if a
Bob perm (1 3) if b == 0
turn 1
  ♣: announce 0
  ♥: announce 1";

pub const ONE_WOLF: &str = "\
chance w in 1..3
player Alice gets 1
player Bob gets 2
player Carol gets 3
row ♥ ♣ ♣
compute w == 1, w == 2, w == 3
output 0: ♣
output 1: ♥
cut 1..3
result 1, 2, 3";

pub const LOTTERY: &str = "chance r\nrow a !b\ncompute if(a != b, a, r)\ncut 1 2 | 3 4\nresult 1 2";

pub const SHARES: &str = "\
player Alice
player Bob
player Carol
coalitions 2
row s ♣ ♥ ♣ ♥
shuffle <(1 2)(3 4), (1 2)(5 6)>
Alice looks 1 as u
Bob looks 3 as v
Carol looks 5 as w
announce";

/// Alice swaps with probability 2/3, so Bob's look tells him something of x.
pub fn biased_toss() -> String {
    PRIVATE_XOR.replace("tosses r", "tosses r in 0..2")
}

pub fn biased_lottery() -> String {
    LOTTERY.replace("cut 1 2 | 3 4", "shuffle {id: 1/3, (1 3)(2 4): 2/3}")
}

/// These, and more that are broken, each in its own way.
pub fn all() -> Vec<String> {
    let texts =
        [ADD_MOD_3, TWO_SORTS, UNEXPECTED, PRIVATE_XOR, THREE_CARD_AND, ONE_WOLF, LOTTERY, SHARES];
    let edited = [
        biased_toss(),
        biased_lottery(),
        ADD_MOD_3.replace("perm (2 3)\n", ""),
        PRIVATE_XOR.replace("u == ♥", "u == ♣"),
        // A second toss writes over the first, and rows that differed only in it become one.
        PRIVATE_XOR.replace("Alice tosses r", "Alice tosses r in -1..4\nAlice tosses r"),
        THREE_CARD_AND.replace("turn 1", "turn 2\nturn 1"),
        ONE_WOLF.replace("result", "turn 1\nresult"),
    ];
    texts.into_iter().map(String::from).chain(edited).collect()
}
