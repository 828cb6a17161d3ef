package dev.offstage.internal.agent;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.List;

/** One kind of coding agent. It holds no state and does no I/O. */
public interface Agent {
  /** The value of {@code provider} that selects it. */
  String name();

  /**
   * The variables that may hold its model key or login, the usual one first. The command line
   * passes them on, and a deployment's secret may supply them.
   */
  List<String> keyVariables();

  /** Variables that aim it at another model endpoint, which the command line also passes on. */
  default List<String> endpointVariables() {
    return List.of();
  }

  /** Whether its launch hands {@code outputSchema} to the CLI. If not, the prompt asks for it. */
  default boolean takesSchema() {
    return false;
  }

  /** How to run a turn. Throws {@code unsupported} for a setting that it cannot honour. */
  Launch launch(TurnPlan turn);

  /**
   * Tells the transcript what one line of output means. The line is a JSON object; any field may be
   * missing or of another type.
   */
  void read(JsonNode line, Transcript transcript);
}
