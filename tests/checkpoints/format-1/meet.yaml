program: sssp.sl
inputs: {Edge: grid.txt}
mode: delta
ranks: 1
threads: 2
