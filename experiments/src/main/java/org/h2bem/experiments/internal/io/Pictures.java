package org.h2bem.experiments.internal.io;

import java.io.IOException;
import java.nio.file.Path;
import org.h2bem.plots.internal.Figure;

/** Writes charts. */
public final class Pictures {
  private Pictures() {}

  /** Writes name.png and name.svg, and returns the former's bytes. */
  public static byte[] save(Figure figure, Path folder, String name) throws IOException {
    SafeFiles.write(folder.resolve(name + ".svg"), figure.svg());
    return savePng(figure, folder, name);
  }

  public static byte[] savePng(Figure figure, Path folder, String name) throws IOException {
    byte[] png = figure.png();
    SafeFiles.write(folder.resolve(name + ".png"), stream -> stream.write(png));
    return png;
  }
}
