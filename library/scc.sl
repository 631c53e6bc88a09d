// Strongly connected components: the vertices that all reach each other.
// Rows: vertex, the least vertex of its component.
// Method: colouring (Orzan 2004), in a random order so that few rounds are needed. Each vertex takes
// the first colour that reaches it. Those that can get back to where their colour began are a
// component. An edge between two colours is in no component, so it is dropped.
Edge[id s]((id t)).
Vertex[id v] optional.
Left[id v](int i:iter).
Live[id s](int i:iter, id t).

Node[v] :- Vertex[v]; :- Edge[v](_); :- Edge[_](v).
Left[v](0) :- Node[v].
Live[u](0, v) :- Edge[u](v).
Colour[v](i, $min(h), c) :- Left[v](i), h = $hash(i, v), c = v;
                         :- Colour[u](i, h, c), Live[u](i, v).
Inner[u](i, v) :- Colour[u](i, _, c), Live[u](i, v), Colour[v](i, _, c).
Found[v](i) :- Colour[v](i, _, v); :- Found[u](i), Inner[v](i, u).
Left[v](i + 1) :- Left[v](i), !Found[v](i).
Live[u](i + 1, v) :- Inner[u](i, v), !Found[u](i).

Root[v](c) :- Found[v](i), Colour[v](i, _, c).
Least[c]($min(v)) :- Root[v](c).
Component[v](least) :- Root[v](c), Least[c](least).
?- Component[vertex](component).
