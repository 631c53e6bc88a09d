program: triangles.c
inputs: {Edge: graph.txt}
