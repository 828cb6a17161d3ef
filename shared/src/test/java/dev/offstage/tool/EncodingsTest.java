package dev.offstage.tool;

import static dev.offstage.tool.Scratch.input;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.charset.Charset;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class EncodingsTest extends InScratch {
  private static final String LINES = "1: menu\n2: Café 5 €";

  @ParameterizedTest
  @CsvSource({
    "UTF-8, CR",
    "UTF-16, CR",
    "windows-1252, LF",
    "windows-1252, CRLF",
    "windows-1252, CR"
  })
  void readsSearchesAndEditsAFileAsItWasSaved(Charset charset, String ending) throws IOException {
    assumeTrue(!charset.name().equals("UTF-16") || box.exec("command -v iconv").succeeded());
    String end = ending.replace("CR", "\r").replace("LF", "\n");
    box.write("menu", ("menu" + end + "Café 5 €" + end).getBytes(charset));
    boolean guessed = charset.name().startsWith("windows");

    String read = box.safe().read().call(input("path", "menu")).output();
    assertThat(read).startsWith(LINES).hasLineCount(guessed ? 3 : 2);
    assertThat(read.contains("not UTF-8")).isEqualTo(guessed);
    for (String pattern : List.of("Café", "^Caf.+ 5.*€$", "5")) {
      String found = box.safe().grep().call(input("pattern", pattern)).output();
      assertThat(found).startsWith("menu:2:Café 5 €").hasLineCount(guessed ? 2 : 1);
    }
    box.open()
        .edit()
        .call(input("path", "menu", "old_string", "u\nCafé 5 €", "new_string", "u\nCafé 6 €"));
    assertThat(box.work.resolve("menu"))
        .hasBinaryContent(("menu" + end + "Café 6 €" + end).getBytes(charset));
  }

  @Test
  void warnsThatAnotherCodePageMayHideAMatch() throws IOException {
    box.write("ru", "Привет\n".getBytes(Charset.forName("windows-1251")));

    assertThat(box.safe().grep().call(input("pattern", "Привет")).output())
        .startsWith("No matches found.\n[Files that are not UTF-8, such as ru,");
    assertThat(box.safe().grep().call(input("pattern", "hello")).output())
        .isEqualTo("No matches found.");
  }

  @Test
  void aLineThatIsCutWithinACharacterIsNotTakenForAnotherEncoding() throws IOException {
    box.write("long", "€".repeat(5000) + "\nprogress\rdone\n");

    assertThat(box.safe().read().call(input("path", "long")).output())
        .isEqualTo("1: " + "€".repeat(2000) + " [line cut]\n2: progress\rdone");
    assertThat(box.safe().grep().call(input("pattern", "€")).output()).endsWith("€ [line cut]");
  }
}
