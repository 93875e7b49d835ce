// A draw from a group, from a weighted list and from a random turn, in one run.
let marker = red(1);
shuffle(inputs(), "(1 2 3), (1 2)");
shuffle(inputs(), [["()", "1/3"], ["(1 2)", "2/3"]]);
random_turn([[marker, "1/4"], [[], "3/4"]]);
turn_if("red", [marker], [marker]);
turn(marker);
output();
