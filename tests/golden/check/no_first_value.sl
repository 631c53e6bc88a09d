Loop[x](y) :- Loop[y](x).
