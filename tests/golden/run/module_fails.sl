import "../modules/divides.sl"(by = 0).
?- divides::Share(x).
