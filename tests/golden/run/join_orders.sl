BAR[int x : 0..9999](int z).
BAZ[int z : 0..9999](int y).
FOO[int x : 0..9999](int y).
BAR(1, 5000). BAR(9000, 5000). BAR(2, 3). BAR(4, 77).
BAZ(5000, 6). BAZ(5000, 7). BAZ(3, 9999).
FOO[x](y) :- BAR[x](z), BAZ[z](y).
OOF[x](y) :- BAZ[z](y), BAR[x](z).
?- FOO[x](y).
?- OOF[x](y).
