/* Times hmat-oss on an operator that PeerOperator has written. -DCOMPLEX builds it for complex ones.
 *
 *   driver FILE TOLERANCE LEAF_SIZE ETA median|geometric|hybrid full|symmetric
 *
 * It assembles the operator and prints its distance from h2bem's. Then it answers each command on
 * standard input with "seconds megabytes error":
 *
 *   product            of two separate copies; the error is |XY - Z| / |XY|
 *   apply              the matrix times a vector
 *   lu|llt|ldlt EPS    a factorisation; the error is the largest gain in ten steps x <- x - inv(F) A x
 *   solve              one solve with the latest factors
 *   iterate            GCR with the latest factors, to the residual 1e-8, which is the error
 *   inverse EPS        the error is |I - AX|
 */
#include <complex.h>
#include <hmat/hmat.h>
#include <math.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

#ifdef COMPLEX
typedef double complex Scalar;
#define TYPE HMAT_DOUBLE_COMPLEX
#else
typedef double Scalar;
#define TYPE HMAT_DOUBLE_PRECISION
#endif

enum { POWER_STEPS = 10, MAX_ITERATIONS = 60 };

/* The arrays of the file, in its order. PeerOperator describes them. */
typedef struct {
  int32_t n, double_layer, rule_size, near_count;
  double *wave_number, *weights, *points, *centres, *normals, *areas;
  Scalar *probe, *image, *near_values;
  int32_t *near_start, *near_columns;
} Operator;

static hmat_interface_t hmat;
static Operator op;

static void fail(const char *message) {
  fprintf(stderr, "driver: %s\n", message);
  exit(1);
}

static void *take(FILE *file, size_t size, size_t count) {
  void *data = malloc(size * count + 1);
  if (!data || fread(data, size, count, file) != count) fail("the operator file is too short");
  return data;
}

static void load(const char *path) {
  FILE *file = fopen(path, "rb");
  if (!file) fail("cannot open the operator file");
  int32_t *header = take(file, 4, 4);
  op = (Operator){.n = header[0], .double_layer = header[1], .rule_size = header[2],
                  .near_count = header[3]};
  size_t n = op.n;
  op.wave_number = take(file, 8, 1);
  op.weights = take(file, 8, op.rule_size);
  op.points = take(file, 8, 3 * n * op.rule_size);
  op.centres = take(file, 8, 3 * n);
  op.normals = take(file, 8, 3 * n);
  op.areas = take(file, 8, n);
  op.probe = take(file, sizeof(Scalar), n);
  op.image = take(file, sizeof(Scalar), n);
  op.near_values = take(file, sizeof(Scalar), op.near_count);
  op.near_start = take(file, 4, n + 1);
  op.near_columns = take(file, 4, op.near_count);
  fclose(file);
}

static int compare_ints(const void *a, const void *b) {
  return *(const int32_t *)a - *(const int32_t *)b;
}

static void entry(void *context, int row, int column, void *result) {
  (void)context;
  const int32_t *near = bsearch(&column, op.near_columns + op.near_start[row],
                                op.near_start[row + 1] - op.near_start[row], 4, compare_ints);
  if (near) {
    *(Scalar *)result = op.near_values[near - op.near_columns];
    return;
  }
  const double *normal = op.normals + 3 * column;
  Scalar sum = 0;
#ifdef COMPLEX
  /* exp(ikr) is expanded about the centres' distance, which spares most sines. */
  const double *a = op.centres + 3 * row, *b = op.centres + 3 * column;
  double centres = sqrt(pow(a[0] - b[0], 2) + pow(a[1] - b[1], 2) + pow(a[2] - b[2], 2));
#endif
  for (int p = 0; p < op.rule_size; p++) {
    const double *x = op.points + 3 * ((size_t)row * op.rule_size + p);
    for (int q = 0; q < op.rule_size; q++) {
      const double *y = op.points + 3 * ((size_t)column * op.rule_size + q);
      double dx = x[0] - y[0], dy = x[1] - y[1], dz = x[2] - y[2];
      double square = dx * dx + dy * dy + dz * dz, r = sqrt(square);
      Scalar top = op.double_layer ? (dx * normal[0] + dy * normal[1] + dz * normal[2]) / square : 1;
#ifdef COMPLEX
      double t = *op.wave_number * (r - centres), s = t * t;
      top = CMPLX(1 - s * (1. / 2 - s * (1. / 24 - s / 720)), t * (1 - s * (1. / 6 - s * (1. / 120))));
#endif
      sum += op.weights[p] * op.weights[q] / r * top;
    }
  }
#ifdef COMPLEX
  sum *= cexp(I * *op.wave_number * centres);
#endif
  *(Scalar *)result = sum * op.areas[row] * op.areas[column] / (4 * M_PI);
}

