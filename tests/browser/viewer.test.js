// The page, in headless Chromium.

import assert from "node:assert/strict";
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { after, afterEach, before, beforeEach, test } from "node:test";
import { setTimeout as pause } from "node:timers/promises";

import axe from "axe-core";
import puppeteer from "puppeteer-core";

import { HOSTILE_NAME, startServer } from "./support.js";

let server, browser, page, troubles;

before(async () => {
  server = await startServer();
  const downloadBehavior = { policy: "allow", downloadPath: server.folder };
  // Chromium has no sandbox for root, as whom CI runs.
  browser = await puppeteer.launch({
    executablePath: process.env.CHROMIUM ?? "/usr/bin/chromium",
    args: ["--no-sandbox"],
    downloadBehavior,
  });
});

after(async () => {
  await browser?.close();
  server?.stop();
});

beforeEach(async () => {
  [page, troubles] = [await browser.newPage(), []];
  await page.setViewport({ width: 1280, height: 800 });
  page.on("pageerror", (error) => troubles.push(error.message));
  page.on(
    "request",
    (request) =>
      /^http/.test(request.url()) &&
      !request.url().startsWith(server.address) &&
      troubles.push(request.url()),
  );
});

afterEach(async () => {
  await page.close();
  assert.deepEqual(troubles, []);
});

async function open(parameters) {
  await page.goto(`${server.address}?${new URLSearchParams(parameters)}`);
  await page.waitForSelector('main[aria-busy="false"]');
}

const texts = (selector) => page.$$eval(selector, (all) => all.map((element) => element.textContent));

async function shows(selector, text) {
  const has = (selector, text) => document.querySelector(selector)?.textContent === text;
  await page.waitForFunction(has, { timeout: 15_000 }, selector, text).catch(() => {});
  assert.equal((await texts(selector))[0], text);
}

test("from a search to the highlighted passage, its source, its link, and back", async () => {
  await open({});
  await page.type("[name=q]", "groat for a bishop\n");
  await shows(".summary h1", "1 match");
  await page.click(".concordance a");
  await shows(".where", "The Ferry 1.2.1");
  assert.deepEqual(await texts("mark.current"), ["groat", " for a bishop"]);
  assert.match((await texts(".note"))[0], /^A coin worth four/);
  assert.ok(await (await page.$("mark.current")).isIntersectingViewport());
  await page.click("#source");
  await page.waitForSelector(".source");
  await page.reload();
  await shows(".source mark.current", "groat");
  await page.goBack();
  await page.waitForSelector(".text");
  await page.goBack();
  await shows(".summary h1", "1 match");
  assert.equal(await page.$eval("[name=q]", (box) => box.value), "groat for a bishop");
});

test("the keyboard completes a word, and moves through the matches of every part", async () => {
  await open({});
  await page.keyboard.type("a buo");
  await page.waitForSelector("#completions li");
  await page.keyboard.press("ArrowDown");
  await page.keyboard.press("Enter");
  await page.waitForSelector(".concordance");
  assert.equal(await page.$eval("[name=q]", (box) => box.value), "a buoy1");

  await open({ q: "buoy*", word: true });
  await page.focus(".concordance a");
  await page.keyboard.press("ArrowDown");
  await page.keyboard.press("Enter");
  for (let number = 2; number <= 6; number++) {
    await shows("mark.current", `buoy${number}`);
    await page.keyboard.press(number < 6 ? "n" : "p");
  }
  await shows("mark.current", "buoy5");
  assert.ok(!(await texts(".text"))[0].includes("Chapter 12"));
  await page.click('.contents a[title="Chapter 12"]');
  await shows(".contents [aria-current]", "Chapter 12");
  await page.keyboard.press("Escape");
  await shows(".summary h1", "12 matches");
});

test("each example finds something, a miss gets a hint, and a late page opens", async () => {
  await open({});
  const examples = await page.$$eval(".examples a", (all) =>
    all.map((anchor) => [anchor.search, anchor.lastChild.textContent]),
  );
  assert.ok(examples.length >= 4);
  for (const [search, total] of examples) {
    await open(search);
    await shows(".summary h1", total);
  }
  await open({ q: "ecluse" });
  await shows(".hints a", "2 matches if accents are ignored");
  await page.click(".hints a");
  await shows(".summary h1", "2 matches");
  await open({ q: "wäter", page: 144 });
  assert.deepEqual([(await texts(".concordance li")).length, await page.$("a#next-page")], [50, null]);
});

test("a mistake in a query is drawn at its place, and the mended query gives a tree or a concordance", async () => {
  await open({ tab: "query" });
  await page.type("[name=query]", '//sp[. contains "é" or @who]/speakr');
  await page.click("#query-form button");
  await shows(".diagnostic mark", "speakr");
  await shows(".diagnostic .quiet", "Did you mean speaker?");
  await page.keyboard.type("lg");
  await page.click("#query-form button");
  await shows(".summary h1", "1 result");
  await page.waitForSelector(".forest details > div");
  assert.match((await texts(".working pre")).join(), /<!ELEMENT lg .*Plan that runs/s);
  assert.ok((await texts("#schema summary")).includes("speaker15"));
  await open({ query: '//stage contains "lantern"' });
  await page.click(".concordance a");
  await shows(".toolbar .quiet", "1 of 2 in this text");
});

