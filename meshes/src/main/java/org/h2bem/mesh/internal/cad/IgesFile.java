package org.h2bem.mesh.internal.cad;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.h2bem.mesh.LengthUnit;
import org.h2bem.mesh.MeshFormatException;

/**
 * What an IGES file declares. Column 73 of each line names its section, and the last line counts
 * the lines of the others.
 */
final class IgesFile {
  private static final int SECTION = 72;

  /** Places among the global parameters, from 0. */
  private static final int UNIT_FLAG = 13;

  private static final int UNIT_NAME = 14;
  private static final int RESOLUTION = 18;

  /** The units by their flags. The flag 3 leaves the unit to its name. */
  private static final Map<String, String> UNITS =
      Map.of(
          "", "in", "1", "in", "2", "mm", "4", "ft", "6", "m", "7", "km", "8", "mil", "9", "um",
          "10", "cm");

  /** In millimetres. Files claim far finer resolutions than their trimming curves have. */
  private static final double LEAST_SEWING = 1e-6;

  private IgesFile() {}

  static Declared declared(String name, String text) throws MeshFormatException {
    Map<Character, List<String>> sections =
        text.lines()
            .filter(line -> line.length() > SECTION)
            .collect(
                Collectors.groupingBy(
                    line -> line.charAt(SECTION),
                    Collectors.mapping(line -> line.substring(0, SECTION), Collectors.toList())));
    List<String> last = sections.get('T');
    if (last == null) {
      throw new MeshFormatException(
          name + ": it lacks the last line of an IGES file, with T in column 73, so it is cut off");
    }
    Matcher count = Pattern.compile("([SGDP]) *(\\d{1,7})").matcher(last.get(0));
    while (count.find()) {
      int lines = sections.getOrDefault(count.group(1).charAt(0), List.of()).size();
      if (lines < Integer.parseInt(count.group(2))) {
        throw new MeshFormatException(
            name
                + ": its section "
                + count.group(1)
                + " has "
                + lines
                + " of "
                + Integer.parseInt(count.group(2))
                + " lines, so the file is damaged");
      }
    }
    List<String> global = parameters(String.join("", sections.getOrDefault('G', List.of())));
    String symbol =
        UNITS.getOrDefault(
            global.get(UNIT_FLAG),
            global.get(UNIT_NAME).toLowerCase(Locale.ROOT).replace("inch", "in"));
    LengthUnit unit = UNITS.containsValue(symbol) ? LengthUnit.parse(symbol) : LengthUnit.MM;
    String resolution = global.get(RESOLUTION).replaceAll("[dD]", "E");
    // Only the entity 186 is a solid, whose faces know their neighbours.
    boolean solids =
        sections.getOrDefault('D', List.of()).stream()
            .anyMatch(line -> line.startsWith("     186"));
    return new Declared(
        text,
        "iges",
        Optional.of(unit),
        solids
            ? 0
            : Math.max(
                LEAST_SEWING,
                resolution.matches("\\d*\\.?\\d+(E[-+]?\\d+)?|\\d+\\.(E[-+]?\\d+)?")
                    ? Double.parseDouble(resolution) * unit.metres() / LengthUnit.MM.metres()
                    : 0),
        List.of());
  }

  /** A string is written as its length, an H and its characters. The first is the separator. */
  private static List<String> parameters(String global) {
    String separator = global.startsWith("1H") ? global.substring(2, 3) : ",";
    Matcher length = Pattern.compile(" *(\\d{1,6})H").matcher(global);
    List<String> all = new ArrayList<>();
    for (int at = 0; all.size() <= RESOLUTION; ) {
      boolean string = length.region(at, global.length()).lookingAt();
      int from = string ? length.end() : at;
      int end = global.indexOf(separator, string ? from + Integer.parseInt(length.group(1)) : at);
      all.add(end < 0 ? "" : global.substring(from, end).strip());
      at = end < 0 ? global.length() : end + 1;
    }
    return all;
  }
}
