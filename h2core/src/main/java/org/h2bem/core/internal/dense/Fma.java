package org.h2bem.core.internal.dense;

import com.sun.management.HotSpotDiagnosticMXBean;
import java.lang.management.ManagementFactory;

/** Without the processor's fused multiply-add, Java emulates it a thousand times more slowly. */
final class Fma {
  static final boolean AVAILABLE = detect();

  private Fma() {}

  private static boolean detect() {
    try {
      HotSpotDiagnosticMXBean jvm =
          ManagementFactory.getPlatformMXBean(HotSpotDiagnosticMXBean.class);
      return jvm == null || Boolean.parseBoolean(jvm.getVMOption("UseFMA").getValue());
    } catch (IllegalArgumentException | LinkageError anotherJvm) {
      return true;
    }
  }
}
