program: arithmetic.c
