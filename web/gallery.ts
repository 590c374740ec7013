// The shipped examples, under their models.
import { descriptionOf, parseScenario } from "../src/io/settings.js";
import { models } from "../src/models/registry.js";
import { markup, type Markup } from "../src/report/html.js";
import { requireChoice } from "../src/runtime/checks.js";
import { byId, render } from "./dom.js";
import type { Source } from "./source.js";

/** The text of each file of examples/ by name, put in by the build. */
declare const EXAMPLES: Record<string, string>;

/** What the page shows when its address names nothing. */
export const FEATURED_EXAMPLE = "gradflex";

export function exampleNamed(name: string): Source {
  return { name, text: EXAMPLES[requireChoice("The example", name, Object.keys(EXAMPLES))], files: {} };
}

export function exampleWithText(text: string): string | undefined {
  return Object.keys(EXAMPLES).find((name) => EXAMPLES[name] === text);
}

/** What a card reads of an example, without loading its model. */
type Outline = { model: string; grid?: { cells: number[] }; box?: { size: number[] } };

function card(name: string, { grid, box }: Outline): Markup {
  const size = grid
    ? `${grid.cells.length}D · ${grid.cells.join(" × ")} cells`
    : `${box?.size.length ?? 3}D · particles`;
  return markup`<li><a href="#example=${name}" data-example="${name}"><strong>${name}</strong>
<span>${descriptionOf(EXAMPLES[name])}</span><span class="note">${size}</span></a></li>`;
}

export class Gallery {
  private readonly cards: HTMLAnchorElement[];

  constructor(onChoose: (example: Source) => void) {
    const scenarios = Object.entries(EXAMPLES).map(([name, text]) => [name, parseScenario(text) as Outline] as const);
    scenarios.sort(([a], [b]) => a.localeCompare(b));
    const groups = Object.entries(models).map(([model, { description }]) => {
      const cards = scenarios.flatMap(([name, scenario]) => (scenario.model === model ? card(name, scenario) : []));
      return markup`<h3>${model}</h3><p class="note">${description}</p><ul class="cards">${cards}</ul>`;
    });
    const gallery = byId("gallery", HTMLElement);
    render(gallery, markup`${groups}`);
    this.cards = [...gallery.querySelectorAll("a")];
    for (const link of this.cards) {
      link.addEventListener("click", (event) => {
        if (event.ctrlKey || event.metaKey || event.shiftKey) return;
        event.preventDefault();
        onChoose(exampleNamed(link.dataset.example ?? ""));
      });
    }
  }

  markCurrent({ text }: Source): void {
    const name = exampleWithText(text);
    for (const link of this.cards) link.setAttribute("aria-current", String(link.dataset.example === name));
  }
}
