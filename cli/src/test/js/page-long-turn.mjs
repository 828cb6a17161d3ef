// A turn of over 10,000 events, with a reload in the middle of a sentence.

import assert from "node:assert/strict";
import { writeFileSync } from "node:fs";
import { awaitPhase, claude, playAgent, startSession, withPage } from "./browser.mjs";

const STEPS = 3400;
const step = (n) => [
  claude.words(`Step **${n}**.`),
  claude.call(`t${n}`, "Bash", { command: `echo ${n}` }),
  claude.result(`t${n}`, `out ${n}`),
];
const steps = (from, to) => Array.from({ length: to - from }, (_, n) => step(from + n)).flat();

playAgent([...steps(0, STEPS / 2), claude.words("Half a sen")], "until [ -e ../go-on ]; do sleep 0.1; done", [
  claude.words("tence. "),
  ...steps(STEPS / 2, STEPS),
]);

await withPage({}, async (page) => {
  // The browser can answer the person only between tasks, so what counts is the work in one task.
  await page.addInitScript(() => {
    const observer = new MutationObserver((changes) => {
      const added = changes.filter(({ target }) => target.className === "steps").length;
      window.mostAtOnce = Math.max(window.mostAtOnce ?? 0, added);
    });
    observer.observe(document, { childList: true, subtree: true });
  });
  const texts = (selector) =>
    page.evaluate((all) => [...document.querySelectorAll(all)].map((node) => node.textContent), selector);
  const halfway = () =>
    page.waitForFunction(() => document.querySelector(".steps")?.lastChild?.textContent === "Half a sen");

  await startSession(page, { prompt: "Count", agent: "claude", name: "long" });
  await halfway();
  await page.reload();
  await halfway();
  await page.locator(".composer textarea").focus();
  writeFileSync("../go-on", "");
  await page.keyboard.type("typed meanwhile");
  await awaitPhase(page, "completed");

  const numbers = Array.from({ length: STEPS }, (_, n) => n);
  assert.deepEqual(
    await texts(".markdown"),
    numbers.map((n) => `${n === STEPS / 2 ? "Half a sentence. " : ""}Step ${n}.`),
  );
  assert.deepEqual(
    await texts('.tool[data-state="done"] code'),
    numbers.map((n) => `echo ${n}`),
  );
  assert.equal(await page.locator(".composer textarea").inputValue(), "typed meanwhile");
  const mostAtOnce = await page.evaluate(() => window.mostAtOnce);
  assert.ok(mostAtOnce > 0 && mostAtOnce <= 400, `${mostAtOnce} steps were added in one task`);

  // The view has kept to the end, and only the call that is unfolded has its output made.
  await page.waitForFunction(
    () => document.querySelector(".turn > footer").getBoundingClientRect().bottom < innerHeight,
  );
  await page.locator(".steps > :last-child summary").click();
  await page.locator(".tool .input").waitFor();
  assert.deepEqual(await texts(".tool pre:not(.input)"), [`out ${STEPS - 1}`]);
});
