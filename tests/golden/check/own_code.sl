include "absent.c".
function double twice(double).
function double twice(double).
A($twice("one")).
