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

Globals:
  Function:
    Runtime: java21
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
          {"requestId":"$context.requestId","caller":"$context.identity.userArn","route":"$context.routeKey","status":"$context.status","ms":"$context.responseLatency"}

  StartFunction:
    Type: AWS::Serverless::Function
    Metadata: {SkipBuild: true}
    Properties:
      Description: Makes sessions and launches turns.
      CodeUri: functions/target/offstage-functions.jar
      Handler: dev.offstage.functions.StartHandler::handleRequest
      AutoPublishAliasAllProperties: true
      VersionDescription: !Sub ${Architecture} ${MemorySize} ${ShareableSecrets} ${GitHosts} ${DaytonaApiUrl} ${DaytonaTarget} ${DaytonaSnapshot}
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
              Action: [dynamodb:GetItem]
              Resource: !GetAtt Sessions.Arn
            - Effect: Allow
              Action: [secretsmanager:GetSecretValue]
              Resource: !Ref Keys
      Events:
        Poll:
          Type: HttpApi
          Properties: {ApiId: !Ref Api, Method: POST, Path: "/sessions/{sessionId}/poll"}
        Events:
          Type: HttpApi
          Properties: {ApiId: !Ref Api, Method: GET, Path: "/sessions/{sessionId}/events"}
        Status:
          Type: HttpApi
          Properties: {ApiId: !Ref Api, Method: GET, Path: "/sessions/{sessionId}"}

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
      AutoPublishAliasAllProperties: true
      VersionDescription: !Sub ${Architecture} ${MemorySize} ${ShareableSecrets} ${GitHosts} ${DaytonaApiUrl} ${DaytonaTarget} ${DaytonaSnapshot}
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

  WorkerFunction:
    Type: AWS::Serverless::Function
    Metadata: {SkipBuild: true}
    Properties:
      Description: Runs the built-in agent's loop.
      CodeUri: functions/target/offstage-functions.jar
      Handler: dev.offstage.functions.WorkerHandler::handleRequest
      FunctionName: !Sub ${AWS::StackName}-worker
      Timeout: 900
      # It invokes itself before its time runs out. A turn's step and time limits end the chain.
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
              Action: [dynamodb:GetItem]
              Resource: !GetAtt Sessions.Arn
            - Effect: Allow
              Action: [secretsmanager:GetSecretValue]
              Resource: !Ref Keys
            - Effect: Allow
              Action: [lambda:InvokeFunction]
              Resource: !Sub arn:${AWS::Partition}:lambda:${AWS::Region}:${AWS::AccountId}:function:${AWS::StackName}-worker:live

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

  # One group for all of the functions, so that one query follows a session through them.
  FunctionLogs:
    Type: AWS::Logs::LogGroup
    Properties:
      RetentionInDays: !Ref LogRetentionDays

  AccessLogs:
    Type: AWS::Logs::LogGroup
    Properties:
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
    Description: The state machine that turns a prompt and a repository into a patch.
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
