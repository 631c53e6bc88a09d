program: slow_convergence.c
