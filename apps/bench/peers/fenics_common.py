"""What the FEniCS scripts share: settings from the command line, compiler flags, and the line of results."""
import json
import sys
import time

import dolfin

settings = json.loads(sys.argv[1])
dolfin.set_log_level(dolfin.LogLevel.ERROR)
dolfin.parameters["form_compiler"]["cpp_optimize_flags"] = "-O3 -march=native -ffast-math"
dolfin.parameters["reorder_dofs_serial"] = False
started = time.perf_counter()


def mesh_from(points, triangles):
    mesh, editor = dolfin.Mesh(), dolfin.MeshEditor()
    editor.open(mesh, "triangle", 2, 2)
    editor.init_vertices(len(points))
    editor.init_cells(len(triangles))
    for index, point in enumerate(points):
        editor.add_vertex(index, point)
    for index, triangle in enumerate(triangles):
        editor.add_cell(index, triangle)
    editor.close()
    return mesh


def report(value, unknowns):
    print(json.dumps({"value": value, "unknowns": unknowns, "seconds": time.perf_counter() - started}))
