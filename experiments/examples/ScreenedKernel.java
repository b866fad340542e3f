import java.util.Map;
import org.h2bem.bem.Kernel;
import org.h2bem.bem.PointPairs;

/** exp(-kappa r) / (4 pi r) as a class: a start for kernels that no formula can express. */
public final class ScreenedKernel implements Kernel {
  private final double kappa;

  /** Gets the values of --param. A class without parameters needs no constructor. */
  public ScreenedKernel(Map<String, Double> parameters) {
    kappa = parameters.getOrDefault("kappa", 1.0);
  }

  @Override
  public void values(PointPairs pairs, double[] out) {
    double[] r = pairs.distances();
    for (int i = 0; i < pairs.size(); i++) {
      out[i] = Math.exp(-kappa * r[i]) / (4 * Math.PI * r[i]);
    }
  }

  /** f'(r) dr/dn. Without this method, the double layer takes differences of the values. */
  @Override
  public void normalDerivatives(PointPairs pairs, double[] out) {
    values(pairs, out);
    double[] r = pairs.distances();
    double[] drdn = pairs.distanceDerivatives();
    for (int i = 0; i < pairs.size(); i++) {
      out[i] *= -(kappa + 1 / r[i]) * drdn[i];
    }
  }
}
