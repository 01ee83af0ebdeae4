import { extname } from "node:path";
import { fail } from "../model/diagnostic.js";
import type { Subject } from "../report/charts.js";
import type { PICTURE_FLAGS, Values } from "./flags.js";
import type { Output } from "./output.js";

type PictureFlags = Values<typeof PICTURE_FLAGS>;

export function checkPlotName({ plot }: PictureFlags): void {
  if (plot === undefined || plot === "-" || [".svg", ".png"].includes(extname(plot).toLowerCase())) return;
  fail(`cannot tell what kind of picture ${plot} should be`, { hint: "end its name in .svg or .png" });
}

/** The files that --plot and --report ask for. The plotting library is loaded only now. */
export async function pictures(
  { plot, report }: PictureFlags,
  subjects: readonly Subject[],
): Promise<Output[]> {
  const outputs: Output[] = [];
  if (plot !== undefined) {
    const { plotOf } = await import("../report/charts.js");
    const { toPng, toSvg } = await import("./render.js");
    const svg = await toSvg(plotOf(subjects));
    outputs.push({ path: plot, content: [extname(plot).toLowerCase() === ".png" ? await toPng(svg) : svg] });
  }
  if (report !== undefined) {
    const { toSvg } = await import("./render.js");
    const { page } = await import("../report/page.js");
    outputs.push({ path: report, content: [await page(subjects, toSvg)] });
  }
  return outputs;
}
