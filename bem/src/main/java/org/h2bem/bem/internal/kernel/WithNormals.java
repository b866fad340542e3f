package org.h2bem.bem.internal.kernel;

import java.util.concurrent.CancellationException;
import org.h2bem.bem.Kernel;
import org.h2bem.bem.Layer;
import org.joml.Vector3d;

/** A user's kernel whose values depend on the normals at x or at y. */
public final class WithNormals extends PaddedKernel {
  private final Kernel kernel;

  private WithNormals(Kernel kernel) {
    this.kernel = kernel;
  }

  /** The kernel itself, unless it is a user's and asks a first batch for a normal. */
  public static Kernel ifRead(Kernel kernel) {
    if (kernel instanceof PaddedKernel) {
      return kernel;
    }
    ListBatch probe = new ListBatch().start(1, new double[3]);
    probe.steps().positions()[0][0] = 1;
    probe.starts().face(new Vector3d(0, 0, 1));
    probe.steps().face(new Vector3d(0, 0, 1));
    double[][] out = probe.outputs(0, Channels.of(kernel).count());
    try {
      kernel.components(probe, Layer.SINGLE, out);
    } catch (CancellationException stopped) {
      throw stopped;
    } catch (RuntimeException outsideItsDomain) {
      // These points are not the mesh's. A true fault shows again on those.
    }
    return probe.hasGivenNormals() ? new WithNormals(kernel) : kernel;
  }

  @Override
  public void evaluate(Batch pairs, Layer layer, double[][] out) {
    kernel.components(pairs, layer, out);
  }

  @Override
  public boolean usesNormals() {
    return true;
  }

  @Override
  public Channels channels() {
    return Channels.of(kernel);
  }

  @Override
  public boolean isRadial() {
    return false;
  }

  @Override
  public boolean isSymmetric() {
    return kernel.isSymmetric();
  }
}
