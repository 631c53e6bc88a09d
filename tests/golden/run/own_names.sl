// A program's own functions and constants win over the built-in ones.
include "own_names.c".
function long hash(long).
function long If(long, long).
const int fail = 5.
Own($hash(1), $if(2, 3), $fail).
?- Own(a, b, c).
