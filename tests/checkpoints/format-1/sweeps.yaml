program: pagerank_increments.sl
inputs: {Edge: rmat.txt}
mode: async
ranks: 1
threads: 2
