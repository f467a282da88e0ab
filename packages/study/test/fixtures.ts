/** The unit square in Gmsh's format 2.2: one cell clockwise, an unused node, and tag 1 used in two dimensions. */
export const TWO_TRIANGLES = `$MeshFormat
2.2 0 8
$EndMeshFormat
$PhysicalNames
2
1 1 "left wall"
2 1 "plate"
$EndPhysicalNames
$Nodes
5
1 0 0 0
2 1 0 0
3 1 1 0
4 0 1 0
9 5 5 0
$EndNodes
$Elements
3
1 1 2 1 1 1 4
2 2 2 1 1 1 2 3
3 2 2 1 1 1 4 3
$EndElements
`;
