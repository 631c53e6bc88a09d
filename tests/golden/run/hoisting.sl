// What moves out of a loop over edges must not fail where there is no edge.
E[1](2). E[1](3). E[3](4).
N[1](4). N[2](0). N[3](1). N[4](0).
Share[t]($min(q)) :- N[s](n), E[s](t), q = 12 / n.
Direct[t]($max(12 / n)) :- E[s](t), N[s](n).
Times[s]($sum(12 / n)) :- N[s](n), E[s](_).
Far[long v](int d).
Far[1](2147483645).
Far[t]($min(d + 1)) :- Far[s](d), E[s](t).
?- Share[t](q), Direct[t](q).
?- Times[s](x).
?- Far[v](d).
