import { fail } from "../model/diagnostic.js";
import { LIMITS } from "../model/limits.js";
import { startMixture } from "../model/mixture.js";
import type { Network } from "../model/network.js";
import type { Model } from "../model/protocol.js";
import { expand } from "./expand.js";
import { TooLarge } from "./too-large.js";

/** The model's flat network, expanded from its ruleset if it has none yet. */
export function networkOf(
  { network, ruleset, protocol }: Model,
  maxReactions: number = LIMITS.reactions,
): Network {
  if (network) return network;
  if (!ruleset || !protocol)
    fail("the ideal scheme has no reactions: it runs the program directly", {
      hint: "use --scheme compact or --scheme paper",
    });
  const { population, settings } = protocol;
  return expand(ruleset, startMixture(ruleset.pools, population, settings.inputs), population, maxReactions);
}

/** The model with its flat network, or as it is if that would be too large. */
export function flattened<M extends Model>(model: M, maxReactions?: number): M {
  if (!model.ruleset || model.network) return model;
  try {
    return { ...model, network: networkOf(model, maxReactions) };
  } catch (error) {
    if (error instanceof TooLarge) return model;
    throw error;
  }
}
