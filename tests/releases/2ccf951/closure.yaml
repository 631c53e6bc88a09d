program: closure.c
inputs: {Edge: graph.txt}
