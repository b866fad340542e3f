package org.h2bem.experiments.internal.input;

import static java.util.Objects.requireNonNull;

import java.io.ByteArrayOutputStream;
import java.io.File;
import java.io.IOException;
import java.io.OutputStream;
import java.io.StringWriter;
import java.lang.reflect.Constructor;
import java.lang.reflect.Modifier;
import java.net.URI;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import javax.tools.Diagnostic;
import javax.tools.DiagnosticCollector;
import javax.tools.FileObject;
import javax.tools.ForwardingJavaFileManager;
import javax.tools.JavaCompiler;
import javax.tools.JavaFileManager;
import javax.tools.JavaFileObject;
import javax.tools.SimpleJavaFileObject;
import javax.tools.StandardJavaFileManager;
import javax.tools.ToolProvider;
import org.h2bem.bem.AssemblyException;
import org.h2bem.bem.Kernel;
import org.h2bem.bem.Layer;
import org.h2bem.bem.PointPairs;
import org.h2bem.core.H2Matrix;
import org.h2bem.experiments.internal.io.SafeFiles;
import org.h2bem.mesh.Mesh;
import org.joml.Vector3d;
import org.jspecify.annotations.Nullable;

/** A kernel class, compiled in memory from a user's file. Its code runs with the user's rights. */
final class JavaKernel {
  private static final Map<String, JavaKernel> COMPILED = new ConcurrentHashMap<>();

  private final Path file;
  private final String source;
  private final Constructor<?> constructor;

  private JavaKernel(Path file, String source, Constructor<?> constructor) {
    this.file = file;
    this.source = source;
    this.constructor = constructor;
  }

  static JavaKernel compile(Path file) throws IOException {
    String source = SafeFiles.readText(file);
    JavaKernel known = COMPILED.get(file + "\n" + source);
    if (known == null) {
      known = new JavaKernel(file, source, constructor(file, classes(file, source)));
      COMPILED.put(file + "\n" + source, known);
    }
    return known;
  }

  String source() {
    return source;
  }

  boolean takesParameters() {
    return constructor.getParameterCount() == 1;
  }

  Kernel create(Map<String, Double> parameters) {
    Kernel kernel;
    try {
      kernel =
          (Kernel)
              (takesParameters()
                  ? constructor.newInstance(Map.copyOf(parameters))
                  : constructor.newInstance());
    } catch (ReflectiveOperationException | LinkageError e) {
      throw new IllegalArgumentException(thrown(e.getCause() == null ? e : e.getCause()), e);
    }
    return new Kernel() {
      @Override
      public void values(PointPairs pairs, double[] out) {
        guarded(() -> kernel.values(pairs, out));
      }

      @Override
      public void normalDerivatives(PointPairs pairs, double[] out) {
        guarded(() -> kernel.normalDerivatives(pairs, out));
      }

      @Override
      public void components(PointPairs pairs, Layer layer, double[][] out) {
        guarded(() -> kernel.components(pairs, layer, out));
      }

      @Override
      public int dimension() {
        return kernel.dimension();
      }

      @Override
      public boolean isComplex() {
        return kernel.isComplex();
      }

      @Override
      public boolean isSymmetric() {
        return kernel.isSymmetric();
      }
    };
  }

  private void guarded(Runnable call) {
    try {
      call.run();
    } catch (RuntimeException | StackOverflowError | AssertionError e) {
      throw new AssemblyException(thrown(e));
    }
  }

  private String thrown(Throwable fault) {
    String line =
        Arrays.stream(fault.getStackTrace())
            .filter(
                frame -> frame.getClassName().startsWith(constructor.getDeclaringClass().getName()))
            .map(frame -> ", line " + frame.getLineNumber())
            .findFirst()
            .orElse("");
    return file + line + ": the kernel threw " + fault;
  }

  private static Map<String, ByteArrayOutputStream> classes(Path file, String source)
      throws IOException {
    JavaCompiler compiler = ToolProvider.getSystemJavaCompiler();
    if (compiler == null) {
      throw new IOException("compiling " + file + " needs a JDK, and this Java has no compiler");
    }
    Map<String, ByteArrayOutputStream> classes = new TreeMap<>();
    DiagnosticCollector<JavaFileObject> diagnostics = new DiagnosticCollector<>();
    List<String> options = List.of("-proc:none", "-g", "-classpath", classPath());
    try (JavaFileManager files =
        new InMemory(compiler.getStandardFileManager(null, null, null), classes)) {
      compiler
          .getTask(
              new StringWriter(),
              files,
              diagnostics,
              options,
              null,
              List.of(new Text(file, source)))
          .call();
    }
    List<String> errors =
        diagnostics.getDiagnostics().stream()
            .filter(found -> found.getKind() == Diagnostic.Kind.ERROR)
            .map(
                found ->
                    "line "
                        + found.getLineNumber()
                        + ": "
                        + found.getMessage(Locale.ROOT).replaceAll("\\s+", " "))
            .toList();
    if (!errors.isEmpty()) {
      String more = errors.size() > 3 ? "; and " + (errors.size() - 3) + " more errors" : "";
      throw new IllegalArgumentException(
          file + ", " + String.join("; ", errors.subList(0, Math.min(3, errors.size()))) + more);
    }
    return classes;
  }

