R[int k:1..3](int v).
R(1, 10). Probe(1). Probe(99). Probe(-4).
Found[k](v) :- Probe[k], R[k](v).
Absent[k] :- Probe[k], !R[k](_).
?- Found[k](v).
?- Absent[k].
