// overlay.cjs THEIRS OURS: rewrites our settings file as theirs with ours laid over it.
const fs = require("node:fs");

const STRING_OR_COMMENT = /("(?:[^"\\]|\\.)*")|\/\/.*|\/\*[^]*?\*\//g;
const read = (path) => JSON.parse(fs.readFileSync(path, "utf8").replace(STRING_OR_COMMENT, "$1"));
const isObject = (value) => value?.constructor === Object;

function overlay(under, over, name) {
  if (Array.isArray(under) && Array.isArray(over)) return [...under, ...over];
  if (!isObject(under) || !isObject(over)) return over;
  // Two servers of one name must not be mixed.
  if (name === "mcpServers") return { ...under, ...over };
  const merged = { ...under };
  for (const inner of Object.keys(over)) merged[inner] = overlay(under[inner], over[inner], inner);
  return merged;
}

const [theirs, ours] = process.argv.slice(2);
try {
  fs.writeFileSync(ours, JSON.stringify(overlay(read(theirs), read(ours))));
} catch (error) {
  // The error's own message may quote the file, and the file may hold a key.
  console.error(`Could not read ${theirs} as JSON (${error.code ?? error.name}).`);
  process.exit(1);
}
