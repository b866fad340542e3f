package org.h2bem.experiments.internal.cli;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.PrintWriter;
import java.util.stream.Stream;
import org.h2bem.bem.Operator;
import org.h2bem.core.Blas;
import org.h2bem.core.ProductMethod;
import org.h2bem.experiments.internal.input.Choices;
import org.h2bem.experiments.internal.input.Functions;
import org.h2bem.experiments.internal.input.ParameterValues;
import org.h2bem.experiments.internal.io.Console;
import org.h2bem.experiments.internal.io.Faults;
import org.h2bem.experiments.internal.study.Machine;
import org.h2bem.mesh.MeshFormatException;
import picocli.AutoComplete;
import picocli.CommandLine;
import picocli.CommandLine.Command;

/** The command line. Exit status 0 is success, 1 a failure of the work, 2 bad input. */
@Command(
    name = "h2bem",
    mixinStandardHelpOptions = true,
    scope = CommandLine.ScopeType.INHERIT,
    versionProvider = Cli.Version.class,
    description = "Boundary-element experiments with H2-matrices.",
    subcommands = {
      PaperCommand.class,
      MultiplyCommand.class,
      SolveCommand.class,
      EvalCommand.class,
      RunCommand.class,
      ReportCommand.class,
      KernelCommand.class,
      MeshCommand.class,
      Cli.Completion.class,
      JobCommand.class,
      CommandLine.HelpCommand.class
    })
public final class Cli {
  static final int FAILED = 1;
  static final int BAD_INPUT = 2;

  private static final String EXAMPLES =
      """

      Examples:
        h2bem paper
        h2bem multiply --mesh sphere:8192 --verify
        h2bem solve capacitance --mesh cube:12 --accuracy 1e-4 --out results/cube
        h2bem eval "inv(G) * (M/2 + K)" --mesh sphere:2048
        h2bem kernel check 'exp(-kappa*r)/(4*pi*r)' --param kappa=2
        h2bem run study.toml --out results/study
      """;

  private Cli() {}

  /** Runs one command, with results on {@code out} and progress and faults on {@code err}. */
  public static int run(String[] args, PrintWriter out, PrintWriter err) {
    CommandLine line = new CommandLine(new Cli()).setOut(out).setErr(err).setExpandAtFiles(false);
    line.getCommandSpec().usageMessage().footer(EXAMPLES.lines().toArray(String[]::new));
    // A formula may start with a minus sign.
    Stream.of("kernel", "eval")
        .forEach(
            name ->
                requireNonNull(line.getSubcommands().get(name))
                    .setUnmatchedOptionsArePositionalParams(true));
    line.registerConverter(Blas.class, choice(Blas.class));
    line.registerConverter(Operator.class, choice(Operator.class));
    line.registerConverter(Functions.class, choice(Functions.class));
    line.registerConverter(ProductMethod.class, choice(ProductMethod.class));
    line.registerConverter(Double.class, Cli::number).registerConverter(double.class, Cli::number);
    line.setParameterExceptionHandler(
        (fault, arguments) -> {
          String command = fault.getCommandLine().getCommandSpec().qualifiedName();
          err.println(
              "h2bem: "
                  + Faults.describe(new IllegalArgumentException(fault.getMessage()))
                  + "; see '"
                  + command
                  + " --help'");
          return BAD_INPUT;
        });
    line.setExecutionExceptionHandler((fault, command, parsed) -> fail(fault, err));
    try {
      int status = line.execute(args.length == 0 ? new String[] {"--help"} : args);
      return out.checkError()
          ? fail(new IOException("cannot write to standard output"), err)
          : status;
    } catch (VirtualMachineError | LinkageError fault) {
      return fail(fault, err);
    }
  }

  private static int fail(Throwable fault, PrintWriter err) {
    err.println("h2bem: " + Faults.describe(fault));
    return fault instanceof IllegalArgumentException || fault instanceof MeshFormatException
        ? BAD_INPUT
        : FAILED;
  }

  private static <E extends Enum<E>> CommandLine.ITypeConverter<E> choice(Class<E> type) {
    return text -> {
      try {
        return Choices.parse(type, text);
      } catch (IllegalArgumentException e) {
        throw new CommandLine.TypeConversionException(Faults.describe(e));
      }
    };
  }

  private static Double number(String text) {
    if (!ParameterValues.isReal(text.strip())) {
      throw new CommandLine.TypeConversionException(
          "'" + text + "' is not a finite number with a decimal point, such as 0.5 or 1e-4");
    }
    return Double.valueOf(text);
  }

  static final class Version implements CommandLine.IVersionProvider {
    @Override
    public String[] getVersion() {
      return new String[] {"h2bem " + Machine.h2bemVersion()};
    }
  }

  @Command(
      name = "completion",
      description = "Print a completion script for bash and zsh.",
      footer = "%nExample:%n  source <(h2bem completion)")
  static final class Completion extends BaseCommand {
    @Override
    int run(Console console) {
      out().println(AutoComplete.bash("h2bem", spec().root().commandLine()));
      return 0;
    }
  }
}
