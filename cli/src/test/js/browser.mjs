// What the page's tests share. PageRealIT starts the server, and runs them in the project's folder.

import assert from "node:assert/strict";
import { writeFileSync } from "node:fs";

const { chromium } = await import(process.env.PLAYWRIGHT);
export const origin = new URL(process.env.PAGE_URL).origin;

/** Runs a test on the page, and fails it on any script error, dialog or request to another origin. */
export async function withPage(options, test) {
  const browser = await chromium.launch({ executablePath: process.env.CHROMIUM, args: ["--disable-gpu"] });
  const page = await browser.newPage(options);
  const faults = [];
  const calls = [];
  page.setDefaultTimeout(60_000);
  page.on("pageerror", (error) => faults.push(error.stack));
  page.on("dialog", (dialog) => faults.push(dialog.message()) && dialog.dismiss());
  page.on("console", (line) => /Content Security|Trusted/.test(line.text()) && faults.push(line.text()));
  page.on("request", (request) => {
    const url = new URL(request.url());
    if (url.origin !== origin) faults.push(`Requested ${url}`);
    if (url.pathname.startsWith("/api/")) calls.push(`${request.method()} ${url.pathname.slice(4)}`);
  });
  try {
    await page.goto(process.env.PAGE_URL);
    await test(page, calls);
    assert.deepEqual(faults, []);
    console.log("passed");
  } catch (error) {
    console.error(faults, (await page.locator("body").innerText()).slice(0, 3000));
    throw error;
  } finally {
    await browser.close();
  }
}

export async function startSession(page, { prompt, agent, name, permissions = "all", repo = "" }) {
  await page.getByLabel("Prompt").fill(prompt);
  await page.getByLabel(/^Agent/).selectOption(agent);
  await page.getByLabel("Permissions").selectOption(permissions);
  await page.getByLabel("Name").fill(name);
  await page.getByLabel("Repository").fill(repo);
  await page.getByRole("button", { name: "Start session" }).click();
}

export const awaitPhase = (page, phase) => page.locator(`.title [data-phase="${phase}"]`).waitFor();

/** What the stand-in for Claude Code prints. */
export const claude = {
  words: (text) => ({
    type: "stream_event",
    event: { type: "content_block_delta", index: 0, delta: { type: "text_delta", text } },
  }),
  call: (id, name, input) => ({
    type: "assistant",
    message: { id, content: [{ type: "tool_use", id, name, input }] },
  }),
  result: (id, content) => ({
    type: "user",
    message: { content: [{ type: "tool_result", tool_use_id: id, content }] },
  }),
};

/** Sets what the stand-in does: a list is lines to print, and a string is a line of shell. */
export function playAgent(...steps) {
  const script = steps.map((step, index) => {
    if (typeof step === "string") return step;
    writeFileSync(`../lines-${index}`, step.map((line) => `${JSON.stringify(line)}\n`).join(""));
    return `cat ../lines-${index}`;
  });
  writeFileSync("../agent.sh", script.join("\n"));
}
