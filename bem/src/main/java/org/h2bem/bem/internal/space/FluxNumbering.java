package org.h2bem.bem.internal.space;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.h2bem.bem.internal.geometry.MeshEdges;
import org.h2bem.bem.internal.polynomial.Basis;
import org.h2bem.bem.internal.polynomial.FluxShapes;
import org.h2bem.bem.internal.polynomial.Shapes;
import org.h2bem.bem.internal.polynomial.Trace;
import org.h2bem.mesh.Mesh;
import org.h2bem.mesh.Surfaces;
import org.joml.Vector3d;

/**
 * Numbers Raviart–Thomas fields, order by order. A field carries its flux out of one triangle and
 * into the next one at an edge. So none leaves a rim, and m sheets that meet have m − 1 fields
 * between them.
 */
public final class FluxNumbering {
  private final Mesh mesh;
  private final FluxShapes basis;
  private final BitSet triangles;
  private final List<Link> links = new ArrayList<>();
  private final List<List<Piece>> functions = new ArrayList<>();

  /** A way out of one side, given as 3 · triangle + k, and into another at the same edge. */
  record Link(int out, int in) {
    Link reversed() {
      return new Link(in, out);
    }
  }

  /** A multiple of one shape on one triangle. */
  private record Piece(int triangle, int shape, double factor) {}

  private FluxNumbering(Mesh mesh, FluxShapes basis, BitSet triangles) {
    this.mesh = mesh;
    this.basis = basis;
    this.triangles = triangles;
    MeshEdges.sides(mesh, triangles::get)
        .values()
        .forEach(
            sides ->
                IntStream.range(1, sides.size())
                    .forEach(k -> links.add(new Link(sides.get(k - 1), sides.get(k)))));
  }

  /** The lowest fields are those of Rao, Wilton and Glisson, with the flux 1 through an edge. */
  public static Numbering of(Mesh mesh, FluxShapes basis, BitSet triangles) {
    FluxNumbering all = new FluxNumbering(mesh, basis, triangles);
    all.links.forEach(link -> all.addThrough(link, 0));
    all.addHigherOrders();
    return all.numbering(pieces -> 1);
  }

  /**
   * The same space with the lowest fields as {@link Loops} and a tree, so that all fields without a
   * divergence are spanned by basis functions. Each is scaled to about the energy 1 at a wave
   * number. The electric operator then keeps both of its terms as k → 0, and on fine meshes.
   */
  public static Numbering split(Mesh mesh, FluxShapes basis, BitSet triangles, double k) {
    FluxNumbering all = new FluxNumbering(mesh, basis, triangles);
    Loops loops = new Loops(mesh, all.links);
    loops.cycles().forEach(all::addLoop);
    loops.tree().forEach(link -> all.addThrough(link, 0));
    all.addHigherOrders();
    return all.numbering(
        pieces -> 1 / Math.sqrt(pieces.stream().mapToDouble(piece -> all.energy(piece, k)).sum()));
  }

  /** P_d changes its sign with the direction if d is odd. */
  private void addThrough(Link link, int d) {
    boolean alike = MeshEdges.vertex(mesh, link.out, 0) == MeshEdges.vertex(mesh, link.in, 0);
    functions.add(
        List.of(
            new Piece(link.out / 3, FluxShapes.ofSide(link.out % 3, d), 1),
            new Piece(
                link.in / 3, FluxShapes.ofSide(link.in % 3, d), alike || d % 2 == 0 ? -1 : 1)));
  }

  /**
   * On each triangle it is the curl of a linear function, which rises along each side by the flux.
   */
  private void addLoop(List<Link> cycle) {
    Map<Integer, int[]> fluxes = new TreeMap<>();
    for (Link link : cycle) {
      fluxes.computeIfAbsent(link.out / 3, t -> new int[3])[link.out % 3]++;
      fluxes.computeIfAbsent(link.in / 3, t -> new int[3])[link.in % 3]--;
    }
    List<Piece> pieces = new ArrayList<>();
    fluxes.forEach(
        (t, flux) -> {
          int[] levels = {0, flux[0], flux[0] + flux[1]};
          int median = Arrays.stream(levels).sorted().toArray()[1];
          IntStream.range(0, 3)
              .filter(k -> levels[k] != median)
              .forEach(k -> pieces.add(new Piece(t, FluxShapes.loop(k), levels[k] - median)));
        });
    functions.add(pieces);
  }

