package org.h2bem.experiments.internal.study;

import dev.ludovic.netlib.blas.BLAS;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import org.h2bem.bem.Operator;
import org.h2bem.bem.Refined;
import org.h2bem.core.Blas;
import org.h2bem.core.Compute;
import org.h2bem.core.ErrorControl;
import org.h2bem.core.Partitioning;
import org.h2bem.core.ProductMethod;
import org.h2bem.experiments.internal.input.Choices;
import org.h2bem.experiments.internal.input.DataFile;
import org.h2bem.experiments.internal.input.Functions;
import org.h2bem.experiments.internal.input.MeshSource;
import org.h2bem.experiments.internal.input.ParameterValues;
import org.h2bem.experiments.internal.input.PointSource;
import org.tomlj.TomlTable;

/**
 * The settings of a case, in their stored order. A case's id is a hash of them, so a new key goes
 * behind {@link #REPEAT}, where it is stored only if it differs from its default.
 */
public enum Key {
  STUDY,
  LABEL,
  MESH,
  REFINE,
  KERNEL,
  LAYER,
  RIGHT_KERNEL,
  RIGHT_LAYER,
  PARAMS,
  EPS,
  ASSEMBLY_EPS,
  ETA,
  LEAF_SIZE,
  BLAS,
  THREADS,
  METHOD,
  VERIFY,
  SEED,
  /** 1 in new results. In older ones, it numbers the runs of one case. */
  REPEAT,
  NO_REPAIR,
  TASK,
  DATA,
  EXACT,
  EXTERIOR,
  DIRECTION,
  AT,
  UNIT,
  RESIDUAL,
  FACTOR_EPS,
  EXPRESSION,
  LOAD,
  DATA_ORDER,
  ACCURACY,
  MAX_N,
  /** With an accuracy: which of the tolerances were given, and are not left to the refinement. */
  FIXED,
  GRADIENT,
  HARD,
  ADMITTANCE,
  DIRICHLET,
  NEUMANN,
  DIELECTRIC,
  SPACE,
  DEGREE,
  MAP,
  FLOATING,
  APPLIED,
  INCIDENT,
  MEDIUM,
  ROBIN,
  PLANE,
  JOIN,
  POINTS,
  DIAGONAL,
  CONTROL,
  /** The rounds in which a study times the case; 0 leaves that to the task. */
  REPEATS,
  POLARISATION;

  /** What every task has. */
  static final Set<Key> COMMON =
      Set.of(
          STUDY,
          LABEL,
          MESH,
          REFINE,
          KERNEL,
          PARAMS,
          EPS,
          ASSEMBLY_EPS,
          ETA,
          LEAF_SIZE,
          BLAS,
          THREADS,
          REPEAT,
          REPEATS,
          NO_REPAIR,
          TASK,
          DEGREE,
          MAP,
          UNIT,
          JOIN);

  /** The name in stored results. */
  public String stored() {
    return name().toLowerCase(Locale.ROOT);
  }

  /** The name in an experiment file. */
  String written() {
    return this == STUDY ? "name" : stored();
  }

  boolean isAlwaysStored() {
    return compareTo(REPEAT) <= 0;
  }

  /** The key that this one follows unless it is given; itself if there is none. */
  Key leader() {
    return switch (this) {
      case RIGHT_KERNEL -> KERNEL;
      case RIGHT_LAYER -> LAYER;
      case ASSEMBLY_EPS -> EPS;
      default -> this;
    };
  }

  Object standard() {
    return switch (this) {
      case REFINE, MAX_N, REPEATS -> 0;
      case CONTROL -> "block";
      case ACCURACY -> 0.0;
      case DEGREE -> -1;
      case SPACE -> "constant";
      case LAYER, RIGHT_LAYER -> "single";
      case EPS, ASSEMBLY_EPS -> 1e-4;
      case ETA -> Partitioning.standard().eta();
      case LEAF_SIZE -> Partitioning.standard().leafSize();
      case BLAS -> "auto";
      case THREADS -> Runtime.getRuntime().availableProcessors();
      case METHOD -> "linear";
      case VERIFY, NO_REPAIR, EXTERIOR, GRADIENT, HARD -> false;
      case SEED, REPEAT -> 1;
      case TASK -> "multiply";
      case DATA_ORDER -> "mesh";
      case DIRECTION -> "0,0,1";
      case RESIDUAL -> 1e-8;
      case FACTOR_EPS -> 1e-2;
      default -> "";
    };
  }

  /** The checked value, in its usual spelling. */
  Object read(Value value) {
    return switch (this) {
      case STUDY -> fileName(value.text());
      case MESH -> MeshSource.canonical(value.text());
      case POINTS -> PointSource.canonical(value.text());
      case DIAGONAL -> diagonal(value.content());
      case REFINE, SEED, REPEAT -> value.whole();
      case LAYER, RIGHT_LAYER -> value.choice(Operator.class);
      case SPACE -> value.choice(Functions.class);
      case ACCURACY -> accuracy(value.number());
      case DEGREE -> Functions.checkedDegree(value.whole());
      case CONTROL -> ErrorControl.parse(value.text()).toString();
      case REPEATS -> rounds(value.whole());
      case MAX_N -> positive(value.whole());
      case ADMITTANCE ->
          value.content() instanceof TomlTable ? value.assignments() : value.content().toString();
      case DIRICHLET, NEUMANN, DIELECTRIC, MEDIUM, ROBIN, JOIN -> value.assignments();
      case EPS, ASSEMBLY_EPS, RESIDUAL, FACTOR_EPS -> value.tolerance();
      case ETA -> Partitioning.of(1, value.number()).eta();
      case LEAF_SIZE -> Partitioning.of(value.whole(), 1).leafSize();
      case BLAS -> usable(Choices.parse(Blas.class, value.text()));
      case THREADS -> Compute.of(Blas.AUTO, value.whole()).threads();
      case METHOD -> value.choice(ProductMethod.class);
      case DATA_ORDER -> value.choice(DataFile.Order.class);
      case VERIFY, NO_REPAIR, EXTERIOR, GRADIENT, HARD -> value.flag();
      case TASK -> Tasks.named(value.text()).name();
      default -> value.text();
    };
  }

  private static String diagonal(Object number) {
    Map<String, Double> parts = new HashMap<>();
    ParameterValues.put(parts, "diagonal", number);
    return number.toString().strip();
  }

  private static String usable(Blas blas) {
    Compute.of(blas, 1);
    return Choices.name(blas);
  }

  private static String fileName(String name) {
    if (!name.equals(Study.safeName(name))) {
      throw new IllegalArgumentException(
          "it names the table's files, so it takes up to 60 letters, digits, - and _; free text goes into label");
    }
    return name;
  }

  private static double accuracy(double value) {
    Refined.to(value);
    return value;
  }

  private static int rounds(int count) {
    if (count < 1 || count > 10_000) {
      throw new IllegalArgumentException("must be from 1 to 10000; got " + count);
    }
    return count;
  }

  private static int positive(int size) {
    if (size < 1) {
      throw new IllegalArgumentException(
          "the largest size must be a number of triangles, such as 100000; got " + size);
    }
    return size;
  }
}
