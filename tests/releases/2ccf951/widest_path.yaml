program: widest_path.c
inputs: {Edge: graph.txt}
constants: {source: 2}
