package org.h2bem.experiments.internal.study;

import com.google.gson.JsonObject;
import java.nio.file.Path;
import java.util.Optional;
import org.h2bem.bem.Galerkin;
import org.h2bem.bem.PointCloud;
import org.h2bem.core.Partitioning;
import org.h2bem.core.Progress;
import org.h2bem.experiments.internal.input.Functions;
import org.h2bem.experiments.internal.input.KernelSource;
import org.h2bem.experiments.internal.input.MeshSource;
import org.h2bem.experiments.internal.input.PointSource;
import org.h2bem.experiments.internal.io.Hashes;
import org.h2bem.experiments.internal.io.Json;
import org.h2bem.mesh.LengthUnit;
import org.h2bem.mesh.Mesh;

/**
 * Settings with their mesh, kernels and files found and checked: work that is ready to run.
 *
 * @param folder where relative file names start
 * @param inputHash of the task's further input, such as a data file; empty if there is none
 */
public record Case(
    Settings settings,
    MeshSource mesh,
    PointSource points,
    KernelSource left,
    KernelSource right,
    Path folder,
    String inputHash) {
  /** The most real unknowns for which matrices are made dense. Three of them then take 6 GB. */
  public static final int MAX_DENSE_SIZE = 16_384;

  public static void requireDenseSize(String option, int triangles, int width) {
    if ((long) triangles * width > MAX_DENSE_SIZE) {
      throw new IllegalArgumentException(
          option
              + " makes matrices dense and works up to "
              + MAX_DENSE_SIZE / width
              + " triangles or points"
              + (width > 1 ? " with this kernel and degree" : "")
              + "; these are "
              + triangles);
    }
  }

  /** That of all lengths: the stated one, or else the mesh file's own. */
  public Optional<LengthUnit> unit() {
    return MeshSource.unit(settings.text(Key.UNIT)).or(mesh::unit);
  }

  /** The number of triangles or points. */
  public int size() {
    return mesh.triangles() + points.size();
  }

  public boolean isOnPoints() {
    return points.size() > 0;
  }

  /** The real unknowns of one function. */
  public int width() {
    return Math.max(left.width(), right.width());
  }

  /** About the size of a scalar matrix. */
  public long unknowns() {
    return (long) size() * Functions.count(settings.whole(Key.DEGREE));
  }

  /** With all polynomials of a triangle. */
  public int realUnknownsEach() {
    return width() * Functions.count(settings.whole(Key.DEGREE));
  }

  public String geometryHash() {
    return mesh.hash() + points.hash();
  }

  public String kernelHash() {
    return Hashes.of(left.hash() + right.hash());
  }

  /**
   * The name of the stored result. It changes with any setting, and with the mesh, a kernel or a
   * file.
   */
  public String id() {
    JsonObject named = settings.json().deepCopy();
    named.remove(Key.REPEATS.stored());
    // Unless the task uses the unit itself, all that it changes is in the mesh's hash.
    if (!settings.task().keys().contains(Key.UNIT)) {
      named.remove(Key.UNIT.stored());
    }
    return Hashes.of(Json.GSON.toJson(named) + geometryHash() + kernelHash() + inputHash)
        .substring(0, 24);
  }

  /** The points with this case's blocks and back end. */
  public PointCloud cloud(Progress progress) {
    return points
        .cloud(settings.text(Key.DIAGONAL))
        .with(partitioning())
        .with(settings.compute().with(progress));
  }

  public Partitioning partitioning() {
    return Partitioning.of(settings.whole(Key.LEAF_SIZE), settings.number(Key.ETA));
  }

  /** The assembly with this case's blocks and back end. */
  public Galerkin galerkin(Mesh built, Progress progress) {
    return Galerkin.on(built).with(partitioning()).with(settings.compute().with(progress));
  }
}
