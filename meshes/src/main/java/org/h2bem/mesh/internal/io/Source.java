package org.h2bem.mesh.internal.io;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.Locale;
import java.util.function.DoubleConsumer;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.h2bem.mesh.MeshFormatException;
import org.h2bem.mesh.internal.Soup;

/**
 * A cursor over a file's bytes that reads words and binary values and knows its place. Words are
 * returned in lower case; any line ending works, and {@code #} starts a comment.
 */
final class Source {
  /** The most corners of one polygon. */
  static final int MAX_CORNERS = 2000;

  private static final int MAX_WORD = 4096;
  private static final int REPORT_BYTES = 1 << 20;
  private static final Pattern DECIMAL =
      Pattern.compile("[+-]?(\\d++\\.?\\d*+|\\.\\d++)(e[+-]?\\d+)?");
  private static final Pattern THOUSANDS = Pattern.compile("[+-]?[1-9]\\d{0,2},\\d{3}");

  private final String name;
  private final byte[] bytes;
  private final ByteBuffer buffer;
  private int at;
  private int line = 1;
  private boolean binary;
  private boolean commaParts;
  private final DoubleConsumer progress;
  private int reported;

  Source(String name, byte[] bytes, DoubleConsumer progress) {
    this.progress = progress;
    this.name = name;
    this.bytes = bytes;
    buffer = ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
  }

  /** The file and the place in it. */
  String place() {
    return name + (binary ? ", byte " + at : ", line " + line);
  }

  MeshFormatException fault(String cause) {
    return new MeshFormatException(place() + ": " + cause);
  }

  MeshFormatException unexpected(String wanted, String found) {
    String shown = found.substring(0, Math.min(30, found.length())).replaceAll("[^ -~]", "?");
    return fault("expected " + wanted + ", found '" + shown + "'");
  }

  /** Whether this line has another word. */
  boolean hasWordOnLine() {
    while (at < bytes.length) {
      if (isContinuation()) {
        skipLine(); // OBJ continues a line after a backslash
      } else if (blankLength() > 0) {
        at += blankLength();
      } else {
        break;
      }
    }
    return at < bytes.length && !isLineEnd(at) && bytes[at] != '#';
  }

  /** Whether any word is left; moves to its start. */
  boolean hasWord() {
    while (at < bytes.length && !hasWordOnLine()) {
      skipLine();
    }
    return at < bytes.length;
  }

  /** Moves to the start of the next line. */
  void skipLine() {
    while (at < bytes.length && !isLineEnd(at)) {
      at++;
    }
    if (at < bytes.length) {
      at += bytes[at] == '\r' && at + 1 < bytes.length && bytes[at + 1] == '\n' ? 2 : 1;
      line++;
    }
    report();
  }

  private void report() {
    if (at - reported > REPORT_BYTES) {
      reported = at;
      progress.accept((double) at / bytes.length);
    }
  }

  /** Whether a backslash here is the last thing on its line. */
  private boolean isContinuation() {
    if (bytes[at] != '\\') {
      return false;
    }
    int next = at + 1;
    while (next < bytes.length && (bytes[next] == ' ' || bytes[next] == '\t')) {
      next++;
    }
    return next < bytes.length && isLineEnd(next);
  }

  boolean isAtEnd() {
    return at >= bytes.length;
  }

  /** What is left of this line, in its own letter case; moves to the next. */
  String restOfLine() {
    int start = at;
    while (at < bytes.length && !isLineEnd(at)) {
      at++;
    }
    int length = Math.min(MAX_WORD, at - start);
    String rest = new String(bytes, start, length, StandardCharsets.UTF_8);

    skipLine();
    // Names that are not UTF-8 may read alike though they differ. A number keeps their parts apart.
    return rest.contains("\ufffd")
        ? rest.replaceFirst(
            "\ufffd", "\ufffd" + Integer.toUnsignedString(nameHash(start, length), 36))
        : rest;
  }

  private int nameHash(int start, int length) {
    return IntStream.range(start, start + length)
        .filter(i -> bytes[i] < 0)
        .reduce(0, (hash, i) -> 31 * hash + bytes[i]);
  }

  /**
   * From here on a comma parts words, as in Fortran, unless the file has no decimal point at all.
   */
  void partWordsAtCommas() {
    commaParts = IntStream.range(at, bytes.length).anyMatch(i -> bytes[i] == '.');
  }

  /** As {@link #skipLine}, for a line that must hold nothing more. */
  void endLine() throws MeshFormatException {
    if (hasWordOnLine()) {
      throw unexpected("the end of the line", word("a word"));
    }
    skipLine();
  }

  private boolean isLineEnd(int index) {
    return bytes[index] == '\n' || bytes[index] == '\r';
  }

  /** Spaces, tabs, form feeds, DOS's end-of-file mark, and no-break spaces in UTF-8 or Latin-1. */
  private int blankLength() {
    if (at >= bytes.length) {
      return 0;
    }
    int b = bytes[at] & 0xFF;
    if (b == 0xC2 && at + 1 < bytes.length && bytes[at + 1] == (byte) 0xA0) {
      return 2;
    }
    return b == ' ' || b == '\t' || b == '\f' || b == 0x1A || b == 0xA0 || (b == ',' && commaParts)
        ? 1
        : 0;
  }

