program: wcc.c
inputs: {Edge: graph.txt}
