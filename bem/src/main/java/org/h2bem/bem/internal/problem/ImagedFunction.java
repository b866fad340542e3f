package org.h2bem.bem.internal.problem;

import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.h2bem.bem.internal.formula.PointFunction;
import org.h2bem.bem.internal.formula.Range;
import org.h2bem.bem.internal.formula.Terrain;
import org.h2bem.bem.internal.kernel.ListBatch;
import org.jspecify.annotations.Nullable;

/**
 * A function f with its image in a plane, which is even if the plane is hard and otherwise odd.
 *
 * @param up 1 if the body lies above the plane, and −1 if below
 * @param sum whether the image is added to f everywhere, as for an incident wave; otherwise it
 *     takes the place of f behind the plane, as for boundary data
 */
record ImagedFunction(PointFunction f, Mirror.Plane plane, double up, boolean sum)
    implements PointFunction {
  @Override
  public Set<String> parameters() {
    return f.parameters();
  }

  @Override
  public int dimension() {
    return f.dimension();
  }

  @Override
  public boolean isComplex() {
    return f.isComplex();
  }

  @Override
  public boolean usesNormal() {
    return f.usesNormal();
  }

  @Override
  public @Nullable Terrain terrain() {
    Terrain own = f.terrain();
    return own == null || own == Terrain.SMOOTH ? own : imaged(own);
  }

  @Override
  public double[][] evaluate(ListBatch batch, boolean derivative) {
    int n = batch.size();
    double[][] own =
        sum
            ? Arrays.stream(f.evaluate(batch, derivative))
                .map(double[]::clone)
                .toArray(double[][]::new)
            : null;
    ListBatch images = new ListBatch();
    images.start(n, new double[3]);
    for (int axis = 0; axis < 3; axis++) {
      System.arraycopy(batch.steps().positions()[axis], 0, images.steps().positions()[axis], 0, n);
      System.arraycopy(batch.steps().normals()[axis], 0, images.steps().normals()[axis], 0, n);
    }
    double[] along = images.steps().positions()[plane.axis()];
    int[] turned =
        IntStream.range(0, n).filter(p -> sum || up * (along[p] - plane.position()) < 0).toArray();
    for (int p : turned) {
      along[p] = 2 * plane.position() - along[p];
      images.steps().normals()[plane.axis()][p] *= -1;
    }
    double[][] values =
        Arrays.stream(f.evaluate(images, derivative)).map(double[]::clone).toArray(double[][]::new);
    for (int c = 0; c < values.length; c++) {
      // The image of a vector is turned across the plane.
      double sign =
          dimension() == 3 && c * 3 / values.length == plane.axis() ? -plane.sign() : plane.sign();
      for (int p : turned) {
        values[c][p] = sign * values[c][p] + (own == null ? 0 : own[c][p]);
      }
    }
    return values;
  }

  /** The terrain of data on the body and its image, or of a field plus its reflection. */
  private Terrain imaged(Terrain own) {
    int axis = plane.axis();
    return place -> {
      if (!sum && up * (place[axis].mid() - plane.position()) >= 0) {
        return own.over(place);
      }
      Range[] image = place.clone();
      image[axis] = place[axis].scaled(-1, 2 * plane.position());
      image[axis + 3] = place[axis + 3].scaled(-1, 0);
      Terrain.Relief relief = own.over(image);
      return sum
          ? new Terrain.Relief(
              relief.size(), relief.rough() + own.over(place).rough(), List.of(), false)
          : new Terrain.Relief(
              relief.size(),
              relief.rough(),
              relief.cuts().stream()
                  .<ToDoubleFunction<double[]>>map(
                      cut ->
                          at -> {
                            double[] turned = at.clone();
                            turned[axis] = 2 * plane.position() - at[axis];
                            turned[axis + 3] = -at[axis + 3];
                            return cut.applyAsDouble(turned);
                          })
                  .toList(),
              relief.acrossS());
    };
  }
}
