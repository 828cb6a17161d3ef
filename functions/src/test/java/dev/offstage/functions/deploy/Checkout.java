package dev.offstage.functions.deploy;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.node.TextNode;
import java.io.IOException;
import java.io.Reader;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.TimeUnit;
import org.yaml.snakeyaml.Yaml;
import org.yaml.snakeyaml.nodes.MappingNode;
import org.yaml.snakeyaml.nodes.Node;
import org.yaml.snakeyaml.nodes.NodeTuple;
import org.yaml.snakeyaml.nodes.ScalarNode;
import org.yaml.snakeyaml.nodes.SequenceNode;

/** The project's files, and running a program to its end. */
final class Checkout {
  static final ObjectMapper JSON = new ObjectMapper();
  static final Path ROOT = Path.of(System.getProperty("offstage.root"));
  static final String JAVA = Path.of(System.getProperty("java.home"), "bin", "java").toString();

  private Checkout() {}

  static JsonNode json(String file) {
    try {
      return JSON.readTree(ROOT.resolve(file).toFile());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Every scalar is read as text, and CloudFormation's {@code !Ref x} as {@code {"!Ref": "x"}}. */
  static JsonNode yaml(String file) {
    try (Reader reader = Files.newBufferedReader(ROOT.resolve(file))) {
      return tree(new Yaml().compose(reader));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** What a program printed on stdout. It must succeed. */
  static String run(ProcessBuilder command) throws IOException, InterruptedException {
    Path out = Files.createTempFile("offstage", ".out");
    Path err = Files.createTempFile("offstage", ".err");
    Process process = command.redirectOutput(out.toFile()).redirectError(err.toFile()).start();
    try {
      process.getOutputStream().close();
      assertThat(process.waitFor(5, TimeUnit.MINUTES) && process.exitValue() == 0)
          .as("%s succeeds:%n%s%s", command.command(), Files.readString(out), Files.readString(err))
          .isTrue();
      return Files.readString(out);
    } finally {
      process.destroyForcibly();
      Files.delete(out);
      Files.delete(err);
    }
  }

  /** One of this package's test resources. */
  static String resource(String name) {
    return ROOT.resolve("functions/src/test/resources/dev/offstage/functions/deploy")
        .resolve(name)
        .toString();
  }

  private static JsonNode tree(Node node) {
    JsonNode value;
    if (node instanceof MappingNode mapping) {
      ObjectNode object = JSON.createObjectNode();
      for (NodeTuple entry : mapping.getValue()) {
        object.set(tree(entry.getKeyNode()).asText(), tree(entry.getValueNode()));
      }
      value = object;
    } else if (node instanceof SequenceNode sequence) {
      value =
          JSON.createArrayNode().addAll(sequence.getValue().stream().map(Checkout::tree).toList());
    } else {
      value = TextNode.valueOf(((ScalarNode) node).getValue());
    }
    String tag = node.getTag().getValue();
    return tag.startsWith("!") ? JSON.createObjectNode().set(tag, value) : value;
  }
}
