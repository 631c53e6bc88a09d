Bag[int k](int x) multiset.
Copy[int k] multiset.
Bag(1, 5). Bag(1, 5). Bag(1, 6). Bag(2, 5).
Sum[k]($sum(x)) :- Bag[k](x).
ByValue[x]($sum(1)) :- Wanted(x), Bag[_](x).
Wanted(5).
Copy[k] :- Bag[k](5).
Set[k](x) :- Bag[k](x).
?- Sum[k](x).
?- ByValue[x](n).
?- Copy[k].
?- Set[k](x).
