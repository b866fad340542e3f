package org.h2bem.experiments.internal.io;

import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.HexFormat;
import org.h2bem.mesh.Mesh;
import org.joml.Vector3d;

/** SHA-256 in hexadecimal. */
public final class Hashes {
  private Hashes() {}

  public static String of(String text) {
    return HexFormat.of().formatHex(digest().digest(text.getBytes(StandardCharsets.UTF_8)));
  }

  /** Of the triangles' corners, so that it does not depend on how a file was saved. */
  public static String of(Mesh mesh) {
    MessageDigest digest = digest();
    ByteBuffer buffer = ByteBuffer.allocate(3 * Double.BYTES);
    for (int i = 0; i < 3 * mesh.triangleCount(); i++) {
      Vector3d corner = mesh.vertex(mesh.corner(i / 3, i % 3));
      digest.update(
          buffer.clear().putDouble(corner.x).putDouble(corner.y).putDouble(corner.z).flip());
    }
    return HexFormat.of().formatHex(digest.digest());
  }

  private static MessageDigest digest() {
    try {
      return MessageDigest.getInstance("SHA-256");
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException("every JDK has SHA-256", e);
    }
  }
}
