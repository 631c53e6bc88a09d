program: own_code.c
