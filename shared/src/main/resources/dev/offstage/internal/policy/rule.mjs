
/** Why the command may not run, or undefined if it may. */
export function check(command) {
  const oneLine = typeof command === "string" && !/[\x00-\x1f]/.test(command);
  return oneLine && new RegExp(rule.pattern).test(command) ? undefined : rule.refusal;
}
