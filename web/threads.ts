import { byId, setText } from "./dom.js";

/** Workers and wasm are files beside the page, so that its Content-Security-Policy need not allow blob: workers. */
export const ASSETS = new URL(".", import.meta.url).href;

export function explainOneThread(reason: string | undefined): void {
  setText(byId("one-thread", HTMLElement), reason ? `${reason} So it uses one thread, with the same results.` : "");
}
