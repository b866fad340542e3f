package org.h2bem.experiments.internal.python;

import com.google.gson.Gson;
import com.google.gson.GsonBuilder;
import com.google.gson.JsonArray;
import com.google.gson.JsonDeserializationContext;
import com.google.gson.JsonDeserializer;
import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import com.google.gson.JsonPrimitive;
import com.google.gson.JsonSerializationContext;
import com.google.gson.JsonSerializer;
import java.lang.reflect.Type;
import java.nio.ByteBuffer;
import java.nio.DoubleBuffer;
import java.util.Base64;
import java.util.List;
import java.util.stream.IntStream;
import org.h2bem.bem.Answer;
import org.h2bem.bem.Kernel;
import org.h2bem.bem.MeshSnapshot;
import org.h2bem.bem.Snapshot;
import org.h2bem.core.Compute;
import org.h2bem.experiments.internal.tasks.Found;
import org.h2bem.experiments.internal.tasks.Steps;
import org.h2bem.mesh.Mesh;
import org.jspecify.annotations.Nullable;

/** Meshes and results as text, for Python's pickles. */
public final class Packed {
  private static final int FORMAT = 2;

  /** Arrays of numbers are written as their bytes. */
  private static final Gson GSON =
      new GsonBuilder()
          .serializeSpecialFloatingPointValues()
          .registerTypeAdapter(double[].class, new Numbers())
          .create();

  private Packed() {}

  /** A {@link MeshSnapshot}'s components stand beside these. */
  private record Surface(
      int format, double[] coordinates, int[] corners, List<String> names, int[] parts) {}

  private record Result(
      int format,
      Snapshot outcome,
      Answer answer,
      double[][] points,
      String meaning,
      @Nullable Steps steps) {}

  public static String of(Mesh mesh) {
    JsonObject all =
        GSON.toJsonTree(
                new Surface(
                    FORMAT,
                    Flat.vertices(mesh),
                    Flat.triangles(mesh),
                    mesh.partNames(),
                    Flat.parts(mesh)))
            .getAsJsonObject();
    GSON.toJsonTree(MeshSnapshot.of(mesh)).getAsJsonObject().asMap().forEach(all::add);
    return GSON.toJson(all);
  }

  public static Mesh mesh(String text) {
    JsonElement all = JsonParser.parseString(known(text));
    Surface read = GSON.fromJson(all, Surface.class);
    return GSON.fromJson(all, MeshSnapshot.class)
        .restored(Mesh.of(read.coordinates, read.corners).withParts(read.names, read.parts));
  }

  /** Without the mesh, and without a kernel that is not built in. */
  public static String of(Found found) {
    return GSON.toJson(
        new Result(
            FORMAT,
            Snapshot.of(found.solution()),
            found.answer(),
            found.points(),
            found.meaning(),
            found.steps()));
  }

  public static Found found(String text, Mesh mesh, Kernel given, Compute compute) {
    Result read = GSON.fromJson(current(JsonParser.parseString(known(text))), Result.class);
    return new Found(
        read.outcome.restored(mesh, given, compute),
        mesh,
        read.answer,
        read.points,
        read.meaning,
        read.steps);
  }

  /** Adds what the format 1 lacks: an answer's zeros, and in each step its degree and unknowns. */
  private static JsonElement current(JsonElement json) {
    if (json instanceof JsonArray items) {
      items.forEach(Packed::current);
    } else if (json instanceof JsonObject fields) {
      fields.asMap().values().forEach(Packed::current);
      for (int k = 0; fields.get("levels") instanceof JsonArray levels && k < levels.size(); k++) {
        levels
            .get(k)
            .getAsJsonObject()
            .asMap()
            .forEach(
                fields.getAsJsonObject("steps").getAsJsonArray("all").get(k).getAsJsonObject()
                    ::add);
      }
      if (fields.has("quantities") && !fields.has("zeros")) {
        fields.add("zeros", new JsonArray());
      }
    }
    return json;
  }

  private static String known(String text) {
    if (IntStream.rangeClosed(1, FORMAT)
        .noneMatch(format -> text.startsWith("{\"format\":" + format + ","))) {
      throw new IllegalArgumentException("this pickle is damaged, or from a newer h2bem");
    }
    return text;
  }

  private static final class Numbers
      implements JsonSerializer<double[]>, JsonDeserializer<double[]> {
    @Override
    public JsonElement serialize(double[] numbers, Type type, JsonSerializationContext context) {
      ByteBuffer bytes = ByteBuffer.allocate(Double.BYTES * numbers.length);
      bytes.asDoubleBuffer().put(numbers);
      return new JsonPrimitive(Base64.getEncoder().encodeToString(bytes.array()));
    }

    @Override
    public double[] deserialize(JsonElement json, Type type, JsonDeserializationContext context) {
      DoubleBuffer bytes =
          ByteBuffer.wrap(Base64.getDecoder().decode(json.getAsString())).asDoubleBuffer();
      double[] numbers = new double[bytes.remaining()];
      bytes.get(numbers);
      return numbers;
    }
  }
}
