// A spherical capacitor with the radii 1 and 2, whose upper half is filled with oil.
SetFactory("OpenCASCADE");
Sphere(1) = {0, 0, 0, 2, 0, Pi/2};
Sphere(2) = {0, 0, 0, 1, 0, Pi/2};
Sphere(3) = {0, 0, 0, 2, -Pi/2, 0};
Sphere(4) = {0, 0, 0, 1, -Pi/2, 0};
BooleanDifference(5) = {Volume{1}; Delete;}{Volume{2}; Delete;};
BooleanDifference(6) = {Volume{3}; Delete;}{Volume{4}; Delete;};
Coherence;
inner() = Surface In BoundingBox{-1.1, -1.1, -1.1, 1.1, 1.1, 1.1};
outer() = Surface{:};
outer() -= {inner(), Surface In BoundingBox{-3, -3, -0.1, 3, 3, 0.1}};
Physical Surface("core") = {inner()};
Physical Surface("shell") = {outer()};
Physical Volume("oil") = {5};
Mesh.MeshSizeFromCurvature = 40;
