Edge(1, 2).
import pagerenk(Edge).
import "../modules/absent.sl".
import "../modules/itself.sl".
import "../modules/reach.sl"(Edges = Edge, from = 1).
import "../modules/reach.sl"(Edge = 3, from = 1) as Three.
import bfs(Edge, source = 1, source = 2).
import wcc(Edge) as Three.
