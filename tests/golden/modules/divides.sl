const long by = 1.
Share(x) :- x = 10 / by.
