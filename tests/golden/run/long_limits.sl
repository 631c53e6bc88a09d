// Far more rows than the limits, with ties, in no order.
T[x](y, s) :- x = $range(0, 9000), y = (x * 7919) mod 1000, s = $toStr(x mod 7).
?- T[x](y, s) orderby y desc, s limit 3.
?- T[x](_, s) orderby s desc limit 2.
?- T[x](y, _) limit 2.
?- T[x](y, _) orderby y limit 0.
