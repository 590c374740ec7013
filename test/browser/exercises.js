// What the tests ask of the built package, the same in Node and in pages.
const load = (entry) => import(`../../build/dist/${entry}.js`);

/** Runs each scenario through `fluctus` and `fluctus/worker`. */
export async function runAll(scenarios, options) {
  const results = {};
  for (const entry of ["index", "worker"]) {
    const { createSimulation } = await load(entry);
    results[entry] = {};
    for (const [name, scenario] of Object.entries(scenarios)) {
      try {
        const simulation = await createSimulation(scenario, options);
        const { stateHash } = await simulation.run();
        const { threads, singleThreadReason = null } = simulation;
        results[entry][name] = { stateHash, threads, singleThreadReason };
        await simulation.dispose();
      } catch (error) {
        results[entry][name] = String(error);
      }
    }
  }
  return results;
}

/** Takes a checkpoint of an endless run in a worker, aborts the run, and brings the checkpoint to the same step. */
export async function interrupt(scenario) {
  const { createSimulation, restoreSimulation } = await load("worker");
  const simulation = await createSimulation({ ...scenario, time: { ...scenario.time, steps: 1e9 } }, { threads: 2 });
  const controller = new AbortController();
  const running = simulation.run({ signal: controller.signal }).catch((reason) => reason);
  const checkpoint = await simulation.checkpoint();
  controller.abort("enough");
  const reason = await running;
  const twin = await restoreSimulation(checkpoint, { threads: 1 });
  await twin.step(simulation.steps - twin.steps);
  const hashes = [(await simulation.summary()).stateHash, (await twin.summary()).stateHash];
  await Promise.all([simulation.dispose(), twin.dispose()]);
  return { reason, same: hashes[0] === hashes[1] };
}

/** Apps keep disposed objects by accident, so these are kept on purpose. */
const disposed = [];

/** Creates, steps and disposes of simulations of about 5 MB, on one and two threads in turn. */
export async function churn(entry, count) {
  const { createSimulation } = await load(entry);
  const scenario = {
    model: "incompressible",
    grid: { cells: [40, 36, 36], size: [40, 36, 36] },
    fluid: { density: 0.9, viscosity: 0.3, temperature: 0.001 },
    time: { step: 0.1, steps: 0 },
  };
  for (let turn = 0; turn < count; turn++) {
    const threads = 1 + (turn % 2);
    const simulation = await createSimulation(scenario, { threads });
    if (simulation.threads !== threads) throw new Error(simulation.singleThreadReason);
    await simulation.step();
    // Some workers are busy when they are disposed of.
    if (entry === "worker" && turn % 25 === 1) simulation.step(1e8).catch(() => undefined);
    await simulation.dispose();
    disposed.push(simulation);
  }
}
