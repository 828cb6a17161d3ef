openapi: 3.0.3
info:
  title: Offstage
  version: 0.1.0
  description: |
    Runs coding agents in the background of a sandbox. A session is one conversation with one agent
    in one sandbox. A turn is one prompt and the agent's work on it. Every call answers within 25 s.

    In a request, `null` means absent, and `provider`, `permissions` and `role` may be in any case.
    Replies may gain fields and event types, so skip those that you do not know.
servers:
  - url: /
security:
  - iam: []
  - serveToken: []

paths:
  /sessions:
    get:
      operationId: listSessions
      summary: List the sessions, in any order, and wake none of them
      parameters:
        - $ref: "#/components/parameters/limit"
        - $ref: "#/components/parameters/listCursor"
        - name: details
          in: query
          description: For local sandboxes alone, adds `cwd`, `needsApproval` and the fields of the latest turn.
          schema: { type: boolean, default: false }
      responses:
        "200":
          description: A page. Go on for as long as there is a `cursor`.
          content:
            application/json:
              schema: { $ref: "#/components/schemas/Sessions" }
        "503": { $ref: "#/components/responses/Retryable" }
        default: { $ref: "#/components/responses/Problem" }
    post:
      operationId: createSession
      summary: Make a session and, given a prompt, start its first turn
      description: Give your own `sessionId`, and the call is safe to repeat.
      requestBody:
        required: true
        content:
          application/json:
            schema: { $ref: "#/components/schemas/CreateRequest" }
            example: { provider: mock, sessionId: demo, prompt: Hello from Offstage }
      responses:
        "201": { $ref: "#/components/responses/Started" }
        "200": { $ref: "#/components/responses/Repeated" }
        "503": { $ref: "#/components/responses/Retryable" }
        default: { $ref: "#/components/responses/Problem" }

  /sessions/{sessionId}:
    parameters:
      - $ref: "#/components/parameters/sessionId"
    get:
      operationId: getStatus
      summary: Say where a turn stands, without moving any cursor
      parameters:
        - $ref: "#/components/parameters/turnId"
      responses:
        "200":
          description: The status.
          content:
            application/json:
              schema: { $ref: "#/components/schemas/Status" }
        "503": { $ref: "#/components/responses/Retryable" }
        default: { $ref: "#/components/responses/Problem" }
    delete:
      operationId: deleteSession
      summary: End the session's processes, and delete it with the sandbox that was made for it
      responses:
        "204":
          description: The session is gone, or never was.
        "503": { $ref: "#/components/responses/Retryable" }
        default: { $ref: "#/components/responses/Problem" }

  /sessions/{sessionId}/turns:
    parameters:
      - $ref: "#/components/parameters/sessionId"
    get:
      operationId: listTurns
      summary: List the session's turns, oldest first
      parameters:
        - $ref: "#/components/parameters/limit"
        - $ref: "#/components/parameters/listCursor"
      responses:
        "200":
          description: A page. Go on for as long as there is a `cursor`.
          content:
            application/json:
              schema: { $ref: "#/components/schemas/Turns" }
        "503": { $ref: "#/components/responses/Retryable" }
        default: { $ref: "#/components/responses/Problem" }
    post:
      operationId: startTurn
      summary: Start the session's next turn
      description: Give your own `turnId`, and the call is safe to repeat.
      requestBody:
        required: true
        content:
          application/json:
            schema: { $ref: "#/components/schemas/TurnRequest" }
            example: { turnId: second, prompt: And once more }
      responses:
        "201": { $ref: "#/components/responses/Started" }
        "200": { $ref: "#/components/responses/Repeated" }
        "503": { $ref: "#/components/responses/Retryable" }
        default: { $ref: "#/components/responses/Problem" }

  /sessions/{sessionId}/poll:
    parameters:
      - $ref: "#/components/parameters/sessionId"
    post:
      operationId: poll
      summary: Get the next events
      description: |
        With a `cursor` the call only reads. Without one it takes the next slice from the session's
        shared cursor, and no other caller of that cursor gets the same events.
      requestBody:
        content:
          application/json:
            schema:
              type: object
              additionalProperties: true
              properties:
                turnId: { $ref: "#/components/schemas/Id" }
                cursor: { $ref: "#/components/schemas/Cursor" }
                wait: { $ref: "#/components/schemas/Wait" }
                maxBytes: { $ref: "#/components/schemas/MaxBytes" }
            example: { cursor: start, wait: 20 }
      responses:
        "200": { $ref: "#/components/responses/Events" }
        "503": { $ref: "#/components/responses/Retryable" }
        default: { $ref: "#/components/responses/Problem" }

  /sessions/{sessionId}/events:
    parameters:
      - $ref: "#/components/parameters/sessionId"
    get:
      operationId: getEvents
      summary: Read events from a cursor, by default from the turn's beginning
      parameters:
        - $ref: "#/components/parameters/turnId"
        - { name: cursor, in: query, schema: { $ref: "#/components/schemas/Cursor" } }
        - { name: wait, in: query, schema: { $ref: "#/components/schemas/Wait" } }
        - { name: maxBytes, in: query, schema: { $ref: "#/components/schemas/MaxBytes" } }
      responses:
        "200": { $ref: "#/components/responses/Events" }
        "503": { $ref: "#/components/responses/Retryable" }
        default: { $ref: "#/components/responses/Problem" }

  /sessions/{sessionId}/cancel:
    parameters:
      - $ref: "#/components/parameters/sessionId"
    post:
      operationId: cancel
      summary: End a turn and all of its processes
      description: SIGTERM, up to 5 s of grace, then SIGKILL. A finished turn stays as it is.
      requestBody:
        content:
          application/json:
            schema:
              type: object
              additionalProperties: true
              properties:
                turnId: { $ref: "#/components/schemas/Id" }
      responses:
        "200":
          description: How the turn ended.
          content:
            application/json:
              schema:
                type: object
                required: [sessionId, runPhase]
                properties:
                  sessionId: { $ref: "#/components/schemas/Id" }
                  turnId: { $ref: "#/components/schemas/Id" }
                  runPhase: { $ref: "#/components/schemas/RunPhase" }
        "503": { $ref: "#/components/responses/Retryable" }
        default: { $ref: "#/components/responses/Problem" }

  /sessions/{sessionId}/tools/read:
    parameters:
      - $ref: "#/components/parameters/sessionId"
    post:
      operationId: read
      summary: Read up to 500 numbered lines of a file
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              required: [path]
              properties:
                path: { type: string }
                offset: { type: integer, minimum: 1, description: "The first line, counted from 1." }
                limit: { type: integer, minimum: 1 }
      responses:
        "200": { $ref: "#/components/responses/ToolResult" }
        "503": { $ref: "#/components/responses/Retryable" }
        default: { $ref: "#/components/responses/Problem" }

  /sessions/{sessionId}/tools/grep:
    parameters:
      - $ref: "#/components/parameters/sessionId"
    post:
      operationId: grep
      summary: Find the first 50 lines that match an extended regular expression
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              required: [pattern]
              properties:
                pattern: { type: string }
                path: { type: string }
                glob: { type: string }
      responses:
        "200": { $ref: "#/components/responses/ToolResult" }
        "503": { $ref: "#/components/responses/Retryable" }
        default: { $ref: "#/components/responses/Problem" }

  /sessions/{sessionId}/tools/bash:
    parameters:
      - $ref: "#/components/parameters/sessionId"
    post:
      operationId: bash
      summary: Run a command for up to 20 s, if the session's permissions allow it
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              required: [command]
              properties:
                command: { type: string }
      responses:
        "200": { $ref: "#/components/responses/ToolResult" }
        "503": { $ref: "#/components/responses/Retryable" }
        default: { $ref: "#/components/responses/Problem" }

  /sessions/{sessionId}/approvals/{approvalId}:
    parameters:
      - $ref: "#/components/parameters/sessionId"
      - name: approvalId
        in: path
        required: true
        description: The `id` of an `approval_request` event.
        schema: { type: string }
    post:
      operationId: approve
      summary: Allow or deny a tool call that is waiting
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              required: [allow]
              properties:
                allow: { type: boolean }
                reason: { type: string, description: Shown to the model after a denial. }
      responses:
        "200":
          description: The answer was recorded.
          content:
            application/json:
              schema:
                type: object
                required: [sessionId, approvalId, allow]
                properties:
                  sessionId: { $ref: "#/components/schemas/Id" }
                  approvalId: { type: string }
                  allow: { type: boolean }
        "503": { $ref: "#/components/responses/Retryable" }
        default: { $ref: "#/components/responses/Problem" }

  /sessions/{sessionId}/diff:
    parameters:
      - $ref: "#/components/parameters/sessionId"
    get:
      operationId: getDiff
      summary: Get everything that changed in the repository since the session began
      parameters:
        - name: maxBytes
          in: query
          description: The cap on the function's whole reply.
          schema: { type: integer, minimum: 1000, maximum: 4194304, default: 4194304 }
        - { name: exclude, in: query, schema: { $ref: "#/components/schemas/Exclude" } }
      responses:
        "200":
          description: The patch.
          content:
            application/json:
              schema:
                type: object
                required: [diff]
                properties:
                  diff: { type: string, description: A patch that `git apply` takes. }
                  truncated:
                    type: boolean
                    description: The patch does not fit in `maxBytes`, so `diff` is empty.
                  omitted: { $ref: "#/components/schemas/Omitted" }
                  largest:
                    type: array
                    description: With `truncated`, the top-level entries that hold most of the change.
                    items:
                      type: object
                      required: [path, bytes]
                      properties:
                        path: { type: string }
                        bytes: { type: integer, format: int64 }
                  secrets:
                    type: array
                    description: The names of the secret values that the patch holds.
                    items: { type: string }
        "503": { $ref: "#/components/responses/Retryable" }
        default: { $ref: "#/components/responses/Problem" }

  /sessions/{sessionId}/push:
    parameters:
      - $ref: "#/components/parameters/sessionId"
    post:
      operationId: push
      summary: Make a branch of the session's repository hold the cloned commit plus the diff
      description: It never forces, and may be repeated.
      requestBody:
        required: true
        content:
          application/json:
            schema: { $ref: "#/components/schemas/PushRequest" }
      responses:
        "200":
          description: Where the work now is.
          content:
            application/json:
              schema: { $ref: "#/components/schemas/PushResult" }
        "503": { $ref: "#/components/responses/Retryable" }
        default: { $ref: "#/components/responses/Problem" }

