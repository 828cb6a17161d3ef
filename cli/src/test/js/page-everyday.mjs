// The page on a deployment: by keyboard, narrow and dark, through an outage, and then at rest.

import assert from "node:assert/strict";
import { awaitPhase, origin, withPage } from "./browser.mjs";

await withPage({ viewport: { width: 380, height: 700 }, colorScheme: "dark" }, async (page, calls) => {
  const replies = [];
  page.on("requestfinished", async (request) =>
    replies.push(await (await request.response()).text().catch(() => "")),
  );
  await page.clock.install();
  await page.reload();

  async function tabTo(control) {
    await control.waitFor();
    for (let presses = 0; presses < 30; presses++) {
      if (await control.evaluate((node) => node === document.activeElement)) return;
      await page.keyboard.press("Tab");
    }
    assert.fail(`Tab never reaches ${control}`);
  }
  const press = (role, name) =>
    tabTo(page.getByRole(role, { name })).then(() => page.keyboard.press("Enter"));
  const type = (label, text) => tabTo(page.getByLabel(label)).then(() => page.keyboard.insertText(text));
  const send = (label, text) => type(label, text).then(() => page.keyboard.press("Enter"));
  /** The calls about any one session that a minute of the page's time brings. */
  async function callsAtRest() {
    const before = calls.length;
    await page.clock.runFor(60_000);
    await Promise.all([page.waitForResponse("**/api/about"), page.evaluate(() => fetch("/api/about"))]);
    return calls.slice(before).filter((call) => call.includes("/sessions/"));
  }

  await press("link", "New session");
  await type("Model", "slow");
  await type("Name", "slow");
  await send("Prompt", "word ".repeat(150));
  await page.locator(".markdown", { hasText: "word" }).waitFor();
  assert.equal(
    await page.evaluate(() => getComputedStyle(document.documentElement).backgroundColor),
    "rgb(23, 23, 28)",
  );
  assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), 380);

  // A turn that is not open is not polled, though it runs.
  await press("link", "All sessions");
  await page.locator(".session").waitFor({ state: "detached" });
  assert.deepEqual(await callsAtRest(), []);
  await press("link", /^slow/);

  await page.route("**/events?*", (route) => route.abort());
  await page.getByRole("alert").getByText("Could not reach").waitFor();
  await page.unroute("**/events?*");
  await page.getByRole("alert").waitFor({ state: "detached" });

  await press("button", "Cancel turn");
  await awaitPhase(page, "cancelled");
  await send("Follow-up", "again");
  await page.locator(".turn:last-child footer", { hasText: /Completed.*\ds/ }).waitFor();
  assert.equal(await page.locator(".markdown").last().innerText(), "again");
  assert.equal(await page.locator(".turn").count(), 2);
  assert.deepEqual(await callsAtRest(), []);

  await press("link", "Changes");
  await page.getByText("No changes").waitFor();
  await page.goto(`${origin}/#/sessions/missing`);
  await page
    .getByRole("alert")
    .getByText(/missing/)
    .waitFor();

  const seen = replies.join("");
  assert.ok(seen.includes('"runPhase"') && !seen.includes("the-deployments-own-token"));
});