/* A new vector: a copy, or zeros. */
static Scalar *vector(const Scalar *from) {
  Scalar *v = calloc(op.n, sizeof(Scalar));
  return from ? memcpy(v, from, op.n * sizeof(Scalar)) : v;
}

/* y = alpha op(A) x + beta y, in the mesh's order. */
static void apply(hmat_matrix_t *a, char transposed, Scalar alpha, Scalar *x, Scalar beta, Scalar *y) {
  if (hmat.gemv(transposed, &alpha, a, x, &beta, y, 1)) fail("gemv failed");
}

static void solve(hmat_matrix_t *factors, Scalar *x) {
  if (!factors || hmat.solve_systems(factors, x, 1)) fail("the solve failed");
}

static Scalar dot(const Scalar *a, const Scalar *b) {
  Scalar sum = 0;
  for (int i = 0; i < op.n; i++) sum += conj(a[i]) * b[i];
  return sum;
}

static void add(Scalar alpha, const Scalar *x, Scalar *y) {
  for (int i = 0; i < op.n; i++) y[i] += alpha * x[i];
}

/* Scales to length 1, conjugates if asked, and returns the length. */
static double normalise(Scalar *v, int conjugate) {
  double length = sqrt(creal(dot(v, v)));
  for (int i = 0; i < op.n; i++) v[i] = (conjugate ? conj(v[i]) : v[i]) / length;
  return length;
}

/* The spectral norm of XY - weight Z, by the power iteration of the other side. No Z means I. */
static double norm(hmat_matrix_t *x, hmat_matrix_t *y, hmat_matrix_t *z, double weight) {
  Scalar *v = vector(op.probe), *between = vector(NULL), *image = vector(NULL);
  double estimate = 0;
  for (int step = 0; step < 2 * POWER_STEPS; step++) {
    char side = step % 2 ? 'T' : 'N';
    apply(step % 2 ? x : y, side, 1, v, 0, between);
    apply(step % 2 ? y : x, side, 1, between, 0, image);
    if (z) apply(z, side, -weight, v, 1, image);
    else add(-weight, v, image);
    memcpy(v, image, op.n * sizeof(Scalar));
    estimate = normalise(v, 1);
  }
  free(v), free(between), free(image);
  return estimate;
}

static double defect(hmat_matrix_t *a, hmat_matrix_t *factors) {
  Scalar *v = vector(op.probe), *image = vector(NULL);
  double largest = 0;
  normalise(v, 0);
  for (int step = 0; step < POWER_STEPS; step++) {
    apply(a, 'N', 1, v, 0, image);
    solve(factors, image);
    add(-1, image, v);
    largest = fmax(largest, normalise(v, 0));
  }
  free(v), free(image);
  return largest;
}

/* The iterates are those of GMRES. Returns the true relative residual. */
static double iterate(hmat_matrix_t *a, hmat_matrix_t *factors) {
  Scalar *r = vector(op.probe), *x = vector(NULL), *p[MAX_ITERATIONS], *q[MAX_ITERATIONS];
  double size = sqrt(creal(dot(r, r)));
  int k = 0;
  for (; k < MAX_ITERATIONS && sqrt(creal(dot(r, r))) > 1e-8 * size; k++) {
    solve(factors, p[k] = vector(r));
    apply(a, 'N', 1, p[k], 0, q[k] = vector(NULL));
    for (int j = 0; j < k; j++) {
      Scalar overlap = dot(q[j], q[k]) / dot(q[j], q[j]);
      add(-overlap, q[j], q[k]), add(-overlap, p[j], p[k]);
    }
    Scalar step = dot(q[k], r) / dot(q[k], q[k]);
    add(step, p[k], x), add(-step, q[k], r);
  }
  memcpy(r, op.probe, op.n * sizeof(Scalar));
  apply(a, 'N', -1, x, 1, r);
  double residual = normalise(r, 0) / size;
  while (k--) free(p[k]), free(q[k]);
  free(r), free(x);
  return residual;
}

static double now(void) {
  struct timespec time;
  clock_gettime(CLOCK_MONOTONIC, &time);
  return time.tv_sec + 1e-9 * time.tv_nsec;
}

static void answer(double seconds, hmat_matrix_t *stored, double error) {
  hmat_info_t info;
  hmat.get_info(stored, &info);
  printf("%.6f %.3f %.3e\n", seconds, (double)sizeof(Scalar) * info.compressed_size / (1 << 20), error);
  fflush(stdout);
}

