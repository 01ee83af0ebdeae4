#!/usr/bin/env node
import { PopcrnError } from "../model/diagnostic.js";
import { run } from "./parser.js";
import { EXIT } from "./status.js";
import { complain } from "./terminal.js";

try {
  process.exitCode = await run(process.argv.slice(2));
} catch (error) {
  const known = error instanceof PopcrnError;
  complain(
    known
      ? error.message
      : `error: popcrn hit a fault of its own: ${String(error)}\nhint: please report it; POPCRN_DEBUG=1 shows where it happened`,
  );
  if (!known && process.env.POPCRN_DEBUG) console.error(error);
  process.exitCode = EXIT.badInput;
}
