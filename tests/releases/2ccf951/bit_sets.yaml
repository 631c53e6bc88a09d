program: bit_sets.c