/* A copy to work on. A looser tolerance than the operator's is applied at once, as part of the work. */
static hmat_matrix_t *working_copy(hmat_matrix_t *x, double eps, double assembled, double *start) {
  hmat_matrix_t *copy = hmat.copy(x);
  *start = now();
  hmat.set_low_rank_epsilon(copy, eps);
  if (eps > assembled) hmat.truncate(copy);
  return copy;
}

int main(int argc, char **argv) {
  if (argc != 7) fail("usage: driver FILE TOLERANCE LEAF_SIZE ETA median|geometric|hybrid full|symmetric");
  load(argv[1]);
  double tolerance = atof(argv[2]);
  int symmetric = !strcmp(argv[6], "symmetric");
  Scalar one = 1, zero = 0;
  hmat_init_default_interface(&hmat, TYPE);
  if (hmat.init()) fail("hmat-oss does not start");
  hmat_clustering_algorithm_t *splitting = !strcmp(argv[5], "median") ? hmat_create_clustering_median()
      : !strcmp(argv[5], "hybrid") ? hmat_create_clustering_hybrid() : hmat_create_clustering_geometric();
  hmat_cluster_tree_t *tree = hmat_create_cluster_tree(
      op.centres, 3, op.n, hmat_create_clustering_max_dof(splitting, atoi(argv[3])));
  hmat_admissibility_t *admissible = hmat_create_admissibility_standard(atof(argv[4]));

  hmat_matrix_t *x = hmat.create_empty_hmatrix_admissibility(tree, tree, symmetric, admissible);
  hmat.set_low_rank_epsilon(x, tolerance);
  hmat_assemble_context_t assembly;
  hmat_assemble_context_init(&assembly);
  assembly.simple_compute = entry;
  assembly.progress = NULL;
  assembly.lower_symmetric = symmetric;
  /* The variant that samples entries: the others miss parts of the double layer on flat faces. */
  assembly.compression = hmat_create_compression_aca_random(tolerance);
  if (hmat.assemble_generic(x, &assembly)) fail("the assembly failed");
  Scalar *v = vector(op.image);
  apply(x, 'N', -1, op.probe, 1, v);
  answer(0, x, normalise(v, 0) / sqrt(creal(dot(op.image, op.image))));

  hmat_matrix_t *y = NULL, *factors = NULL;
  for (char line[64], command[16]; fgets(line, sizeof line, stdin);) {
    double eps = tolerance, start = now(), seconds;
    sscanf(line, "%15s %lf", command, &eps);
    if (!strcmp(command, "product")) {
      if (!y) hmat.set_low_rank_epsilon(y = hmat.copy(x), tolerance);
      start = now();
      hmat_matrix_t *z = hmat.create_empty_hmatrix_admissibility(tree, tree, 0, admissible);
      hmat.set_low_rank_epsilon(z, tolerance);
      if (hmat.gemm('N', 'N', &one, x, y, &zero, z)) fail("the product failed");
      seconds = now() - start;
      answer(seconds, z, norm(x, y, z, 1) / norm(x, y, z, 0));
      hmat.destroy(z);
    } else if (!strcmp(command, "apply")) {
      apply(x, 'N', 1, op.probe, 0, v);
      answer(now() - start, x, 0);
    } else if (!strcmp(command, "solve")) {
      solve(factors, memcpy(v, op.probe, op.n * sizeof(Scalar)));
      answer(now() - start, factors, 0);
    } else if (!strcmp(command, "iterate")) {
      double residual = iterate(x, factors);
      answer(now() - start, factors, residual);
    } else if (!strcmp(command, "inverse")) {
      hmat_matrix_t *z = working_copy(x, eps, tolerance, &start);
      if (hmat.inverse(z)) fail("the inverse failed");
      seconds = now() - start;
      answer(seconds, z, norm(x, z, NULL, 1));
      hmat.destroy(z);
    } else {
      hmat_factorization_context_t context;
      hmat_factorization_context_init(&context);
      context.progress = NULL;
      context.factorization = !strcmp(command, "lu") ? hmat_factorization_lu
          : !strcmp(command, "llt") ? hmat_factorization_llt : hmat_factorization_ldlt;
      if (factors) hmat.destroy(factors);
      factors = working_copy(x, eps, tolerance, &start);
      if (hmat.factorize_generic(factors, &context)) fail("the factorisation failed");
      seconds = now() - start;
      answer(seconds, factors, defect(x, factors));
    }
  }
  return 0;
}
