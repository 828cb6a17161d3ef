// Reads a patch as git writes it.

/** @typedef {{kind: "hunk" | "added" | "removed" | "same" | "remark", text: string, before?: number, after?: number}} Line */

/**
 * @typedef {object} FileChange
 * @property {string} path
 * @property {string[]} notes Such as "new" or "binary".
 * @property {Line[]} lines
 * @property {number} added
 * @property {number} removed
 */

const HEADER = "diff --git ";

/** @type {Record<string, string>} */
const ESCAPES = { a: "\x07", b: "\b", f: "\f", n: "\n", r: "\r", t: "\t", v: "\v" };

/**
 * @param {string} patch
 * @returns {FileChange[]}
 */
export function parsePatch(patch) {
  /** @type {FileChange[]} */
  const files = [];
  let before = 0;
  let after = 0;
  for (const line of patch.split("\n")) {
    const file = files.at(-1);
    const hunk = /^@@ -(\d+)\S* \+(\d+)/.exec(line);
    const text = line.slice(1);
    if (line.startsWith(HEADER)) {
      // Names may hold spaces. But the two are the same, unless a later line tells of a rename.
      const names = line.slice(HEADER.length);
      const path = unquote(names.slice(Math.ceil(names.length / 2))).slice("b/".length);
      files.push({ path, notes: [], lines: [], added: 0, removed: 0 });
    } else if (!file || !line) {
      continue;
    } else if (hunk) {
      [before, after] = [Number(hunk[1]), Number(hunk[2])];
      file.lines.push({ kind: "hunk", text: line });
    } else if (file.lines.length === 0) {
      readHeader(file, line);
    } else if (line[0] === "+") {
      file.lines.push({ kind: "added", text, after: after++ });
      file.added++;
    } else if (line[0] === "-") {
      file.lines.push({ kind: "removed", text, before: before++ });
      file.removed++;
    } else {
      file.lines.push(
        line[0] === " " ? { kind: "same", text, before: before++, after: after++ } : { kind: "remark", text },
      );
    }
  }
  return files;
}

/**
 * @param {FileChange} file
 * @param {string} line
 */
function readHeader(file, line) {
  const [, verb, side, name] = /^(rename|copy) (from|to) (.*)/s.exec(line) ?? [];
  if (side === "to") file.path = unquote(name);
  else if (side) file.notes.push(`${verb === "copy" ? "copied" : "renamed"} from ${unquote(name)}`);
  else if (line.startsWith("new file")) file.notes.push(line.endsWith("120000") ? "new link" : "new");
  else if (line.startsWith("deleted file")) file.notes.push("deleted");
  else if (line.startsWith("new mode")) file.notes.push(`mode ${line.slice(-3)}`);
  else if (line === "GIT binary patch" || line.startsWith("Binary files ")) file.notes.push("binary");
}

/**
 * Git quotes an unusual name as C would, with its UTF-8 bytes in octal.
 * @param {string} name
 */
function unquote(name) {
  if (!name.startsWith('"')) return name;
  return name.slice(1, -1).replace(/((?:\\[0-7]{3})+)|\\(.)/g, (_, /** @type {string=} */ octal, letter) => {
    if (!octal) return ESCAPES[letter] ?? letter;
    const bytes = Uint8Array.from(octal.slice(1).split("\\"), (digits) => parseInt(digits, 8));
    return new TextDecoder("utf-8", { ignoreBOM: true }).decode(bytes);
  });
}
