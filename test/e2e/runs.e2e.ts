import { expect, test } from "vitest";
import { sharedConsole } from "./browser.js";

const { admin, open } = sharedConsole();

test("the history is charted, paged and filtered, and a run shows its text as text", async () => {
  await admin().evaluate({ source: 'println("<b>bold</b>")\nmissing()', input: { tier: "gold" } });
  for (let number = 0; number < 26; number++) {
    await admin().evaluate({ source: `${number} + 1` });
  }

  const page = await open("/console/runs");
  const links = page.getByRole("table", { name: "Runs", exact: true }).getByRole("link");
  await page.getByRole("img", { name: "27 runs, 1 failed" }).waitFor();
  await expect.poll(() => links.count()).toBe(25);

  await page.getByRole("button", { name: "Next" }).click();
  await page.reload();
  await expect.poll(() => links.count()).toBe(2);
  await page.getByRole("button", { name: "Previous" }).click();
  await expect.poll(() => links.count()).toBe(25);

  await page.getByLabel("Status").selectOption("error");
  await page.reload();
  await page.getByRole("img", { name: "1 run, 1 failed" }).waitFor();
  await links.click();

  await page.getByText("<b>bold</b>", { exact: true }).first().waitFor();
  await page.getByText('"gold"').waitFor();
  expect(await page.locator("main b").count()).toBe(0);
});

test("a live run can be cancelled", async () => {
  const { id } = await admin().evaluate({ source: "while true\nend" }, { wait: false });
  const page = await open(`/console/runs/${id}`);

  await page.getByRole("button", { name: "Cancel run" }).click();
  await page.getByText("cancelled", { exact: true }).first().waitFor();
  expect((await admin().runs.get(id)).status).toBe("cancelled");
});

test("an unknown run and a lost connection are explained", async () => {
  const page = await open("/console/runs/run_0");
  expect(await page.getByRole("alert").textContent()).toMatch(/run_0|no such run/i);

  await page.context().setOffline(true);
  await page.getByRole("link", { name: "Runs" }).click();
  await page.getByText("The server did not answer").first().waitFor();
});
