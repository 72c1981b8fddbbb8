// Drives the pages that tests/inspection/trace.rs leaves in $INET_PICTURES, and reads the manual in
// $INET_RUSTDOC. `.ci/pictures` runs it.

import assert from "node:assert/strict";
import { readFileSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { chromium } from "playwright-core";

const folder = process.env.INET_PICTURES;
const browser = await chromium.launch({
  executablePath: process.env.CHROMIUM,
  args: [
    "--disable-gpu",
    "--disable-quic",
    "--no-first-run",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
  ],
});

// Fails if the file asks for any other, logs anything, throws or opens a dialogue.
async function visit(name, check) {
  const url = pathToFileURL(join(folder, name)).href;
  const page = await browser.newPage({ offline: true, viewport: { width: 1280, height: 760 } });
  const faults = [];
  page.on("request", (request) => request.url() === url || faults.push(request.url()));
  page.on("console", (message) => faults.push(message.text()));
  page.on("pageerror", (error) => faults.push(error.message));
  page.on("dialog", (dialog) => faults.push(dialog.message()) && dialog.dismiss());
  await page.goto(url);
  await check(page);
  assert.deepEqual(faults, [], name);
  await page.close();
  console.log(`ok ${name}`);
}

const seen = (page, selector) => page.locator(`${selector}:visible`).allTextContents();
const heading = async (page) => (await seen(page, ".caption h2")).join();

// As in tests/inspection/gallery.rs.
const awkward = [
  "</script><b>x</b>",
  "<img src=x onerror=f()>",
  `"]; a -> b ["' \\`,
  String.raw`\N \G \l {a|b}`,
  "&lt; &#60; & ]]> <!--",
  String.raw`a\nb\r\tc`,
  String.raw`\u{0}\u{1b}\u{ffff}\u{202e}`,
  "é λ 木",
];

async function staysText(page) {
  const labels = await seen(page, "text");
  for (const text of awkward) assert.ok(labels.includes(`Note[${text}]`), `${text} in ${labels}`);
  assert.equal(await page.locator("b, img, parsererror").count(), 0);
}

async function buttonsAndKeys(page) {
  const numbers = [["21", "14"], ["14", "7"], ["7", "0"], ["7"]];
  async function isAt(step) {
    assert.match(await heading(page), new RegExp(`^Step ${step} of 3 [^,]*$`));
    const ints = (await seen(page, ".agent text")).filter((label) => label.startsWith("Int"));
    assert.deepEqual(ints.sort(), numbers[step].map((n) => `Int[${n}]`).sort());
    assert.equal(await page.isDisabled("#back"), step === 0);
    assert.equal(await page.isDisabled("#forward"), step === 3);
    assert.equal(await page.inputValue("#slider"), String(step));
    const bars = await page.$$eval("#plot rect", (all) => all.map((bar) => bar.matches(".current")));
    assert.deepEqual(bars, [0, 1, 2].map((round) => round === step));
  }
  await isAt(0);
  assert.match((await seen(page, ".next")).join(), /^Gcd\(r\) >< Pair\(Int\[a\].*gallery\.rs:\d+$/);
  const clicks = { "#forward": 1, "#last": 3, "#back": 2, "#first": 0, "#plot rect >> nth=2": 2 };
  for (const [button, step] of Object.entries(clicks)) {
    await page.click(button);
    await isAt(step);
  }
  const keys = [
    ["ArrowRight", 3], ["ArrowRight", 3], ["ArrowLeft", 2], ["Home", 0], ["ArrowLeft", 0], ["End", 3],
  ];
  for (const [key, step] of keys) {
    await page.keyboard.press(key);
    await isAt(step);
  }
  assert.match((await seen(page, ".fired")).join(), /^Gcd\(r\) >< Pair\(a, Int\[0\]\) => r ~ a/);
  await page.fill("#slider", "1");
  await isAt(1);
  // The slider has arrow keys of its own, which must not add a second step.
  await page.press("#slider", "ArrowRight");
  await isAt(2);
}

// The result stays put, no agent covers another, and each label is inside its agent.
async function isSteadyAndLegible(page) {
  const places = new Set();
  do {
    places.add(JSON.stringify(await page.locator(".free:visible").boundingBox()));
    const agents = await page.$$eval(".net.current .agent", (all) =>
      all.map((agent) => ["rect", "text"].map((part) => agent.querySelector(part).getBoundingClientRect().toJSON())),
    );
    agents.forEach(([box, label], index) => {
      assert.ok(box.left < label.left && label.right < box.right);
      for (const [other] of agents.slice(0, index)) {
        assert.ok(box.right < other.left || other.right < box.left || box.bottom < other.top || other.bottom < box.top);
      }
    });
  } while ((await page.isEnabled("#forward")) && (await page.click("#forward").then(() => true)));
  assert.equal(places.size, 1);
}

const saysCut = (pattern) => async (page) => assert.match((await seen(page, ".cut")).join(), pattern);

const checks = {
  "gcd.html": buttonsAndKeys,
  "product.html": isSteadyAndLegible,
  "lambda.html": isSteadyAndLegible,
  "awkward.html": async (page) => {
    await staysText(page);
    assert.equal(await page.locator("script").count(), 1);
    assert.ok((await seen(page, ".next")).join().includes(String.raw`"</script><b>\"\\"`));
    await page.keyboard.press("End");
    await staysText(page);
  },
  "awkward.svg": staysText,
  "awkward.dot.svg": staysText,
  "long.html": saysCut(/cut after step 200.*profile are cut/),
  "large.html": saysCut(/shows 60 of 504 agents/),
};

// Every page of docs/ is there, its pictures show, and its links lead to a page and a heading.
async function readManual() {
  const page = await browser.newPage({ offline: true });
  const names = readdirSync("docs").filter((name) => name.endsWith(".md"));
  const paths = ["", "manual", ...names.map((name) => `manual/${name.slice(0, -3)}`)];
  for (const path of paths) {
    await page.goto(pathToFileURL(join(process.env.INET_RUSTDOC, path, "index.html")).href);
    const blank = await page.$$eval(".top-doc img", (all) => all.filter((it) => !it.naturalWidth).map((it) => it.alt));
    assert.deepEqual(blank, [], `pictures of ${path}`);
    const links = await page.$$eval(".top-doc a", (all) => all.map((it) => it.href));
    for (const link of links.map((it) => new URL(it)).filter((it) => it.protocol !== "https:")) {
      const linked = readFileSync(link, "utf8");
      assert.ok(!link.hash || linked.includes(`id="${link.hash.slice(1)}"`), `${path} links to ${link}`);
    }
    console.log(`ok inet_core/${path}`);
  }
}

try {
  await readManual();
  const pages = readdirSync(folder).filter((name) => name.endsWith(".html"));
  for (const name of new Set([...Object.keys(checks), ...pages])) {
    await visit(name, checks[name] ?? (async (page) => assert.match(await heading(page), /^Step 0/)));
  }
} finally {
  await browser.close();
}
