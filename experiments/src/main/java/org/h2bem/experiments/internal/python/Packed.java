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
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.h2bem.bem.Answer;
import org.h2bem.bem.BoundarySolution;
import org.h2bem.bem.Capacitance;
import org.h2bem.bem.Kernel;
import org.h2bem.bem.Solved;
import org.h2bem.bem.internal.geometry.Panels;
import org.h2bem.bem.internal.geometry.StoredSurface;
import org.h2bem.bem.internal.hca.Assembler;
import org.h2bem.bem.internal.kernel.Acoustic;
import org.h2bem.bem.internal.kernel.Laplace;
import org.h2bem.bem.internal.kernel.Yukawa;
import org.h2bem.bem.internal.problem.Outcome;
import org.h2bem.bem.internal.problem.Solve;
import org.h2bem.core.Compute;
import org.h2bem.core.Partitioning;
import org.h2bem.experiments.internal.tasks.Found;
import org.h2bem.experiments.internal.tasks.Steps;
import org.h2bem.mesh.LengthUnit;
import org.h2bem.mesh.Mesh;
import org.h2bem.mesh.internal.Provenance;
import org.h2bem.mesh.internal.Surfaces;
import org.joml.Vector3d;
import org.joml.Vector3dc;
import org.jspecify.annotations.Nullable;

/** Meshes and results as text, for Python's pickles. */
public final class Packed {
  private static final int FORMAT = 2;
  private static final List<Class<? extends Kernel>> BUILT_IN =
      List.of(Yukawa.class, Acoustic.class, Laplace.class);

  private Packed() {}

  private record Surface(
      int format,
      double[] coordinates,
      int[] corners,
      List<String> names,
      int[] parts,
      boolean joined,
      int faceCount,
      int[] faces,
      Map<String, long[]> regions,
      @Nullable StoredSurface curved,
      @Nullable LengthUnit unit) {}

  private record Result(
      int format,
      Outcome outcome,
      Answer answer,
      double[][] points,
      String meaning,
      @Nullable Steps steps) {}

  public static String of(Mesh mesh) {
    Provenance history = mesh.provenance();
    Map<String, long[]> regions = new TreeMap<>();
    history.regions().forEach((name, triangles) -> regions.put(name, triangles.toLongArray()));
    return gson()
        .create()
        .toJson(
            new Surface(
                FORMAT,
                Flat.vertices(mesh),
                Flat.triangles(mesh),
                mesh.partNames(),
                Flat.parts(mesh),
                history.joinedByRepair(),
                history.faceCount(),
                history.faces(),
                regions,
                Surfaces.isCurved(mesh) ? StoredSurface.of(mesh) : null,
                history.unit()));
  }

  public static Mesh mesh(String text) {
    Surface read = gson().create().fromJson(known(text), Surface.class);
    Map<String, BitSet> regions = new TreeMap<>();
    read.regions.forEach((name, bits) -> regions.put(name, BitSet.valueOf(bits)));
    return Mesh.of(read.coordinates, read.corners)
        .withParts(read.names, read.parts)
        .with(
            new Provenance(
                read.joined, read.faceCount, read.faces, read.curved, regions, null, read.unit));
  }

  /** Without the mesh, and without a kernel that is not built in. */
  public static String of(Found found) {
    Outcome outcome = found.solution().solve().outcome();
    if (outcome.field().rest().mirror() != null
        || outcome.field().rest().added() != null
        || (outcome.wave() != null && outcome.wave().given() != null)) {
      throw new IllegalArgumentException(
          "a result with a plane, an applied potential or an incident field cannot be copied; copy its arrays, or save it");
    }
    return gson()
        .registerTypeAdapter(
            Panels.class,
            (JsonSerializer<Panels>)
                (panels, type, context) -> new JsonPrimitive(panels.isCurved()))
        .registerTypeAdapter(
            Assembler.class,
            (JsonSerializer<Assembler>) (assembler, type, context) -> new JsonPrimitive(0))
        .registerTypeHierarchyAdapter(
            Kernel.class,
            (JsonSerializer<Kernel>)
                (kernel, type, context) -> {
                  int kind = BUILT_IN.indexOf(kernel.getClass());
                  JsonObject json =
                      kind < 0 ? new JsonObject() : new Gson().toJsonTree(kernel).getAsJsonObject();
                  json.addProperty("kind", kind);
                  return json;
                })
        .create()
        .toJson(
            new Result(
                FORMAT, outcome, found.answer(), found.points(), found.meaning(), found.steps()));
  }

  public static Found found(String text, Mesh mesh, Kernel given, Compute compute) {
    Assembler assembler = new Assembler(mesh, Partitioning.standard(), compute);
    Result read =
        gson()
            .registerTypeAdapter(
                Panels.class,
                (JsonDeserializer<Panels>)
                    (json, type, context) -> assembler.panels(json.getAsBoolean()))
            .registerTypeAdapter(
                Assembler.class, (JsonDeserializer<Assembler>) (json, type, context) -> assembler)
            .registerTypeAdapter(
                Vector3dc.class,
                (JsonDeserializer<Vector3dc>)
                    (json, type, context) -> context.deserialize(json, Vector3d.class))
            .registerTypeAdapter(
                Kernel.class,
                (JsonDeserializer<Kernel>)
                    (json, type, context) -> {
                      int kind = json.getAsJsonObject().get("kind").getAsInt();
                      return kind < 0 ? given : new Gson().fromJson(json, BUILT_IN.get(kind));
                    })
            .create()
            .fromJson(current(JsonParser.parseString(known(text))), Result.class);
    Solved solution =
        read.outcome.circuit() == null
            ? new BoundarySolution(new Solve(read.outcome))
            : new Capacitance(new Solve(read.outcome));
    return new Found(solution, mesh, read.answer, read.points, read.meaning, read.steps);
  }

  /**
   * Adds what the format 1 lacks: a solution's pockets, an answer's zeros, and in each step its
   * degree and unknowns.
   */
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
      Map.of("further", "pockets", "quantities", "zeros")
          .forEach(
              (beside, added) -> {
                if (fields.has(beside) && !fields.has(added)) {
                  fields.add(added, new JsonArray());
                }
              });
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

  /** Arrays of numbers are written as their bytes. */
  private static GsonBuilder gson() {
    return new GsonBuilder()
        .serializeSpecialFloatingPointValues()
        .registerTypeAdapter(double[].class, new Numbers());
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
