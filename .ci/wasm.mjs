// Runs a test binary for wasm32-unknown-unknown. `.ci/targets` makes this cargo's runner.
//
// That target prints nothing. A test that fails traps, and Node's stack trace names it.

import { readFileSync } from "node:fs";

Error.stackTraceLimit = 50;
const { instance } = await WebAssembly.instantiate(readFileSync(process.argv[2]));
process.exitCode = instance.exports.main(0, 0);
