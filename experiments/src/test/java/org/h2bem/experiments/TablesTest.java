package org.h2bem.experiments;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.h2bem.core.ComplexVector;
import org.h2bem.experiments.internal.input.NumberTable;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Data and points as pandas, NumPy and spreadsheets write them. A slash stands for a line's end.
 */
class TablesTest {
  @TempDir private Path folder;

  private Path file(String text) throws IOException {
    return Files.writeString(folder.resolve("t.csv"), text.replace('/', '\n').replace("\\t", "\t"));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "1.5/2/-3",
        ",0/0,1.5/1,2.0/2,-3.0",
        "0/1.5/2.0/-3.0",
        "id;Wert/7;1,5/8;2/9;-3",
        "1,5/2/-3",
        "v/1,5/2,0/-3,0",
        "\"1,5\"/2/-3",
        "# value/1.5e+00/2e0/-3",
        "x1,x2,x3,area,density/0,0,0,1,1.5/0,0,0,1,2/0,0,0,1,-3",
        "\\tv/0\\t1.5/1\\t2/2\\t-3",
        "\"v\"/\"1\" 1.5/\"2\" 2/\"3\" -3",
        " (1.5+0j)/ (2.0e+00-0.0e+00j)/ (-3+0j)"
      })
  void oneColumnIsRead(String text) throws IOException {
    assertArrayEquals(
        new double[] {1.5, 2, -3}, NumberTable.values(file(text), 3, 1, false).real());
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "1.0,2.0/0.0,-0.1",
        "(1+2j)/-1e-1j",
        ",re,im/0,1,2/1,0,-0.1",
        ",v/0,(1+2j)/1,(0-0.1j)",
        "1+2i/0-0.1i"
      })
  void complexNumbersAreRead(String text) throws IOException {
    ComplexVector values = NumberTable.values(file(text), 2, 1, true);
    assertArrayEquals(new double[] {1, 0}, values.real());
    assertArrayEquals(new double[] {2, -0.1}, values.imag());
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "0,1/1,2/2,3|line 1: the comma may mark",
        "v/1,000/2,500/3,000|line 2: in '1,000'",
        ",v/2,1.0/0,2.0/1,3.0|line 3: the index falls",
        ",v/0,1.0/1,/2,3.0|line 3: expected 2",
        "a,b/1,2/3,4/5,6|found 2 columns",
        "1/#DIV0!|line 2"
      })
  void ambiguousDataNamesItsLine(String text, String expected) throws IOException {
    Path file = file(text);
    String message =
        assertThrows(IllegalArgumentException.class, () -> NumberTable.values(file, 3, 1, false))
            .getMessage();
    assertTrue(message.contains(expected), message);
  }

  @ParameterizedTest
  @ValueSource(strings = {"1", " ", "\r", "x", "\"", "(", "#"})
  @Timeout(60)
  void aHugeCellIsRefused(String piece) throws IOException {
    Path file = file("1,2,3/1,2," + piece.repeat(1_000_000) + "x");
    assertThrows(IllegalArgumentException.class, () -> NumberTable.points(file));
    assertThrows(IllegalArgumentException.class, () -> NumberTable.values(file, 2, 1, true));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "name,x,y,z/a,1,2,3/b,4,5,6/Total,5,7,9",
        "x;y;z;name/1;2;3;a/4;5;6;b/5;7;9;Summe",
        "name x y z/a 1 2 3/b 4 5 6/mean: 2.5 3.5 4.5"
      })
  void aRowOfSumsIsNoPoint(String table, @TempDir Path own) throws IOException {
    Run.of(
            "solve",
            "capacitance",
            "--mesh",
            "cube:12",
            "--at",
            Files.writeString(own.resolve("p.csv"), table.replace('/', '\n')))
        .refused("line 4: the row");
  }
}
