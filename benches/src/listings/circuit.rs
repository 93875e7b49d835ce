//! Circuits as a newcomer writes them: each gate takes fresh cards, and opened cards stay where they lie.

/// A commitment, by the first of its two positions.
type Commitment = usize;

struct Circuit {
    /// The items of the row, of two cards each.
    row: Vec<String>,
    steps: String,
}

impl Circuit {
    fn new() -> Self {
        Self { row: Vec::new(), steps: String::new() }
    }

    fn lay(&mut self, item: &str) -> Commitment {
        self.row.push(item.into());
        2 * self.row.len() - 1
    }

    /// Swaps two piles if `control` holds 1, and uses `control` up.
    fn swap_if(&mut self, control: Commitment, left: &[usize], right: &[usize]) {
        let pile = |cards: &[usize]| String::from_iter(cards.iter().map(|card| format!(" {card}")));
        let swaps = left.iter().zip(right).map(|(one, other)| format!("({one} {other})"));
        let second = control + 1;
        self.steps += &format!("cut {control}{} | {second}{}\n", pile(left), pile(right));
        self.steps += &format!("turn {control} {second}\n");
        self.steps += &format!("  ♥♣: perm {}\n", String::from_iter(swaps));
    }

    fn copy(&mut self, bit: Commitment) -> (Commitment, Commitment) {
        let (one, other) = (self.lay("♣ ♥"), self.lay("♣ ♥"));
        self.swap_if(bit, &[one, other], &[one + 1, other + 1]);
        (one, other)
    }

    fn xor(&mut self, left: Commitment, right: Commitment) -> Commitment {
        self.swap_if(left, &[right], &[right + 1]);
        right
    }

    fn and(&mut self, left: Commitment, right: Commitment) -> Commitment {
        let zero = self.lay("♣ ♥");
        self.swap_if(left, &[right, right + 1], &[zero, zero + 1]);
        zero
    }

    fn or(&mut self, left: Commitment, right: Commitment) -> Commitment {
        let one = self.lay("♥ ♣");
        self.swap_if(left, &[right, right + 1], &[one, one + 1]);
        right
    }

    /// Gives the sum and the carry.
    fn half_adder(&mut self, left: Commitment, right: Commitment) -> (Commitment, Commitment) {
        let (left, left_copy) = self.copy(left);
        let (right, right_copy) = self.copy(right);
        (self.xor(left, right), self.and(left_copy, right_copy))
    }

    fn listing(&self, compute: &str, outputs: &[Commitment]) -> String {
        let results = Vec::from_iter(outputs.iter().map(|first| format!("{first} {}", first + 1)));
        let (row, results) = (self.row.join(" "), results.join(", "));
        format!("row {row}\ncompute {compute}\n{}result {results}\n", self.steps)
    }
}

/// A ripple-carry adder of two numbers, with the lowest bit first.
pub fn untidy_adder(bits: usize) -> String {
    let mut circuit = Circuit::new();
    let a = Vec::from_iter((0..bits).map(|bit| circuit.lay(&format!("a{bit}"))));
    let b = Vec::from_iter((0..bits).map(|bit| circuit.lay(&format!("b{bit}"))));
    let (lowest, mut carry) = circuit.half_adder(a[0], b[0]);
    let mut digits = vec![lowest];
    for bit in 1..bits {
        let (partial_sum, first_carry) = circuit.half_adder(a[bit], b[bit]);
        let (digit, second_carry) = circuit.half_adder(partial_sum, carry);
        digits.push(digit);
        carry = circuit.or(first_carry, second_carry);
    }
    digits.push(carry);

    let sum = Vec::from_iter((0..bits).map(|bit| format!("{}*(a{bit}+b{bit})", 1 << bit)));
    let compute = (0..=bits).map(|bit| format!("({})/{}%2", sum.join("+"), 1 << bit));
    circuit.listing(&Vec::from_iter(compute).join(", "), &digits)
}

/// An AND of `inputs` bits, with a fresh pair for each gate.
pub fn untidy_conjunction(inputs: usize) -> String {
    let mut circuit = Circuit::new();
    let names = Vec::from_iter((1..=inputs).map(|input| format!("x{input}")));
    let bits = Vec::from_iter(names.iter().map(|name| circuit.lay(name)));
    let output = bits[1..].iter().fold(bits[0], |so_far, &next| circuit.and(so_far, next));
    circuit.listing(&names.join(" & "), &[output])
}
