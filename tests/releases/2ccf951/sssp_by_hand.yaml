program: sssp_by_hand.c
inputs: {Edge: graph.txt}
constants: {source: 2}
