package org.h2bem.core.internal.dense;

import java.io.IOException;
import java.io.InputStream;
import java.net.URL;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.Optional;

/**
 * netlib reaches the system's libraries through a small one of its own, which it unpacks and loads.
 * It hides why that failed, so this repeats the steps up to the point where the system's part
 * begins.
 */
final class NativeBridge {
  private NativeBridge() {}

  /** Why the bridge of a netlib class, such as blas.JNIBLAS, cannot be loaded. */
  @SuppressWarnings("restricted") // The launcher enables native access.
  static Optional<String> fault(String bridge) {
    String platform = System.getProperty("os.name") + "-" + System.getProperty("os.arch");
    String name = "libnetlib" + bridge.substring(0, bridge.indexOf('.')) + "jni.so";
    URL library =
        NativeBridge.class
            .getClassLoader()
            .getResource("resources/native/" + platform + "/" + name);
    if (library == null) {
      return Optional.of("netlib has none for " + platform);
    }
    try (InputStream in = library.openStream()) {
      Path copy = Files.createTempFile("h2bem", name);
      try {
        Files.copy(in, copy, StandardCopyOption.REPLACE_EXISTING);
        Runtime.getRuntime().load(copy.toString());
      } finally {
        Files.deleteIfExists(copy);
      }
    } catch (IOException e) {
      return Optional.of("it cannot be unpacked into " + System.getProperty("java.io.tmpdir"));
    } catch (UnsatisfiedLinkError e) {
      // A bridge that loads but finds no system library refuses through its JNI version.
      String cause = String.valueOf(e.getMessage());
      return cause.contains("JNI version")
          ? Optional.empty()
          : Optional.of(cause.substring(cause.lastIndexOf(": ") + 1).strip());
    }
    return Optional.empty();
  }
}
