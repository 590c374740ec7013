// Writes the TypeScript side of a kernel family from the signatures that the compiler saw.
import { assetName } from "./incremental.js";
import type { KernelSignature, KernelType, Named } from "./transform.js";

const views: Record<string, string> = { i32: "i32", u32: "i32", usize: "i32", f32: "f32", f64: "f64", bool: "u8" };

function typeName(type: KernelType): string {
  if (type.kind === "list") return `ReadonlyArray<${typeName(type.element)}>`;
  if (type.kind === "record") return type.name;
  if (!(type.name in views)) throw new Error(`Kernels take ${Object.keys(views).join(", ")}, not ${type.name}.`);
  return { usize: "Address", bool: "boolean" }[type.name] ?? "number";
}

const members = (list: Named[]): string => list.map(({ name, type }) => `${name}: ${typeName(type)}`).join("; ");
const sizeOf = (type: KernelType): number => (type.kind === "scalar" ? type.bytes : 4);
const writerName = (type: KernelType): string =>
  type.kind === "list" ? `${writerName(type.element)}List` : `write_${type.name}`;

class Generator {
  readonly declarations = new Map<string, string>();

  /** An expression for the number that stands for a value: itself, or the address it is written to. */
  encode(type: KernelType, value: string): string {
    if (type.kind === "scalar") return { usize: `address(${value})`, bool: `Number(${value})` }[type.name] ?? value;
    const name = writerName(type);
    if (!this.declarations.has(name)) this.declarations.set(name, this.writer(type, name));
    return `${name}(records, ${value})`;
  }

  private store(type: KernelType, offset: string, value: string): string {
    const view = type.kind === "scalar" ? views[type.name] : "i32";
    return `records.${view}[(at + ${offset}) >> ${Math.log2(sizeOf(type))}] = ${this.encode(type, value)};`;
  }

  private writer(type: Exclude<KernelType, { kind: "scalar" }>, name: string): string {
    const head = `function ${name}(records: Records, value: ${typeName(type)}): number {`;
    if (type.kind === "list") {
      const size = sizeOf(type.element);
      const store = this.store(type.element, `i * ${size}`, "value[i]");
      return `${head}\n  const at = records.reserve(value.length * ${size});\n  for (let i = 0; i < value.length; i++) ${store}\n  return at;\n}`;
    }
    const stores = type.fields.map((field) => this.store(field.type, String(field.offset), `value.${field.name}`));
    return `export interface ${type.name} { ${members(type.fields)} }\n${head}\n  const at = records.reserve(${type.bytes});\n  ${stores.join("\n  ")}\n  return at;\n}`;
  }

  /** A kernel that starts (begin, end) runs on the pool and takes named arguments; any other is a plain call. */
  method({ name, parameters, returnsNumber }: KernelSignature, index: number): { type: string; code: string } {
    if (parameters[0]?.name !== "begin" || parameters[1]?.name !== "end") {
      const values = parameters.map((parameter) => this.encode(parameter.type, parameter.name));
      return {
        type: `${name}(this: void, ${members(parameters).replaceAll(";", ",")}): ${returnsNumber ? "number" : "void"};`,
        code: `${name}: (${parameters.map((parameter) => parameter.name).join(", ")}) => host.call(${index}, [${values.join(", ")}]),`,
      };
    }
    const scratch = parameters[2]?.name === "scratch";
    const named = parameters.slice(scratch ? 3 : 2);
    const values = named.map((parameter) => this.encode(parameter.type, `args.${parameter.name}`));
    return {
      type: `${name}(work: ${scratch ? "Required<Work>" : "Work"}, args: { ${members(named)} }): void;`,
      code: `${name}: (work, args) => host.run(${index}, work, ${scratch}, [0, 0, ${scratch ? "0, " : ""}${values.join(", ")}]),`,
    };
  }
}

export function generateBindings(family: string, kernels: KernelSignature[], wasm: Buffer): string {
  const generator = new Generator();
  const methods = kernels.map((kernel, index) => generator.method(kernel, index));
  const stem = family.replace(/-(.)/g, (_, letter: string) => letter.toUpperCase());
  const kernelsType = `${stem[0].toUpperCase()}${stem.slice(1)}Kernels`;
  return `// Generated from assembly/${family}.
import { address, type Address, type KernelFamily, type Records, type Work } from "../../src/runtime/kernel.js";

${[...generator.declarations.values()].join("\n\n")}

export interface ${kernelsType} {
  ${methods.map((method) => method.type).join("\n  ")}
}

export const ${stem}Family: KernelFamily<${kernelsType}> = {
  name: "${family}",
  exports: ${JSON.stringify(kernels.map((kernel) => kernel.name))},
  bind: (host, records) => ({
    ${methods.map((method) => method.code).join("\n    ")}
  }),
  file: "${assetName(family, wasm, "wasm")}",
  base64: "${wasm.toString("base64")}",
};
`;
}
