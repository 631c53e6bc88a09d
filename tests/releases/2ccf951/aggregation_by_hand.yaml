program: aggregation_by_hand.c
inputs: {Edge: graph.txt}
