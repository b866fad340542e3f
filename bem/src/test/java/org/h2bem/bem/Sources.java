package org.h2bem.bem;

import java.util.Map;
import org.joml.Vector3dc;

/** The fields of point forces and dipoles, from the textbooks. */
final class Sources {
  private Sources() {}

  /** D is the step from the source, R its length, and P the force or the dipole. */
  private static Field field(String formula, Vector3dc at, Vector3dc p, double k, double nu) {
    return Field.of(
        formula
            .replace("PD", "(p*(x1-a)+q*(x2-b)+s*(x3-c))")
            .replace("ND", "(n1*(x1-a)+n2*(x2-b)+n3*(x3-c))")
            .replace("PN", "(p*n1+q*n2+s*n3)")
            .replace("D", "[x1-a,x2-b,x3-c]")
            .replace("P", "[p,q,s]")
            .replace("N", "[n1,n2,n3]")
            .replace("R", "sqrt((x1-a)^2+(x2-b)^2+(x3-c)^2)"),
        Map.of(
            "a", at.x(), "b", at.y(), "c", at.z(), "p", p.x(), "q", p.y(), "s", p.z(), "k", k, "nu",
            nu));
  }

  static Field displacement(Vector3dc at, Vector3dc force, double mu, double nu) {
    return field("((3-4*nu)*P+PD*D/R^2)/(16*pi*k*(1-nu)*R)", at, force, mu, nu);
  }

  static Field traction(Vector3dc at, Vector3dc force, double nu) {
    return field("-((1-2*nu)*(ND*P+PN*D-PD*N)+3*PD*ND*D/R^2)/(8*pi*(1-nu)*R^3)", at, force, 1, nu);
  }

  /** curl curl (p exp(ikR)/R). */
  static Field dipole(Vector3dc at, Vector3dc moment, double k) {
    return field(
        "exp(i*k*R)/R*((k^2+(i*k*R-1)/R^2)*P+(3-3*i*k*R-k^2*R^2)/R^4*PD*D)", at, moment, k, 0);
  }
}
