// The playground: joins the stage to the places from which a scenario can come, and to which a run can go.
import { InputError, messageOf } from "../src/runtime/errors.js";
import { VERSION } from "../src/simulation/version.js";
import { byId, download, setText } from "./dom.js";
import { RUN_FILES } from "./downloads.js";
import { Editor } from "./editor.js";
import { exampleNamed, exampleWithText, FEATURED_EXAMPLE, Gallery } from "./gallery.js";
import { formatLink, parseLink } from "./link.js";
import { onFilesChosen, openFiles } from "./open-files.js";
import { checkSource, describePlan, type Source } from "./source.js";
import { Stage } from "./stage.js";

const downloads = byId("downloads", HTMLFieldSetElement);
const stage = new Stage(
  (source, play) => {
    stage.open(source, play).catch((error: unknown) => {
      if (source.text === editor.source.text) editor.showFault(error);
      complain(error);
    });
  },
  () => (downloads.disabled = !stage.player || stage.player.failed),
);
const editor = new Editor(() => void open(editor.source, "play").catch(complain), withdrawLink);
const gallery = new Gallery((example) => void open(example, "play").catch(complain));
/** The fragment that stands for what is on the stage. */
let presentLink: string | undefined;

function revealStage(): void {
  byId("title", HTMLElement).focus({ preventScroll: true });
  scrollTo(0, 0);
}

function complain(error: unknown): void {
  stage.fail(error);
  revealStage();
}

function linkTo({ text }: Source): Promise<string> {
  const example = exampleWithText(text);
  return formatLink(example === undefined ? { scenario: text } : { example });
}

/** Puts a source in the editor and, if it is sound, on the stage. Its faults show in the editor. */
async function load(source: Source, start: "play" | "pause" | "wait"): Promise<boolean> {
  editor.load(source);
  try {
    const checked = await checkSource(source);
    if (start === "wait") stage.present(checked);
    else if (!(await stage.open(checked, start === "play"))) return false;
    editor.showValid(describePlan(checked.plan));
  } catch (error) {
    if (!(error instanceof InputError) || source.checkpoint) throw error;
    editor.showFault(error);
    editor.revealFault();
    return false;
  }
  gallery.markCurrent(source);
  return true;
}

/** What someone has asked for. The address follows, so that reloading or going back finds the scenario again. */
async function open(source: Source, start: "play" | "pause"): Promise<void> {
  if (!(await load(source, start))) return;
  revealStage();
  presentLink = await linkTo(source).catch(() => "");
  if (presentLink !== location.hash) history.pushState(null, "", presentLink || location.pathname);
}

/** Whatever an address names waits for Play. */
async function followAddress(): Promise<void> {
  const { hash } = location;
  if (hash === presentLink) return;
  const link = await parseLink(hash);
  if (link) {
    presentLink = hash;
    const source =
      "example" in link ? exampleNamed(link.example) : { name: "from a link", text: link.scenario, files: {} };
    if (await load(source, "wait")) revealStage();
  } else if (hash === "" || presentLink === undefined) {
    presentLink = "";
    await load(exampleNamed(FEATURED_EXAMPLE), matchMedia("(prefers-reduced-motion)").matches ? "pause" : "play");
  }
}

async function share(): Promise<string> {
  const { source } = editor;
  const { files } = await checkSource(source);
  const field = byId("link", HTMLInputElement);
  field.value = new URL(await linkTo(source), location.href).href;
  field.hidden = false;
  field.select();
  const arrays = Object.keys(files).join(", ");
  const reminder = arrays && ` It holds no arrays, so send ${arrays} along.`;
  try {
    await navigator.clipboard.writeText(field.value);
    return `The link is copied.${reminder}`;
  } catch {
    return `Copy the link from here.${reminder}`;
  }
}

/** A link on show is that of the text in the editor. */
function withdrawLink(): void {
  byId("link", HTMLInputElement).hidden = true;
  setText(byId("shared", HTMLElement), "");
}

onFilesChosen((files) => {
  openFiles(files, editor.source)
    .then((source) => open(source, source.checkpoint ? "pause" : "play"))
    .catch(complain);
});
byId("share", HTMLButtonElement).addEventListener("click", () => {
  void share()
    .catch((error: unknown) => `No link was made. ${messageOf(error)}`)
    .then((outcome) => setText(byId("shared", HTMLElement), outcome));
});
for (const [name, contentOf] of Object.entries(RUN_FILES)) {
  const button = downloads.appendChild(document.createElement("button"));
  button.textContent = name;
  button.addEventListener("click", () => {
    stage.player?.whileStill(contentOf).then((content) => download(name, content), complain);
  });
}
// The address stays that of the scenario.
for (const link of document.querySelectorAll<HTMLAnchorElement>("nav a[href^='#']")) {
  link.addEventListener("click", (event) => {
    event.preventDefault();
    const section = byId(link.hash.slice(1), HTMLElement);
    section.scrollIntoView();
    section.focus({ preventScroll: true });
  });
}
addEventListener("hashchange", () => void followAddress().catch(complain));
setText(byId("version", HTMLElement), `fluctus ${VERSION}`);
followAddress().catch(complain);
