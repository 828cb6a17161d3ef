package dev.offstage;

import static org.assertj.core.api.Assertions.assertThat;

import dev.offstage.client.Check;
import dev.offstage.client.Client;
import dev.offstage.client.SessionSpec;
import dev.offstage.client.Task;
import dev.offstage.error.OffstageException;
import dev.offstage.event.Event;
import dev.offstage.event.StopReason;
import dev.offstage.event.ToolNames;
import dev.offstage.internal.util.Json;
import dev.offstage.sandbox.Command;
import dev.offstage.sandbox.Sandbox;
import dev.offstage.sandbox.daytona.Daytona;
import dev.offstage.sandbox.local.LocalSandbox;
import dev.offstage.session.Changes;
import dev.offstage.session.McpServer;
import dev.offstage.session.Message;
import dev.offstage.session.PollOptions;
import dev.offstage.session.PushRequest;
import dev.offstage.session.PushResult;
import dev.offstage.session.Repo;
import dev.offstage.session.Session;
import dev.offstage.session.SessionOptions;
import dev.offstage.session.TurnFile;
import dev.offstage.session.TurnOptions;
import dev.offstage.session.TurnReport;
import dev.offstage.session.TurnSummary;
import dev.offstage.tool.Workspace;
import java.lang.reflect.Constructor;
import java.lang.reflect.Executable;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Gives null to each parameter of the supported API in turn. None may end in a bare exception. */
class NullArgumentsTest {
  private final List<Object> samples = new ArrayList<>();

  @Test
  void aNullIsAcceptedOrRefusedByName(@TempDir Path scratch) throws Exception {
    Sandbox sandbox = LocalSandbox.of(scratch.resolve("project"), scratch.resolve("state"));
    SessionOptions.Builder options = SessionOptions.builder().sandbox(sandbox);
    Session session = Offstage.createSession("mock", options.build());
    Workspace workspace = session.workspace();
    Client client =
        Client.builder()
            .environment(Map.of("OFFSTAGE_HOME", scratch.resolve("state").toString()))
            .build();
    List<Object> targets =
        new ArrayList<>(
            List.of(
                sandbox,
                session,
                workspace,
                options,
                TurnOptions.builder(),
                PollOptions.builder(),
                PushRequest.to("b"),
                Command.of("true"),
                client,
                Client.builder(),
                client.session("s"),
                client.session("s").turn("t"),
                SessionSpec.of("mock"),
                Task.prompt("x"),
                Check.of("x"),
                Offstage.class,
                LocalSandbox.class,
                Daytona.class,
                Workspace.class,
                Command.class,
                Repo.class,
                Message.class,
                McpServer.class,
                TurnFile.class,
                PushRequest.class,
                PushResult.class,
                Changes.class,
                TurnReport.class,
                TurnSummary.class,
                StopReason.class,
                ToolNames.class,
                Event.class));
    targets.addAll(workspace.tools());
    samples.addAll(
        List.of(
            "mock",
            List.of(),
            Map.of(),
            new byte[0],
            Json.object(),
            Duration.ofSeconds(1),
            scratch.resolve("other"),
            sandbox,
            options.build(),
            TurnOptions.builder().build(),
            SessionSpec.of("mock"),
            Task.prompt("x")));

    List<String> bare = new ArrayList<>();
    for (Object target : targets) {
      for (Executable member : membersOf(target)) {
        for (int i = 0; i < member.getParameterCount(); i++) {
          if (!member.getParameterTypes()[i].isPrimitive() && failsBarely(target, member, i)) {
            bare.add(
                member.getDeclaringClass().getSimpleName()
                    + "."
                    + member.getName()
                    + ", argument "
                    + (i + 1));
          }
        }
      }
    }

    assertThat(bare).isEmpty();
  }

  /** A class stands for its constructors and static methods, and an object for its own methods. */
  private static List<Executable> membersOf(Object target) {
    boolean isClass = target instanceof Class;
    Class<?> type =
        target instanceof Class<?> named
            ? named
            : target instanceof Session ? Session.class : target.getClass();
    return Stream.<Executable>concat(
            isClass ? Stream.of(type.getConstructors()) : Stream.empty(),
            Stream.of(type.getMethods())
                .filter(
                    it ->
                        Modifier.isStatic(it.getModifiers()) == isClass
                            && it.getDeclaringClass() != Object.class))
        .toList();
  }

  private boolean failsBarely(Object target, Executable member, int position)
      throws ReflectiveOperationException {
    Object[] arguments = Stream.of(member.getParameterTypes()).map(this::sampleOf).toArray();
    arguments[position] = null;
    member.setAccessible(true);
    try {
      Object unused =
          member instanceof Method method
              ? method.invoke(target, arguments)
              : ((Constructor<?>) member).newInstance(arguments);
      return false;
    } catch (InvocationTargetException e) {
      return !(e.getCause() instanceof OffstageException);
    }
  }

  private Object sampleOf(Class<?> type) {
    if (type.isPrimitive()) {
      return type == boolean.class ? (Object) false : (Object) 1;
    }
    return samples.stream().filter(type::isInstance).findFirst().orElse(null);
  }
}
