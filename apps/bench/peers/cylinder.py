"""The drag of the benchmark 2D-1 with Taylor-Hood elements, as the residual tested with a field that is 1 on the cylinder."""
import json

import numpy
from dolfin import *
from fenics_common import mesh_from, report, settings

CENTRE, RADIUS = numpy.array([0.2, 0.2]), 0.05
ON_CYLINDER = "pow(x[0] - 0.2, 2) + pow(x[1] - 0.2, 2) < 0.052 * 0.052"
degree = settings["degree"]
parameters["form_compiler"]["quadrature_degree"] = 2 * degree
with open(settings["mesh"]) as file:
    mesh = mesh_from(**json.load(file))


def residual(u, p, v, q):
    return (0.001 * inner(grad(u), grad(v)) + dot(grad(u) * u, v) - p * div(v) - q * div(u)) * dx


def flow(mesh):
    space = FunctionSpace(mesh, VectorElement("P", triangle, degree) * FiniteElement("P", triangle, degree - 1))
    state = Function(space)
    inflow = Expression(("x[0] < 1e-9 ? 1.2 * x[1] * (0.41 - x[1]) / (0.41 * 0.41) : 0", "0"), degree=2)
    walls = "on_boundary && (x[0] < 2.2 - 1e-9 || x[1] < 1e-9 || x[1] > 0.41 - 1e-9)"
    form = residual(*split(state), *TestFunctions(space))
    return state, form, derivative(form, state), DirichletBC(space.sub(0), inflow, walls)


def goal_oriented(mesh):
    """This solver cannot move new vertices onto the circle, so the first mesh has a fine polygon of the circle's area."""
    state, form, jacobian, walls = flow(mesh)
    ramp = "fmin(1, fmax(0, (0.19 - hypot(x[0] - 0.2, x[1] - 0.2)) / 0.138))"
    weight = Expression(f"pow({ramp}, 3) * (10 - 15 * {ramp} + 6 * pow({ramp}, 2))", degree=degree)
    weight = interpolate(weight, FunctionSpace(mesh, "P", degree))
    drag = -500 * residual(*split(state), as_vector([weight, 0]), Constant(0))
    solver = AdaptiveNonlinearVariationalSolver(NonlinearVariationalProblem(form, state, walls, jacobian), drag)
    solver.parameters["marking_fraction"] = settings["fraction"]
    newton = solver.parameters["nonlinear_variational_solver"]["newton_solver"]
    newton["linear_solver"] = settings["solver"]
    newton["absolute_tolerance"] = 1e-8
    solver.parameters["error_control"]["dual_variational_solver"]["linear_solver"] = settings["solver"]
    solver.solve(settings["tolerance"])
    last = state.leaf_node()
    return drag_of(last, residual(*split(last), *TestFunctions(last.function_space()))), last


def drag_of(state, form):
    weight = Function(state.function_space())
    DirichletBC(state.function_space().sub(0), (1.0, 0.0), "on_boundary && " + ON_CYLINDER).apply(weight.vector())
    return -500 * assemble(form).inner(weight.vector())


def snapped(mesh):
    offsets = mesh.coordinates() - CENTRE
    distances = numpy.linalg.norm(offsets, axis=1)
    inside = distances < RADIUS
    mesh.coordinates()[inside] = CENTRE + offsets[inside] * (RADIUS / distances[inside, None])
    return mesh


def curved(mesh):
    """One solve on cells of second order. Newton's method keeps a factorisation once it is near the solution."""
    for _ in range(settings["refinements"]):
        mesh = snapped(refine(mesh))
    mesh = snapped(cpp.refinement.p_refine(mesh))
    state, form, jacobian, walls = flow(mesh)
    walls.apply(state.vector())
    walls.homogenize()
    step, change = Function(state.function_space()).vector(), 1
    while change > 1e-7:
        vector = assemble(form)
        walls.apply(vector)
        if change > 0.02:
            matrix = assemble(jacobian)
            walls.apply(matrix)
            solver = LUSolver(matrix, settings["solver"])
        solver.solve(step, vector)
        state.vector().axpy(-1, step)
        change = step.norm("linf")
    return drag_of(state, form), state


value, state = {"goal-oriented": goal_oriented, "curved": curved}[settings["method"]](mesh)
report(value, state.function_space().dim())
