package dev.offstage.internal.service;

import dev.offstage.session.TurnOptions;
import java.util.List;

/**
 * The turn that a start request asks for.
 *
 * @param secrets names of shareable secrets to give it as variables
 */
public record NewTurn(String prompt, TurnOptions options, List<String> secrets) {
  @Override
  public String toString() {
    return "NewTurn[" + options.turnId() + "]";
  }
}
