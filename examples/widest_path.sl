// Widest paths: the most that one route from the source can carry, which is its narrowest edge.
const long source = 1.
const double unlimited = 1.0 / 0.0.
Edge[long s]((long t, double capacity)).
Width[long t](double w).

Width[t]($max(w)) :- t = source, w = unlimited;
                  :- Width[s](w1), Edge[s](t, capacity), w = $least(w1, capacity).
?- Width[t](w).
