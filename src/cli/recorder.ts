// Everything that a run writes into its folder.
import { readdirSync, rmSync } from "node:fs";
import { basename, join } from "node:path";
import type { CurveObservable } from "../analysis/observable.js";
import { cellArrays, fieldArrays } from "../grid/arrays.js";
import { csvLine } from "../io/csv.js";
import { npzChunks } from "../io/npz.js";
import { formatScenario } from "../io/settings.js";
import { vtiChunks, writePvd } from "../io/vtk.js";
import { particlePicture } from "../report/particles.js";
import { renderReport, sliceForPicture } from "../report/report.js";
import { denseArrays } from "../simulation/arrays.js";
import { fileReferences } from "../simulation/input-files.js";
import type { ParticleScenario } from "../simulation/particles/schema.js";
import type { ModelSimulation } from "../simulation/simulation.js";
import type { Summary } from "../simulation/summary.js";
import { writeAtomically } from "./files.js";
import { CHECKPOINT } from "./run-folder.js";
import { SeriesFile } from "./series-file.js";
import { TRAJECTORY, TrajectoryFile } from "./trajectory-file.js";

const isDue = (steps: number, every: number): boolean => every > 0 && steps % every === 0;
const snapshotName = (steps: number): string => `snapshot_${String(steps).padStart(8, "0")}.vti`;

function curveCsv({ axis, points, value, error, theory, prediction }: CurveObservable): string {
  const columns = Object.entries({
    [axis]: points,
    value,
    error,
    ...(theory && { theory }),
    ...(prediction && { prediction }),
  });
  const rows = points.map((_, i) => columns.map(([, column]) => column[i]));
  return [columns.map(([name]) => name), ...rows].map(csvLine).join("");
}

export class Recorder {
  /** The step of the checkpoint in the folder. */
  savedSteps: number;
  private savedMilliseconds = performance.now();
  private readonly series: SeriesFile;
  private readonly trajectory: TrajectoryFile | undefined;
  private readonly snapshotSteps: number[] = [];
  private readonly scenarioText: string;

  /** Brings the folder to the simulation's step, which must be that of its checkpoint. */
  constructor(
    private readonly folder: string,
    private readonly simulation: ModelSimulation,
  ) {
    const { steps } = simulation;
    this.savedSteps = steps;
    this.series = new SeriesFile(join(folder, "series.csv"), steps);
    const { particles, scenario } = simulation.system.plan;
    const { lengthUnit } = (scenario as ParticleScenario).output;
    this.trajectory = particles && new TrajectoryFile(join(folder, TRAJECTORY), particles, lengthUnit, steps);
    this.scenarioText = this.writeScenario();
    for (const name of readdirSync(folder)) {
      const step = Number(/^snapshot_(\d+)\.vti$/.exec(name)?.[1]);
      if (step < steps) this.snapshotSteps.push(step);
      else if (step > steps || /^snapshot_\d+\.vti\.partial$/.test(name)) rmSync(join(folder, name));
    }
    this.snapshotSteps.sort((a, b) => a - b);
    if (!this.snapshotIfDue() && this.snapshotSteps.length > 0) this.writeCollection();
  }

  afterStep(moments: Record<string, number> | undefined): void {
    const { steps, time, settings } = this.simulation;
    const { checkpointEvery, checkpointSeconds } = settings.output;
    if (moments) this.series.add({ step: steps, time, ...moments });
    this.snapshotIfDue();
    const overdue = performance.now() - this.savedMilliseconds > 1000 * checkpointSeconds;
    if (overdue || isDue(steps, checkpointEvery)) this.checkpoint();
  }

  /** The series goes first, so that a checkpoint is never ahead of it. */
  checkpoint(): void {
    this.series.flush();
    this.write(CHECKPOINT, this.simulation.checkpointChunks());
    this.savedSteps = this.simulation.steps;
    this.savedMilliseconds = performance.now();
  }

  /** summary.json goes last, so that it marks a folder as complete. */
  finish(summary: Summary): void {
    const { system } = this.simulation;
    const { grid, particles } = system.plan;
    const { positions, radii } = system.model.state;
    this.write("final.npz", npzChunks(denseArrays(system.fields())));
    const [hasSpectra] = system.spectra();
    if (hasSpectra) this.write("spectra.npz", npzChunks(system.spectra()));
    for (const [name, observable] of Object.entries(summary.observables)) {
      if (observable.kind === "curve") this.write(`${name}.csv`, curveCsv(observable));
    }
    const pictures = Array.from(fieldArrays(system.shownFields()), ([name, array]) =>
      sliceForPicture(name, array, grid?.size.slice(0, grid.dimension) ?? []),
    );
    this.write(
      "report.html",
      renderReport({
        summary,
        scenarioText: this.scenarioText,
        pictures,
        particles: particles && particlePicture(particles, positions.read(), radii?.read()),
        series: this.series.thinned(),
      }),
    );
    this.write("summary.json", `${JSON.stringify(summary, null, 2)}\n`);
  }

  private write(name: string, content: string | Iterable<Uint8Array>): void {
    writeAtomically(join(this.folder, name), content);
  }

  /** The arrays that the scenario reads are copied beside it, and it is made to point to the copies. */
  private writeScenario(): string {
    const { scenario, system } = this.simulation;
    const copies = new Map<string, string>();
    for (const [name, bytes] of Object.entries(system.files)) {
      const copy = `input_${copies.size}_${basename(name)
        .replace(/^input_\d+_/, "")
        .replace(/[^\w.-]/g, "_")}`;
      this.write(copy, [bytes]);
      copies.set(name, copy);
    }
    for (const reference of fileReferences(scenario)) reference.file = copies.get(reference.file) ?? reference.file;
    const text = formatScenario(scenario);
    this.write("scenario.toml", text);
    return text;
  }

  private snapshotIfDue(): boolean {
    const { steps, time, settings, system } = this.simulation;
    if (!isDue(steps, settings.output.snapshotEvery)) return false;
    this.trajectory?.add(system, steps, time);
    const fields = system.shownFields();
    if (!system.plan.grid || Object.keys(fields).length === 0) return true;
    const { dimension, cells, spacing } = system.plan.grid;
    const image = { cells: cells.slice(0, dimension), spacing: spacing.slice(0, dimension), time };
    this.write(snapshotName(steps), vtiChunks({ ...image, arrays: cellArrays(fields) }));
    this.snapshotSteps.push(steps);
    this.writeCollection();
    return true;
  }

  private writeCollection(): void {
    const snapshots = this.snapshotSteps.map((steps) => ({
      time: this.simulation.timeAt(steps),
      file: snapshotName(steps),
    }));
    this.write("snapshots.pvd", writePvd(snapshots));
  }
}
