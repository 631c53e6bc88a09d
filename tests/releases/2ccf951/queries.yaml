program: queries.c
