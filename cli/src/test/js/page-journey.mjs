// A whole session with the real Claude Code, from its start to its deletion.

import assert from "node:assert/strict";
import { awaitPhase, origin, startSession, withPage } from "./browser.mjs";

await withPage({}, async (page) => {
  const button = (name) => page.getByRole("button", { name, exact: true });
  const words = () => page.locator(".markdown").allInnerTexts();
  await page.getByText("No sessions yet").waitFor();
  assert.equal(page.url(), `${origin}/`);

  const prompt = "Add a line to the notes";
  await startSession(page, {
    prompt,
    agent: "claude",
    name: "notes",
    permissions: "ask",
    repo: "../origin.git",
  });
  await awaitPhase(page, "waiting");
  assert.deepEqual(await words(), ["I will edit the notes."]);
  assert.equal(await page.locator(".markdown strong").innerText(), "edit");

  await page.reload();
  await awaitPhase(page, "waiting");
  assert.deepEqual(await page.locator(".prompt").allInnerTexts(), [prompt]);
  assert.deepEqual(await words(), ["I will edit the notes."]);
  assert.match(await page.locator(".approval").innerText(), /echo three >>notes\.txt; echo saved/);
  await page.getByRole("link", { name: /^notes.*Needs approval/ }).waitFor();
  await button("Allow").click();

  const second = page.locator(".approval.waiting", { hasText: "rm notes.txt" });
  await second.getByLabel("Reason").fill("keep the notes");
  await page.keyboard.press("Enter");
  await awaitPhase(page, "completed");
  assert.deepEqual(await words(), ["I will edit the notes.", "Now to tidy up.", "All done."]);
  assert.deepEqual(await page.locator(".approval strong").allInnerTexts(), [
    "Shell was allowed",
    "Shell was denied: keep the notes",
  ]);
  await page
    .locator(".turn footer", { hasText: /Completed.*\ds.*300 tokens in, 60 out.*\$0\.\d+/ })
    .waitFor();

  assert.equal(await page.locator(".tool pre").count(), 0);
  await page.locator(".tool summary").first().click();
  assert.equal(await page.locator(".tool pre:not(.input)").innerText(), "saved");

  await page.getByRole("link", { name: "Changes" }).click();
  assert.equal(await page.locator(".line.added code").textContent(), "three");
  assert.deepEqual(await page.locator(".file summary > code").allTextContents(), ["notes.txt"]);
  const colour = (kind) =>
    page
      .locator(`.line.${kind}`)
      .first()
      .evaluate((line) => getComputedStyle(line).backgroundColor);
  assert.notEqual(await colour("added"), await colour("same"));

  await button("Push").click();
  await page.getByLabel("Branch").fill("main");
  await page.keyboard.press("Enter");
  await page.getByRole("dialog").getByRole("alert").waitFor();
  await page.getByLabel("Branch").fill("review");
  await page.keyboard.press("Enter");
  await page.getByText(/^Pushed [0-9a-f]{10} to review/).waitFor();
  await button("Done").click();

  await button("Delete").click();
  await page.getByRole("dialog").getByRole("button", { name: "Delete" }).click();
  await page.getByText("No sessions yet").waitFor();
});
