package dev.offstage.bench;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.offstage.functions.PollHandler;
import java.io.ByteArrayInputStream;
import java.lang.reflect.Field;
import java.util.List;
import org.crac.Core;
import org.crac.Resource;

/** Does for the packaged poll function what Lambda's runtime would. Arguments: EVENT [primed]. */
final class FirstPoll {
  private FirstPoll() {}

  public static void main(String[] args) throws Exception {
    PollHandler handler = new PollHandler();
    if (args.length > 1) {
      checkpointAndRestore();
    }
    handler.handleRequest(
        new ByteArrayInputStream(args[0].getBytes(UTF_8)), System.out, new Invocation());
    System.out.println();
    // Stays to be measured.
    System.in.readAllBytes();
  }

  /** A plain JDK takes no snapshot and runs no hooks, so they are called by hand. */
  private static void checkpointAndRestore() throws Exception {
    Field field =
        Class.forName("dev.offstage.functions.internal.runtime.Priming")
            .getDeclaredField("REGISTERED");
    field.setAccessible(true);
    Resource priming = (Resource) ((List<?>) field.get(null)).get(0);
    priming.beforeCheckpoint(Core.getGlobalContext());
    System.out.println("primed");
    System.in.readNBytes(1);
    priming.afterRestore(Core.getGlobalContext());
  }
}
