program: nonlinear.c
inputs: {Edge: roads.txt}
