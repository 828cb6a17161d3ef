package dev.offstage.internal.service;

import dev.offstage.session.TurnOptions;
import java.util.List;

/**
 * The turn that a start request asks for.
 *
 * @param text the prompt, or a command turn's command
 * @param secrets names of shareable secrets to give it as variables
 */
public record NewTurn(String text, boolean isCommand, TurnOptions options, List<String> secrets) {
  public NewTurn(String prompt, TurnOptions options, List<String> secrets) {
    this(prompt, false, options, secrets);
  }

  @Override
  public String toString() {
    return "NewTurn[" + options.turnId() + "]";
  }
}
