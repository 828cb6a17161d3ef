package dev.offstage.internal.schema;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.offstage.error.ErrorCode;
import dev.offstage.error.OffstageException;
import dev.offstage.internal.schema.OutputSchema.Reading;
import dev.offstage.internal.util.Json;
import java.io.IOException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** JSON is written here with single quotes. */
@Timeout(value = 120, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class OutputSchemaTest {
  private static final String VERDICT =
      "{'type':'object','required':['ok'],'additionalProperties':false,'properties':{"
          + "'ok':{'type':'boolean'},'note':{'type':'string'},"
          + "'items':{'items':{'properties':{'price':{'minimum':0}}}}}}";

  @ParameterizedTest
  @ValueSource(
      strings = {
        " {'ok':true}\n",
        "Here it is: {'ok':true}",
        "Done.\n\n```json\n{'ok':true}\n```\nAnything else?",
        "Done.\r\n```\r\n{'ok':true}\r\n```",
        "```json {'ok':true}```",
        "```json\n{'ok':true}",
        "It is in [0, 1) and f() { return; }. So: {'ok':true}. See [1].",
        "First I had {'ok':false}, but now: {'ok':true}",
        "```json\n{'ok':true}\n```\nOn a failure it would be {'ok':false}.",
        "```json\n{'ok':true}\n```\nI changed:\n```json\n{'version':2}\n```",
        "```sh\necho {\n```\n{'ok':true}"
      })
  void findsTheValueAmongWords(String answer) throws IOException {
    assertThat(read(VERDICT, answer)).isEqualTo(new Reading(json("{'ok':true}"), null));
  }

  @Test
  void bracketsAndFencesInAStringAreText() throws IOException {
    String value = "{'ok':true,'note':'} \\' ] ```json {'}";
    assertThat(read(VERDICT, "So: " + value).value()).isEqualTo(json(value));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '~',
      value = {
        "number|The total is 4.5.|4.5",
        "integer|Counted 3 folders: **42**|42",
        "boolean|Is it? The answer is `true`|true",
        "null|null|null",
        "string|My answer: 'yes'|'yes'",
        "array|The primes are [2, 3, 5].|[2,3,5]"
      })
  void findsValuesThatAreNoObjects(String type, String answer, String value) throws IOException {
    assertThat(read("{'type':'" + type + "'}", answer).value()).isEqualTo(json(value));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '~',
      value = {
        "{'ok':'yes'}|at /ok: Value is [string] but should be [boolean]",
        "{'note':''}|required properties [ok]",
        "{'ok':true,'extra':1}|at /extra: No such field",
        "So {'ok':true,'items':[{},{'price':-1}]}, see [1]|at /items/1/price: -1 is less than 0",
        "I could not tell.|holds no JSON value",
        "{'ok':true,}|not valid JSON",
        "{'result':{'ok':true},'more':|not valid JSON",
        "{'result':,'inner':{'ok':true}}|not valid JSON",
        "It was {'ok':true}. Correction: {'ok':'no'}|at /ok:",
        "{'ok':true,'items':[{'price':1e999}]}|number that is too large"
      })
  void saysWhatIsWrongWithAnAnswer(String answer, String error) throws IOException {
    Reading reading = read(VERDICT, answer);

    assertThat(reading.value()).isNull();
    assertThat(reading.error()).contains(error);
  }

  @Test
  void anErrorStaysShort() throws IOException {
    String answer = "[" + ("'" + "x".repeat(5000) + "',").repeat(50) + "1]";
    assertThat(read("{'items':{'maxLength':1}}", answer).error())
        .contains("at /0:", "longer than 1", "and more")
        .hasSizeLessThan(2000);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '~',
      value = {
        "[]|must be a JSON object",
        "{'type':'text'}|at /type",
        "{'properties':{'a':{'required':true}}}|at /properties/a/required",
        "{'$schema':'http://127.0.0.1:9/mine'}|$schema must name",
        "{'$id':'not a uri'}|not a valid JSON Schema",
        "{'items':{'pattern':'('}}|is not valid",
        "{'patternProperties':{'[a':{}}}|is not valid",
        "{'pattern':'a{2}{2000000000}'}|is not valid",
        "{'items':{'$ref':'http://127.0.0.1:9/a.json'}}|/a.json\" at /items names nothing inside",
        "{'anyOf':[true,{'$ref':'other.json'}]}|at /anyOf/1 names nothing inside",
        "{'properties':{'a #%':{'$ref':'#/$defs/none'}}}|names nothing inside",
        "{'$ref':'https://json-schema.org/draft/2020-12/schema'}|names nothing inside",
        "{'$ref':'a b'}|names nothing inside",
        "{'$ref':'#/%zz'}|names nothing inside",
        "{'$dynamicRef':'other.json#a'}|names nothing inside",
        "{'$ref':'#'}|recurses without end",
        "{'items':{'$ref':'#/$defs/a'},'$defs':{'a':{'not':{'$ref':'#/items'}}}}|without end"
      })
  void refusesASchemaThatCannotBeUsed(String schema, String cause) throws IOException {
    assertRefused(json(schema), ErrorCode.INVALID_REQUEST, cause);
  }

  @Test
  void refusesASchemaPastItsLimits() throws IOException {
    ObjectNode large = Json.object().put("title", "x".repeat(OutputSchema.MAX_BYTES - 12));
    OutputSchema.check(large);
    assertRefused(
        large.put("title", large.get("title").asText() + "x"), ErrorCode.TOO_LARGE, "65536");
    assertRefused(
        json("{'not':".repeat(200) + "{}" + "}".repeat(200)), ErrorCode.INVALID_REQUEST, "nested");
  }

  @Test
  void theLargestAndDeepestOrdinarySchemasAreWithinTheBounds() throws IOException {
    ObjectNode schema = Json.object();
    ObjectNode level = schema;
    for (int depth = 0; depth < 10; depth++) {
      level = level.putObject("properties").putObject("inner");
    }
    schema.putObject("$defs").putObject("n").put("type", "integer");
    ObjectNode fields = level.putObject("properties");
    for (int i = 0; i < 2250; i++) {
      fields.putObject("f" + i).put("$ref", "#/$defs/n");
    }
    String answer = "{'inner':".repeat(10) + "{'f2249':'x'}" + "}".repeat(10);

    assertThat(Json.bytes(schema).length).isBetween(60_000, OutputSchema.MAX_BYTES);
    assertThat(read(Json.text(schema), answer).error()).contains("/inner/f2249");
  }

  @Test
  void refusesReferencesThatDoubleAtEveryLevel() throws IOException {
    ObjectNode schema = Json.object().put("$ref", "#/$defs/0");
    ObjectNode levels = schema.putObject("$defs").put("60", true);
    for (int i = 0; i < 60; i++) {
      JsonNode next = Json.object().put("$ref", "#/$defs/" + (i + 1));
      levels.putObject("" + i).putArray("allOf").add(next).add(next);
    }
    assertRefused(schema, ErrorCode.INVALID_REQUEST, "too many steps");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '~',
      value = {"{'enum':[0]}|1", "{'items':{'items':{'multipleOf':1e-300}}}|1e300"})
  void costlyComparisonsAreCountedToo(String rule, String item) throws IOException {
    String schema = "{'allOf':[" + (rule + ",").repeat(1400) + "true]}";

    assertThat(read(schema, "[[" + (item + ",").repeat(10_000) + "1]]").error())
        .contains("too many steps");
  }

  @Test
  void aLoopThatOnlySomeAnswersEnterIsReportedWithThem() throws IOException {
    String schema = "{'dependentSchemas':{'a':{'$ref':'#'}}}";

    assertThat(read(schema, "{'b':1}").error()).isNull();
    assertThat(read(schema, "{'a':1}").error()).contains("recurses without end");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '~',
      value = {
        "{'type':'array','items':{'$ref':'#'}}|[[[]],[]]|[[1]]",
        "{'$id':'https://example.com/a','items':{'$ref':'a#/$defs/n'},'$defs':{'n':{'const':1}}}|[1]|[2]",
        "{'const':{'$ref':'elsewhere','pattern':'('}}|{'$ref':'elsewhere','pattern':'('}|{}",
        "{'properties':{'$ref':{'const':1},'pattern':{'const':1}}}|{'$ref':1}|{'pattern':2}",
        "{'$schema':'http://json-schema.org/draft-07/schema#','items':[{'$ref':'#/definitions/n'}],"
            + "'definitions':{'n':{'const':1}}}|[1,2]|[2]",
        "{'$schema':'http://json-schema.org/draft-04/schema#','minimum':1,'exclusiveMinimum':true}|2|1",
        "{'patternProperties':{'^#[[a]$':{'const':1}},'additionalProperties':false}|{'#[':1}|{'#a':2}",
        "{'pattern':'^\\\\p{Letter}[^\\\\s]\\\\S[\\\\s\\\\S]\\\\s$'}|'éab \\u00a0'|'é\\u00a0b  '",
        "{'multipleOf':0.01}|19.99|19.999",
        "{'pattern':'^a$'}|'a'|'a\\n'",
        "{'pattern':'^(?!\\\\.)(?<w>[^]{2})\\\\1{x}[a&&b]$'}|'abab{x}&'|'.a.a{x}&'",
        "{'pattern':'^\\\\p{Lu}[\\\\]\\\\\\\\]+?\\\\u{1F600}$'}|'É]\\\\😀'|'é]😀'"
      })
  void acceptsWhatTheStandardAccepts(String schema, String right, String wrong) throws IOException {
    assertThat(read(schema, right)).isEqualTo(new Reading(json(right), null));
    assertThat(OutputSchema.validate(json(schema), json(wrong)).error()).contains("does not match");
  }

  @ParameterizedTest
  @ValueSource(strings = {"^(.*a){30}$", "^(a+)+\\1$", "((((){999}){999}){999}){999}b"})
  void givesUpOnAPatternThatBacktracksForEver(String pattern) {
    ObjectNode schema = Json.object();
    schema.putObject("additionalProperties").put("pattern", pattern);

    assertThat(OutputSchema.read(schema, "{\"name\":\"" + "a".repeat(60) + "!\"}").error())
        .contains("backtracks too much on /name");
  }

  @Test
  void givesUpOnSuchAPatternForNamesToo() throws IOException {
    String schema = "{'patternProperties':{'" + "(|)".repeat(60) + "(?!)':true}}";
    assertThat(read(schema, "{'':1}").error()).contains("backtracks too much on a name");
  }

  @Test
  void aLongAnswerIsWithinTheBounds() throws IOException {
    String items = "{'price':1},".repeat(20_000);
    assertThat(read(VERDICT, "{'ok':true,'items':[" + items + "{}]}").error()).isNull();
    assertThat(read("{'pattern':'^(a|b)*$'}", "'" + "ab".repeat(20_000) + "'").error()).isNull();
  }

  @ParameterizedTest
  @ValueSource(strings = {"[0", "{'", "[", "```\n", "{}", ":1"})
  void aLongRunOfOpeningsIsReadInOnePass(String piece) throws IOException {
    assertThat(read(VERDICT, piece.repeat(100_000)).error()).isNotNull();
  }

  private static void assertRefused(JsonNode schema, ErrorCode code, String cause) {
    assertThatThrownBy(() -> OutputSchema.check(schema))
        .isInstanceOfSatisfying(OffstageException.class, e -> assertThat(e.code()).isEqualTo(code))
        .hasMessageContainingAll("outputSchema", cause);
  }

  private static Reading read(String schema, String answer) throws IOException {
    OutputSchema.check(json(schema));
    return OutputSchema.read(json(schema), answer.replace('\'', '"'));
  }

  private static JsonNode json(String text) throws IOException {
    return Json.parse(text.replace('\'', '"'));
  }
}
