import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Random;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.h2bem.bem.Galerkin;
import org.h2bem.bem.Kernels;
import org.h2bem.core.H2Matrix;
import org.h2bem.core.Tolerance;
import org.h2bem.mesh.Mesh;
import org.h2bem.mesh.MeshWriter;
import org.h2bem.mesh.Meshes;

/** Draws a Gaussian random field with a Matérn covariance, and writes it to field.vtk. */
public final class RandomField {
  private RandomField() {}

  public static void main(String[] args) throws IOException {
    Mesh mesh = args.length == 0 ? Meshes.sphere(2048) : Meshes.read(Path.of(args[0]));
    int n = mesh.triangleCount();

    // The means over the triangles have the covariance C = M⁻¹ G M⁻¹.
    double[] inverseAreas = IntStream.range(0, n).mapToDouble(t -> 1 / mesh.area(t)).toArray();
    H2Matrix covariance =
        Galerkin.on(mesh)
            .singleLayer(Kernels.matern(0.3, 1.5), Tolerance.of(1e-5))
            .scaled(inverseAreas, inverseAreas);
    H2Matrix root = covariance.sqrt(Tolerance.of(1e-3));

    // For white noise w, the field √C w has the covariance C.
    Random random = new Random(1);
    double[][] fields = new double[100][];
    Arrays.setAll(fields, k -> DoubleStream.generate(random::nextGaussian).limit(n).toArray());
    fields = root.apply(fields);
    double variance =
        Arrays.stream(fields)
            .flatMapToDouble(Arrays::stream)
            .map(v -> v * v)
            .average()
            .orElseThrow();
    System.out.println(variance + " is the variance of 100 fields; the kernel's is 1");

    try (Writer out = Files.newBufferedWriter(Path.of("field.vtk"))) {
      MeshWriter.VTK.write(mesh, out);
      out.write("CELL_DATA " + n + "\nSCALARS field double 1\nLOOKUP_TABLE default\n");
      for (double value : fields[0]) {
        out.write(value + "\n");
      }
    }
  }
}
