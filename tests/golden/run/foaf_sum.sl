FRIEND(1, 2). FRIEND(1, 3). FRIEND(2, 4). FRIEND(3, 4). FRIEND(3, 5). FRIEND(4, 1).
Attr(1, 100). Attr(2, 20). Attr(3, 20). Attr(4, 7). Attr(5, 7).
FOAF(n, f2) :- FRIEND(n, f), FRIEND(f, f2).
FOAFSUM(n, $SUM(a)) :- FOAF(n, f2), Attr(f2, a).
?- FOAFSUM(n, a).
