// The staggered scheme of Srivastava et al. (2023): its noise, tables and scratch layout.
import type { AxisTables, Scheme, SiteRows, WorkRows } from "../../../build/kernels/gas.js";
import type { Domain } from "../../grid/domain.js";
import { AXIS_NAMES, staggeredOn, type Grid, type Staggering } from "../../grid/grid.js";
import { noiseRecords, stressStaggerings, type NoiseSource } from "../../grid/runge-kutta.js";
import { product, triple, type Triple } from "../../numerics/block.js";
import { RowAllocator, transportRows } from "../../physics/hard-spheres.js";
import { stateRecord } from "./fields.js";
import type { Scenario } from "./schema.js";
import type { SpatialScheme } from "./scheme.js";
import { passageAt, type Passage } from "./sides.js";

const ADVECTIONS = ["conserved", "primitive", "enthalpy"];
/** The longest row, and the most bytes for a plane of sites. */
const TILE_LENGTH = 96;
const PLANE_BYTES = 1_500_000;
const TILE_RECORD_BYTES = 64;

function noiseSources({ species, noise }: Scenario, grid: Grid): NoiseSource[] {
  const onFaces = (stems: string[]): Record<string, Staggering> =>
    Object.fromEntries(grid.axes.flatMap((a) => stems.map((stem) => [`${stem}_${AXIS_NAMES[a]}`, staggeredOn(a)])));
  return [
    { staggerings: stressStaggerings(grid), amplitude: noise.momentum },
    { staggerings: onFaces(["heat_flux"]), amplitude: noise.heat },
    { staggerings: onFaces(species.slice(1).map((_, k) => `mass_flux_${k}`)), amplitude: noise.mass },
  ];
}

function siteRows(pitch: number, species: number, dimension: number): Record<keyof SiteRows, number> {
  const rows = new RowAllocator(pitch);
  const others = species - 1;
  return {
    density: rows.take(),
    temperature: rows.take(),
    pressure: rows.take(),
    viscosity: rows.take(),
    stressVariance: rows.take(),
    conductivity: rows.take(),
    heatVariance: rows.take(),
    carriedEnergy: rows.take(),
    specificHeat: rows.take(),
    inverseMass: rows.take(),
    carriedSpecies: rows.take(others),
    moleFractions: rows.take(others),
    barodiffusion: rows.take(others),
    thermodiffusion: rows.take(others),
    dufour: rows.take(others),
    mobility: rows.take(others * others),
    onsager: rows.take((others * species) / 2),
    velocity: rows.take(dimension),
    normalStress: rows.take(dimension),
    normalFlux: rows.take(dimension),
    faceFluxes: rows.take(dimension * species),
    edgeFluxes: rows.take(2 * dimension * (dimension - 1)),
    bytes: rows.bytes,
  };
}

function workRows(pitch: number, species: number): WorkRows & { bytes: number } {
  const rows = new RowAllocator(pitch);
  return {
    transport: transportRows(rows, species),
    inside: rows.take(),
    fractions: rows.take(species),
    normals: rows.take(Math.max(species, 3)),
    spare: rows.take(5),
    bytes: rows.bytes,
  };
}

function axisTables({ grid, workspace }: Domain, scenario: Scenario, axis: number): AxisTables {
  const cells = grid.cells[axis];
  const sides = grid.periodic[axis] ? [] : [0, 1].map((side) => passageAt(scenario, axis, side));
  const table = (place: (side: number) => number, value: (passage: Passage) => number): Float64Array => {
    const values = new Array<number>(cells + 6).fill(1);
    sides.forEach((passage, side) => (values[2 + place(side)] = value(passage)));
    return workspace.float64(axis === 0 ? values : values.flatMap((entry) => [entry, entry]));
  };
  const onFaces = (value: (passage: Passage) => number): Float64Array => table((side) => side * cells, value);
  // A wall is half a cell away, which doubles its conductance and the variance of its flux. A reservoir is a whole one.
  const weights = (flux: keyof Passage): Float64Array =>
    onFaces((passage) => (passage.open ? 1 : passage[flux] ? Math.SQRT2 : 0));
  return {
    lowWall: sides[0]?.open === false,
    highWall: sides[1]?.open === false,
    inside: table(
      (side) => side * (cells + 1) - 1,
      () => 0,
    ),
    open: onFaces(({ open }) => Number(open)),
    shear: weights("shear"),
    conduction: weights("conduction"),
    diffusion: weights("diffusion"),
  };
}

const pitchOf = (length: number): number => 8 * (length + 4);

/** A tile works out a layer of its neighbours' cells too, so tiles are as large as the cache and the threads allow. */
function tileSize({ cells, dimension }: Grid, species: number, threads: number): Triple {
  const evenly = (length: number, most: number): number => Math.ceil(length / Math.ceil(length / most));
  const length = 2 * Math.ceil(evenly(cells[0], TILE_LENGTH) / 2);
  const rows = Math.max(4, Math.floor(PLANE_BYTES / siteRows(pitchOf(length), species, dimension).bytes));
  const size = [length, evenly(cells[1], rows), cells[2]];
  const count = (): number => product(size.map((side, axis) => Math.ceil(cells[axis] / side)));
  while (threads > 1 && (count() < threads || (count() % threads !== 0 && count() < 4 * threads))) {
    const axis = size[2] >= size[1] ? 2 : 1;
    if (size[axis] <= 4) break;
    size[axis] = evenly(cells[axis], size[axis] - 1);
  }
  return triple((axis) => size[axis]);
}

export const staggered: SpatialScheme = {
  momentumAt: (axis) => staggeredOn(axis),
  largestSymbol: 2,
  workFields: () => 0,
  noiseSources,
  prepare(domain, kernels, scenario, gas, state) {
    const { grid, workspace } = domain;
    const { fluid, time, noise, forces } = scenario;
    const species = gas.masses.length;
    const tile = tileSize(grid, species, workspace.runtime.threads);
    const site = siteRows(pitchOf(tile[0]), species, grid.dimension);
    const work = workRows(pitchOf(tile[0]), species);
    const perStep = 1 / (grid.cellVolume * time.step);
    const scheme: Scheme = {
      mesh: grid.mesh,
      mixture: gas.mixture,
      hardSpheres: gas.hardSpheres.record,
      site,
      work,
      tables: triple((axis) => axisTables(domain, scenario, axis)),
      tile,
      gravity: forces.gravity ?? [],
      advection: ADVECTIONS.indexOf(scenario.scheme.advection),
      viscosity: fluid.viscosity ?? -1,
      conductivity: fluid.conductivity ?? -1,
      bulkViscosity: fluid.bulkViscosity,
      diffusionScale: gas.hardSpheres.diffusionScale,
      timeStep: time.step,
      stressNoise: noise.momentum * perStep,
      heatNoise: noise.heat * perStep,
      massNoise: noise.mass * perStep,
    };
    const range = {
      count: product(tile.map((side, axis) => Math.ceil(grid.cells[axis] / side))),
      cost: product(tile) * (10 + 4 * species * species) * grid.dimension,
      scratchBytes: TILE_RECORD_BYTES + work.bytes + 2 * (tile[1] + 2) * site.bytes,
    };
    const start = stateRecord(state);
    return (each) => {
      const stage = {
        start,
        input: stateRecord(each.input),
        output: stateRecord(each.output),
        kept: each.kept,
        rate: each.rate,
        noise: noiseRecords(each),
      };
      kernels.gas.advanceStaggered(range, { scheme, stage });
    };
  },
};
