import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { type Browser, chromium } from "playwright-core";
import { afterAll, beforeAll, expect, onTestFinished } from "vitest";
import { Client } from "../../client/index.js";
import { KEY, sharedServer } from "../server/shared-server.js";

const NAMES = ["chromium", "chromium-browser", "google-chrome", "google-chrome-stable"];

function findChromium() {
  const folders = process.env.PATH.split(delimiter);
  const found = NAMES.flatMap((name) => folders.map((folder) => join(folder, name))).find(
    existsSync,
  );
  if (found === undefined) {
    throw new Error(`these tests need one of ${NAMES.join(", ")} on PATH`);
  }
  return found;
}

/** A real service and a real Chromium, for the tests of one file. */
export function sharedConsole(flags = {}) {
  const server = sharedServer(flags);
  let browser: Browser;

  beforeAll(async () => {
    browser = await chromium.launch({ executablePath: findChromium() });
  });
  afterAll(() => browser?.close());

  return {
    server,
    admin: () => new Client({ url: server.url, key: KEY }),

    /**
     * A page in a new profile, signed in with `key` unless that is null. Other options are
     * Playwright's. An exception, a logged error or a CSP violation fails the test.
     */
    async open(path = "/console", { key = KEY, ...options } = {}) {
      const problems = [];
      const context = await browser.newContext({ baseURL: server.url, ...options });
      const page = await context.newPage();

      page.setDefaultTimeout(20_000);
      page.on("pageerror", (error) => problems.push(error.stack));
      page.on("console", (message) => {
        // Chromium itself logs each refused request and lost socket, which the page may well expect.
        const isNetwork = /^(Failed to load resource|WebSocket connection to)/.test(message.text());
        if (message.type() === "error" && !isNetwork) {
          problems.push(message.text());
        }
      });
      onTestFinished(async () => {
        await context.close();
        expect(problems).toEqual([]);
      });

      if (key !== null) {
        await page.goto("/health");
        await page.evaluate((secret) => sessionStorage.setItem("massbox.key", secret), key);
      }
      await page.goto(path);
      return page;
    },
  };
}
