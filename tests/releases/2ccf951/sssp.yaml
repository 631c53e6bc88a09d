program: sssp.c
inputs: {Edge: graph.txt}
constants: {source: 2}
