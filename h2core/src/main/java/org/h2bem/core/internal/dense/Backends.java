package org.h2bem.core.internal.dense;

import dev.ludovic.netlib.blas.BLAS;
import dev.ludovic.netlib.blas.JavaBLAS;
import dev.ludovic.netlib.blas.NativeBLAS;
import dev.ludovic.netlib.lapack.JavaLAPACK;
import dev.ludovic.netlib.lapack.NativeLAPACK;
import java.lang.reflect.Method;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.logging.Level;
import java.util.logging.Logger;

/** Finds the dense back ends that this JVM and this system offer. */
public final class Backends {
  /** netlib warns when it finds no system library, which is no fault here. Held against the GC. */
  private static final Logger NETLIB_LOG = Logger.getLogger("dev.ludovic.netlib");

  private static final AtomicBoolean HINTED = new AtomicBoolean();

  static {
    NETLIB_LOG.setLevel(Level.SEVERE);
  }

  private Backends() {}

  /** Vector API kernels if the module is there, and the system's LAPACK if there is one. */
  public static Dense tuned() {
    return tuned(vectorised("VectorKernels", DenseKernels.class).orElseGet(Backends::javaBlas));
  }

  /** What {@link #tuned} falls back to without the vector module. */
  public static Dense withoutVectors() {
    return tuned(javaBlas());
  }

  private static Dense tuned(DenseKernels kernels) {
    return new Dense(kernels, systemLapack().orElseGet(Backends::referenceLapack), true);
  }

  private static DenseKernels javaBlas() {
    return new BlasKernels("netlib Java BLAS", JavaBLAS.getInstance());
  }

  /** The reference BLAS and LAPACK, translated to Java by F2J. */
  public static Dense reference() {
    try {
      // netlib's public factories prefer its tuned Java code, so ask for F2J by name.
      Method factory = Class.forName("dev.ludovic.netlib.blas.F2jBLAS").getMethod("getInstance");
      factory.setAccessible(true);
      BLAS blas = (BLAS) factory.invoke(null);
      return new Dense(new BlasKernels("F2J BLAS", blas), referenceLapack(), false);
    } catch (ReflectiveOperationException e) {
      throw new IllegalStateException("netlib's reference BLAS is not on the class path", e);
    }
  }

  /** The system's BLAS and LAPACK, if it has both. */
  public static Optional<Dense> system() {
    try {
      DenseKernels kernels = new BlasKernels("system BLAS", NativeBLAS.getInstance());
      return systemLapack().map(lapack -> new Dense(kernels, lapack, false));
    } catch (RuntimeException | LinkageError absent) {
      return Optional.empty();
    }
  }

  /** Elementwise loops, on the Vector API if the module is there. */
  public static Lanes lanes() {
    return vectorised("VectorLanes", Lanes.class).orElseGet(ScalarLanes::new);
  }

  private static Lapack referenceLapack() {
    return new Lapack("F2J LAPACK", JavaLAPACK.getInstance());
  }

  private static Optional<Lapack> systemLapack() {
    try {
      return Optional.of(new Lapack("system LAPACK", NativeLAPACK.getInstance()));
    } catch (RuntimeException | LinkageError absent) {
      return Optional.empty();
    }
  }

  /** An instance of a class in the simd package; without the module, nothing and one hint. */
  private static <T> Optional<T> vectorised(String name, Class<T> type) {
    if (ModuleLayer.boot().findModule("jdk.incubator.vector").isEmpty()) {
      if (!HINTED.getAndSet(true)) {
        System.err.println(
            "h2bem: for full speed, start Java with --add-modules jdk.incubator.vector");
      }
      return Optional.empty();
    }
    try {
      Class<?> found = Class.forName("org.h2bem.core.internal.simd." + name);
      return Optional.of(type.cast(found.getConstructor().newInstance()));
    } catch (ReflectiveOperationException e) {
      throw new IllegalStateException("cannot load " + name, e);
    }
  }
}
