package org.h2bem.bem.internal.quadrature;

import org.h2bem.bem.Kernel;
import org.h2bem.bem.internal.kernel.KernelLaw;

/**
 * The degree that a rule needs along one side of a cell, by the model of {@link Degrees}. The
 * integrand is a product of the shapes, the kernel and the element's own smooth factors, so the
 * shapes' degree adds to what the slower of the other two series needs.
 */
final class Orders {

  /** A part that matters less than the whole still gets this relative accuracy. */
  private static final double LOOSEST = 0.01;

  private final Setting setting;
  private final boolean steep;
  private final boolean modelled;

  Orders(Setting setting) {
    this.setting = setting;
    KernelProfile profile = setting.profile();
    Kernel kernel = setting.integrand().kernel();
    steep = setting.isSteep() || profile.strength() > 1.1 || kernel.dimension() > 1;
    modelled =
        !setting.rough()
            && ((profile.isHomogeneous() && profile.isIsotropic())
                || new KernelLaw(kernel, setting.panels()).freeSpace().isPresent());
  }

  /**
   * Whether the model holds for the kernel: for c · exp(−κr)/r, and for Stokes's and Kelvin's. Any
   * other has each rule checked.
   */
  boolean isModelled() {
    return modelled;
  }

  /**
   * @param decay of the kernel's terms
   * @param bend that of the element's, which are not steep
   * @param wave kh
   * @param shapes their degree
   * @param share the part of the element that the side spans. Over a short one, a polynomial is
   *     like a slow wave
   */
  int degree(double decay, double bend, double wave, int shapes, double share, double relative) {
    int whole = shapes + needed(decay, bend, wave, relative);
    return share > 0.3 || shapes == 0
        ? whole
        : Math.min(whole, needed(decay, bend, wave + shapes * Math.pow(share, 0.75), relative));
  }

  private int needed(double decay, double bend, double wave, double relative) {
    return Math.max(
        Degrees.needed(decay, wave, steep, relative), smoothDegree(bend, wave, 0, relative));
  }

  /** For a side along which the kernel has no singularity. */
  int smoothDegree(double bend, double wave, int shapes, double relative) {
    return shapes + (bend == 0 && wave == 0 ? 0 : Degrees.needed(bend, wave, false, relative));
  }

  /** About the most that |f| can be between two distances. */
  double envelope(double near, double far) {
    return Math.max(
        setting.envelope(near, near),
        Math.max(setting.envelope((near + far) / 2, far), setting.envelope(far, far)));
  }

  double rate(double near, double far) {
    KernelProfile profile = setting.profile();
    return Math.max(
        profile.rateAt(near),
        Math.max(profile.rateAt((near + far) / 2), modelled ? 0 : profile.rateAt(far)));
  }

  /** The relative accuracy for a part with this envelope, of a whole with this mean. */
  double relative(double envelope, double level) {
    return Math.min(LOOSEST, setting.accuracy() * Math.max(1, 0.3 * level / envelope));
  }
}
