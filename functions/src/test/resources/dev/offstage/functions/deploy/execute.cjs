// Runs one execution in aws-local-stepfunctions, with its waits shortened, and prints how it went.
// Usage: execute.cjs INTERPRETER JOB.json, where the job is {definition, arn, input}.
const { StateMachine } = require(process.argv[2]);
const { definition, arn, input } = require(process.argv[3]);

const short = Object.fromEntries(Object.keys(definition.States).map((name) => [name, 200]));
const execution = new StateMachine(definition).run(input, {
  context: { Execution: { Id: arn } },
  overrides: { waitTimeOverrides: short, retryIntervalOverrides: short },
});
const outcome = execution.result.then(
  (output) => ({ output }),
  (failure) => ({ error: failure.cause.name, cause: failure.cause.message }),
);

(async () => {
  const retried = [];
  // An upper bound: the interpreter's JsonMerge writes into states that it has already logged.
  let largestState = 0;
  for await (const event of execution.eventLogs) {
    if (event.type === 'StateRetried') retried.push(event.state.name);
    if (event.type === 'StateExited') {
      largestState = Math.max(largestState, Buffer.byteLength(JSON.stringify(event.state.output)));
    }
  }
  console.log(JSON.stringify({ ...(await outcome), retried, largestState }));
})();
