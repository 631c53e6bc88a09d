program: words.sl
inputs: {Edge: grid.txt}
mode: bsp
ranks: 1
threads: 2
