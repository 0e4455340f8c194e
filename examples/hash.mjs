// A hash for --exec: prngbench check --exec 'node examples/hash.mjs'

import { createHash } from "node:crypto";

/** @param {Buffer} key */
const hash = (key) => createHash("sha256").update(key).digest().readBigUInt64LE();

// Answering a chunk of lines in one write is several times faster than console.log.
let unfinished = "";
for await (const chunk of process.stdin) {
  const lines = (unfinished + chunk).split("\n");
  unfinished = lines.pop() ?? "";
  process.stdout.write(lines.map((line) => `${hash(Buffer.from(line, "hex"))}\n`).join(""));
}
