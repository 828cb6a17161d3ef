package dev.offstage.internal.session;

import com.fasterxml.jackson.databind.JsonNode;
import dev.offstage.internal.agent.Agent;
import dev.offstage.internal.agent.Launch;
import dev.offstage.internal.agent.TurnPlan;
import dev.offstage.internal.agent.command.CommandAgent;
import dev.offstage.internal.job.JobLaunch;
import dev.offstage.internal.mask.Mask;
import dev.offstage.internal.schema.OutputSchema;
import dev.offstage.internal.stream.Conversation;
import dev.offstage.internal.util.Checks;
import dev.offstage.internal.util.Json;
import dev.offstage.sandbox.Permissions;
import dev.offstage.session.McpServer;
import dev.offstage.session.SessionOptions;
import dev.offstage.session.TurnFile;
import dev.offstage.session.TurnOptions;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Makes the job that runs a turn: its launch, and every file that is stored with it. */
final class TurnJob {
  private final TurnRequest request;
  private final TurnOptions options;
  private final Settings settings;
  private final Agent agent;
  private final Map<String, String> env;
  private final Set<String> sharedNames;

  private TurnJob(TurnRequest request, Settings settings) {
    this.request = request;
    this.options = request.options();
    this.settings = settings;
    this.agent = request.isCommand() ? new CommandAgent() : settings.agent();
    Map<String, String> variables = new HashMap<>(settings.options().env());
    Map<String, String> shared = request.secrets().apply(settings);
    this.sharedNames = shared.keySet();
    variables.putAll(shared);
    variables.putAll(options.env());
    this.env = Checks.variables("env with runEnv and secrets", variables);
  }

  static JobLaunch.NewJob of(
      TurnRequest request, TurnRequest.Slot slot, Settings settings, boolean isolated) {
    return new TurnJob(request, settings).in(slot, isolated);
  }

  /** Has the agent plan a turn with no options, in which a server's variables are not known yet. */
  static void tryLaunch(Settings settings, boolean isolated) {
    TurnRequest plain =
        TurnRequest.of("check", false, TurnOptions.builder().build(), any -> Map.of());
    TurnRequest.Slot slot = TurnRequest.Slot.first("check", "check");
    settings
        .agent()
        .launch(
            new TurnJob(plain, settings)
                .plan(slot, null, settings.options().mcpServers(), isolated));
  }

  private JobLaunch.NewJob in(TurnRequest.Slot slot, boolean isolated) {
    Conversation before = options.fresh() ? Conversation.NONE : slot.before();
    Map<String, McpServer> servers =
        request.isCommand()
            ? Map.of()
            : McpServers.filledIn(settings.options().mcpServers(), env::get);
    Launch launch = agent.launch(plan(slot, before.id(), servers, isolated));

    Mask mask = slot.mask().with(settings.options().env(), Set.of()).with(env, sharedNames);
    Map<String, String> files = TurnFiles.of(settings, launch, env);
    if (!options.files().isEmpty()) {
      files.putAll(GivenFiles.of(options.files(), settings.options().cwd()));
    }
    JsonNode schema = options.outputSchema();
    if (schema != null) {
      files.put(TurnAbout.SCHEMA_FILE, Json.text(schema));
    }
    Duration idle = options.idleTimeout();
    TurnRecord record =
        new TurnRecord(
            options.timeout().toSeconds(),
            idle == null ? 0 : idle.toSeconds(),
            request.isCommand(),
            before,
            mask);
    files.put(TurnRecord.FILE, record.toText());
    files.put(
        TurnAbout.FILE,
        TurnAbout.toText(mask.apply(request.text()), request.isCommand(), permissions()));
    files.put(SessionView.STATE_FILE, SessionView.stateJson(slot.number(), slot.turnId()));
    return new JobLaunch.NewJob(
        slot.turnId(),
        slot.number(),
        request.promptHash(),
        record.timeoutSeconds(),
        record.idleSeconds(),
        files);
  }

  private TurnPlan plan(
      TurnRequest.Slot slot,
      @Nullable String conversationId,
      Map<String, McpServer> servers,
      boolean isolated) {
    SessionOptions session = settings.options();
    return new TurnPlan(
        slot.sessionId(),
        slot.turnId(),
        prompt(),
        options.history(),
        conversationId,
        session.model(),
        session.systemPrompt(),
        permissions(),
        session.allow(),
        env,
        isolated,
        options.budget(),
        options.effort(),
        options.outputSchema(),
        options.files().stream()
            .filter(file -> file.imageType() != null)
            .map(TurnFile::path)
            .toList(),
        servers);
  }

  private String prompt() {
    JsonNode schema = options.outputSchema();
    return schema == null || agent.takesSchema()
        ? request.text()
        : request.text() + "\n\n" + OutputSchema.instruction(schema);
  }

  private Permissions permissions() {
    Permissions own = options.permissions();
    return own == null ? settings.permissions() : own;
  }
}
