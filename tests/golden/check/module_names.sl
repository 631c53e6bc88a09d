Edge(1, 2). Outer(2, 5).
import "../modules/wrong.sl"(Edge).
?- wrong::Fur[v](d).
