import { expect, it } from "vitest";
import { grouped } from "../../src/expansion/too-large.js";

it.each([0, 7, 999, 1000, 21_676, 100_000, -123_456, 1e12])(
  "groups the digits of %d as English does",
  (count) => {
    expect(grouped(count)).toBe(count.toLocaleString("en-US"));
  },
);
