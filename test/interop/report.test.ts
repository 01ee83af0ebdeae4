import { execFileSync } from "node:child_process";
import { pathToFileURL } from "node:url";
import { chromium } from "playwright-core";
import { expect, it, onTestFinished } from "vitest";
import { workspace } from "../support/cli.js";
import { succeeded } from "./python.js";

const executablePath = () =>
  process.env.CHROMIUM ??
  execFileSync(
    "sh",
    ["-c", "command -v chromium || command -v chromium-browser || command -v google-chrome"],
    { encoding: "utf8" },
  ).trim();

it("the report shows all its parts in Chromium, loads nothing, and fits a narrow window", async () => {
  const { run, path, put, get } = workspace("majority");
  put("<img src=x>.pop", get("majority.pop"));
  succeeded(
    run([
      "validate",
      "<img src=x>.pop",
      ..."-n 201 --input A=101 --input B=100 --runs 2 --seed 1 --report report.html".split(" "),
    ]),
  );

  const browser = await chromium.launch({ executablePath: executablePath() });
  onTestFinished(() => browser.close());
  const page = await browser.newPage({ viewport: { width: 600, height: 800 } });
  const [requests, complaints] = [[], []];
  page.on("request", (request) => requests.push(request.url()));
  page.on("console", (message) => complaints.push(message.text()));
  const address = pathToFileURL(path("report.html")).href;
  await page.goto(address);

  expect([requests, complaints]).toEqual([[address], []]);
  expect(await page.locator("h1").innerText()).toMatch(/^PASSED<img src=x>\.pop: Majority/);
  for (const text of [
    "Inputs and outputs",
    "The line being run",
    "The oscillator",
    "Slots of thread Main",
    "Size by layer",
    "2 of 2 runs passed",
  ]) {
    expect(await page.getByText(text).first().isVisible()).toBe(true);
  }
  expect(await page.locator(".mark-line path").count()).toBe(3 + 1 + 3);
  expect(await page.locator(".slots circle").count()).toBe(11);
  expect(await page.evaluate("document.documentElement.scrollWidth")).toBe(600);
});
