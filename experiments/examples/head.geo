// A ball whose cap above x3 = 0.7 is an ear.
SetFactory("OpenCASCADE");
Sphere(1) = {0, 0, 0, 1, -Pi/2, Asin(0.7)};
Sphere(2) = {0, 0, 0, 1, Asin(0.7), Pi/2};
Coherence;
lid() = Surface In BoundingBox{-2, -2, 0.69, 2, 2, 0.71};
ear() = Surface In BoundingBox{-2, -2, 0.69, 2, 2, 2};
skin() = Surface{:};
skin() -= ear();
ear() -= lid();
Physical Surface("ear") = ear();
Physical Surface("skin") = skin();
