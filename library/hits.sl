// Hubs and authorities: a good hub points to good authorities, and those are pointed to by good hubs.
// Rows: vertex, hub score, authority score. Each kind adds up to 1, or is 0 without any edge.
// Method: Kleinberg (1999), by power iteration with momentum, as in eigenvector.
const double tolerance = 1e-10.
const int rounds = 50000.
Edge[id s]((id t)).
Vertex[id v] optional.
Hub[id v](int i:iter, double x) until Done.

Node[v] :- Vertex[v]; :- Edge[v](_); :- Edge[_](v).
Hub[v](0, 1.0) :- Edge[v](_).
Norm(i, $sum(x * x)) :- Hub[_](i, x).
Authority[v](i, $sum(x)) :- Hub[u](i, x), Edge[u](v).
Y[u](i, $sum(a)) :- Authority[v](i, a), Edge[u](v).
Value(i, $sum(a * a / n)) :- Authority[_](i, a), Norm(i, n).
Error(i, $sum(e * e / n)) :- Hub[v](i, x), Y[v](i, y), Value(i, l), Norm(i, n), e = y / l - x.
Rate(i, $min(r)) :- Error(i, e), Error(i - 1, e1), r = $sqrt($least(e / e1, 1.0)).
Hub[v](i + 1, $sum(z)) :- Y[v](i, y), Value(i, l), Norm(i, n), z = y / l / $sqrt(n);
    :- Hub[v](i - 1, x), Value(i - 1, l1), Norm(i - 1, n1), Rate(i, r), Value(i, l), Norm(i, n),
       z = -$pow(r / (1 + r * r), 2) * x * l / l1 / $sqrt(n * n1).
Done(i) :- Error(i, e), $if(i <= rounds, $sqrt(e), $fail("the scores do not settle")) < tolerance.
Hubs($sum($abs(x))) :- Hub[_]($last, x).
Authorities($sum($abs(a))) :- Authority[_]($last, a).
HubScore[v]($max(h)) :- Node[v], h = 0.0; :- Hub[v]($last, x), Hubs(all), h = $abs(x) / all.
AuthorityScore[v]($max(s)) :- Node[v], s = 0.0;
                           :- Authority[v]($last, a), Authorities(all), s = $abs(a) / all.
?- HubScore[vertex](hub), AuthorityScore[vertex](authority).
