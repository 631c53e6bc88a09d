program: pagerank_by_hand.c
inputs: {Edge: graph.txt}
