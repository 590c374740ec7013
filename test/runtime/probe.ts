import asc from "assemblyscript/asc";

let binary;
const { error, stderr } = await asc.main(["test/runtime/probe-kernels.ts", "--outFile", "probe.wasm"], {
  writeFile: (_, content) => void (binary = content),
});
if (error) throw new Error(stderr.toString());

/** Kernels take their arguments in order, without begin, end and scratch. */
export const probeFamily = {
  name: "probe",
  exports: ["visit", "markScratch", "trap", "spin"],
  base64: Buffer.from(binary).toString("base64"),
  bind: (host) => ({
    visit: (work, ...args) => host.run(0, work, false, [0, 0, ...args]),
    markScratch: (work, ...args) => host.run(1, work, true, [0, 0, 0, ...args]),
    trap: (work, ...args) => host.run(2, work, false, [0, 0, ...args]),
  }),
};
export const probeModule = new WebAssembly.Module(binary);
