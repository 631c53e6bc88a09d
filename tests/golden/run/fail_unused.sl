// Nothing needs the value, and the run must stop all the same.
Edge(1, 2). Edge(3, 3).
Loop[v] :- _stop = $fail("a loop at " + $toStr(v)), Edge[v](v).
?- Loop[v].
