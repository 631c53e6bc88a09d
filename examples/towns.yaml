# s2bsp run examples/towns.yaml
program: sssp.sl
inputs:
  Edge:
    path: towns.txt
    undirected: yes
constants:
  source: 3
