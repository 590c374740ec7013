import type { BuildOptions } from "esbuild";

/** What all bundles of the package share. */
export const bundling = {
  bundle: true,
  splitting: true,
  format: "esm",
  platform: "neutral",
  mainFields: ["module", "main"],
  target: "es2022",
  metafile: true,
  // Otherwise zod tries `new Function`, which a strict Content-Security-Policy reports. Its own `config` would also
  // change an app's copy of zod.
  define: { "globalThis.__zod_globalConfig": JSON.stringify({ jitless: true }) },
} as const satisfies BuildOptions;
