// Markup in which every string is escaped unless it is itself Markup, so that users' text cannot but stay text.
import { escapeMarkup } from "../io/markup.js";
import type { Table } from "./tables.js";

export interface Markup {
  source: string;
}

/** Numbers are coordinates, and are rounded. False is nothing. */
type Content = Markup | string | number | false | Content[];

function sourceOf(content: Content): string {
  if (typeof content === "string") return escapeMarkup(content);
  if (typeof content === "number") return String(Math.round(10 * content) / 10);
  if (Array.isArray(content)) return content.map(sourceOf).join("");
  return content ? content.source : "";
}

export function markup(literals: TemplateStringsArray, ...contents: Content[]): Markup {
  return { source: literals.map((literal, index) => literal + sourceOf(contents[index] ?? false)).join("") };
}

export function htmlTable([heading, ...rows]: Table): Markup {
  const head = heading.map((cell) => markup`<th scope="col">${cell}</th>`);
  const body = rows.map((row) => markup`<tr>${row.map((cell) => markup`<td>${cell}</td>`)}</tr>\n`);
  return markup`<div class="table"><table><thead><tr>${head}</tr></thead><tbody>\n${body}</tbody></table></div>`;
}

/** Notes that are false are left out. */
export function figure(title: string, content: Content, notes: (string | false)[] = []): Markup {
  const note = notes.filter(Boolean).join(" ");
  return markup`<figure><figcaption>${title}</figcaption>${content}${note !== "" && markup`<p class="note">${note}</p>`}</figure>\n`;
}
