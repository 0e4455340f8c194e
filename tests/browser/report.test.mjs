// report.html in headless Chromium. tests/reports/browser.rs writes the pages, from the results in
// tests/reports/sample.rs, and names their folders in RANK_REPORT and CHECK_REPORT.
import assert from "node:assert/strict";
import { readdirSync } from "node:fs";
import { after, test } from "node:test";
import { pathToFileURL } from "node:url";
import { chromium } from "playwright-core";

const { RANK_REPORT, CHECK_REPORT, CHROMIUM = "/usr/bin/chromium" } = process.env;
const browser = await chromium.launch({ executablePath: CHROMIUM });
after(() => browser.close());

/** Runs `steps` on a file, which must log no error, open no dialog and ask for nothing but itself. */
async function visit(file, steps, { width = 1280, hash = "", ...options } = {}) {
  const page = await browser.newPage({ viewport: { width, height: 800 }, ...options });
  const url = pathToFileURL(file).href;
  const trouble = [];
  page.on("console", (message) => trouble.push(message.text()));
  page.on("pageerror", (error) => trouble.push(error.message));
  page.on("dialog", (dialog) => (trouble.push(dialog.message()), dialog.dismiss()));
  page.on("request", (request) => request.url().startsWith(url) || trouble.push(request.url()));
  await page.goto(url + hash);
  await steps(page);
  assert.deepEqual(trouble, []);
  await page.close();
}

const rank = `${RANK_REPORT}/report.html`;

/** Waits until an element is unfolded, on the screen, and clear of the navigation bar. */
const arrives = (page, id) =>
  page.waitForFunction((id) => {
    const element = document.getElementById(id);
    const { top } = element.getBoundingClientRect();
    return element.checkVisibility() && top >= document.querySelector("nav").offsetHeight && top < innerHeight;
  }, id);

test("rankings sort by number, reverse, and keep missing values last", () =>
  visit(rank, async (page) => {
    const order = async () => (await page.locator(".ranking tbody th").allTextContents()).map((name) => name.slice(0, 4));
    const heading = (name) => page.locator(".ranking").getByRole("button", { name });
    assert.deepEqual(await order(), ["md5", "sha1", "rand", "taus", "=1+1"]);
    await heading("Time for a lookup").click();
    assert.deepEqual(await order(), ["rand", "taus", "sha1", "md5", "=1+1"]);
    await heading("Time for a lookup").press("Enter");
    assert.deepEqual(await order(), ["md5", "sha1", "taus", "rand", "=1+1"]);
    assert.deepEqual(await page.locator(".ranking [aria-sort=descending]").allTextContents(), ["Time for a lookup"]);
    await heading("Generator").click();
    assert.deepEqual(await order(), ["=1+1", "md5", "rand", "sha1", "taus"]);
    await heading("Verdict").click();
    await heading("Verdict").click();
    assert.deepEqual(await order(), ["taus", "=1+1", "rand", "md5", "sha1"]);
  }));

for (const width of [1280, 360]) {
  test(`the heat map, the plot and the bar lead where they say, at ${width} pixels`, () =>
    visit(rank, async (page) => {
      const tiles = page.locator(".heat tr", { hasText: "taus88" }).locator(".tile");
      await tiles.first().click();
      await arrives(page, "g3-f0");
      assert.match(await page.locator(":target").textContent(), /prngbench place 'taus88'/);
      await tiles.nth(1).click();
      await arrives(page, "g3-s1");
      assert.match(await page.locator(":target").textContent(), /ring, 10 devices/);
      await tiles.nth(2).click();
      await arrives(page, "g3-collisions");
      await page.locator("#g3-collisions table").waitFor();
      await page.locator("#scatter text:visible", { hasText: "sha1" }).click();
      await page.locator("#g1 img").first().waitFor();
      await page.locator("nav").getByText("Rankings").click();
      await arrives(page, "rankings");
    }, { width }));

  for (const [colorScheme, background] of [["light", "rgb(245, 246, 248)"], ["dark", "rgb(15, 18, 22)"]]) {
    test(`nothing sticks out of ${width} pixels in the ${colorScheme} theme`, async () => {
      for (const folder of [RANK_REPORT, CHECK_REPORT]) {
        await visit(`${folder}/report.html`, async (page) => {
          await page.locator("details").evaluateAll((folds) => folds.forEach((fold) => (fold.open = true)));
          assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), width);
          assert.equal(await page.evaluate(() => getComputedStyle(document.body).backgroundColor), background);
        }, { width, colorScheme });
      }
    });
  }
}

test("an address opens the folds round its target", () => visit(rank, (page) => arrives(page, "g4-f4"), { hash: "#g4-f4" }));

test("a hostile name is shown as it is", () =>
  visit(`${CHECK_REPORT}/report.html`, async (page) => {
    assert.match(await page.locator("h1").textContent(), /^=1\+1,"<\/title><script>alert\(1\)<\/script>.* fails$/);
    assert.equal(await page.locator("script").count(), 1);
  }));

test("every chart file is well-formed", async () => {
  for (const name of readdirSync(`${RANK_REPORT}/charts`)) {
    await visit(`${RANK_REPORT}/charts/${name}`, async (page) => {
      assert.equal(await page.evaluate(() => document.documentElement.localName), "svg", name);
    });
  }
});
