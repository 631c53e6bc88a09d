program: pagerank.c
inputs: {Edge: graph.txt}
