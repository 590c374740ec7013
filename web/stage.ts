// The top of the page: one simulation, its controls and its pictures.
import { descriptionOf } from "../src/io/settings.js";
import { formatNumber } from "../src/report/numbers.js";
import { messageOf } from "../src/runtime/errors.js";
import type { Summary } from "../src/simulation/summary.js";
import { createSimulation, restoreSimulation, type WorkerSimulation } from "../src/worker/index.js";
import { byId, setText } from "./dom.js";
import { FieldView } from "./field-view.js";
import { Measurements } from "./measurements.js";
import { Player, type Audience } from "./player.js";
import { describePlan, type CheckedSource } from "./source.js";
import { ASSETS, explainOneThread } from "./threads.js";

const QUIET_START_MILLISECONDS = 1000;

const show = (id: string, text: string): void => setText(byId(id, HTMLElement), text);

function simulationOf({ plan, files, checkpoint }: CheckedSource): Promise<WorkerSimulation> {
  const options = { assets: ASSETS };
  return checkpoint ? restoreSimulation(checkpoint, options) : createSimulation(plan.scenario, { ...options, files });
}

export class Stage implements Audience {
  player: Player | undefined;
  private source: CheckedSource | undefined;
  /** Counts the changes of source, so that a slow start yields to a later one. */
  private turn = 0;
  private readonly view = new FieldView(() => void this.player?.look().catch(() => undefined));
  private readonly measurements = new Measurements();
  private readonly play = byId("play", HTMLButtonElement);
  private readonly step = byId("step", HTMLButtonElement);
  private readonly reset = byId("reset", HTMLButtonElement);
  private readonly speed = byId("speed", HTMLSelectElement);

  /** `restart` opens a source again, and `onChange` hears when the player comes, goes or fails. */
  constructor(
    restart: (source: CheckedSource, play: boolean) => void,
    private readonly onChange: () => void,
  ) {
    this.play.addEventListener("click", () => {
      const { player, source } = this;
      if (player) player[player.playing ? "pause" : "play"]();
      else if (source) restart(source, true);
    });
    this.step.addEventListener("click", () => this.player?.step());
    this.reset.addEventListener("click", () => this.source && restart(this.source, this.player?.playing ?? false));
    this.speed.addEventListener("input", () => this.player && (this.player.speedLimit = Number(this.speed.value)));
  }

  /** Shows a source, and allocates nothing until Play is pressed. */
  present(source: CheckedSource | undefined): void {
    this.turn++;
    this.player?.dispose();
    [this.player, this.source] = [undefined, source];
    const title = source ? descriptionOf(source.text).slice(0, 160) || source.name : "Playground";
    show("title", title);
    show("facts", source ? `${source.name} · ${describePlan(source.plan)}` : "");
    document.title = source ? `${source.name} · fluctus playground` : "fluctus playground";
    for (const id of ["steps", "time", "rate", "threads"]) show(id, "-");
    show("failure", "");
    show("notice", source ? "Ready. Nothing runs until you press Play." : "");
    byId("progress", HTMLProgressElement).value = 0;
    byId("stage", HTMLElement).hidden = true;
    this.change();
  }

  /** The present simulation goes on unless the new one starts. False if something later has taken the stage. */
  async open(source: CheckedSource, play: boolean): Promise<boolean> {
    const turn = ++this.turn;
    const timer = setTimeout(() => turn === this.turn && show("notice", "Starting…"), QUIET_START_MILLISECONDS);
    const simulation = await simulationOf(source).finally(() => {
      clearTimeout(timer);
      if (turn === this.turn) show("notice", "");
    });
    if (turn !== this.turn) {
      void simulation.dispose();
      return false;
    }
    const { scenario } = source.plan;
    this.present(source);
    const player = (this.player = new Player(simulation, scenario.time.steps, this));
    player.speedLimit = Number(this.speed.value);
    show("notice", "");
    show("threads", String(simulation.threads));
    explainOneThread(simulation.singleThreadReason);
    this.view.start(source.plan);
    this.view.trace.draw();
    this.measurements.start(scenario);
    byId("stage", HTMLElement).hidden = false;
    player.start(play);
    return true;
  }

  async look({ simulation, totalSteps, stepsPerSecond, playing }: Player): Promise<void> {
    await this.view.fetch(simulation, playing);
    show("steps", `${simulation.steps} of ${totalSteps}`);
    show("time", formatNumber(simulation.time, 5));
    show("rate", formatNumber(stepsPerSecond, 3));
    byId("progress", HTMLProgressElement).value = simulation.steps / Math.max(totalSteps, 1);
  }

  summarise(summary: Summary): void {
    this.measurements.show(summary);
    this.view.trace.draw();
  }

  change(): void {
    const { player, source } = this;
    setText(this.play, player?.playing ? "Pause" : player?.finished ? "Run on" : "Play");
    this.play.disabled = !source || player?.failed === true;
    this.step.disabled = !player || player.failed;
    this.reset.disabled = !player;
    this.onChange();
  }

  fail(error: unknown): void {
    show("failure", messageOf(error));
  }
}