  private static Constructor<?> constructor(Path file, Map<String, ByteArrayOutputStream> classes) {
    Loader loader = new Loader(classes);
    List<Constructor<?>> found =
        classes.keySet().stream()
            .<Class<?>>map(loader::named)
            .filter(
                type ->
                    Kernel.class.isAssignableFrom(type)
                        && type.getEnclosingClass() == null
                        && !Modifier.isAbstract(type.getModifiers()))
            .flatMap(type -> Arrays.<Constructor<?>>stream(type.getDeclaredConstructors()))
            .filter(
                c ->
                    c.getParameterCount() == 0
                        || Arrays.equals(c.getParameterTypes(), new Class<?>[] {Map.class}))
            .sorted(Comparator.comparingInt(c -> -c.getParameterCount()))
            .toList();
    if (found.stream().map(Constructor::getDeclaringClass).distinct().count() != 1) {
      throw new IllegalArgumentException(
          file
              + ": it needs exactly one class that implements org.h2bem.bem.Kernel, with a constructor that takes nothing or a Map<String, Double>");
    }
    found.get(0).setAccessible(true);
    return found.get(0);
  }

  /** The source, whatever its class is called. */
  private static final class Text extends SimpleJavaFileObject {
    private final String source;

    Text(Path file, String source) {
      super(file.toUri(), Kind.SOURCE);
      this.source = source;
    }

    @Override
    public CharSequence getCharContent(boolean ignoreEncodingErrors) {
      return source;
    }

    @Override
    public boolean isNameCompatible(String simpleName, Kind kind) {
      return kind == Kind.SOURCE && !simpleName.endsWith("-info");
    }
  }

  private static final class InMemory extends ForwardingJavaFileManager<StandardJavaFileManager> {
    private final Map<String, ByteArrayOutputStream> classes;

    InMemory(StandardJavaFileManager standard, Map<String, ByteArrayOutputStream> classes) {
      super(standard);
      this.classes = classes;
    }

    @Override
    public JavaFileObject getJavaFileForOutput(
        Location location, String name, JavaFileObject.Kind kind, FileObject sibling) {
      return new SimpleJavaFileObject(
          URI.create("memory:///" + classes.size() + kind.extension), kind) {
        @Override
        public OutputStream openOutputStream() {
          return classes.computeIfAbsent(name, key -> new ByteArrayOutputStream());
        }
      };
    }
  }

  /** Where another program has started the JVM, h2bem's jars are not on its class path. */
  private static String classPath() {
    List<String> entries =
        new ArrayList<>(
            List.of(
                System.getProperty("java.class.path"),
                System.getenv().getOrDefault("H2BEM_CLASSPATH", "")));
    for (Class<?> member :
        List.of(Kernel.class, H2Matrix.class, Mesh.class, Vector3d.class, Nullable.class)) {
      String file = member.getName().replace('.', '/') + ".class";
      String place = requireNonNull(member.getResource("/" + file)).toString();
      entries.add(
          Path.of(
                  URI.create(
                      place
                          .substring(0, place.length() - file.length())
                          .replaceAll("^jar:|!/$", "")))
              .toString());
    }
    entries.removeIf(String::isEmpty);
    return String.join(File.pathSeparator, entries);
  }

  private static final class Loader extends ClassLoader {
    private final Map<String, ByteArrayOutputStream> classes;

    Loader(Map<String, ByteArrayOutputStream> classes) {
      super(Kernel.class.getClassLoader());
      this.classes = classes;
    }

    Class<?> named(String name) {
      try {
        return loadClass(name);
      } catch (ClassNotFoundException e) {
        throw new IllegalStateException("the compiler has just made " + name, e);
      }
    }

    @Override
    protected Class<?> findClass(String name) throws ClassNotFoundException {
      ByteArrayOutputStream code = classes.get(name);
      if (code == null) {
        throw new ClassNotFoundException(name);
      }
      return defineClass(name, code.toByteArray(), 0, code.size());
    }
  }
}
