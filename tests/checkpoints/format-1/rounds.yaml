program: pagerank.sl
inputs: {Edge: grid.txt}
mode: auto
ranks: 1
threads: 2
