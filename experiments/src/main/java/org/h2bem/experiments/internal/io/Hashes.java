package org.h2bem.experiments.internal.io;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.stream.IntStream;
import org.h2bem.mesh.Mesh;
import org.h2bem.mesh.Surfaces;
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

  /** Of a file's bytes. */
  public static String of(Path file) throws IOException {
    MessageDigest digest = digest();
    try (InputStream in = Files.newInputStream(file)) {
      byte[] buffer = new byte[1 << 16];
      for (int count = in.read(buffer); count > 0; count = in.read(buffer)) {
        digest.update(buffer, 0, count);
      }
    }
    return HexFormat.of().formatHex(digest.digest());
  }

  /** Of the parts' names and triangles. */
  public static String ofParts(Mesh mesh) {
    return of(
        mesh.partNames()
            + Arrays.toString(IntStream.range(0, mesh.triangleCount()).map(mesh::part).toArray()));
  }

  /** Of a saved matrix's length and end, which holds the checksum of all before it. */
  public static String ofEnd(Path file) throws IOException {
    try (FileChannel channel = FileChannel.open(file)) {
      ByteBuffer end = ByteBuffer.allocate(64);
      channel.read(end, Math.max(0, channel.size() - end.capacity()));
      return of(channel.size() + Arrays.toString(end.array()));
    }
  }

  /** Of a mesh's regions, and of where its curved surface passes each triangle's centre. */
  public static String ofSurface(Mesh mesh) {
    return of(Surfaces.signature(mesh));
  }
}
