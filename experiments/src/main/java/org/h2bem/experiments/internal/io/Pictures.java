package org.h2bem.experiments.internal.io;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Optional;
import org.h2bem.plots.internal.Figure;

/** Writes charts. */
public final class Pictures {
  private Pictures() {}

  /** Writes name.svg, name.pdf, for a chart name.tex, and name.png, whose bytes it returns. */
  public static byte[] save(Figure figure, Path folder, String name) throws IOException {
    return save(figure, folder, name, name);
  }

  /** The same with another name for the .tex file. */
  public static byte[] save(Figure figure, Path folder, String name, String texName)
      throws IOException {
    SafeFiles.write(folder.resolve(name + ".svg"), figure.svg());
    byte[] pdf = figure.pdf();
    SafeFiles.write(folder.resolve(name + ".pdf"), stream -> stream.write(pdf));
    Optional<String> tex = figure.tex(Escapes::latex);
    if (tex.isPresent()) {
      SafeFiles.write(folder.resolve(texName + ".tex"), tex.get());
    }
    return savePng(figure, folder, name);
  }

  public static byte[] savePng(Figure figure, Path folder, String name) throws IOException {
    byte[] png = figure.png();
    SafeFiles.write(folder.resolve(name + ".png"), stream -> stream.write(png));
    return png;
  }
}
