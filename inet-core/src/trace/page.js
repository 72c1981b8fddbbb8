"use strict";
const element = (id) => document.getElementById(id);
const all = (selector) => [...document.querySelectorAll(selector)];
const [nets, captions, bars] = [".net", ".caption", "#plot rect"].map(all);
const last = nets.length - 1;
let step = 0;

function show(wanted) {
  step = Math.max(0, Math.min(last, wanted));
  for (const old of all(".current")) old.classList.remove("current");
  for (const shown of [nets[step], captions[step], bars[captions[step].dataset.bar]]) {
    shown?.classList.add("current");
  }
  element("slider").value = step;
  element("first").disabled = element("back").disabled = step === 0;
  element("last").disabled = element("forward").disabled = step === last;
  bringIntoView(nets[step].querySelector(".agent.firing, .agent.stuck") ?? nets[step].querySelector(".free"));
}

// Scrolls no further than it must, so that the picture stays where it is.
function bringIntoView(node) {
  if (!node) return;
  const stage = element("stage");
  const [inner, outer] = [node, stage].map((part) => part.getBoundingClientRect());
  const margin = Math.min(outer.width, outer.height) / 4;
  const shift = (low, high) =>
    Math.min(0, inner[low] - outer[low] - margin) + Math.max(0, inner[high] - outer[high] + margin);
  stage.scrollBy(shift("left", "right"), shift("top", "bottom"));
}

// One scale for all steps: the one that fits, as long as labels can be read.
function fit() {
  const [stage, picture] = [element("stage"), element("nets")];
  const { width, height } = picture.viewBox.baseVal;
  const fitting = Math.min((stage.offsetWidth - 26) / width, (stage.offsetHeight - 26) / height);
  const scale = Math.max(0.7, Math.min(1.5, fitting));
  picture.setAttribute("width", width * scale);
  picture.setAttribute("height", height * scale);
}

const moves = [
  ["first", "Home", () => 0],
  ["back", "ArrowLeft", () => step - 1],
  ["forward", "ArrowRight", () => step + 1],
  ["last", "End", () => last],
];
for (const [id, key, target] of moves) {
  element(id).addEventListener("click", () => show(target()));
  addEventListener("keydown", (event) => {
    if (event.key !== key || event.altKey || event.ctrlKey || event.metaKey) return;
    event.preventDefault();
    show(target());
  });
}
element("slider").addEventListener("input", (event) => show(event.target.valueAsNumber));
bars.forEach((bar, index) => {
  const first = captions.findIndex((caption) => caption.dataset.bar === String(index));
  if (first < 0) return;
  bar.classList.add("drawn");
  bar.addEventListener("click", () => show(first));
});
addEventListener("resize", fit);
fit();
show(0);
