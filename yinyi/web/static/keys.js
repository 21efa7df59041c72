// A single key presses the control whose `aria-keyshortcuts` names it.

const dialog = document.getElementById("keys");
const enabled = document.getElementById("keys-on");

// An input method reports "Process", a Zhuyin symbol or a full-width form, and then the key's place counts.
// Otherwise its letter does, so that Dvorak and AZERTY keep theirs.
export function keyOf(event) {
  if (/^([ -~]|Arrow\w+|Enter|Escape|Tab)$/.test(event.key)) {
    return event.key.length === 1 ? event.key.toUpperCase() : event.key;
  }
  if (event.code === "Slash") return event.shiftKey ? "?" : "/";
  return event.code.replace(/^(Key|Digit)/, "");
}

export function isTyping(event) {
  return event.target.matches("input:not([type=checkbox], [type=file]), select, textarea");
}

function lookUp() {
  const query = document.getElementById("query");
  if (!query) return location.assign("/");
  query.focus();
  query.select();
}

document.addEventListener("keydown", (event) => {
  if (event.defaultPrevented || event.ctrlKey || event.metaKey || event.altKey || dialog.open) return;
  if (isTyping(event)) {
    // While a word is being composed, Escape belongs to the input method.
    if (event.key === "Escape" && !event.isComposing && event.keyCode !== 229) event.target.blur();
    return;
  }
  // A key that is held down must not label pairs that nobody saw.
  if (event.repeat && event.key === "Enter") event.preventDefault();
  if (event.repeat || !enabled.checked) return;
  const key = keyOf(event);
  const control = document.querySelector(`[aria-keyshortcuts="${CSS.escape(key)}"]`);
  if (!control && key !== "/") return;
  event.preventDefault();
  if (control) control.click();
  else lookUp();
});

document.getElementById("show-keys").addEventListener("click", () => dialog.showModal());
dialog.addEventListener("click", ({ target, clientX: x, clientY: y }) => {
  const { left, right, top, bottom } = dialog.getBoundingClientRect();
  if (target === dialog && (x < left || x > right || y < top || y > bottom)) dialog.close();
});
enabled.checked = localStorage.getItem("keys") !== "off";
enabled.addEventListener("change", () => localStorage.setItem("keys", enabled.checked ? "on" : "off"));
