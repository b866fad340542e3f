package org.h2bem.mesh.internal.io;

import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import org.h2bem.mesh.MeshFormatException;
import org.joml.Vector3d;

/**
 * An entry of Nastran's bulk data, with the data fields of all its lines.
 *
 * @param section the number of its bulk data section; a superelement has ids of its own
 */
record NastranCard(String name, List<String> fields, String place, long section) {
  /** An exponent may come without its letter, as in 1.5-3. */
  private static final Pattern BARE_EXPONENT = Pattern.compile("(?<=[\\d.])(?=[+-]\\d++$)");

  private static final Pattern ID = Pattern.compile("\\+?\\d{1,18}");
  private static final Pattern WHOLE = Pattern.compile("[+-]?\\d{1,17}");
  private static final Pattern AROUND_STEP = Pattern.compile("[*()]");
  private static final Pattern REAL =
      Pattern.compile("[+-]?(\\d++\\.?\\d*+|\\.\\d++)(E[+-]?\\d++)?");

  /** A number within one section. */
  record Id(long section, long number) {}

  String field(int index) {
    return index < fields.size() ? fields.get(index) : "";
  }

  MeshFormatException fault(String cause) {
    return new MeshFormatException(place + ": " + cause);
  }

  Id id(int index) throws MeshFormatException {
    if (!ID.matcher(field(index)).matches()) {
      throw fault("field " + (index + 2) + " of " + name + " should be a whole number");
    }
    return new Id(section, Long.parseLong(field(index)));
  }

  /** Three fields, of which an empty one is 0. */
  Vector3d vector(int first) throws MeshFormatException {
    Vector3d vector = new Vector3d();
    for (int axis = 0; axis < 3; axis++) {
      vector.setComponent(axis, real(field(first + axis), first + axis));
    }
    return vector;
  }

  double real(String field, int index) throws MeshFormatException {
    if (field.isEmpty()) {
      return 0;
    }
    double value = parsed(field);
    if (!(Math.abs(value) < 1e100)) {
      throw fault("field " + (index + 2) + " of " + name + " should be a number below 1e100");
    }
    return value;
  }

  /** NaN unless it is a number. Replication may bring millions, so a plain one meets no pattern. */
  private static double parsed(String field) {
    boolean plain = true;
    for (int i = 0; i < field.length(); i++) {
      char c = field.charAt(i);
      plain &= (c >= '0' && c <= '9') || c == '.' || (c == '-' && i == 0);
    }
    String text = plain ? field : BARE_EXPONENT.matcher(field.replace('D', 'E')).replaceFirst("E");
    try {
      return plain || REAL.matcher(text).matches() ? Double.parseDouble(text) : Double.NaN;
    } catch (NumberFormatException noNumber) {
      return Double.NaN;
    }
  }

  /** This entry with = and == copied from the one before it, and *x added to that one's field. */
  NastranCard replicating(NastranCard before) throws MeshFormatException {
    NastranCard made =
        new NastranCard(
            name.startsWith("=") ? before.name : name, new ArrayList<>(), place, section);
    for (int k = 0; k < fields.size(); k++) {
      String field = fields.get(k);
      if (field.equals("==")) {
        made.fields.addAll(
            before.fields.subList(Math.min(k, before.fields.size()), before.fields.size()));
        break;
      }

      if (field.startsWith("%") || field.contains("/")) {
        throw fault("replication with % or / is not read; have the entries written out");
      }
      made.fields.add(
          field.equals("=")
              ? before.field(k)
              : field.startsWith("*")
                  ? sum(before.field(k), AROUND_STEP.matcher(field).replaceAll(""), k)
                  : field);
    }
    return made;
  }

  private String sum(String value, String step, int index) throws MeshFormatException {
    return WHOLE.matcher(value).matches() && WHOLE.matcher(step).matches()
        ? Long.toString(Long.parseLong(value) + Long.parseLong(step))
        : Double.toString(real(value, index) + real(step, index));
  }

  /** Refuses an entry whose lines end before a field that has no harmless default. */
  void requireField(int index, String meaning) throws MeshFormatException {
    if (index >= fields.size()) {
      throw fault(name + " lacks its continuation line, which holds " + meaning);
    }
  }
}
