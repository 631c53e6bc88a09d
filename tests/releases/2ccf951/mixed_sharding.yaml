program: mixed_sharding.c
inputs: {Edge: roads.txt}
constants: {last: 8}
