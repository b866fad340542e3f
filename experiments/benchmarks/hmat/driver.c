/* Times the H-matrix product of hmat-oss for an operator that PeerOperator has written.
 *
 *   driver FILE TOLERANCE LEAF_SIZE ETA median|geometric|hybrid
 *
 * It assembles the operator, then multiplies once for each line on standard input and answers
 * with "seconds megabytes product_error operator_error". The two factors are separate copies,
 * and neither is declared symmetric.
 */
#include <hmat/hmat.h>
#include <math.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

enum { POWER_STEPS = 10 };

/* The arrays of the file, in its order. PeerOperator describes them. */
typedef struct {
  int32_t n, double_layer, rule_size, near_count;
  double *weights, *points, *centres, *normals, *areas, *probe, *image, *near_values;
  int32_t *near_start, *near_columns;
} Operator;

static hmat_interface_t hmat;

static void fail(const char *message) {
  fprintf(stderr, "driver: %s\n", message);
  exit(1);
}

static void *take(FILE *file, size_t size, size_t count) {
  void *data = malloc(size * count + 1);
  if (!data || fread(data, size, count, file) != count) fail("the operator file is too short");
  return data;
}

static Operator load(const char *path) {
  FILE *file = fopen(path, "rb");
  if (!file) fail("cannot open the operator file");
  int32_t *header = take(file, 4, 4);
  Operator op = {.n = header[0], .double_layer = header[1], .rule_size = header[2],
                 .near_count = header[3]};
  size_t n = op.n;
  op.weights = take(file, 8, op.rule_size);
  op.points = take(file, 8, 3 * n * op.rule_size);
  op.centres = take(file, 8, 3 * n);
  op.normals = take(file, 8, 3 * n);
  op.areas = take(file, 8, n);
  op.probe = take(file, 8, n);
  op.image = take(file, 8, n);
  op.near_values = take(file, 8, op.near_count);
  op.near_start = take(file, 4, n + 1);
  op.near_columns = take(file, 4, op.near_count);
  fclose(file);
  return op;
}

static int compare_ints(const void *a, const void *b) {
  return *(const int32_t *)a - *(const int32_t *)b;
}

static void entry(void *context, int row, int column, void *result) {
  const Operator *op = context;
  const int32_t *near = bsearch(&column, op->near_columns + op->near_start[row],
                                op->near_start[row + 1] - op->near_start[row], 4, compare_ints);
  if (near) {
    *(double *)result = op->near_values[near - op->near_columns];
    return;
  }
  const double *normal = op->normals + 3 * column;
  double sum = 0;
  for (int p = 0; p < op->rule_size; p++) {
    const double *x = op->points + 3 * ((size_t)row * op->rule_size + p);
    for (int q = 0; q < op->rule_size; q++) {
      const double *y = op->points + 3 * ((size_t)column * op->rule_size + q);
      double dx = x[0] - y[0], dy = x[1] - y[1], dz = x[2] - y[2];
      double square = dx * dx + dy * dy + dz * dz;
      double top = op->double_layer ? (dx * normal[0] + dy * normal[1] + dz * normal[2]) / square : 1;
      sum += op->weights[p] * op->weights[q] * top / sqrt(square);
    }
  }
  *(double *)result = sum * op->areas[row] * op->areas[column] / (4 * M_PI);
}

/* y = alpha op(A) x + beta y, in the mesh's order. */
static void apply(hmat_matrix_t *a, char transposed, double alpha, double *x, double beta, double *y) {
  if (hmat.gemv(transposed, &alpha, a, x, &beta, y, 1)) fail("gemv failed");
}

static double normalise(double *v, int n) {
  double squares = 0;
  for (int i = 0; i < n; i++) squares += v[i] * v[i];
  for (int i = 0; i < n; i++) v[i] /= sqrt(squares);
  return sqrt(squares);
}

