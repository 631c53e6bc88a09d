Lone(1).
import wcc(Edge = Lone).
