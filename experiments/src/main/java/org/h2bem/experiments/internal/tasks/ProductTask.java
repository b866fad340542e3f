package org.h2bem.experiments.internal.tasks;

import com.google.gson.JsonObject;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.lang.management.MemoryPoolMXBean;
import java.lang.management.MemoryType;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.h2bem.bem.Operator;
import org.h2bem.core.ComplexVector;
import org.h2bem.core.ErrorControl;
import org.h2bem.core.H2Matrix;
import org.h2bem.core.Product;
import org.h2bem.core.ProductMethod;
import org.h2bem.core.Tolerance;
import org.h2bem.experiments.internal.input.KernelSource;
import org.h2bem.experiments.internal.io.BlockPictures;
import org.h2bem.experiments.internal.io.NumPy;
import org.h2bem.experiments.internal.io.Pictures;
import org.h2bem.experiments.internal.study.Case;
import org.h2bem.experiments.internal.study.Key;
import org.h2bem.experiments.internal.study.MemoryEstimate;
import org.h2bem.experiments.internal.study.Session;
import org.h2bem.experiments.internal.study.Settings;
import org.h2bem.experiments.internal.study.Task;
import org.jspecify.annotations.Nullable;

/**
 * Assembles two operators, multiplies and measures. Cases in a row that share them assemble once.
 */
public final class ProductTask implements Task {
  /**
   * Up to this size a study holds every block against the dense product, which takes about a
   * second.
   */
  private static final int CHECKED_SIZE = 3200;

  private static final List<Column> STAGES =
      List.of(
          new Column("trees_seconds", "basis trees and accumulators", ""),
          new Column("coarsening_seconds", "coarsening", ""),
          new Column("row_basis_seconds", "row basis", ""),
          new Column("column_basis_seconds", "column basis", ""),
          new Column("couplings_seconds", "coupling matrices", ""));

  private record Factors(H2Matrix x, H2Matrix y, double seconds) {}

  @Override
  public String name() {
    return "multiply";
  }

  @Override
  public Set<Key> keys() {
    return Set.of(
        Key.LAYER,
        Key.RIGHT_KERNEL,
        Key.RIGHT_LAYER,
        Key.METHOD,
        Key.CONTROL,
        Key.VERIFY,
        Key.SEED,
        Key.SPACE,
        Key.POINTS,
        Key.DIAGONAL);
  }

  @Override
  public Input check(Case job) {
    if (job.left().kernel().dimension() != job.right().kernel().dimension()) {
      throw new IllegalArgumentException("the two kernels must have the same number of rows");
    }
    if (job.settings().flag(Key.VERIFY)) {
      Case.requireDenseSize("verify", job.size(), job.realUnknownsEach());
    }
    return Input.NONE;
  }

  private static boolean hasEqualFactors(Settings s) {
    return s.text(Key.KERNEL).equals(s.text(Key.RIGHT_KERNEL))
        && s.text(Key.LAYER).equals(s.text(Key.RIGHT_LAYER));
  }

  @Override
  public String describe(Settings s) {
    return s.text(Key.KERNEL)
        + (s.has(Key.POINTS) ? "" : " " + s.text(Key.LAYER))
        + (hasEqualFactors(s)
            ? ""
            : " times "
                + s.text(Key.RIGHT_KERNEL)
                + (s.has(Key.POINTS) ? "" : " " + s.text(Key.RIGHT_LAYER)))
        + (s.has(Key.SPACE) ? " on " + s.text(Key.SPACE) + " functions" : "");
  }

  @Override
  public double bytes(MemoryEstimate estimate, Settings s) {
    boolean left = s.choice(Key.LAYER, Operator.class) == Operator.SINGLE;
    boolean right = s.choice(Key.RIGHT_LAYER, Operator.class) == Operator.SINGLE;
    return estimate.operator(left)
        + (hasEqualFactors(s) ? 0 : estimate.operator(right))
        + estimate.result(left && right);
  }

  @Override
  public void warmUp(Settings s) {
    H2Matrix x = Operands.sample(s);
    IntStream.range(0, 3)
        .forEach(
            round -> x.multiply(x, Tolerance.of(1e-4), s.choice(Key.METHOD, ProductMethod.class)));
  }

