AWSTemplateFormatVersion: "2010-09-09"
Transform: AWS::Serverless-2016-10-31
Description: Offstage runs coding agents in the background of a sandbox, from stateless functions.

# Run `mvn package` first: SAM cannot build a multi-module Maven project, so it takes the jar as it is.

Parameters:
  Architecture:
    Type: String
    Default: arm64
    AllowedValues: [arm64, x86_64]
    Description: The functions' processor. The same jar runs on both.
  MemorySize:
    Type: Number
    Default: 1024
    MinValue: 512
    MaxValue: 10240
    Description: Each function's memory in MB.
  ShareableSecrets:
    Type: String
    Default: ""
    Description: >-
      The entries of the secret that may enter a sandbox, separated by commas. Every caller can read
      them. Empty means the agents' keys.
  GitHosts:
    Type: String
    Default: github.com
    Description: The hosts that a shared git token may be sent to, separated by commas.
  DaytonaApiUrl:
    Type: String
    Default: ""
    Description: The API of a Daytona that you host. Empty means Daytona's own.
  DaytonaTarget:
    Type: String
    Default: ""
    Description: The Daytona region of new sandboxes. Empty means your organization's default.
  DaytonaSnapshot:
    Type: String
    Default: ""
    Description: The snapshot that new sandboxes start from. Empty means Daytona's default.
  DaytonaSecrets:
    Type: String
    Default: ""
    Description: >-
      VARIABLE=secret-name pairs, separated by commas, for secrets that are stored in Daytona. A new
      sandbox sees only a placeholder for each.
  AllowDomains:
    Type: String
    Default: ""
    Description: The only domains that new sandboxes may reach, separated by commas. Empty means any.
  GitHubApiUrl:
    Type: String
    Default: ""
    Description: The API that pull requests are opened on. Empty means github.com's.
  Budget:
    Type: String
    Default: ""
    Description: The budget of a turn that sets none, such as usd=5,tokens=2000000,toolCalls=200.
  MaxBudget:
    Type: String
    Default: ""
    Description: The most that any turn's budget may be, in the same form.
  AlarmTopicArn:
    Type: String
    Default: ""
    Description: An SNS topic that is told when an alarm goes off. Empty means that nobody is.
  RequestsPerSecond:
    Type: Number
    Default: 50
    MinValue: 1
    Description: The steady rate that each route accepts.
  RequestBurst:
    Type: Number
    Default: 100
    MinValue: 1
    Description: The burst that each route accepts.
  LogRetentionDays:
    Type: Number
    Default: 30
    AllowedValues: [1, 3, 5, 7, 14, 30, 60, 90, 120, 150, 180, 365, 400, 545, 731, 1096, 1827, 3653]
    Description: How long logs are kept.

Conditions:
  HasAlarmTopic: !Not [!Equals [!Ref AlarmTopicArn, ""]]

Globals:
  Function:
    # It compiles fully under SnapStart, where java21 stops at the quick compiler.
    Runtime: java25
    Architectures: [!Ref Architecture]
    MemorySize: !Ref MemorySize
    # A call answers within 25 s, and API Gateway gives up at 30.
    Timeout: 28
    # SnapStart serves only published versions, so routes, states and rules all call this alias.
    # SAM publishes no version when only a parameter changes, and the alias would keep the old value.
    # A new description makes CloudFormation publish one, so each VersionDescription lists them.
    AutoPublishAlias: live
    SnapStart: {ApplyOn: PublishedVersions}
    # The functions write JSON themselves. Lambda's JSON format would wrap it and hide the metrics.
    LoggingConfig: {LogGroup: !Ref FunctionLogs, LogFormat: Text}
    Environment:
      Variables:
        OFFSTAGE_SANDBOX: daytona
        OFFSTAGE_STACK: !Ref AWS::StackName
        OFFSTAGE_TABLE: !Ref Sessions
        OFFSTAGE_SECRET: !Ref Keys
        OFFSTAGE_SHAREABLE: !Ref ShareableSecrets
        OFFSTAGE_GIT_HOSTS: !Ref GitHosts
        OFFSTAGE_SNAPSHOT: !Ref DaytonaSnapshot
        # By name, since the worker needs it too and a resource cannot refer to itself.
        OFFSTAGE_WORKER: !Sub ${AWS::StackName}-worker:live
        DAYTONA_API_URL: !Ref DaytonaApiUrl
        DAYTONA_TARGET: !Ref DaytonaTarget
        # Empty means unset. `sam local invoke` can override only what is declared here.
        OFFSTAGE_DEBUG: ""
        DAYTONA_API_KEY: ""
        AWS_ENDPOINT_URL: ""

