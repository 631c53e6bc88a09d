// Andersen's points-to analysis. The facts are a small C fragment; inputs add to them.
AddressOf[String p](String x).  // p = &x
Assign[String p](String q).     // p = q
Load[String p](String q).       // p = *q
Store[String p](String q).      // *p = q

AddressOf("p", "a"). AddressOf("q", "b"). AddressOf("r", "p").
Assign("s", "r"). Store("s", "q"). Load("t", "r").

PointsTo[p](x) :- AddressOf[p](x);
               :- Assign[p](q), PointsTo[q](x);
               :- Load[p](q), PointsTo[q](r), PointsTo[r](x).
PointsTo[r](x) :- Store[p](q), PointsTo[p](r), PointsTo[q](x).
?- PointsTo[p](x).