  /** Moves to the next word, which must exist. */
  void require(String wanted) throws MeshFormatException {
    if (!hasWord()) {
      throw fault("the file ends where " + wanted + " should follow; it may be truncated");
    }
  }

  /** The next word, on this line or a later one. */
  String word(String wanted) throws MeshFormatException {
    require(wanted);
    int start = at;
    while (at < bytes.length
        && at - start < MAX_WORD
        && blankLength() == 0
        && !isLineEnd(at)
        && bytes[at] != '#'
        && !isContinuation()) {
      at++;
    }
    return new String(bytes, start, at - start, StandardCharsets.UTF_8).toLowerCase(Locale.ROOT);
  }

  /** The next word without moving, or "" at the end. */
  String peek() throws MeshFormatException {
    if (!hasWord()) {
      return "";
    }
    int start = at;
    String word = word("a word");
    at = start;
    return word;
  }

  /** Whether this text comes next, in any letter case. Only then does the cursor move to it. */
  boolean startsWith(String text) {
    int start = at;
    while (start < bytes.length && Character.isWhitespace(bytes[start])) {
      start++;
    }
    boolean found =
        new String(
                bytes,
                start,
                Math.min(text.length(), bytes.length - start),
                StandardCharsets.ISO_8859_1)
            .equalsIgnoreCase(text);
    return found && hasWord();
  }

  void expect(String keyword) throws MeshFormatException {
    String word = word("'" + keyword + "'");
    if (!word.equals(keyword)) {
      throw unexpected("'" + keyword + "'", word);
    }
  }

  /** Fails unless this line goes on, so that a missing value is not taken from the next line. */
  Source onLine(String wanted) throws MeshFormatException {
    if (!hasWordOnLine()) {
      throw fault("the line ends where " + wanted + " should follow");
    }
    return this;
  }

  /** A finite number. A decimal comma and Fortran's exponent letter are understood. */
  double number(String wanted) throws MeshFormatException {
    String word = word(wanted);
    if (word.indexOf(',') >= 0 && THOUSANDS.matcher(word).matches()) {
      throw fault(
          "in '"
              + word
              + "' the comma may mark decimals or thousands; write it with a decimal point");
    }
    String plain = word.replace(',', '.').replace('d', 'e').replace('\u2212', '-');
    if (!DECIMAL.matcher(plain).matches()) {
      throw unexpected(wanted + " (a finite number)", word);
    }
    return finite(Double.parseDouble(plain));
  }

  double finite(double value) throws MeshFormatException {
    if (!(Math.abs(value) < 1e100)) {
      throw fault("a coordinate is " + value + "; it must be finite and below 1e100");
    }
    return value;
  }

  long integer(String wanted) throws MeshFormatException {
    return integer(word(wanted), wanted);
  }

  long integer(String word, String wanted) throws MeshFormatException {
    try {
      return Long.parseLong(word.replace('\u2212', '-'));
    } catch (NumberFormatException e) {
      throw unexpected(wanted + " (a whole number)", word);
    }
  }

  /** Checks a count against what the rest of the file can hold, at a byte or more for each item. */
  int count(long count, String items) throws MeshFormatException {
    if (count < 0 || count > bytes.length - at) {
      throw fault(
          count
              + " "
              + items
              + " are announced, which the rest of the file cannot hold; it may be truncated");
    }
    return (int) count;
  }

  /** Checks the number of corners of a face. */
  int corners(long count) throws MeshFormatException {
    if (count < 3 || count > MAX_CORNERS) {
      throw fault("a face has " + count + " corners; 3 to " + MAX_CORNERS + " work");
    }
    return (int) count;
  }

  /** Checks a vertex number that counts from 0. */
  int vertex(long index, int vertices) throws MeshFormatException {
    if (index < 0 || index >= vertices) {
      throw fault("a face uses vertex " + index + ", but the vertices are 0 to " + (vertices - 1));
    }
    return (int) index;
  }

  /** Reads x, y and z from one line. */
  void readVertex(Soup soup) throws MeshFormatException {
    soup.addVertex(number("x"), onLine("y").number("y"), onLine("z").number("z"));
  }

  /** From here on, places are byte offsets and binary values have this order. */
  void startBinary(ByteOrder order) {
    binary = true;
    buffer.order(order);
  }

  /** A buffer positioned at the next bytes, which the cursor moves past. */
  ByteBuffer take(long length) throws MeshFormatException {
    if (length > bytes.length - at) {
      throw fault("the file ends inside its binary data; it may be truncated");
    }
    report();
    buffer.position(at);
    at += (int) length;
    return buffer;
  }

  /** Moves past the next line that starts with this keyword, through text or binary data. */
  void skipPast(String keyword) throws MeshFormatException {
    for (; at < bytes.length; skipLine()) {
      if (hasWordOnLine() && bytes[at] == keyword.charAt(0) && word(keyword).equals(keyword)) {
        return;
      }
    }
    throw fault("the file ends before '" + keyword + "'; it may be truncated");
  }
}
