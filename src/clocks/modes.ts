import type { ClockMode } from "../model/protocol.js";
import { decay } from "./decay.js";
import { eliminate } from "./eliminate.js";
import { junta } from "./junta.js";
import { seeded } from "./seeded.js";
import type { Source, SourceNeeds } from "./source.js";

export const CLOCK_MODES: Readonly<Record<ClockMode, (needs: SourceNeeds) => Source>> = {
  eliminate,
  seeded,
  decay,
  junta,
};
