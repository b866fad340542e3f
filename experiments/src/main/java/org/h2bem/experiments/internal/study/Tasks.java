package org.h2bem.experiments.internal.study;

import java.util.List;
import org.h2bem.experiments.internal.tasks.BoundaryValueTask;
import org.h2bem.experiments.internal.tasks.CapacitanceTask;
import org.h2bem.experiments.internal.tasks.EvalTask;
import org.h2bem.experiments.internal.tasks.MaxwellTask;
import org.h2bem.experiments.internal.tasks.MixedTask;
import org.h2bem.experiments.internal.tasks.OperatorTask;
import org.h2bem.experiments.internal.tasks.ProductTask;
import org.h2bem.experiments.internal.tasks.ScatteringTask;

/** All tasks, by name. */
final class Tasks {
  private static final List<Task> ALL =
      List.of(
          new ProductTask(),
          new CapacitanceTask(),
          new BoundaryValueTask(false),
          new BoundaryValueTask(true),
          new ScatteringTask(),
          new MixedTask(),
          new MaxwellTask(),
          new EvalTask(),
          new OperatorTask(OperatorTask.Work.ASSEMBLE),
          new OperatorTask(OperatorTask.Work.FACTOR),
          new OperatorTask(OperatorTask.Work.APPLY));

  private Tasks() {}

  /** A solve may be named with its command, as in "solve capacitance". */
  static Task named(String name) {
    return ALL.stream()
        .filter(
            task -> task.name().equalsIgnoreCase(name.strip().replaceFirst("(?i)^solve\\s+", "")))
        .findFirst()
        .orElseThrow(
            () ->
                new IllegalArgumentException(
                    "'"
                        + name
                        + "' is not one of "
                        + String.join(", ", ALL.stream().map(Task::name).toList())));
  }
}
