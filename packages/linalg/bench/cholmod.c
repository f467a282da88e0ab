/* Times CHOLMOD and prints one line of JSON. Arguments: a matrix file, and "default", "amd" or "metis". */
#include <cholmod.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <time.h>

char *openblas_get_corename(void);

static double seconds_on(clockid_t clock) {
  struct timespec time;
  clock_gettime(clock, &time);
  return time.tv_sec + 1e-9 * time.tv_nsec;
}

static double now(void) { return seconds_on(CLOCK_PROCESS_CPUTIME_ID); }

static void fill(void *target, size_t bytes, FILE *file) {
  if (!file || fread(target, 1, bytes, file) != bytes) exit(2);
}

/* The format of matrix-file.js. The matrix is symmetric, so its rows serve as columns. */
static cholmod_sparse *read_matrix(const char *path, cholmod_common *common) {
  FILE *file = fopen(path, "rb");
  int size;
  fill(&size, sizeof size, file);
  cholmod_sparse *matrix = cholmod_allocate_sparse(size, size, 1, 1, 1, 1, CHOLMOD_REAL, common);
  fill(matrix->p, sizeof(int) * (size + 1), file);
  size_t entries = ((int *)matrix->p)[size];
  cholmod_reallocate_sparse(entries, matrix, common);
  fill(matrix->i, sizeof(int) * entries, file);
  fill(matrix->x, sizeof(double) * entries, file);
  fclose(file);
  cholmod_sparse *upper = cholmod_copy(matrix, 1, 1, common);
  cholmod_free_sparse(&matrix, common);
  return upper;
}

int main(int argc, char **argv) {
  if (argc != 3) return 2;
  cholmod_common common;
  cholmod_start(&common);
  if (strcmp(argv[2], "default") != 0) {
    common.nmethods = 1;
    common.method[0].ordering = strcmp(argv[2], "amd") == 0 ? CHOLMOD_AMD : CHOLMOD_METIS;
  }
  cholmod_sparse *matrix = read_matrix(argv[1], &common);
  int size = matrix->nrow;
  cholmod_dense *exact = cholmod_zeros(size, 1, CHOLMOD_REAL, &common);
  cholmod_dense *b = cholmod_zeros(size, 1, CHOLMOD_REAL, &common);
  for (int i = 0; i < size; i++) ((double *)exact->x)[i] = sin(i);
  double one[2] = {1, 0}, zero[2] = {0, 0};
  cholmod_sdmult(matrix, 0, one, zero, exact, b, &common);

  double started = now(), wall_started = seconds_on(CLOCK_MONOTONIC);
  cholmod_factor *factor = cholmod_analyze(matrix, &common);
  double analysed = now();
  cholmod_factorize(matrix, factor, &common);
  double factorised = now(), elapsed = seconds_on(CLOCK_MONOTONIC) - wall_started;
  if (common.status != CHOLMOD_OK) return 1;
  cholmod_dense *x = cholmod_solve(CHOLMOD_A, factor, b, &common);
  double solved = now();

  double squares = 0;
  for (int i = 0; i < size; i++) squares += pow(((double *)x->x)[i] - sin(i), 2);
  struct rusage usage;
  getrusage(RUSAGE_SELF, &usage);
  printf("{\"entries\":%g,\"operations\":%g,\"peakMiB\":%g,", common.lnz, common.fl, usage.ru_maxrss / 1024.0);
  printf("\"unknowns\":%d,\"seconds\":%g,", size, elapsed);
  printf("\"analyse\":%g,\"factorise\":%g,\"solve\":%g,\"error\":%g,\"kernels\":\"OpenBLAS %s\"}\n",
         analysed - started, factorised - analysed, solved - factorised, sqrt(squares / size), openblas_get_corename());
  return 0;
}
