// The few ways in which the pages touch the document.
import type { Markup } from "../src/report/html.js";

export function byId<Kind extends HTMLElement>(id: string, kind: new () => Kind): Kind {
  const element = document.getElementById(id);
  if (element instanceof kind) return element;
  throw new Error(`The page has no ${kind.name} "${id}".`);
}

/** The only way from a string to elements. Markup has escaped whatever text went into it. */
export function render(element: Element, content: Markup | false): void {
  element.innerHTML = content ? content.source : "";
}

/** Leaves equal text alone, so that a selection survives and a screen reader does not repeat itself. */
export function setText(element: Element, text: string): void {
  if (element.textContent !== text) element.textContent = text;
}

/** Keeps the choice if it is still on offer, and an open menu open if nothing has changed. */
export function setOptions(select: HTMLSelectElement, options: [value: string, label: string][]): void {
  const present = Array.from(select.options, ({ value, text }) => [value, text]);
  if (JSON.stringify(present) === JSON.stringify(options)) return;
  const chosen = select.value;
  select.replaceChildren(...options.map(([value, label]) => new Option(label, value, false, value === chosen)));
}

/** Shows or hides a control along with the label around it. */
export function offer(control: HTMLElement, offered: boolean): void {
  (control.closest("label") ?? control).hidden = !offered;
}

export function download(name: string, content: string | Uint8Array): void {
  const link = document.createElement("a");
  link.href = URL.createObjectURL(new Blob([content as BlobPart], { type: "application/octet-stream" }));
  link.download = name;
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}