test("a word that a line break divides is set without a space", async () => {
  await open({ q: "irregular", docs: "play.xml" });
  await page.click(".concordance a");
  await page.waitForSelector(".page mark");
  assert.deepEqual(await texts(".page mark"), ["irregu", "lar"]);
  assert.match(await page.$eval(".page mark", (mark) => mark.parentNode.textContent), /most irregu-lar\./);
});

test("a pattern in another language leads to its match, and the examples find something", async () => {
  await open({ tab: "query" });
  await page.select("[name=lang]", "xcerpt");
  await page.type("[name=query]", 'desc sp{{ speaker{ "WREN" }, M ~> contains $"moon"$ }}');
  await page.click("#query-form button");
  await shows(".forest a", "Match in texts/play.xml, at 3568");
  await page.click(".forest a");
  await shows(".page mark", "moon");
  for (const lang of ["xcerpt", "xmas"]) {
    await open({ tab: "query" });
    await page.click(`.samples a[href*="lang=${lang}"]`);
    await page.waitForSelector(".forest li");
  }
});

test("forms can be unticked, and bars, collocates and passages lead to their matches", async () => {
  await open({ q: "lantern", fuzzy: 1, docs: "play.xml" });
  assert.deepEqual(await texts(".forms label"), ["lantern9", "lanterns1"]);
  await page.click("#form-0");
  await shows(".summary h1", "1 match");

  await open({ q: "lantern", word: true, docs: "play.xml", view: "bars", by: "ancestor::sp/@who" });
  await shows(".bar", "#tobit");
  await page.click(".bar");
  await shows(".summary h1", "3 matches");
  await page.click("#view-plot");
  await shows(".summary h1", "1 document");
  assert.equal((await page.$$(".strip i")).length, 3);

  await open({ q: "twenty", view: "collocates" });
  await page.click("td a");
  await shows(".summary h1", "3 matches");
  assert.deepEqual((await texts(".kwic mark")).slice(0, 2), ["Twenty", "years"]);

  await open({ q: "oil moths", view: "passages" });
  assert.deepEqual(await texts(".passages li:first-child mark"), ["oil", "moths"]);
  await page.click(".passages mark");
  await shows(".toolbar .quiet", "1 of 4 in this text");
});

test("the export link saves every match", async () => {
  await open({ q: "wäter" });
  await page.click(".tools a[download]");
  const file = join(server.folder, "matches.csv");
  for (let tries = 0; tries < 300 && !existsSync(file); tries++) await pause(100);
  assert.equal(readFileSync(file, "utf8"), server.run("search", "wäter", "--format", "csv"));
});

test("scripts in documents, file names and queries stay text", async () => {
  const script = '<img src=x onerror="window.ran=1">';
  const reading = { q: "marlinspike", document: HOSTILE_NAME };
  const query = `document('${HOSTILE_NAME}')`;
  for (const parameters of [
    {},
    { q: script },
    { q: "a", in: script },
    reading,
    { ...reading, source: true },
    { query },
    { query: script },
  ]) {
    await open(parameters);
    assert.deepEqual(
      await page.evaluate(() => [
        window.ran ?? 0,
        document.querySelectorAll("main :is(img, script, [onclick])").length,
      ]),
      [0, 0],
    );
  }
  await open(reading);
  await shows("h1", "<script>window.ran=1</script>");
  assert.match(
    (await fetch(server.address)).headers.get("content-security-policy"),
    /default-src 'none'; script-src 'self';/,
  );
});

test("matches line up, and right-to-left text runs from the right", async () => {
  const edges = (selector, side) =>
    page.$$eval(
      selector,
      (all, side) => all.map((one) => Math.round(one.getBoundingClientRect()[side])),
      side,
    );
  await open({ q: "lantern" });
  assert.equal(new Set(await edges(".kwic mark", "left")).size, 1);
  await open({ q: "النهر", "ignore-accents": true });
  const [marks, before] = [await edges(".kwic mark", "right"), await edges(".kwic .before", "left")];
  assert.deepEqual([marks.length, marks], [2, before]);
  await page.click(".concordance a");
  await page.waitForSelector(".verse:dir(rtl) mark.current");
});

test("every view meets the accessibility rules, in light and dark, wide and narrow", async () => {
  const views = [
    {},
    { q: "lantern" },
    { q: "lantern", document: "edition.xml" },
    ...["bars", "plot", "collocates", "passages"].map((view) => ({ q: "lantern", fuzzy: 1, view })),
    { query: "//sp" },
    { query: "//sp/speakr" },
  ];
  for (const [scheme, width] of [
    ["light", 1280],
    ["dark", 360],
  ]) {
    await page.emulateMediaFeatures([{ name: "prefers-color-scheme", value: scheme }]);
    await page.setViewport({ width, height: 800 });
    for (const parameters of views) {
      await open(parameters);
      await page.waitForFunction(() => document.getAnimations().length === 0);
      await page.evaluate(axe.source);
      const { violations } = await page.evaluate(() =>
        window.axe.run({ runOnly: ["wcag2a", "wcag2aa", "wcag21aa"] }),
      );
      assert.deepEqual(
        violations.map(({ id, nodes }) => `${id}: ${nodes[0].html}`),
        [],
      );
      assert.ok(
        await page.evaluate(() => document.documentElement.scrollWidth <= innerWidth),
        `${page.url()} is too wide`,
      );
    }
  }
});
