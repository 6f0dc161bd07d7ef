"use strict";

const data = JSON.parse(document.getElementById("data").textContent);
const [graph, details, search] = ["graph", "details", "search"].map((id) => document.getElementById(id));

// A box that is narrower than this part of the graph is not drawn until it is zoomed into.
const NARROWEST = 0.001;
const HINT = "Callers are above what they call, and width is time. Click to zoom; Escape goes back.";

const makeNode = (frame, parent) => ({ frame, parent, total: 0, own: 0, children: new Map() });
const root = makeNode({ name: "all", origin: "", part: data.parts.length - 1 }, null);
for (const [stack, time] of data.stacks) {
  let node = root;
  root.total += time;
  for (const index of stack) {
    if (!node.children.has(index)) node.children.set(index, makeNode(data.frames[index], node));
    node = node.children.get(index);
    node.total += time;
  }
  node.own += time;
}
let zoomed = root;
let graphWidth = 0;

const label = (frame) => `${frame.name} ${frame.origin}`.trim();
const percent = (time) => `${((100 * time) / (root.total || 1)).toFixed(1)}%`;
const amount = (time) => `${(1000 * time).toFixed(0)} ms, ${percent(time)}`;
const matches = (frame) => search.value !== "" && label(frame).includes(search.value);

function addBox(node, depth, left, width) {
  const box = graph.appendChild(document.createElement("button"));
  box.className = `part-${node.frame.part}`;
  box.classList.toggle("match", node !== root && matches(node.frame));
  box.style.cssText = `top: calc(${depth} * var(--row)); left: ${100 * left}%; width: ${100 * width}%`;
  box.title = `${label(node.frame)}: total ${amount(node.total)}; self ${amount(node.own)}`;
  const { name, origin } = node.frame;
  if (width * graphWidth > 24) box.textContent = name === "lambda" ? `${name} ${origin}` : name;
  box.onmouseenter = box.onfocus = () => (details.textContent = box.title);
  box.onclick = () => draw(node).focus();
  return box;
}

// Draws `node` across the whole width, below its callers, and returns its box.
function draw(node) {
  zoomed = node;
  graphWidth = graph.clientWidth;
  graph.replaceChildren();
  const callers = [];
  for (let caller = node.parent; caller; caller = caller.parent) callers.unshift(caller);
  callers.forEach((caller, depth) => addBox(caller, depth, 0, 1).classList.add("caller"));

  const pending = [[node, callers.length, 0, 1]];
  let rows = 0;
  for (const [parent, depth, left, width] of pending) {
    addBox(parent, depth, left, width);
    rows = depth + 1;
    let start = left;
    for (const child of [...parent.children.values()].sort((a, b) => b.total - a.total)) {
      const share = child.total / node.total;
      if (share >= NARROWEST) pending.push([child, depth + 1, start, share]);
      start += share;
    }
  }
  graph.style.height = `calc(${rows} * var(--row))`;
  return graph.children[callers.length];
}

function showMatches() {
  const found = data.stacks.filter(([stack]) => stack.some((index) => matches(data.frames[index])));
  const time = found.reduce((sum, [, time]) => sum + time, 0);
  document.getElementById("matched").textContent = search.value ? `${percent(time)} found` : "";
  draw(zoomed);
}

document.title = document.getElementById("title").textContent = `Profile of ${data.file}`;
document.getElementById("summary").textContent =
  `${root.total.toFixed(3)} s of processor time in ${data.samples} samples`;
data.parts.forEach((name, part) => {
  const item = document.getElementById("legend").appendChild(document.createElement("li"));
  item.className = `part-${part}`;
  item.textContent = name;
});
details.textContent = HINT;
graph.onmouseleave = () => (details.textContent = HINT);
search.oninput = showMatches;
window.onresize = () => draw(zoomed);
window.onkeydown = (event) => event.key === "Escape" && draw(root);
draw(root);
