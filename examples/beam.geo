// gmsh -3 beam.geo
SetFactory("OpenCASCADE");
Box(1) = {0, -0.05, -0.1, 1, 0.1, 0.2};
Physical Surface("wall") = {1};
Physical Surface("tip") = {2};
Physical Volume("steel") = {1};
Mesh.MeshSizeMin = 0.17;
Mesh.MeshSizeMax = 0.17;
