/* Times CHOLMOD on the 5-point Laplacian and prints one line of JSON. Arguments: grid side, "default" or "amd". */
#include <cholmod.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

char *openblas_get_corename(void);

static double now(void) {
  struct timespec time;
  clock_gettime(CLOCK_MONOTONIC, &time);
  return time.tv_sec + 1e-9 * time.tv_nsec;
}

static cholmod_sparse *upper_laplacian(int side, cholmod_common *common) {
  int size = side * side, count = 0;
  cholmod_sparse *matrix = cholmod_allocate_sparse(size, size, 3 * size, 1, 1, 1, CHOLMOD_REAL, common);
  int *start = matrix->p, *rows = matrix->i;
  double *values = matrix->x;
  for (int column = 0; column < size; column++) {
    start[column] = count;
    if (column >= side) rows[count] = column - side, values[count++] = -1;
    if (column % side > 0) rows[count] = column - 1, values[count++] = -1;
    rows[count] = column, values[count++] = 4;
  }
  start[size] = count;
  return matrix;
}

int main(int argc, char **argv) {
  if (argc != 3) return 2;
  int side = atoi(argv[1]), size = side * side;
  cholmod_common common;
  cholmod_start(&common);
  if (strcmp(argv[2], "amd") == 0) {
    common.nmethods = 1;
    common.method[0].ordering = CHOLMOD_AMD;
  }
  cholmod_sparse *matrix = upper_laplacian(side, &common);
  cholmod_dense *exact = cholmod_zeros(size, 1, CHOLMOD_REAL, &common);
  cholmod_dense *b = cholmod_zeros(size, 1, CHOLMOD_REAL, &common);
  for (int i = 0; i < size; i++) ((double *)exact->x)[i] = sin(i);
  double one[2] = {1, 0}, zero[2] = {0, 0};
  cholmod_sdmult(matrix, 0, one, zero, exact, b, &common);

  double started = now();
  cholmod_factor *factor = cholmod_analyze(matrix, &common);
  double analysed = now();
  cholmod_factorize(matrix, factor, &common);
  double factorised = now();
  if (common.status != CHOLMOD_OK) return 1;
  cholmod_dense *x = cholmod_solve(CHOLMOD_A, factor, b, &common);
  double solved = now();

  double squares = 0;
  for (int i = 0; i < size; i++) squares += pow(((double *)x->x)[i] - sin(i), 2);
  printf("{\"analyse\":%g,\"factorise\":%g,\"solve\":%g,\"error\":%g,\"kernels\":\"OpenBLAS %s\"}\n",
         analysed - started, factorised - analysed, solved - factorised, sqrt(squares / size), openblas_get_corename());
  return 0;
}
