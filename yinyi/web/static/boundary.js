// Fixing a boundary: the marks follow the arrow keys, the small buttons, a selection, or what is typed.

import { fill } from "./forms.js";
import { isTyping, keyOf } from "./keys.js";

const HAN = /\p{Script=Han}/u;
const LATIN_WORD = /[\p{Script=Latin}\p{M}\d]+/gu;
const CHARACTER = /\S/gu;

// While the editor is open: each side's line, start and end (in UTF-16 units), and the side that keys move.
let editing = null;

function read(card) {
  const sides = {};
  for (const line of card.querySelectorAll(".shown [data-sides]")) {
    for (const name of line.dataset.sides.split(" ")) sides[name] = { line, start: 0, end: 0 };
    for (const mark of line.querySelectorAll("mark")) {
      const start = offsetIn(line, mark, 0);
      Object.assign(sides[mark.classList[0]], { start, end: start + mark.textContent.length });
    }
  }
  return sides;
}

function offsetIn(line, node, offset) {
  const before = new Range();
  before.setStart(line, 0);
  before.setEnd(node, offset);
  return before.toString().length;
}

const textOf = ({ line, start, end }) => line.textContent.slice(start, end);
const fieldOf = (name) => document.getElementById(`fixed-${name}`);

function draw(sides, active) {
  const inOrder = Object.entries(sides).sort(([, a], [, b]) => a.start - b.start);
  for (const line of new Set(inOrder.map(([, side]) => side.line))) {
    const text = line.textContent;
    const pieces = [];
    let at = 0;
    for (const [name, { start, end }] of inOrder.filter(([, side]) => side.line === line)) {
      const mark = document.createElement("mark");
      mark.className = name === active ? `${name} active` : name;
      mark.textContent = text.slice(start, end);
      pieces.push(text.slice(at, start), mark);
      at = end;
    }
    line.replaceChildren(...pieces, text.slice(at));
  }
}

function show(sides, active) {
  draw(sides, active);
  const pair = { source: textOf(sides.source), target: textOf(sides.target) };
  for (const name in pair) if (fieldOf(name).value.trim() !== pair[name]) fieldOf(name).value = pair[name];
  document.getElementById("announcer").textContent = `${pair.source} ${pair.target}`;
  fill(document.getElementById("pair"), `/review/pair?${new URLSearchParams(pair)}`);
}

function place(name, start, end) {
  const side = editing.sides[name];
  const other = editing.sides[name === "source" ? "target" : "source"];
  const overlaps = other.line === side.line && start < other.end && other.start < end;
  if (start >= 0 && start < end && !overlaps) Object.assign(side, { start, end });
  editing.active = name;
  show(editing.sides, name);
}

// The Chinese moves by a character, and the Latin by a word.
function move(name, edge, step) {
  const { line, start, end } = editing.sides[name];
  const units = Array.from(line.textContent.matchAll(name === "source" ? LATIN_WORD : CHARACTER));
  const stops = units.map((unit) => unit.index + (edge === "end" ? unit[0].length : 0));
  const from = edge === "end" ? end : start;
  const to = (step > 0 ? stops.find((stop) => stop > from) : stops.findLast((stop) => stop < from)) ?? from;
  place(name, edge === "end" ? start : to, edge === "end" ? to : end);
}

function setOpen(editor, open) {
  const card = editor.closest(".question");
  editor.open = open;
  if (open) {
    editing = { editor, sides: read(card), found: read(card), active: "target" };
    draw(editing.sides, "target");
  } else {
    show(editing.found, null);
    editing = null;
  }
  for (const button of card.querySelectorAll(".verdicts button")) button.disabled = open;
  card.querySelector(".shown").focus({ preventScroll: true });
}

const isOpen = () => editing?.editor.isConnected;

document.addEventListener("click", (event) => {
  const editor = event.target.closest("#fix");
  if (!editor) return;
  const nudge = event.target.closest("[data-move]");
  if (nudge) {
    const [name, edge, step] = nudge.dataset.move.split(" ");
    move(name, edge, Number(step));
  } else if (event.target.closest("summary, [type=reset]")) {
    event.preventDefault();
    setOpen(editor, !editor.open);
  }
});

document.addEventListener("keydown", (event) => {
  if (!isOpen() || event.ctrlKey || event.metaKey || event.altKey || event.target.closest("dialog")) return;
  if (isTyping(event)) return;
  const key = keyOf(event);
  if (key === "ArrowLeft" || key === "ArrowRight") {
    move(editing.active, event.shiftKey ? "start" : "end", key === "ArrowLeft" ? -1 : 1);
  } else if (key === "ArrowUp" || key === "ArrowDown") {
    editing.active = editing.active === "source" ? "target" : "source";
    draw(editing.sides, editing.active);
  } else if (key === "Escape") {
    setOpen(editing.editor, false);
  } else if (key === "Enter" && !event.repeat && !event.target.matches("a, button, summary")) {
    editing.editor.querySelector("form").requestSubmit();
  } else {
    return;
  }
  event.preventDefault();
});

document.addEventListener("pointerup", () => {
  const selection = getSelection();
  if (!isOpen() || selection.isCollapsed) return;
  const chosen = selection.toString().trim();
  const name = HAN.test(chosen) ? "target" : "source";
  const { line } = editing.sides[name];
  const range = selection.getRangeAt(0);
  if (!chosen || !line.contains(range.commonAncestorContainer)) return;
  const start = line.textContent.indexOf(chosen, offsetIn(line, range.startContainer, range.startOffset));
  selection.removeAllRanges();
  place(name, start, start + chosen.length);
});

function follow(event) {
  const name = event.target.dataset.side;
  if (!isOpen() || !name || event.isComposing) return;
  const typed = event.target.value.trim();
  const { line, start } = editing.sides[name];
  const near = line.textContent.indexOf(typed, Math.max(0, start - typed.length));
  const at = near >= 0 ? near : line.textContent.lastIndexOf(typed);
  if (typed && at >= 0) place(name, at, at + typed.length);
}

document.addEventListener("input", follow);
document.addEventListener("compositionend", follow);
