// A ball above a square plate, in millimetres. Each physical surface becomes one conductor.
SetFactory("OpenCASCADE");
Sphere(1) = {0, 0, 8, 5};
Rectangle(10) = {-12, -12, 0, 24, 24};
Physical Surface("ball") = {1};
Physical Surface("plate") = {10};
Mesh.MeshSizeMax = 1.2;
