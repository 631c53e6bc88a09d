program: memory.c
inputs: {Edge: grid.txt}
mode: bsp
ranks: 1
threads: 2
