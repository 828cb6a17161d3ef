package dev.offstage.session;

import dev.offstage.internal.util.Checks;
import dev.offstage.internal.util.Text;
import java.util.Locale;
import java.util.Set;

/**
 * An earlier message, to give an agent as context.
 *
 * @param role {@code user}, {@code assistant} or {@code system}
 */
public record Message(String role, String content) {
  private static final Set<String> ROLES = Set.of("user", "assistant", "system");

  public Message {
    role = Checks.notNull("role", role).strip().toLowerCase(Locale.ROOT);
    if (!ROLES.contains(role)) {
      throw Checks.invalid(
          "history has the role " + Text.quoted(role) + ". Use user, assistant or system.");
    }
    Checks.text("history", content, Checks.MIB);
  }
}
