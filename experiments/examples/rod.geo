// A bar of 4 x 1 x 1 with a hole across it, and a contact at each end.
SetFactory("OpenCASCADE");
Box(1) = {0, 0, 0, 4, 1, 1};
Box(2) = {1.5, 0.25, -1, 1, 0.5, 3};
BooleanDifference{Volume{1}; Delete;}{Volume{2}; Delete;}
left() = Surface In BoundingBox{-0.1, -0.1, -0.1, 0.1, 1.1, 1.1};
right() = Surface In BoundingBox{3.9, -0.1, -0.1, 4.1, 1.1, 1.1};
sides() = Surface{:};
sides() -= {left(), right()};
Physical Surface("left") = {left()};
Physical Surface("right") = {right()};
Physical Surface("sides") = {sides()};
Mesh.MeshSizeMin = 1;
