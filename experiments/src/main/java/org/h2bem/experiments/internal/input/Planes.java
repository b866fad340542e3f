package org.h2bem.experiments.internal.input;

import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.h2bem.bem.BoundarySolver;

/** A plane as users write it: x3=0, or x3=0:hard. */
public final class Planes {
  private static final Pattern FORM =
      Pattern.compile("(?i)\\s*(x1|x2|x3|x|y|z)\\s*=\\s*([^:\\s]+)\\s*(?::\\s*(hard|soft)\\s*)?");

  private Planes() {}

  /** What puts the planes of some lines beside a solver's body. */
  public static Function<BoundarySolver, BoundarySolver> parse(String lines) {
    return lines
        .lines()
        .filter(line -> !line.isBlank())
        .map(Planes::one)
        .reduce(Function.identity(), Function::andThen);
  }

  private static Function<BoundarySolver, BoundarySolver> one(String text) {
    Matcher form = FORM.matcher(text);
    if (!form.matches() || !ParameterValues.isReal(form.group(2))) {
      throw new IllegalArgumentException(
          "a plane is x1=C, x2=C or x3=C with a number C, and :hard if the normal derivative vanishes on it; got '"
              + text
              + "'");
    }
    int axis =
        List.of("x1", "x2", "x3", "x", "y", "z").indexOf(form.group(1).toLowerCase(Locale.ROOT))
            % 3;
    double position = Double.parseDouble(form.group(2));
    boolean hard = "hard".equalsIgnoreCase(form.group(3));
    return solver -> solver.withPlane(axis, position, hard);
  }
}
