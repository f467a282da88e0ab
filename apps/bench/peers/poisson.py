"""-lap u = 1 on the unit square or cube with P2, by conjugate gradients and BoomerAMG."""
from dolfin import *
from fenics_common import report, settings

divisions = [settings["divisions"]] * settings["dimension"]
mesh = UnitSquareMesh(*divisions) if settings["dimension"] == 2 else UnitCubeMesh(*divisions)
space = FunctionSpace(mesh, "P", 2)
u, v = TrialFunction(space), TestFunction(space)
zero = DirichletBC(space, 0.0, "on_boundary", check_midpoint=False)
matrix, load = assemble_system(dot(grad(u), grad(v)) * dx, v * dx, zero)

for name, value in settings["boomeramg"].items():
    PETScOptions.set("pc_hypre_boomeramg_" + name, value)
solver = PETScKrylovSolver("cg", "hypre_amg")
solver.parameters["relative_tolerance"] = settings["tolerance"]
solver.set_from_options()
solution = Function(space)
solver.solve(matrix, solution.vector(), load)
# The load is also the goal.
report(load.inner(solution.vector()), space.dim())
