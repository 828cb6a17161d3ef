package dev.offstage.internal.builtin.worker;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.offstage.event.Event;
import dev.offstage.internal.backend.Backend;
import dev.offstage.internal.backend.daytona.DaytonaBackend;
import dev.offstage.internal.backend.local.LocalBackend;
import dev.offstage.internal.index.FileIndex;
import dev.offstage.internal.service.NewTurn;
import dev.offstage.internal.service.Secrets;
import dev.offstage.internal.service.SessionService;
import dev.offstage.internal.service.Started;
import dev.offstage.internal.util.Deadline;
import dev.offstage.internal.util.Environment;
import dev.offstage.sandbox.Sandbox;
import dev.offstage.session.EventPage;
import dev.offstage.session.PollOptions;
import dev.offstage.session.SessionOptions;
import dev.offstage.session.TurnOptions;
import dev.offstage.session.TurnReport;
import dev.offstage.testkit.daytona.FakeDaytona;
import dev.offstage.testkit.model.ScriptedModel;
import dev.offstage.testkit.real.SystemTools;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;

/** A deployment with one session and a scripted model. Its workers are threads unless replaced. */
final class Stage implements AutoCloseable {
  enum BackEnd {
    LOCAL,
    DAYTONA
  }

  static final Heartbeat QUICK = new Heartbeat(Duration.ofMillis(200), Duration.ofSeconds(1));

  final String id = "s-" + UUID.randomUUID();
  final String key = "made-up-key-" + UUID.randomUUID();
  final ScriptedModel model = ScriptedModel.start();
  final Map<String, String> settings = new HashMap<>();
  final List<CompletableFuture<Worker.Outcome>> workers = new CopyOnWriteArrayList<>();
  final Path cwd;
  final SessionService service;
  volatile Dispatcher dispatcher =
      (assignment, deadline) -> startWorker(assignment, Heartbeat.USUAL);
  volatile Assignment assignment;

  private final FakeDaytona daytona;
  private final Backend sandboxes;

  Stage(BackEnd backEnd, Path folder) throws IOException {
    cwd = Files.createDirectories(folder.resolve("the project's folder")).toRealPath();
    daytona = backEnd == BackEnd.DAYTONA ? FakeDaytona.start() : null;
    settings.put("PATH", SystemTools.folder().toString());
    settings.put("OFFSTAGE_HOME", folder.resolve("state").toString());
    settings.putAll(Map.of("ANTHROPIC_API_KEY", key, "ANTHROPIC_BASE_URL", model.url()));
    settings.putAll(Map.of("OPENAI_API_KEY", key, "OPENAI_BASE_URL", model.url() + "/v1"));
    if (daytona != null) {
      settings.putAll(daytona.settings());
      settings.put("OFFSTAGE_SANDBOX", "daytona");
    }
    sandboxes = sandboxesOf(environment());
    service =
        serviceOf(
            environment(),
            (given, deadline) -> {
              assignment = given;
              dispatcher.dispatch(given, deadline);
            });
  }

  private static Backend sandboxesOf(Environment environment) {
    return environment.get("OFFSTAGE_SANDBOX").isPresent()
        ? new DaytonaBackend(environment, () -> FakeDaytona.API_KEY, "test")
        : new LocalBackend(environment);
  }

  private static SessionService serviceOf(Environment environment, Dispatcher dispatcher) {
    FileIndex index = new FileIndex(environment.offstageHome().resolve("index"));
    return new SessionService(index, sandboxesOf(environment), Secrets.NONE, dispatcher);
  }

  /** Allows the approval {@code ids[1]} of session {@code ids[0]}, and exits. */
  public static void main(String[] ids) {
    Environment environment = Environment.system();
    serviceOf(environment, new WorkerProcesses(environment, environment::get))
        .approve(ids[0], ids[1], true, null, Deadline.none());
  }

  /** Runs a class in another JVM, which has this deployment's settings and no others. */
  String runInAnotherProcess(Class<?> main, String... arguments) throws Exception {
    List<String> words = new ArrayList<>();
    words.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    words.addAll(List.of("-XX:TieredStopAtLevel=1", "-cp", System.getProperty("java.class.path")));
    words.add(main.getName());
    words.addAll(List.of(arguments));
    ProcessBuilder builder = new ProcessBuilder(words).redirectErrorStream(true);
    builder.environment().clear();
    builder.environment().putAll(settings);
    Process process = builder.start();
    String output = new String(process.getInputStream().readAllBytes(), UTF_8);
    assertThat(process.waitFor()).as(output).isZero();
    return output;
  }

