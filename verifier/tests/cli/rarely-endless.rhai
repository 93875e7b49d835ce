// The keys are swapped once in 2 × 10¹⁹ runs, and such a run never ends.
let keys = [red(1), red(2)];
turn(keys);
lazy_scramble(keys, "0.9999999999999999999");
turn(keys);
step("Wait");
if look(keys[0]) == 2 {
    again("Wait");
}
cut(inputs());
output();