  private void addHigherOrders() {
    for (int d = 1; d <= basis.order(); d++) {
      int order = d;
      links.forEach(link -> addThrough(link, order));
      triangles.stream()
          .forEach(
              t ->
                  IntStream.range(FluxShapes.first(order), FluxShapes.first(order + 1))
                      .filter(
                          shape ->
                              shape < FluxShapes.ofSide(0, order)
                                  || shape > FluxShapes.ofSide(2, order))
                      .forEach(shape -> functions.add(List.of(new Piece(t, shape, 1)))));
    }
  }

  /**
   * About k ⟨f, g f⟩ + ⟨div f, g div f⟩/k, where g acts as the distance over which the shape
   * varies.
   */
  private double energy(Piece piece, double k) {
    int t = piece.triangle;
    List<Basis.Factor> field = basis.factors(Trace.FIELD);
    Vector3d toB = mesh.vertex(mesh.corner(t, 1)).sub(mesh.vertex(mesh.corner(t, 0)));
    Vector3d toC = mesh.vertex(mesh.corner(t, 2)).sub(mesh.vertex(mesh.corner(t, 0)));
    double squares =
        IntStream.range(0, field.get(0).polynomials().rows())
            .mapToDouble(
                m ->
                    toB.mul(field.get(0).polynomials().get(m, piece.shape), new Vector3d())
                        .fma(field.get(1).polynomials().get(m, piece.shape), toC)
                        .lengthSquared())
            .sum();
    double divergence =
        Shapes.dense()
            .frobenius(
                basis
                    .factors(Trace.DIVERGENCE)
                    .get(0)
                    .polynomials()
                    .columnRange(piece.shape, piece.shape + 1));
    return (k * squares + divergence * divergence / k)
        / Surfaces.longestEdge(mesh, t)
        / (FluxShapes.orderOf(piece.shape) + 1);
  }

  /** A shape that several functions have on one triangle gets further slots. */
  private Numbering numbering(ToDoubleFunction<List<Piece>> scale) {
    List<Integer> shapes =
        IntStream.range(0, basis.count()).boxed().collect(Collectors.toCollection(ArrayList::new));
    List<BitSet> taken =
        Stream.generate(BitSet::new)
            .limit(shapes.size())
            .collect(Collectors.toCollection(ArrayList::new));
    int[] slots =
        functions.stream()
            .flatMap(List::stream)
            .mapToInt(
                piece -> {
                  int slot = piece.shape;
                  while (slot < shapes.size()
                      && (shapes.get(slot) != piece.shape || taken.get(slot).get(piece.triangle))) {
                    slot++;
                  }
                  if (slot == shapes.size()) {
                    shapes.add(piece.shape);
                    taken.add(new BitSet());
                  }
                  taken.get(slot).set(piece.triangle);
                  return slot;
                })
            .toArray();
    int[] numbers = new int[shapes.size() * mesh.triangleCount()];
    double[] factors = new double[numbers.length];
    Arrays.fill(numbers, -1);
    for (int function = 0, next = 0; function < functions.size(); function++) {
      double factor = scale.applyAsDouble(functions.get(function));
      for (Piece piece : functions.get(function)) {
        int place = shapes.size() * piece.triangle + slots[next++];
        numbers[place] = function;
        factors[place] = factor * piece.factor;
      }
    }
    return new Numbering(
        numbers,
        functions.stream().mapToInt(pieces -> pieces.get(0).triangle).toArray(),
        shapes.stream().mapToInt(Integer::intValue).toArray(),
        factors);
  }
}
