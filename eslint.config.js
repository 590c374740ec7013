import { readdirSync } from "node:fs";
import js from "@eslint/js";
import { defineConfig } from "eslint/config";
import typescript from "typescript-eslint";

/** A folder of src/ imports only from those before it. */
const layers = [
  "runtime",
  "numerics",
  "io",
  "grid",
  "particles",
  "physics",
  "analysis",
  "simulation",
  "models",
  "fhdex",
  "report",
  "canvas",
  "index.js",
  "worker",
  "validation",
  "benchmarks",
  "cli",
];
const models = readdirSync("src/models", { withFileTypes: true })
  .filter((entry) => entry.isDirectory())
  .map((entry) => entry.name);

function restrictImports(files, layer, siblings = []) {
  const forbidden = [...layers.slice(layers.indexOf(layer) + 1), ...siblings];
  const patterns = [
    { regex: `^(\\.\\.?/)+(${forbidden.join("|")})(/|$)`, message: "See the layers in docs/architecture.md." },
    { regex: "^node:", message: "Only src/cli may import from Node." },
  ];
  return { files, rules: { "no-restricted-imports": ["error", { patterns }] } };
}

export default defineConfig(
  { ignores: ["build", "runs"] },
  js.configs.recommended,
  typescript.configs.strict,
  { rules: { "no-undef": "off" } },
  {
    files: ["src/**/*.ts", "scripts/**/*.ts", "web/**/*.ts"],
    extends: [typescript.configs.recommendedTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    rules: { "@typescript-eslint/explicit-function-return-type": ["error", { allowExpressions: true }] },
  },
  // AssemblyScript has 64-bit integer literals, and classes that only describe a memory layout.
  { files: ["assembly/**"], rules: { "no-loss-of-precision": "off", "@typescript-eslint/no-extraneous-class": "off" } },
  layers.slice(0, -1).map((layer) => restrictImports([layer === "index.js" ? "src/*.ts" : `src/${layer}/**`], layer)),
  models.map((model) =>
    restrictImports(
      [`src/models/${model}/**`],
      "models",
      models.filter((other) => other !== model),
    ),
  ),
);
