package org.h2bem.experiments.internal.study;

import java.io.IOException;
import java.nio.file.Path;
import org.h2bem.experiments.internal.input.KernelSource;
import org.h2bem.experiments.internal.input.MeshSource;
import org.h2bem.experiments.internal.io.Hashes;
import org.h2bem.experiments.internal.io.Json;

/** Settings with their mesh and kernels found and checked: a product that is ready to run. */
public record Case(Settings settings, MeshSource mesh, KernelSource left, KernelSource right) {
  /** The largest n for which matrices are made dense. Three of them then take 6 GB. */
  public static final int MAX_DENSE_SIZE = 16_384;

  public Case {
    settings.check();
    if (settings.verify()) {
      requireDenseSize("verify", mesh.triangles());
    }
  }

  /** Finds the mesh and the kernels that the settings name. */
  static Case of(Settings settings, Path folder) throws IOException {
    return new Case(
        settings,
        MeshSource.of(settings.mesh(), folder, notice -> {}).refined(settings.refine()),
        KernelSource.of(settings.kernel(), settings.params(), folder),
        KernelSource.of(settings.rightKernel(), settings.params(), folder));
  }

  public static void requireDenseSize(String option, int n) {
    if (n > MAX_DENSE_SIZE) {
      throw new IllegalArgumentException(
          option
              + " makes matrices dense and works up to "
              + MAX_DENSE_SIZE
              + " triangles; this mesh has "
              + n);
    }
  }

  public int size() {
    return mesh.triangles();
  }

  String kernelHash() {
    return Hashes.of(left.hash() + right.hash());
  }

  /** The name of the stored result. It changes with any setting, and with the mesh or a kernel. */
  public String id() {
    return Hashes.of(Json.GSON.toJson(settings) + mesh.hash() + kernelHash()).substring(0, 24);
  }
}
