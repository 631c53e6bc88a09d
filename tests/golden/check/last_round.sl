Plain(1, 2).
?- Plain($last, x).
