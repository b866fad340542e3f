// A pad and a shield, as thin sheets on a substrate whose underside is x3 = 0.
SetFactory("OpenCASCADE");
Box(1) = {0, 0, 0, 4, 3, 1};
Rectangle(20) = {0.7, 1, 1, 1, 1};
Rectangle(21) = {2.3, 1, 1, 1, 1};
BooleanFragments{Volume{1}; Delete;}{Surface{20, 21}; Delete;}
Physical Volume("si") = {1};
Physical Surface("pad") = {20};
Physical Surface("shield") = {21};