  @Override
  public Outcome run(Case job, Session session) {
    Settings s = job.settings();
    List<MemoryPoolMXBean> pools =
        ManagementFactory.getMemoryPoolMXBeans().stream()
            .filter(pool -> pool.getType() == MemoryType.HEAP)
            .toList();
    String key =
        job.geometryHash()
            + job.kernelHash()
            + Stream.of(
                    Key.LAYER,
                    Key.RIGHT_LAYER,
                    Key.ASSEMBLY_EPS,
                    Key.ETA,
                    Key.LEAF_SIZE,
                    Key.BLAS,
                    Key.THREADS,
                    Key.SPACE,
                    Key.DIAGONAL,
                    Key.DEGREE)
                .map(s::text)
                .toList();
    Factors factors = session.kept(key, Factors.class, () -> assemble(job, session));
    session.collect();
    pools.forEach(MemoryPoolMXBean::resetPeakUsage);
    session.step("multiplying");
    Product product = multiply(factors, s);
    double peak =
        pools.stream().mapToLong(pool -> pool.getPeakUsage().getUsed()).sum() / Figures.MEGABYTE;
    session.step("measuring the error");
    JsonObject figures = figures(factors, product, product.relativeError(s.whole(Key.SEED)));
    figures.addProperty("peak_heap_mb", peak);
    if (s.has(Key.DEGREE)) {
      figures.addProperty("unknowns", factors.x.rows());
    }
    List<double[]> blocks =
        s.flag(Key.VERIFY) || (session.isStudy() && job.unknowns() * job.width() <= CHECKED_SIZE)
            ? blocks(product)
            : null;
    double worst =
        blocks == null ? 0 : blocks.stream().mapToDouble(block -> block[5]).max().orElseThrow();
    if (blocks != null) {
      figures.addProperty("max_block_error", worst);
    }
    return new Outcome(
        figures,
        blocks,
        broken(s, worst, figures.get("rel_error").getAsDouble()),
        folder -> {
          NumPy.write(folder.resolve("x.npy"), factors.x);
          NumPy.write(folder.resolve("y.npy"), factors.y);
          if (job.isOnPoints()) {
            NumPy.write(
                folder.resolve("points.npy"),
                Arrays.stream(job.points().points().get())
                    .map(ComplexVector::of)
                    .toArray(ComplexVector[]::new),
                false);
          } else {
            NumPy.write(
                folder.resolve("areas.npy"),
                ComplexVector.of(
                    IntStream.range(0, job.size()).mapToDouble(job.mesh().mesh()::area).toArray()),
                1,
                false);
          }
          NumPy.writeResult(folder, product.matrix());
        },
        new Timing(
            factors.x.storageBytes() + (hasEqualFactors(s) ? 0 : factors.y.storageBytes()),
            () -> times(multiply(factors, s))),
        folder -> draw(folder, s, factors, product.matrix(), blocks));
  }

  private static void draw(
      Path folder, Settings s, Factors factors, H2Matrix z, @Nullable List<double[]> errors)
      throws IOException {
    Pictures.save(
        BlockPictures.ranks(
            "the first factor", s.subject(), BlockPictures.rows(factors.x.structure())),
        folder,
        "blocks-x");
    if (!hasEqualFactors(s)) {
      Pictures.save(
          BlockPictures.ranks(
              "the second factor", s.subject(), BlockPictures.rows(factors.y.structure())),
          folder,
          "blocks-y");
    }
    Pictures.save(
        BlockPictures.ranks("the product", s.subject(), BlockPictures.rows(z.structure())),
        folder,
        "blocks");
    if (errors != null) {
      Pictures.save(
          BlockPictures.errors(s.subject(), errors, s.number(Key.EPS)), folder, "block-errors");
    }
  }

  private static Product multiply(Factors factors, Settings s) {
    return factors.x.multiply(
        factors.y,
        s.tolerance(Key.EPS),
        s.choice(Key.METHOD, ProductMethod.class),
        ErrorControl.parse(s.text(Key.CONTROL)));
  }

  /** The cause, if the method and the control promise a bound that does not hold. */
  private static Optional<String> broken(Settings s, double worstBlock, double whole) {
    boolean ofBlocks =
        s.choice(Key.METHOD, ProductMethod.class).isAdaptive() && !s.has(Key.CONTROL);
    double error = ofBlocks ? worstBlock : s.text(Key.CONTROL).equals("matrix") ? whole : 0;
    return error <= s.number(Key.EPS)
        ? Optional.empty()
        : Optional.of(
            "the contract is broken: "
                + (ofBlocks ? "a block" : "the product")
                + " has the relative error "
                + error
                + ", above "
                + s.number(Key.EPS));
  }

  private static JsonObject times(Product product) {
    JsonObject figures = new JsonObject();
    figures.addProperty("row_seconds", product.seconds() - product.columnSeconds());
    figures.addProperty("col_seconds", product.columnSeconds());
    figures.addProperty("product_seconds", product.seconds());
    if (product.conversionSeconds() > 0) {
      figures.addProperty("conversion_seconds", product.conversionSeconds());
    }
    for (Product.Part stage : product.stages()) {
      figures.addProperty(stage.name() + "_seconds", stage.seconds());
      figures.addProperty(stage.name() + "_flops", stage.operations());
    }
    return figures;
  }