Resources:
  Sessions:
    Type: AWS::DynamoDB::Table
    Properties:
      BillingMode: PAY_PER_REQUEST
      AttributeDefinitions: [{AttributeName: sessionId, AttributeType: S}]
      KeySchema: [{AttributeName: sessionId, KeyType: HASH}]

  # Filled in after the first deployment, so that no key passes through CloudFormation.
  Keys:
    Type: AWS::SecretsManager::Secret
    Properties:
      Description: A JSON object of DAYTONA_API_KEY and the agents' keys.
      SecretString: "{}"

  Api:
    Type: AWS::Serverless::HttpApi
    Properties:
      Auth:
        EnableIamAuthorizer: true
        DefaultAuthorizer: AWS_IAM
      DefaultRouteSettings:
        ThrottlingRateLimit: !Ref RequestsPerSecond
        ThrottlingBurstLimit: !Ref RequestBurst
      AccessLogSettings:
        DestinationArn: !GetAtt AccessLogs.Arn
        Format: >-
          {"requestId":"$context.requestId","caller":"$context.identity.userArn","route":"$context.routeKey","status":"$context.status","ms":"$context.responseLatency","error":"$context.integrationErrorMessage"}

  StartFunction:
    Type: AWS::Serverless::Function
    Metadata: {SkipBuild: true}
    Properties:
      Description: Makes sessions and launches turns.
      CodeUri: functions/target/offstage-functions.jar
      Handler: dev.offstage.functions.StartHandler::handleRequest
      Environment:
        Variables:
          OFFSTAGE_DAYTONA_SECRETS: !Ref DaytonaSecrets
          OFFSTAGE_ALLOW_DOMAINS: !Ref AllowDomains
          OFFSTAGE_BUDGET: !Ref Budget
          OFFSTAGE_MAX_BUDGET: !Ref MaxBudget
      AutoPublishAliasAllProperties: true
      VersionDescription: !Sub ${Architecture} ${MemorySize} ${ShareableSecrets} ${GitHosts} ${DaytonaApiUrl} ${DaytonaTarget} ${DaytonaSnapshot} ${DaytonaSecrets} ${AllowDomains} ${Budget} ${MaxBudget}
      Policies:
        - Statement:
            - Effect: Allow
              Action: [dynamodb:GetItem, dynamodb:PutItem, dynamodb:DeleteItem]
              Resource: !GetAtt Sessions.Arn
            - Effect: Allow
              Action: [secretsmanager:GetSecretValue]
              Resource: !Ref Keys
            - Effect: Allow
              Action: [lambda:InvokeFunction]
              Resource: !Sub arn:${AWS::Partition}:lambda:${AWS::Region}:${AWS::AccountId}:function:${AWS::StackName}-worker:live
      Events:
        # A SnapStart version that is not called for 14 days goes inactive.
        Daily:
          Type: Schedule
          Properties: {Schedule: rate(1 day), Input: '{"action": "ping"}'}
        Create:
          Type: HttpApi
          Properties: {ApiId: !Ref Api, Method: POST, Path: "/sessions"}
        Turn:
          Type: HttpApi
          Properties: {ApiId: !Ref Api, Method: POST, Path: "/sessions/{sessionId}/turns"}

  PollFunction:
    Type: AWS::Serverless::Function
    Metadata: {SkipBuild: true}
    Properties:
      Description: Reads a turn's events and status.
      CodeUri: functions/target/offstage-functions.jar
      Handler: dev.offstage.functions.PollHandler::handleRequest
      AutoPublishAliasAllProperties: true
      VersionDescription: !Sub ${Architecture} ${MemorySize} ${ShareableSecrets} ${GitHosts} ${DaytonaApiUrl} ${DaytonaTarget} ${DaytonaSnapshot}
      Policies:
        - Statement:
            - Effect: Allow
              Action: [dynamodb:GetItem, dynamodb:Scan]
              Resource: !GetAtt Sessions.Arn
            - Effect: Allow
              Action: [secretsmanager:GetSecretValue]
              Resource: !Ref Keys
      Events:
        Daily:
          Type: Schedule
          Properties: {Schedule: rate(1 day), Input: '{"action": "ping"}'}
        Poll:
          Type: HttpApi
          Properties: {ApiId: !Ref Api, Method: POST, Path: "/sessions/{sessionId}/poll"}
        Events:
          Type: HttpApi
          Properties: {ApiId: !Ref Api, Method: GET, Path: "/sessions/{sessionId}/events"}
        Status:
          Type: HttpApi
          Properties: {ApiId: !Ref Api, Method: GET, Path: "/sessions/{sessionId}"}
        List:
          Type: HttpApi
          Properties: {ApiId: !Ref Api, Method: GET, Path: "/sessions"}
        Turns:
          Type: HttpApi
          Properties: {ApiId: !Ref Api, Method: GET, Path: "/sessions/{sessionId}/turns"}

  CancelFunction:
    Type: AWS::Serverless::Function
    Metadata: {SkipBuild: true}
    Properties:
      Description: Cancels turns and deletes sessions.
      CodeUri: functions/target/offstage-functions.jar
      Handler: dev.offstage.functions.CancelHandler::handleRequest
      AutoPublishAliasAllProperties: true
      VersionDescription: !Sub ${Architecture} ${MemorySize} ${ShareableSecrets} ${GitHosts} ${DaytonaApiUrl} ${DaytonaTarget} ${DaytonaSnapshot}
      Policies:
        - Statement:
            - Effect: Allow
              Action: [dynamodb:GetItem, dynamodb:DeleteItem]
              Resource: !GetAtt Sessions.Arn
            - Effect: Allow
              Action: [secretsmanager:GetSecretValue]
              Resource: !Ref Keys
      Events:
        Daily:
          Type: Schedule
          Properties: {Schedule: rate(1 day), Input: '{"action": "ping"}'}
        Cancel:
          Type: HttpApi
          Properties: {ApiId: !Ref Api, Method: POST, Path: "/sessions/{sessionId}/cancel"}
        Delete:
          Type: HttpApi
          Properties: {ApiId: !Ref Api, Method: DELETE, Path: "/sessions/{sessionId}"}
        # A state machine cannot catch its own end, and its turn would run on.
        WorkflowStopped:
          Type: EventBridgeRule
          Properties:
            Pattern:
              source: [aws.states]
              detail-type: [Step Functions Execution Status Change]
              detail:
                stateMachineArn: [!Ref Workflow]
                status: [ABORTED, TIMED_OUT, FAILED]

  ToolsFunction:
    Type: AWS::Serverless::Function
    Metadata: {SkipBuild: true}
    Properties:
      Description: Runs tools in a sandbox, answers approvals and makes diffs.
      CodeUri: functions/target/offstage-functions.jar
      Handler: dev.offstage.functions.ToolsHandler::handleRequest
      Environment:
        Variables:
          GITHUB_API_URL: !Ref GitHubApiUrl
      AutoPublishAliasAllProperties: true
      VersionDescription: !Sub ${Architecture} ${MemorySize} ${ShareableSecrets} ${GitHosts} ${DaytonaApiUrl} ${DaytonaTarget} ${DaytonaSnapshot} ${GitHubApiUrl}
      Policies:
        - Statement:
            - Effect: Allow
              Action: [dynamodb:GetItem]
              Resource: !GetAtt Sessions.Arn
            - Effect: Allow
              Action: [secretsmanager:GetSecretValue]
              Resource: !Ref Keys
            - Effect: Allow
              Action: [lambda:InvokeFunction]
              Resource: !Sub arn:${AWS::Partition}:lambda:${AWS::Region}:${AWS::AccountId}:function:${AWS::StackName}-worker:live
      Events:
        Daily:
          Type: Schedule
          Properties: {Schedule: rate(1 day), Input: '{"action": "ping"}'}
        Read:
          Type: HttpApi
          Properties: {ApiId: !Ref Api, Method: POST, Path: "/sessions/{sessionId}/tools/read"}
        Grep:
          Type: HttpApi
          Properties: {ApiId: !Ref Api, Method: POST, Path: "/sessions/{sessionId}/tools/grep"}
        Bash:
          Type: HttpApi
          Properties: {ApiId: !Ref Api, Method: POST, Path: "/sessions/{sessionId}/tools/bash"}
        Approve:
          Type: HttpApi
          Properties: {ApiId: !Ref Api, Method: POST, Path: "/sessions/{sessionId}/approvals/{approvalId}"}
        Diff:
          Type: HttpApi
          Properties: {ApiId: !Ref Api, Method: GET, Path: "/sessions/{sessionId}/diff"}
        Push:
          Type: HttpApi
          Properties: {ApiId: !Ref Api, Method: POST, Path: "/sessions/{sessionId}/push"}

  WorkerFunction:
    Type: AWS::Serverless::Function
    Metadata: {SkipBuild: true}
    Properties:
      Description: Runs the built-in agent's loop, and the daily sweep of the index.
      CodeUri: functions/target/offstage-functions.jar
      Handler: dev.offstage.functions.WorkerHandler::handleRequest
      FunctionName: !Sub ${AWS::StackName}-worker
      Timeout: 900
      # It invokes itself before its time runs out. A turn's limits, or the table's end, end the chain.
      RecursiveLoop: Allow
      Environment:
        Variables:
          ANTHROPIC_API_KEY: ""
          ANTHROPIC_BASE_URL: ""
          OPENAI_API_KEY: ""
          OPENAI_BASE_URL: ""
      AutoPublishAliasAllProperties: true
      VersionDescription: !Sub ${Architecture} ${MemorySize} ${ShareableSecrets} ${GitHosts} ${DaytonaApiUrl} ${DaytonaTarget} ${DaytonaSnapshot}
      Policies:
        - Statement:
            - Effect: Allow
              Action: [dynamodb:GetItem, dynamodb:Scan, dynamodb:DeleteItem]
              Resource: !GetAtt Sessions.Arn
            - Effect: Allow
              Action: [secretsmanager:GetSecretValue]
              Resource: !Ref Keys
            - Effect: Allow
              Action: [lambda:InvokeFunction]
              Resource: !Sub arn:${AWS::Partition}:lambda:${AWS::Region}:${AWS::AccountId}:function:${AWS::StackName}-worker:live
      Events:
        Daily:
          Type: Schedule
          Properties: {Schedule: rate(1 day), Input: '{"action": "sweep"}'}

  Workflow:
    Type: AWS::Serverless::StateMachine
    Properties:
      Type: STANDARD
      DefinitionUri: functions/statemachine/turn.asl.json
      DefinitionSubstitutions:
        StartFunction: !Ref StartFunction.Alias
        PollFunction: !Ref PollFunction.Alias
        CancelFunction: !Ref CancelFunction.Alias
        ToolsFunction: !Ref ToolsFunction.Alias
      Policies:
        - Statement:
            - Effect: Allow
              Action: [lambda:InvokeFunction]
              Resource:
                - !Ref StartFunction.Alias
                - !Ref PollFunction.Alias
                - !Ref CancelFunction.Alias
                - !Ref ToolsFunction.Alias

  CallerPolicy:
    Type: AWS::IAM::ManagedPolicy
    Properties:
      Description: Calls Offstage's routes and runs its workflow, with access to all of its sessions.
      PolicyDocument:
        Version: "2012-10-17"
        Statement:
          - Effect: Allow
            Action: [execute-api:Invoke]
            Resource: !Sub arn:${AWS::Partition}:execute-api:${AWS::Region}:${AWS::AccountId}:${Api}/*
          - Effect: Allow
            Action: [states:StartExecution]
            Resource: !Ref Workflow
          - Effect: Allow
            Action: [states:DescribeExecution, states:StopExecution]
            Resource: !Sub arn:${AWS::Partition}:states:${AWS::Region}:${AWS::AccountId}:execution:${Workflow.Name}:*

  FaultAlarm:
    Type: AWS::CloudWatch::Alarm
    Properties:
      AlarmDescription: Calls are failing with a 5xx. Search the functions' log for "faults":1.
      Namespace: Offstage
      MetricName: faults
      Dimensions: [{Name: stack, Value: !Ref AWS::StackName}]
      Statistic: Sum
      Period: 300
      Threshold: 5
      ComparisonOperator: GreaterThanOrEqualToThreshold
      EvaluationPeriods: 1
      TreatMissingData: notBreaching
      AlarmActions: !If [HasAlarmTopic, [!Ref AlarmTopicArn], !Ref AWS::NoValue]

  ThrottleAlarm:
    Type: AWS::CloudWatch::Alarm
    Properties:
      # Concurrency is shared by the account's functions in a region, and so is this metric.
      AlarmDescription: Lambda is refusing calls in this region. Ask AWS for more concurrent executions.
      Namespace: AWS/Lambda
      MetricName: Throttles
      Statistic: Sum
      Period: 300
      Threshold: 1
      ComparisonOperator: GreaterThanOrEqualToThreshold
      EvaluationPeriods: 1
      TreatMissingData: notBreaching
      AlarmActions: !If [HasAlarmTopic, [!Ref AlarmTopicArn], !Ref AWS::NoValue]

  # One group for all of the functions, so that one query follows a session through them.
  FunctionLogs:
    Type: AWS::Logs::LogGroup
    Properties:
      RetentionInDays: !Ref LogRetentionDays

  AccessLogs:
    Type: AWS::Logs::LogGroup
    Properties:
      # Elsewhere each group takes room in one account-wide policy, which a crowded account has filled.
      LogGroupName: !Sub /aws/vendedlogs/offstage/${AWS::StackName}/access
      RetentionInDays: !Ref LogRetentionDays

Outputs:
  ApiUrl:
    Description: The base of every route. Sign requests with SigV4 for execute-api.
    Value: !Sub https://${Api}.execute-api.${AWS::Region}.${AWS::URLSuffix}
  SecretArn:
    Description: Put DAYTONA_API_KEY and the agents' keys here, as a JSON object.
    Value: !Ref Keys
  CallerPolicyArn:
    Description: Attach this to whoever may use the routes and the workflow.
    Value: !Ref CallerPolicy
  WorkflowArn:
    Description: The state machine that turns a prompt and a repository into a checked patch or branch.
    Value: !Ref Workflow
  StartFunctionArn:
    Description: The alias to invoke with a direct start payload.
    Value: !Ref StartFunction.Alias
  PollFunctionArn:
    Description: The alias to invoke with a direct poll payload.
    Value: !Ref PollFunction.Alias
  CancelFunctionArn:
    Description: The alias to invoke with a direct cancel payload.
    Value: !Ref CancelFunction.Alias
  ToolsFunctionArn:
    Description: The alias to invoke with a direct tools payload.
    Value: !Ref ToolsFunction.Alias
  TableName:
    Description: The index of sessions.
    Value: !Ref Sessions
  LogGroup:
    Description: One JSON line for each call to any function.
    Value: !Ref FunctionLogs
