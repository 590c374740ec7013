// The scenario's text, checked as it is typed. Tab leaves it, as it does any text area.
import { messageOf } from "../src/runtime/errors.js";
import { byId, setText } from "./dom.js";
import { faultLine } from "./fault-line.js";
import { checkSource, describePlan, type Source } from "./source.js";

const TYPING_PAUSE_MILLISECONDS = 350;

export class Editor {
  private readonly area = byId("text", HTMLTextAreaElement);
  private readonly verdict = byId("verdict", HTMLElement);
  private readonly mark = byId("fault-mark", HTMLElement);
  private readonly goToFault = byId("go-to-fault", HTMLButtonElement);
  private readonly recover = byId("recover", HTMLButtonElement);
  private loaded: Source = { name: "scenario", text: "", files: {} };
  /** Edits that something else has replaced. */
  private displaced: Source | undefined;
  private edited = false;
  private faultyLine: number | undefined;
  private timer: ReturnType<typeof setTimeout> | undefined;

  /** `onChange` hears when the text is typed in or replaced. */
  constructor(
    onApply: () => void,
    private readonly onChange: () => void,
  ) {
    const { area } = this;
    const margin = byId("margin", HTMLElement);
    area.addEventListener("scroll", () => (margin.style.translate = `0 ${-area.scrollTop}px`));
    area.addEventListener("input", () => {
      this.edited = true;
      onChange();
      this.numberLines();
      clearTimeout(this.timer);
      this.timer = setTimeout(() => void this.check(), TYPING_PAUSE_MILLISECONDS);
    });
    const apply = (): void => {
      clearTimeout(this.timer);
      onApply();
    };
    area.addEventListener("keydown", (event) => event.key === "Enter" && (event.ctrlKey || event.metaKey) && apply());
    byId("apply", HTMLButtonElement).addEventListener("click", apply);
    this.goToFault.addEventListener("click", () => this.revealFault());
    this.recover.addEventListener("click", () => this.bringBackEdits());
  }

  /** The text as it stands, from step 0. */
  get source(): Source {
    const { name, text, files } = this.loaded;
    const edited = this.area.value !== text && !name.endsWith(", edited");
    return { name: edited ? `${name}, edited` : name, text: this.area.value, files };
  }

  load(source: Source): void {
    clearTimeout(this.timer);
    if (source.text !== this.area.value) {
      if (this.edited) this.displaced = this.source;
      this.edited = false;
      this.area.value = source.text;
      this.area.setSelectionRange(0, 0);
      this.area.scrollTop = 0;
      this.onChange();
    }
    this.loaded = source;
    this.recover.hidden = !this.displaced;
    this.numberLines();
  }

  showValid(facts: string): void {
    this.showVerdict(`Valid: ${facts}`, false);
  }

  showFault(error: unknown): void {
    const message = messageOf(error);
    const line = faultLine(this.area.value, message);
    const prefix = line === undefined || message.includes(`line ${line},`) ? "" : `Line ${line}: `;
    this.showVerdict(prefix + message, true, line);
  }

  /** Puts the cursor at the end of the faulty line, with the message in sight. */
  revealFault(): void {
    const { area, faultyLine } = this;
    area.focus({ preventScroll: true });
    if (faultyLine !== undefined) {
      const end = area.value.split("\n", faultyLine).join("\n").length;
      area.setSelectionRange(end, end);
      area.scrollTop = this.mark.offsetTop - area.clientHeight / 2;
    }
    for (const element of [area, this.verdict]) element.scrollIntoView({ block: "nearest" });
  }

  private showVerdict(text: string, faulty: boolean, line?: number): void {
    setText(this.verdict, text);
    this.verdict.classList.toggle("fault", faulty);
    this.area.setAttribute("aria-invalid", String(faulty));
    this.faultyLine = line;
    this.mark.hidden = this.goToFault.hidden = line === undefined;
    this.mark.style.setProperty("--fault-line", String(line ?? 1));
  }

  private bringBackEdits(): void {
    const { displaced } = this;
    this.displaced = undefined;
    if (displaced) this.load(displaced);
    this.edited = true;
    this.area.focus();
    void this.check();
  }

  private async check(): Promise<void> {
    const { source } = this;
    try {
      const { plan } = await checkSource(source);
      if (source.text === this.area.value) this.showValid(describePlan(plan));
    } catch (error) {
      if (source.text === this.area.value) this.showFault(error);
    }
  }

  private numberLines(): void {
    const numbers = this.area.value.split("\n").map((_, index) => index + 1);
    setText(byId("line-numbers", HTMLElement), numbers.join("\n"));
  }
}
