// What an agent or a repository wrote stays text, even with the content security policy off.

import assert from "node:assert/strict";
import { once } from "node:events";
import { createServer } from "node:net";
import { awaitPhase, claude, playAgent, startSession, withPage } from "./browser.mjs";

let connections = 0;
const elsewhere = createServer((socket) => ++connections && socket.destroy())
  .listen(0, "127.0.0.1")
  .unref();
await once(elsewhere, "listening");
const url = `http://127.0.0.1:${elsewhere.address().port}/x`;

const tag = "<img src=x onerror=window.ran=1>";
const markup = [
  tag,
  "<script>window.ran=1</script>",
  `<svg onload=window.ran=1><image href="${url}"/></svg>`,
  `<iframe src="${url}"></iframe>`,
  `<style>@import "${url}";</style>`,
  `<link rel=prefetch href="${url}"><meta http-equiv=refresh content="0;${url}">`,
  `<form action="${url}"><button>Allow</button></form>`,
].join("\n\n");
const links = `![leak](${url}) [a](javascript:window.ran=1) [b](JaVaScRiPt&#58;1) [c](data:text/html,x) [d](/api/about) <javascript:1>`;
const costly = [
  `${">".repeat(4000)} deep`,
  "*a _b [c ".repeat(500),
  "long ".repeat(60_000),
  "- *item*\n".repeat(5000),
  `${"|a".repeat(2000)}|\n${"|-".repeat(2000)}|\n${"x\n".repeat(2000)}`,
];
const messages = [
  markup,
  `${links}\n\n| ${tag} |\n|-|\n| \`${tag}\` |\n\n\`\`\`${tag}\n${tag}\n\`\`\``,
  ...costly,
];
const names = [tag, 'quo"te é\nline', "safe\u202etxt.sh", "a b/c d"];
const quoted = (text) => `'${text}'`;

playAgent(
  messages.flatMap((text, n) => [
    claude.words(text),
    claude.call(`t${n}`, tag, { command: `${tag}\u202e`, [tag]: markup }),
    claude.result(`t${n}`, markup),
  ]),
  "mkdir 'a b'",
  ...names.map((name) => `printf '%s\\n' ${quoted(markup)} 'diff --git a/fake b/fake' >${quoted(name)}`),
  `echo ${quoted(tag)} >&2; exit 3`,
);

await withPage({ bypassCSP: true }, async (page) => {
  await startSession(page, { prompt: markup, agent: "claude", name: "hostile" });
  await awaitPhase(page, "crashed");
  await page.locator(".tool summary").first().click();
  assert.equal(await page.locator(".tool pre:not(.input)").textContent(), markup);
  assert.equal(await page.locator(".tool summary code").first().textContent(), `${tag}\\u{202e}`);
  assert.equal(await page.locator(".prompt").textContent(), markup);
  assert.ok((await page.locator(".steps .callout").textContent()).includes(tag));

  const [shown, , ...shownCostly] = await page.locator(".markdown").allTextContents();
  for (const piece of markup.split("\n\n")) assert.ok(shown.includes(piece), piece);
  assert.deepEqual(
    shownCostly.map((text) => text.trim().length),
    costly.map((text) => text.trim().length),
  );
  const anchors = await page.locator(".steps a").evaluateAll((all) => all.map((a) => [a.href, a.rel]));
  assert.ok(anchors.length > 0);
  for (const [href, rel] of anchors) assert.ok(href.startsWith(url) && rel === "noopener noreferrer", href);

  await page.getByRole("link", { name: "Changes" }).click();
  await page.locator(".line.added").first().waitFor();
  assert.deepEqual(await page.locator(".file summary > code").allTextContents(), [
    tag,
    "a b/c d",
    'quo"te é\\nline',
    "safe\\u{202e}txt.sh",
  ]);
  assert.ok((await page.locator(".line.added code").allTextContents()).includes(tag));

  const made =
    "script, iframe, style, link, meta, image, [onerror], [onload], [action], [src]:not([src='/logo.svg'])";
  assert.equal(await page.locator("body").locator(made).count(), 0);
  assert.equal(await page.evaluate(() => window.ran), undefined);

  // And had the page slipped, the policy would have held.
  const guarded = await page.context().browser().newPage();
  await guarded.goto(process.env.PAGE_URL);
  await assert.rejects(
    guarded.evaluate((html) => (document.body.innerHTML = html), tag),
    /TrustedHTML/,
  );
  await assert.rejects(
    guarded.evaluate((to) => fetch(to, { mode: "no-cors" }), url),
    /Failed to fetch/,
  );
  await assert.rejects(guarded.evaluate((src) => Object.assign(new Image(), { src }).decode(), url));
  assert.equal(connections, 0);
});
