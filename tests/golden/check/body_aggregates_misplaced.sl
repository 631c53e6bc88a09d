Node(1).
const long n = $count(v : Node(v)).
A(x) :- x = $sqrt(v : Node(v)).
B(x) :- x = $count(v : Nodes(v)).
