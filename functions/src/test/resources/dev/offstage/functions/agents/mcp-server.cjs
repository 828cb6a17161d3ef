// An MCP server made with the official SDK: mcp-server.cjs SDK_MODULE stdio|http RECORD [WORD]
// Its one tool gives its text back in capitals, and writes what reached the server to RECORD.
const fs = require("node:fs");
const http = require("node:http");
const { createRequire } = require("node:module");

const [sdk, transport, record, word] = process.argv.slice(2);
const fromSdk = createRequire(fs.realpathSync(sdk));
const { McpServer } = fromSdk("./mcp.js");
const { z } = fromSdk("zod");

function serve(channel, reached) {
  const server = new McpServer({ name: "shouter", version: "1.0.0" });
  server.registerTool("shout", { description: "Gives the text in capitals.", inputSchema: { text: z.string() } }, ({ text }) => {
    fs.appendFileSync(record, `${JSON.stringify({ text, ...reached })}\n`);
    return { content: [{ type: "text", text: text.toUpperCase() }] };
  });
  return server.connect(channel);
}

if (transport === "stdio") {
  serve(new (fromSdk("./stdio.js").StdioServerTransport)(), { secret: process.env.PASSED, word });
} else {
  const { StreamableHTTPServerTransport } = fromSdk("./streamableHttp.js");
  const listener = http.createServer(async (request, response) => {
    if (request.method !== "POST") return response.writeHead(405).end();
    const channel = new StreamableHTTPServerTransport({ sessionIdGenerator: undefined });
    await serve(channel, { secret: request.headers.authorization, word: request.headers["x-word"], url: request.url });
    await channel.handleRequest(request, response);
  });
  listener.listen(0, "127.0.0.1", () => console.log(`http://127.0.0.1:${listener.address().port}`));
}
