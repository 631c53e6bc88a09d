Total(int n).
Total($sum(2000000000)) :- _k = $range(0, 2).
?- Total(n).
