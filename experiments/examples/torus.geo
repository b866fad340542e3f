// Its capacitance is 4 pi times 2.43167041.
SetFactory("OpenCASCADE");
Torus(1) = {0, 0, 0, 2, 1};