/* The spectral norm of XY - weight Z, by the same power iteration as on the other side. */
static double norm(const Operator *op, hmat_matrix_t *x, hmat_matrix_t *y, hmat_matrix_t *z, double weight) {
  double *v = calloc(3 * (size_t)op->n, 8), *between = v + op->n, *image = between + op->n;
  double estimate = 0;
  memcpy(v, op->probe, 8 * (size_t)op->n);
  for (int step = 0; step < POWER_STEPS; step++) {
    apply(y, 'N', 1, v, 0, between);
    apply(x, 'N', 1, between, 0, image);
    apply(z, 'N', -weight, v, 1, image);
    normalise(image, op->n);
    apply(x, 'T', 1, image, 0, between);
    apply(y, 'T', 1, between, 0, v);
    apply(z, 'T', -weight, image, 1, v);
    estimate = normalise(v, op->n);
  }
  free(v);
  return estimate;
}

/* How far this side's operator is from h2bem's, on the probe vector. */
static double operator_error(const Operator *op, hmat_matrix_t *x) {
  double *difference = calloc(2 * (size_t)op->n, 8), *image = difference + op->n;
  memcpy(difference, op->image, 8 * (size_t)op->n);
  memcpy(image, op->image, 8 * (size_t)op->n);
  apply(x, 'N', -1, op->probe, 1, difference);
  double error = normalise(difference, op->n) / normalise(image, op->n);
  free(difference);
  return error;
}

static double now(void) {
  struct timespec time;
  clock_gettime(CLOCK_MONOTONIC, &time);
  return time.tv_sec + 1e-9 * time.tv_nsec;
}

int main(int argc, char **argv) {
  if (argc != 6) fail("usage: driver FILE TOLERANCE LEAF_SIZE ETA median|geometric|hybrid");
  Operator op = load(argv[1]);
  double tolerance = atof(argv[2]), one = 1, zero = 0;
  hmat_init_default_interface(&hmat, HMAT_DOUBLE_PRECISION);
  if (hmat.init()) fail("hmat-oss does not start");
  hmat_clustering_algorithm_t *splitting = !strcmp(argv[5], "median") ? hmat_create_clustering_median()
      : !strcmp(argv[5], "hybrid") ? hmat_create_clustering_hybrid() : hmat_create_clustering_geometric();
  hmat_cluster_tree_t *tree = hmat_create_cluster_tree(
      op.centres, 3, op.n, hmat_create_clustering_max_dof(splitting, atoi(argv[3])));
  hmat_admissibility_t *admissible = hmat_create_admissibility_standard(atof(argv[4]));

  hmat_matrix_t *x = hmat.create_empty_hmatrix_admissibility(tree, tree, 0, admissible);
  hmat.set_low_rank_epsilon(x, tolerance);
  hmat_assemble_context_t assembly;
  hmat_assemble_context_init(&assembly);
  assembly.simple_compute = entry;
  assembly.user_context = &op;
  assembly.progress = NULL;
  /* The variant that samples entries: the others miss parts of the double layer on flat faces. */
  assembly.compression = hmat_create_compression_aca_random(tolerance);
  if (hmat.assemble_generic(x, &assembly)) fail("the assembly failed");
  hmat_matrix_t *y = hmat.copy(x);
  hmat.set_low_rank_epsilon(y, tolerance);
  double assembly_error = operator_error(&op, x);

  for (char line[16]; fgets(line, sizeof line, stdin);) {
    double start = now();
    hmat_matrix_t *z = hmat.create_empty_hmatrix_admissibility(tree, tree, 0, admissible);
    hmat.set_low_rank_epsilon(z, tolerance);
    if (hmat.gemm('N', 'N', &one, x, y, &zero, z)) fail("the product failed");
    double seconds = now() - start;
    hmat_info_t info;
    hmat.get_info(z, &info);
    printf("%.6f %.3f %.3e %.3e\n", seconds, 8.0 * info.compressed_size / (1 << 20),
           norm(&op, x, y, z, 1) / norm(&op, x, y, z, 0), assembly_error);
    fflush(stdout);
    hmat.destroy(z);
  }
  return 0;
}
