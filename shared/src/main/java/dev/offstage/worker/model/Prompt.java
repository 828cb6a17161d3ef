package dev.offstage.worker.model;

import dev.offstage.tool.Tool;
import java.util.List;

/** All that one request tells the model. */
public record Prompt(String system, List<Message> messages, List<Tool> tools) {}
