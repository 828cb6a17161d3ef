package dev.offstage.internal.backend.catalog;

import dev.offstage.error.ErrorCode;
import dev.offstage.error.OffstageException;
import dev.offstage.internal.backend.Backend;
import dev.offstage.internal.backend.daytona.DaytonaBackend;
import dev.offstage.internal.backend.local.LocalBackend;
import dev.offstage.internal.util.Environment;
import dev.offstage.internal.util.Text;
import java.util.Locale;
import java.util.function.Supplier;

/** The one list of back ends. A name that is not in it is refused, never taken for another. */
public enum Backends {
  LOCAL,
  DAYTONA;

  public static final String VARIABLE = "OFFSTAGE_SANDBOX";

  /** The back end that the settings name, by default the local one. */
  public static Backends chosenIn(Environment environment) {
    String name = environment.get(VARIABLE).orElse("local");
    for (Backends backend : values()) {
      if (backend.name().equalsIgnoreCase(name.strip())) {
        return backend;
      }
    }
    throw new OffstageException(
        ErrorCode.UNSUPPORTED,
        VARIABLE + " is " + Text.quoted(name) + ". Set it to local or daytona.");
  }

  /** The back end that gives out ids of this kind. */
  public static Backends ofSandbox(String sandboxId) {
    return sandboxId.startsWith(LocalBackend.ID_PREFIX) ? LOCAL : DAYTONA;
  }

  /** The value of {@link #VARIABLE} that chooses it. */
  public String settingName() {
    return name().toLowerCase(Locale.ROOT);
  }

  /**
   * Makes no request, and asks the suppliers only if this back end needs them.
   *
   * @param onRequest runs on the calling thread before each request
   */
  public Backend open(
      Environment environment,
      Supplier<String> apiKey,
      Supplier<String> deploymentId,
      Runnable onRequest) {
    return switch (this) {
      case LOCAL -> new LocalBackend(environment);
      case DAYTONA -> new DaytonaBackend(environment, apiKey, deploymentId.get(), onRequest);
    };
  }
}
