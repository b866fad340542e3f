package org.h2bem.core.internal.dense;

import dev.ludovic.netlib.blas.BLAS;
import dev.ludovic.netlib.blas.JavaBLAS;
import dev.ludovic.netlib.blas.NativeBLAS;
import dev.ludovic.netlib.lapack.JavaLAPACK;
import dev.ludovic.netlib.lapack.NativeLAPACK;
import java.lang.reflect.Method;
import java.util.List;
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
    return tuned(tunedKernels());
  }

  static DenseKernels tunedKernels() {
    return vectorised("VectorKernels", DenseKernels.class).orElseGet(Backends::javaBlas);
  }

  /** What {@link #tuned} falls back to without the vector module. */
  public static Dense withoutVectors() {
    return tuned(javaBlas());
  }

  private static Dense tuned(DenseKernels kernels) {
    return new Dense(kernels, systemLapack().orElseGet(Backends::referenceLapack), true);
  }

  private static DenseKernels javaBlas() {
    return Fma.AVAILABLE
        ? new BlasKernels("netlib Java BLAS", JavaBLAS.getInstance())
        : new BlasKernels("netlib Java BLAS without FMA", blasByName("Java8BLAS"));
  }

  /** The reference BLAS and LAPACK, translated to Java by F2J. */
  public static Dense reference() {
    return new Dense(new BlasKernels("F2J BLAS", blasByName("F2jBLAS")), referenceLapack(), false);
  }

  /** netlib's public factories offer only its most tuned Java code. */
  private static BLAS blasByName(String name) {
    try {
      Method factory = Class.forName("dev.ludovic.netlib.blas." + name).getMethod("getInstance");
      factory.setAccessible(true);
      return (BLAS) factory.invoke(null);
    } catch (ReflectiveOperationException e) {
      throw new IllegalStateException("netlib's " + name + " is not on the class path", e);
    }
  }

  /** Why {@link #system} is empty, and what helps. */
  public static String whyNoSystem() {
    for (String bridge : List.of("blas.JNIBLAS", "lapack.JNILAPACK")) {
      Optional<String> fault = NativeBridge.fault(bridge);
      if (fault.isPresent()) {
        return "netlib's own bridge to the system's BLAS does not load ("
            + fault.get()
            + "), so installing a BLAS will not help; it needs Linux on x86-64 or ARM64, and a java.io.tmpdir that is writable and not mounted noexec. Mend that";
      }
    }
    return "this system has no native BLAS and LAPACK; install them (Debian: libopenblas0)";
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
    if (!Fma.AVAILABLE) {
      if (!HINTED.getAndSet(true)) {
        System.err.println(
            "h2bem: this JVM has no fused multiply-add, so slower loops that do without are used");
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
