#!/bin/sh
# PageRank as a Slurm job that survives its time limit and the loss of a node:
#
#     s2bsp build pagerank.sl -o pagerank
#     sbatch pagerank.sbatch graph.txt -D rounds=1000
#
# Submit it from a folder that all nodes share. When it is requeued or submitted again, on any
# number of nodes, it goes on from its newest checkpoint.
#SBATCH --job-name=pagerank
#SBATCH --nodes=2
#SBATCH --ntasks-per-node=2
#SBATCH --time=04:00:00
#SBATCH --requeue
#SBATCH --open-mode=append
# Five minutes before the limit, SIGTERM to this script alone takes a last checkpoint.
#SBATCH --signal=B:TERM@300

graph=$1
shift
exec ./pagerank -n "$SLURM_NTASKS" -i Edge="$graph" --checkpoint pagerank.checkpoints --resume \
    --restarts 2 "$@"
