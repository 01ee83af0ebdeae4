import { type Diagnostic, fail, type Place, PopcrnError, within } from "../model/diagnostic.js";
import { LIMITS } from "../model/limits.js";

/** Collects a program's errors, so that one run reports several. */
export class Findings {
  private readonly diagnostics: Diagnostic[] = [];
  private size = 0;

  report(diagnostic: Diagnostic): void {
    if (this.diagnostics.push(diagnostic) >= LIMITS.diagnostics) this.throwIfAny();
  }

  /** Runs one check. If it fails, its errors are kept and the result is undefined. */
  attempt<T>(place: Place, check: () => T): T | undefined {
    try {
      return within(place, check);
    } catch (error) {
      if (!(error instanceof PopcrnError) || this.diagnostics.length >= LIMITS.diagnostics) throw error;
      if (this.size > LIMITS.programSize) throw error;
      for (const diagnostic of error.diagnostics) this.report(diagnostic);
      return undefined;
    }
  }

  /** Counts one more statement or term towards the limit on a written-out program. */
  grow(place: Place): void {
    if (++this.size <= LIMITS.programSize) return;
    fail(`written out, the program is larger than the limit of ${LIMITS.programSize} terms`, {
      place,
      hint: "use shorter ranges in `for` and `every`",
    });
  }

  throwIfAny(): void {
    if (this.diagnostics.length === 0) return;
    const lineOf = ({ place }: Diagnostic): number => (typeof place === "object" ? place.line : 0);
    throw new PopcrnError(this.diagnostics.toSorted((a, b) => lineOf(a) - lineOf(b)));
  }
}

/** Gives up on a term whose fault has been reported elsewhere. */
export function alreadyReported(): never {
  throw new PopcrnError([]);
}
