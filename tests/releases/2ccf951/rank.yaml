program: rank.c
