"""The integral of u for -lap u = 1 on the L-shape, by one of two adaptive methods."""
import numpy
from dolfin import *
from fenics_common import mesh_from, report, settings

mesh = mesh_from(
    [[0, 0], [0, -1], [1, -1], [1, 0], [1, 1], [0, 1], [-1, 1], [-1, 0]],
    [[0, k, k + 1] for k in range(1, 7)],
)
for _ in range(settings["refinements"]):
    mesh = refine(mesh)


def poisson(mesh):
    space = FunctionSpace(mesh, "P", settings["degree"])
    u, v = TrialFunction(space), TestFunction(space)
    return dot(grad(u), grad(v)) * dx, v * dx, Function(space), DirichletBC(space, 0.0, "on_boundary")


def goal_oriented(mesh):
    form, load, u, zero = poisson(mesh)
    solver = AdaptiveLinearVariationalSolver(LinearVariationalProblem(form, load, u, zero), u * dx)
    solver.parameters["marking_fraction"] = settings["fraction"]
    solver.parameters["linear_variational_solver"]["linear_solver"] = settings["solver"]
    solver.parameters["error_control"]["dual_variational_solver"]["linear_solver"] = settings["solver"]
    solver.solve(settings["tolerance"])
    last = u.leaf_node()
    report(assemble(last * dx), last.function_space().dim())


def by_residuals(mesh):
    """The error of this goal is the square of that in energy, so the usual residual indicators suit it."""
    while True:
        form, load, u, zero = poisson(mesh)
        matrix, vector = assemble_system(form, load, zero)
        solve(matrix, u.vector(), vector, settings["solver"])
        value = vector.inner(u.vector())
        if abs(value - settings["reference"]) <= settings["target"]:
            return report(value, u.function_space().dim())
        cell = TestFunction(FunctionSpace(mesh, "DG", 0))
        size = CellDiameter(mesh) / settings["degree"]
        inside = size**2 * (1 + div(grad(u))) ** 2 * cell * dx
        across = avg(size) * jump(grad(u), FacetNormal(mesh)) ** 2 * avg(cell) * dS
        squares = assemble(inside + across).get_local()
        order = numpy.argsort(-squares)
        count = numpy.searchsorted(numpy.cumsum(squares[order]), settings["fraction"] * squares.sum()) + 1
        marks = MeshFunction("bool", mesh, 2, False)
        marks.array()[order[:count]] = True
        mesh = refine(mesh, marks)


{"goal-oriented": goal_oriented, "residuals": by_residuals}[settings["method"]](mesh)
