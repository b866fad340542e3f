package org.h2bem.core.internal.dense;

import java.util.Arrays;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;

/**
 * Counts the additions and multiplications of dense products and Gram–Schmidt steps, and the time,
 * by stage.
 */
public final class CountingKernels implements DenseKernels {
  private final DenseKernels kernels;
  private final Queue<Account> accounts = new ConcurrentLinkedQueue<>();

  @SuppressWarnings("ThreadLocalUsage") // each product has accounts of its own
  private final ThreadLocal<Account> own = ThreadLocal.withInitial(this::open);

  /** What one thread has spent, by stage. It is read once the threads have been joined. */
  private static final class Account {
    private final long[] operations = new long[Stage.values().length];
    private final long[] nanos = new long[operations.length];
    private Stage stage = Stage.NONE;
    private long since;
  }

  public CountingKernels(DenseKernels kernels) {
    this.kernels = kernels;
  }

  private Account open() {
    Account account = new Account();
    accounts.add(account);
    return account;
  }

  private void count(long operations) {
    Account account = own.get();
    account.operations[account.stage.ordinal()] += operations;
  }

  /** Books this thread's further work to a stage, and returns the stage before. */
  Stage enter(Stage stage) {
    Account account = own.get();
    Stage before = account.stage;
    long now = System.nanoTime();
    account.nanos[before.ordinal()] += now - account.since;
    account.since = now;
    account.stage = stage;
    return before;
  }

  public long operations() {
    return Arrays.stream(Stage.values()).mapToLong(this::operations).sum();
  }

  public long operations(Stage stage) {
    return accounts.stream().mapToLong(account -> account.operations[stage.ordinal()]).sum();
  }

  /** The working time of all threads together. */
  public long nanos(Stage stage) {
    return accounts.stream().mapToLong(account -> account.nanos[stage.ordinal()]).sum();
  }

  @Override
  public String name() {
    return kernels.name();
  }

  @Override
  public void addProduct(double alpha, Matrix a, Matrix b, Matrix c) {
    count(2L * c.entries() * a.columns());
    kernels.addProduct(alpha, a, b, c);
  }

  @Override
  public void deflate(Matrix work, double[] q, double[] coefficients) {
    count(4L * work.entries());
    kernels.deflate(work, q, coefficients);
  }

  @Override
  public void add(double alpha, Matrix a, Matrix out) {
    kernels.add(alpha, a, out);
  }

  @Override
  public double dot(double[] x, int xFrom, double[] y, int yFrom, int length) {
    return kernels.dot(x, xFrom, y, yFrom, length);
  }

  @Override
  public void rotate(Matrix work, int first, int second, double cos, double sin) {
    kernels.rotate(work, first, second, cos, sin);
  }

  @Override
  public void addCombination(double alpha, Matrix a, double[] weights, double[] out) {
    kernels.addCombination(alpha, a, weights, out);
  }

  @Override
  public void addImage(double[] x, int from, Matrix b, double[] y, int to) {
    count(2 * b.entries());
    kernels.addImage(x, from, b, y, to);
  }
}
