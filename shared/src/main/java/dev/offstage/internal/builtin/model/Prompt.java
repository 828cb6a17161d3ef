package dev.offstage.internal.builtin.model;

import dev.offstage.tool.Tool;
import java.util.List;

/** All that one request tells the model. */
public record Prompt(String system, List<ModelMessage> messages, List<Tool> tools) {}