  private static Factors assemble(Case job, Session session) {
    Settings s = job.settings();
    session.step("assembling " + job.unknowns() + " unknowns");
    BiFunction<KernelSource, Operator, H2Matrix> operands = Operands.of(job, session);
    long start = System.nanoTime();
    H2Matrix x = operands.apply(job.left(), s.choice(Key.LAYER, Operator.class));
    H2Matrix y =
        hasEqualFactors(s)
            ? x
            : operands.apply(job.right(), s.choice(Key.RIGHT_LAYER, Operator.class));
    return new Factors(x, y, (System.nanoTime() - start) / 1e9);
  }

  private static JsonObject figures(Factors factors, Product product, double error) {
    if (!Double.isFinite(error)) {
      throw new ArithmeticException("the product's error is " + error);
    }
    JsonObject figures = times(product);
    figures.addProperty("assembly_seconds", factors.seconds);
    figures.addProperty(
        "assembly_error",
        Math.max(factors.x.measuredError().orElseThrow(), factors.y.measuredError().orElseThrow()));
    figures.addProperty("flops", product.operations());
    Operands.describe(product.matrix(), figures);
    figures.addProperty("factor_memory_mb", factors.x.storageBytes() / Figures.MEGABYTE);
    figures.addProperty("rel_error", error);
    figures.addProperty("tightened", product.tightened());
    figures.addProperty("fallbacks", product.fallbacks());
    return figures;
  }

  private static List<double[]> blocks(Product product) {
    double[] errors = product.blockErrors();
    List<double[]> blocks = BlockPictures.rows(product.matrix().structure());
    return IntStream.range(0, errors.length)
        .mapToObj(
            k ->
                DoubleStream.concat(Arrays.stream(blocks.get(k)), DoubleStream.of(errors[k]))
                    .toArray())
        .toList();
  }

  @Override
  public List<Column> columns() {
    return Stream.of(
            List.of(
                new Column("row_seconds", "Row/s", "%.2f"),
                new Column("col_seconds", "Col/s", "%.2f"),
                new Column("memory_mb", "Mem/MB", "%.1f"),
                new Column("rel_error", "rel. error", "%.1e"),
                new Column("product_seconds", "total/s", "%.2f"),
                new Column("assembly_seconds", "assembly/s", "%.2f"),
                new Column("max_block_error", "worst block", "%.1e"),
                new Column("tightened", "", "%.0f"),
                new Column("fallbacks", "", "%.0f"),
                new Column("assembly_error", "", "%.1e"),
                new Column("flops", "", "%.3e"),
                new Column("conversion_seconds", "", "%.2f"),
                new Column("factor_memory_mb", "", "%.1f")),
            Operands.COLUMNS,
            STAGES.stream().map(stage -> new Column(stage.key(), "", "%.2f")).toList(),
            STAGES.stream()
                .map(stage -> new Column(stage.key().replace("_seconds", "_flops"), "", "%.3e"))
                .toList())
        .flatMap(List::stream)
        .toList();
  }

  @Override
  public List<Column> phases(JsonObject figures) {
    return figures.has(STAGES.get(0).key())
        ? STAGES
        : figures.get("col_seconds").getAsDouble() > 0
            ? phases()
            : List.of(
                new Column("product_seconds", "product by another method", ""),
                new Column("conversion_seconds", "conversion to and from H-matrices", ""));
  }

  @Override
  public double seconds(JsonObject figures) {
    return figures.get("product_seconds").getAsDouble();
  }

  @Override
  public List<Column> phases() {
    return List.of(
        new Column("row_seconds", "Row: product and row basis", ""),
        new Column("col_seconds", "Col: column basis and coupling", ""));
  }

  @Override
  public List<String> lines(JsonObject f) {
    return Stream.of(
            Stream.of(
                Figures.format(
                    f,
                    "assembly     %.2f s, %.1f MB for the first factor",
                    "assembly_seconds",
                    "factor_memory_mb")),
            Figures.line(f, "its error    %.1e", "assembly_error"),
            Stream.of(
                Figures.format(
                    f,
                    "product      %.2f s (Row %.2f s, Col %.2f s)",
                    "product_seconds",
                    "row_seconds",
                    "col_seconds")),
            Figures.line(
                f,
                "  of which   trees %.2f s, coarsening %.2f s, bases %.2f and %.2f s, couplings %.2f s",
                STAGES.stream().map(Column::key).toArray(String[]::new)),
            Figures.line(
                f, "conversion   %.2f s more, to and from H-matrices", "conversion_seconds"),
            Figures.line(f, "operations    %.3g", "flops"),
            Stream.of(
                Figures.format(f, "memory       %.1f MB", "memory_mb"),
                Figures.format(f, "rel. error   %.1e", "rel_error"),
                Figures.format(
                    f,
                    "recomputed   %.0f blocks tightened, %.0f by exact trees",
                    "tightened",
                    "fallbacks")),
            Figures.line(f, "worst block  %.1e", "max_block_error"))
        .flatMap(lines -> lines)
        .toList();
  }
}
