package dev.offstage.cli.mcp;

import java.util.List;
import java.util.Locale;

/** Something that the calling model may do only if the person allows it, each by its own flag. */
public enum Grant {
  /** These run programs that no gate sees, or change what the gate lets through. */
  COMMANDS("command", "setup", "allow", "mcpServers", "agentVersion"),

  /** A variable can send a key to another host, or load code into the agent. */
  VARIABLES("env", "runEnv", "secrets"),

  /** A clone from outside the folders. */
  CLONE,

  APPROVE;

  @SuppressWarnings("ImmutableEnumChecker") // List.of cannot change.
  private final List<String> fields;

  Grant(String... fields) {
    this.fields = List.of(fields);
  }

  /** The fields of a start that need it. */
  List<String> fields() {
    return fields;
  }

  String flag() {
    return "--" + name().toLowerCase(Locale.ROOT);
  }
}
