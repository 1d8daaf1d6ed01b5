// Technical words that show their meaning when pointed at, focused or tapped.

import { html } from "lit";

const MARGIN = 8;
/** Long enough to move the pointer from the word onto its explanation. */
const LINGER_MS = 200;

const tip = Object.assign(document.createElement("div"), { className: "tip", role: "tooltip" });
/** @type {ReturnType<typeof setTimeout> | undefined} */
let hiding;

function hideSoon() {
  clearTimeout(hiding);
  hiding = setTimeout(() => tip.remove(), LINGER_MS);
}

/**
 * @param {HTMLElement} word
 * @param {string} meaning
 */
function show(word, meaning) {
  clearTimeout(hiding);
  tip.textContent = meaning;
  (word.closest("dialog, main") ?? document.body).append(tip);
  const { left, top, bottom } = word.getBoundingClientRect();
  const rightmost = document.documentElement.clientWidth - tip.offsetWidth - MARGIN;
  const fitsBelow = bottom + tip.offsetHeight + MARGIN < innerHeight;
  tip.style.left = `${Math.max(MARGIN, Math.min(left, rightmost))}px`;
  tip.style.top = `${fitsBelow ? bottom + 4 : Math.max(0, top - tip.offsetHeight - 4)}px`;
}

tip.addEventListener("pointerenter", () => clearTimeout(hiding));
tip.addEventListener("pointerleave", hideSoon);
addEventListener("keydown", (event) => event.key === "Escape" && tip.remove());
for (const type of ["wheel", "touchmove", "input", "hashchange"]) {
  addEventListener(type, () => tip.remove(), { passive: true });
}

/** @param {import("./types.js").Term} term */
export function renderTerm({ word, meaning }) {
  const explain = (/** @type {Event} */ event) =>
    show(/** @type {HTMLElement} */ (event.currentTarget), meaning);
  const explainOnKey = (/** @type {KeyboardEvent} */ event) => {
    if (event.key !== "Enter" && event.key !== " ") return;
    event.preventDefault();
    explain(event);
  };
  // A real button could not break across lines with its sentence.
  return html`<span class="term" role="button" tabindex="0" aria-description=${meaning}
    @click=${explain} @focus=${explain} @mouseenter=${explain} @keydown=${explainOnKey}
    @blur=${hideSoon} @mouseleave=${hideSoon}>${word}</span>`;
}