components:
  securitySchemes:
    iam:
      type: apiKey
      in: header
      name: Authorization
      description: On AWS, a Signature Version 4 for the service `execute-api`.
      x-amazon-apigateway-authtype: awsSigv4
    serveToken:
      type: http
      scheme: bearer
      description: The token of `offstage serve`.

  parameters:
    sessionId:
      name: sessionId
      in: path
      required: true
      schema: { $ref: "#/components/schemas/Id" }
    turnId:
      name: turnId
      in: query
      description: By default the latest turn.
      schema: { $ref: "#/components/schemas/Id" }
    limit:
      name: limit
      in: query
      schema: { type: integer, minimum: 1, maximum: 200, default: 50 }
    listCursor:
      name: cursor
      in: query
      description: The `cursor` of the page before.
      schema: { type: string }

  responses:
    Started:
      description: The session was made, or the turn launched.
      content:
        application/json:
          schema: { $ref: "#/components/schemas/Start" }
    Repeated:
      description: An earlier call did the work, and this one launched nothing.
      content:
        application/json:
          schema: { $ref: "#/components/schemas/Start" }
    Events:
      description: The events that followed the cursor, possibly none.
      content:
        application/json:
          schema: { $ref: "#/components/schemas/Page" }
    ToolResult:
      description: What the tool gave. A failing or blocked call is a result too.
      content:
        application/json:
          schema:
            type: object
            required: [output]
            properties:
              output: { type: string, description: The text that a model would be given. }
              exitCode: { type: integer }
              blocked: { type: boolean, description: "The permissions refused it, so nothing ran." }
              truncated: { type: boolean }
    Retryable:
      description: The same request may succeed later.
      headers:
        Retry-After:
          required: true
          description: Seconds to wait.
          schema: { type: integer }
      content:
        application/problem+json:
          schema: { $ref: "#/components/schemas/Problem" }
    Problem:
      description: The request would fail again as it is.
      content:
        application/problem+json:
          schema: { $ref: "#/components/schemas/Problem" }

  schemas:
    Id:
      type: string
      pattern: "^[A-Za-z0-9][A-Za-z0-9_-]{0,79}$"
    Cursor:
      type: string
      pattern: "^[A-Za-z0-9._~-]+$"
      description: A place in a turn's events, from an earlier reply; or `start` for the beginning.
    Wait:
      type: number
      minimum: 0
      maximum: 20
      default: 0
      description: Seconds to hold the call until there is news.
    MaxBytes:
      type: integer
      minimum: 128000
      maximum: 4194304
      default: 1048576
      description: The cap on the function's whole reply, as Lambda counts it.
    RunPhase:
      type: string
      enum: [idle, starting, running, completed, failed, crashed, cancelled]
    Variables:
      type: object
      description: Names are shell identifiers. At most 64 KiB each, and 1 MiB in all.
      additionalProperties: { type: string }
    Prompt:
      type: string
      minLength: 1
      description: At most 1 MiB.
    Secrets:
      type: array
      description: Shareable entries of the deployment's secret, to set for this turn only.
      items: { type: string }
    History:
      type: array
      description: Earlier messages, given to the agent as context. At most 1 MiB.
      items:
        type: object
        required: [role, content]
        additionalProperties: false
        properties:
          role: { type: string, enum: [user, assistant, system] }
          content: { type: string }
    TimeoutSeconds:
      type: integer
      minimum: 1
      maximum: 86400
      default: 3600
      description: Enforced inside the sandbox, whether or not anyone polls.
    IdleSeconds:
      type: integer
      minimum: 1
      maximum: 86400
      description: Ends the turn as `stalled` after this much silence. Off by default.
    Command:
      type: string
      minLength: 1
      description: In place of `prompt`, a command for `sh`. At most 100 KiB.
    Budget:
      type: object
      additionalProperties: false
      properties:
        usd: { type: number, minimum: 0.000001, maximum: 1000000 }
        tokens: { type: integer, minimum: 1, maximum: 2000000000 }
        toolCalls: { type: integer, minimum: 0, maximum: 1000000 }
    OutputSchema:
      type: object
      description: A JSON Schema for the final answer. At most 64 KiB, with no outside `$ref`.
      additionalProperties: true
    Files:
      type: array
      description: Written inside `cwd` first. Each has `text` or `base64`.
      maxItems: 100
      items:
        type: object
        required: [path]
        additionalProperties: false
        properties:
          path: { type: string }
          text: { type: string }
          base64: { type: string }
    Exclude:
      type: string
      description: Globs, separated by commas, of the paths to leave out.

    CreateRequest:
      type: object
      required: [provider]
      additionalProperties: false
      properties:
        provider:
          type: string
          enum: [claude, codex, gemini, goose, opencode, pi, builtin, mock]
        sessionId: { $ref: "#/components/schemas/Id" }
        model: { type: string }
        systemPrompt: { type: string, description: Added to the agent's own. At most 256 KiB. }
        cwd: { type: string, description: "The agent's folder in the sandbox, made if missing." }
        agentVersion: { type: string, description: Another version of the CLI to install. }
        maxSteps: { type: integer, minimum: 1, maximum: 10000, default: 10, description: For `builtin`. }
        env: { $ref: "#/components/schemas/Variables" }
        permissions:
          type: string
          enum: [all, safe, ask]
          description: By default `all` on Daytona and `safe` on a local sandbox.
        allow:
          type: array
          description: More command prefixes that run under `safe` and `ask`.
          items: { type: string }
        sandboxId:
          type: string
          description: An existing sandbox to use. Deleting the session leaves it.
        repo:
          type: object
          description: Cloned into `cwd` before the first turn.
          required: [url]
          additionalProperties: false
          properties:
            url: { type: string }
            ref: { type: string }
        setup:
          type: array
          description: Commands that run once, after the clone and before the diff's baseline.
          maxItems: 50
          items: { type: string }
        mcpServers:
          type: object
          description: Up to 20, by name. `${NAME}` in a value takes a variable of the turn.
          additionalProperties:
            type: object
            description: It has a `command` or a `url`.
            additionalProperties: false
            properties:
              command: { type: string }
              args: { type: array, items: { type: string } }
              env: { $ref: "#/components/schemas/Variables" }
              url: { type: string }
              headers: { type: object, additionalProperties: { type: string } }
        prompt: { $ref: "#/components/schemas/Prompt" }
        turnId: { $ref: "#/components/schemas/Id" }
        runEnv: { $ref: "#/components/schemas/Variables" }
        secrets: { $ref: "#/components/schemas/Secrets" }
        history: { $ref: "#/components/schemas/History" }
        timeoutSeconds: { $ref: "#/components/schemas/TimeoutSeconds" }
        idleSeconds: { $ref: "#/components/schemas/IdleSeconds" }
        command: { $ref: "#/components/schemas/Command" }
        fresh: { type: boolean, description: Begins a new conversation in the same folder. }
        budget: { $ref: "#/components/schemas/Budget" }
        outputSchema: { $ref: "#/components/schemas/OutputSchema" }
        files: { $ref: "#/components/schemas/Files" }
        effort: { type: string, enum: [low, medium, high] }
    TurnRequest:
      type: object
      description: It has a `prompt` or a `command`.
      additionalProperties: false
      properties:
        permissions: { type: string, enum: [all, safe, ask], description: For this turn alone. }
        prompt: { $ref: "#/components/schemas/Prompt" }
        turnId: { $ref: "#/components/schemas/Id" }
        runEnv: { $ref: "#/components/schemas/Variables" }
        secrets: { $ref: "#/components/schemas/Secrets" }
        history: { $ref: "#/components/schemas/History" }
        timeoutSeconds: { $ref: "#/components/schemas/TimeoutSeconds" }
        idleSeconds: { $ref: "#/components/schemas/IdleSeconds" }
        command: { $ref: "#/components/schemas/Command" }
        fresh: { type: boolean, description: Begins a new conversation in the same folder. }
        budget: { $ref: "#/components/schemas/Budget" }
        outputSchema: { $ref: "#/components/schemas/OutputSchema" }
        files: { $ref: "#/components/schemas/Files" }
        effort: { type: string, enum: [low, medium, high] }

    Start:
      type: object
      required: [sessionId, sandboxId, runPhase, cursor]
      properties:
        sessionId: { $ref: "#/components/schemas/Id" }
        sandboxId: { type: string }
        turnId: { $ref: "#/components/schemas/Id" }
        pid: { type: integer, description: The turn's process in the sandbox. }
        outputFile: { type: string, description: The agent's raw log in the sandbox. }
        runPhase: { $ref: "#/components/schemas/RunPhase" }
        cursor: { $ref: "#/components/schemas/Cursor" }
    Page:
      type: object
      required: [sessionId, events, running, runPhase, cursor]
      properties:
        sessionId: { $ref: "#/components/schemas/Id" }
        turnId: { $ref: "#/components/schemas/Id" }
        events:
          type: array
          items: { $ref: "#/components/schemas/Event" }
        running: { type: boolean, description: True until the turn's last event is delivered. }
        runPhase: { $ref: "#/components/schemas/RunPhase" }
        cursor: { $ref: "#/components/schemas/Cursor" }
    Status:
      type: object
      required: [sessionId, sandboxId, provider, runPhase]
      properties:
        sessionId: { $ref: "#/components/schemas/Id" }
        sandboxId: { type: string }
        provider: { type: string }
        turnId: { $ref: "#/components/schemas/Id" }
        runPhase: { $ref: "#/components/schemas/RunPhase" }
        exitCode: { type: integer }
        error: { type: string }
        text: { type: string, description: "The agent's last message, cut at 64 KiB; or the tail of a command's output." }
        usage: { $ref: "#/components/schemas/Usage" }
        stopReason: { $ref: "#/components/schemas/StopReason" }
        startedAt: { type: string, format: date-time }
        endedAt: { type: string, format: date-time }
        cwd: { type: string }
        permissions: { type: string, enum: [all, safe, ask] }
        waitingFor:
          type: array
          description: The calls that wait for an approval now.
          items:
            type: object
            required: [id, name, input]
            properties:
              id: { type: string }
              name: { type: string }
              input: { description: Any JSON value; usually an object. }
              truncated: { type: boolean }
        output: { description: "The final answer, if it fits the turn's `outputSchema`." }
        outputError: { type: string, description: Why it does not. }
    Usage:
      type: object
      required: [inputTokens, outputTokens]
      properties:
        inputTokens: { type: integer, format: int64 }
        outputTokens: { type: integer, format: int64 }
        cachedTokens: { type: integer, format: int64 }
        costUsd: { type: number }
    StopReason:
      type: string
      description: |
        Why the turn ended: `finished`, `cancelled`, `crashed`, `timeout`, `stalled`, `budget`,
        `step_limit`, `output_limit`, `context_full`, `refused`, `rate_limited`, `unauthorized`,
        `setup_failed`, `command_failed` or `error`. Reasons will be added.
    Sessions:
      type: object
      required: [sessions]
      properties:
        sessions:
          type: array
          items:
            type: object
            required: [sessionId, sandboxId]
            additionalProperties: true
            properties:
              sessionId: { $ref: "#/components/schemas/Id" }
              sandboxId: { type: string }
              createdAt: { type: string, format: date-time }
              provider: { type: string }
              sandboxState: { type: string, description: "Such as `started`, `stopped` or `destroyed`." }
        cursor: { type: string }
    Turns:
      type: object
      required: [turns]
      properties:
        turns:
          type: array
          items:
            type: object
            required: [turnId, runPhase]
            properties:
              turnId: { $ref: "#/components/schemas/Id" }
              prompt: { type: string, description: "Cut at 1,000 characters." }
              command: { type: string, description: "Cut at 1,000 characters." }
              runPhase: { $ref: "#/components/schemas/RunPhase" }
              stopReason: { $ref: "#/components/schemas/StopReason" }
              startedAt: { type: string, format: date-time }
              endedAt: { type: string, format: date-time }
              usage: { $ref: "#/components/schemas/Usage" }
        cursor: { type: string }
    Omitted:
      type: array
      description: The changes that the patch lacks.
      items:
        type: object
        required: [path, reason]
        properties:
          path: { type: string }
          reason: { type: string }
    PushRequest:
      type: object
      required: [branch]
      properties:
        branch: { type: string }
        message: { type: string }
        runEnv: { $ref: "#/components/schemas/Variables" }
        secrets: { $ref: "#/components/schemas/Secrets" }
        exclude: { $ref: "#/components/schemas/Exclude" }
        pullRequest:
          type: object
          description: Opens one on GitHub, or finds the one that is open.
          required: [title]
          properties:
            title: { type: string }
            body: { type: string }
            base: { type: string }
    PushResult:
      type: object
      required: [branch]
      properties:
        branch: { type: string }
        commit: { type: string, description: Absent if nothing has changed. }
        pullRequestUrl: { type: string }
        omitted: { $ref: "#/components/schemas/Omitted" }
    Problem:
      type: object
      required: [status, code, detail, retryable]
      properties:
        status: { type: integer }
        code:
          type: string
          description: |
            | Status | Codes |
            |---|---|
            | 400 | `invalid_request` |
            | 401 | `unauthorized` |
            | 404 | `session_not_found`, `turn_not_found`, `not_found` |
            | 409 | `turn_running`, `conflict`, `session_corrupt` |
            | 410 | `sandbox_gone` |
            | 413 | `too_large` |
            | 422 | `unsupported` |
            | 500 | `internal_error` |
            | 502 | `upstream_rejected` |
            | 503 | `sandbox_not_ready`, `upstream_unavailable` |
          enum:
            - invalid_request
            - unauthorized
            - session_not_found
            - turn_not_found
            - not_found
            - turn_running
            - conflict
            - session_corrupt
            - sandbox_gone
            - too_large
            - unsupported
            - internal_error
            - upstream_rejected
            - sandbox_not_ready
            - upstream_unavailable
        detail: { type: string, description: "The cause, and what to do." }
        retryable: { type: boolean }
        sessionId: { $ref: "#/components/schemas/Id" }
        turnId: { $ref: "#/components/schemas/Id" }

    Event:
      description: Every turn has exactly one `end` or `agent_crashed`, and it comes last.
      oneOf:
        - $ref: "#/components/schemas/SessionEvent"
        - $ref: "#/components/schemas/TokenEvent"
        - $ref: "#/components/schemas/ReasoningEvent"
        - $ref: "#/components/schemas/ToolStartEvent"
        - $ref: "#/components/schemas/ToolDeltaEvent"
        - $ref: "#/components/schemas/ToolEndEvent"
        - $ref: "#/components/schemas/ApprovalRequestEvent"
        - $ref: "#/components/schemas/ApprovalResultEvent"
        - $ref: "#/components/schemas/NoticeEvent"
        - $ref: "#/components/schemas/UsageEvent"
        - $ref: "#/components/schemas/EndEvent"
        - $ref: "#/components/schemas/AgentCrashedEvent"
    SessionEvent:
      type: object
      description: The agent's own conversation id, once a turn.
      required: [type, id]
      properties:
        type: { type: string, enum: [session] }
        id: { type: string }
    TokenEvent:
      type: object
      description: The main agent's words, each exactly once.
      required: [type, text]
      properties:
        type: { type: string, enum: [token] }
        text: { type: string }
    ReasoningEvent:
      type: object
      description: The model's thinking, where the agent shows it.
      required: [type, text]
      properties:
        type: { type: string, enum: [reasoning] }
        text: { type: string }
    ToolStartEvent:
      type: object
      description: A tool was called. A sub-agent's call has a `parentId`.
      required: [type, id, name]
      properties:
        type: { type: string, enum: [tool_start] }
        id: { type: string }
        name: { type: string }
        input: { description: Any JSON value; usually an object. }
        parentId: { type: string }
        truncated: { type: boolean }
    ToolDeltaEvent:
      type: object
      description: Live output of a tool, where the agent gives it.
      required: [type, id, text]
      properties:
        type: { type: string, enum: [tool_delta] }
        id: { type: string }
        text: { type: string }
    ToolEndEvent:
      type: object
      description: A tool finished. It follows the `tool_start` with the same `id`.
      required: [type, id]
      properties:
        type: { type: string, enum: [tool_end] }
        id: { type: string }
        name: { type: string }
        output: { type: string }
        isError: { type: boolean }
        parentId: { type: string }
        truncated: { type: boolean }
    ApprovalRequestEvent:
      type: object
      description: A tool call waits until this `id` is allowed or denied.
      required: [type, id, name, input]
      properties:
        type: { type: string, enum: [approval_request] }
        id: { type: string }
        name: { type: string }
        input: { description: Any JSON value; usually an object. }
        truncated: { type: boolean }
    ApprovalResultEvent:
      type: object
      description: The answer to an `approval_request`.
      required: [type, id, allow]
      properties:
        type: { type: string, enum: [approval_result] }
        id: { type: string }
        allow: { type: boolean }
        reason: { type: string }
    NoticeEvent:
      type: object
      description: A clone, an install, a retry, or a line that could not be read.
      required: [type, message]
      properties:
        type: { type: string, enum: [notice] }
        message: { type: string }
    UsageEvent:
      type: object
      description: What this turn alone used. It comes before the end.
      required: [type, inputTokens, outputTokens]
      properties:
        type: { type: string, enum: [usage] }
        inputTokens: { type: integer, format: int64 }
        outputTokens: { type: integer, format: int64 }
        cachedTokens: { type: integer, format: int64 }
        costUsd: { type: number }
    EndEvent:
      type: object
      description: The turn is over. `error` is absent after a success, and `cancelled` after a cancel.
      required: [type]
      properties:
        type: { type: string, enum: [end] }
        error: { type: string }
    AgentCrashedEvent:
      type: object
      description: The agent died. `output` is the tail of what it printed.
      required: [type]
      properties:
        type: { type: string, enum: [agent_crashed] }
        message: { type: string }
        output: { type: string }
