// Every kind of change that git writes, as the page's parser reads it.

import assert from "node:assert/strict";
import { execSync } from "node:child_process";
import { parsePatch } from "../../main/resources/dev/offstage/cli/ui/patch.js";

const patch = execSync(
  `git init -q . && seq 20 >edited && seq 50 99 >'old name' && echo bye >gone && : >script
  git add . && git -c user.name=t -c user.email=t@example.com commit -qm first
  sed -i '2s/.*/++ b\\/two/; 19d' edited && printf end >>edited
  mv 'old name' 'né name' && rm gone && chmod +x script && ln -s edited link && printf '\\0-' >blob
  git add . && git diff --cached --binary -M`,
  { encoding: "utf8" },
);

const files = parsePatch(patch);
assert.deepEqual(
  files.map(({ path, notes, added, removed }) => `${path} (${notes}) +${added} -${removed}`),
  [
    "blob (new,binary) +0 -0",
    "edited () +2 -2",
    "gone (deleted) +0 -1",
    "link (new link) +1 -0",
    "né name (renamed from old name) +0 -0",
    "script (mode 755) +0 -0",
  ],
);
assert.deepEqual(
  files[1].lines.filter(({ kind }) => kind !== "same" && kind !== "hunk"),
  [
    { kind: "removed", text: "2", before: 2 },
    { kind: "added", text: "++ b/two", after: 2 },
    { kind: "removed", text: "19", before: 19 },
    { kind: "added", text: "end", after: 20 },
    { kind: "remark", text: " No newline at end of file" },
  ],
);
console.log("passed");
