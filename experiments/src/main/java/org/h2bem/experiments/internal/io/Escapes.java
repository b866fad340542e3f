package org.h2bem.experiments.internal.io;

import java.util.Locale;

/** Keeps a user's text as text in each output format. */
public final class Escapes {
  private Escapes() {}

  /** Line breaks and control characters become spaces. */
  public static String plain(String text) {
    return text.replaceAll("[\\p{Cc}\\p{Zl}\\p{Zp}]", " ");
  }

  public static String html(String text) {
    return plain(text)
        .replace("&", "&amp;")
        .replace("<", "&lt;")
        .replace(">", "&gt;")
        .replace("\"", "&quot;")
        .replace("'", "&#39;");
  }

  public static String markdown(String text) {
    return plain(text)
        .replaceAll("[\\\\`*_\\[\\]|$~]", "\\\\$0")
        .replace("&", "&amp;")
        .replace("<", "&lt;")
        .replace(">", "&gt;");
  }

  /** A leading apostrophe stops a spreadsheet from taking the cell for a formula. */
  public static String spreadsheet(String text) {
    return text.matches("(?s)\\s*[=+\\-@].*") ? "'" + text : text;
  }

  /** Characters that pdfLaTeX may have no glyph for are written as their code points. */
  public static String latex(String text) {
    StringBuilder out = new StringBuilder();
    plain(text).codePoints().forEach(c -> out.append(latex(c)));
    return out.toString();
  }

  private static String latex(int c) {
    String character = Character.toString(c);
    return switch (c) {
      case '&', '%', '$', '#', '_', '{', '}' -> "\\" + character;
      case '\\' -> "\\textbackslash{}";
      case '~' -> "\\textasciitilde{}";
      case '^' -> "\\textasciicircum{}";
      case '<' -> "\\textless{}";
      case '>' -> "\\textgreater{}";
      case '\u03b5' -> "$\\varepsilon$";
      case '\u03b7' -> "$\\eta$";
      case '\u00b5' -> "$\\mu$";
      case '\u00b7' -> "$\\cdot$";
      case '\u2082' -> "$_2$";
      case '|' -> "\\textbar{}";
      case '[', '*' -> "{" + character + "}"; // after \\ they would be read as its options
      default ->
          c < 0x7F || (c >= 0xC0 && c <= 0xFF && "\u00d0\u00de\u00f0\u00fe".indexOf(c) < 0)
              ? character
              : String.format(Locale.ROOT, "(U+%04X)", c);
    };
  }
}
