//! Loop shapes, subscripts, guards and the dependence graph.