  Environment environment() {
    return new Environment(settings);
  }

  Sandbox sandbox() {
    return sandboxes.attach(assignment.sandboxId(), Deadline.none());
  }

  Worker worker(Sandbox sandbox, Heartbeat heartbeat) {
    return new Worker(sandbox, id, assignment.turnId(), environment()::get, heartbeat);
  }

  void startWorker(Assignment given, Heartbeat heartbeat) {
    Worker worker = new Worker(sandbox(), id, given.turnId(), environment()::get, heartbeat);
    workers.add(
        CompletableFuture.supplyAsync(
            () -> worker.run(Deadline.none()), task -> new Thread(task).start()));
  }

  void startNoWorkers() {
    dispatcher = (given, deadline) -> {};
  }

  Started create(String prompt, UnaryOperator<SessionOptions.Builder> options) {
    return create(prompt, options, TurnOptions.builder());
  }

  Started create(
      String prompt, UnaryOperator<SessionOptions.Builder> options, TurnOptions.Builder turn) {
    SessionOptions session =
        options.apply(SessionOptions.builder().sessionId(id).cwd(cwd.toString())).build();
    NewTurn first = new NewTurn(prompt, turn.build(), List.of());
    return service.create("builtin", session, null, first, Deadline.none());
  }

  void next(String prompt) {
    next(prompt, TurnOptions.builder());
  }

  void next(String prompt, TurnOptions.Builder options) {
    service.startTurn(id, new NewTurn(prompt, options.build(), List.of()), Deadline.none());
  }

  /** Runs the next turn to its end. */
  List<Event> run(String prompt) {
    next(prompt);
    return drain();
  }

  List<Event> runCommand(String command) {
    service.startTurn(
        id, new NewTurn(command, true, TurnOptions.builder().build(), List.of()), Deadline.none());
    return drain();
  }

  /** The latest turn's events, once one of them matches or the turn has ended. */
  List<Event> eventsUntil(Predicate<Event> wanted) {
    List<Event> events = new ArrayList<>();
    for (String cursor = PollOptions.START; ; ) {
      PollOptions poll =
          PollOptions.builder().cursor(cursor).waitFor(Duration.ofSeconds(5)).build();
      EventPage page = service.poll(id, poll, Deadline.none());
      events.addAll(page.events());
      cursor = page.cursor();
      if (!page.running() || events.stream().anyMatch(wanted)) {
        return events;
      }
      workers.forEach(worker -> worker.getNow(null));
    }
  }

  List<Event> drain() {
    return eventsUntil(event -> false);
  }

  Event.ApprovalRequest awaitRequest() {
    List<Event> events = eventsUntil(Event.ApprovalRequest.class::isInstance);
    return only(Event.ApprovalRequest.class, events).get(0);
  }

  void approve(String approvalId, boolean allow, String reason) {
    service.approve(id, approvalId, allow, reason, Deadline.none());
  }

  TurnReport status() {
    return service.status(id, null, Deadline.none());
  }

  /** The conversation in the model's latest request. */
  String lastRequest() {
    return model.turns().get(model.turns().size() - 1).text();
  }

  static <T> List<T> only(Class<T> type, List<Event> events) {
    return events.stream().filter(type::isInstance).map(type::cast).toList();
  }

  static List<String> notices(List<Event> events) {
    return only(Event.Notice.class, events).stream().map(Event.Notice::message).toList();
  }

  static String words(List<Event> events) {
    return only(Event.Token.class, events).stream()
        .map(Event.Token::text)
        .collect(Collectors.joining());
  }

  static List<String> outputs(List<Event> events) {
    return only(Event.ToolEnd.class, events).stream().map(Event.ToolEnd::output).toList();
  }

  static String liveOutput(List<Event> events) {
    return only(Event.ToolDelta.class, events).stream()
        .map(Event.ToolDelta::text)
        .collect(Collectors.joining());
  }

  static void eventually(Callable<Boolean> condition) {
    await().pollInterval(Duration.ofMillis(50)).atMost(Duration.ofSeconds(90)).until(condition);
  }

  @Override
  public void close() {
    service.delete(id, Deadline.none());
    model.close();
    if (daytona != null) {
      daytona.close();
    }
  }
}
