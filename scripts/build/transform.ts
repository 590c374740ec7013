// The compiler transform: operators for v128, the @inline comment tag, loop rotation, and the kernels' signatures.
import * as as from "assemblyscript";
import { rotateLoops } from "./rotate-loops.js";

export type KernelType =
  | { kind: "scalar"; name: string; bytes: number }
  | { kind: "list"; element: KernelType }
  | { kind: "record"; name: string; bytes: number; fields: (Named & { offset: number })[] };

export interface Named {
  name: string;
  type: KernelType;
}

export interface KernelSignature {
  name: string;
  parameters: Named[];
  returnsNumber: boolean;
}

// The compiler looks up operators on v128 in the standard library's empty V128 class.
const binaryOperators = { "+": "add", "-": "sub", "*": "mul", "/": "div" };
const bitwiseOperators = { "&": "and", "|": "or", "^": "xor" };
const operator = (symbol: string, name: string, space: string): string =>
  `@inline @operator("${symbol}") static ${name}(a: v128, b: v128): v128 { return ${space}.${name}(a, b); }`;
const operatorClass = `class Operators {
  ${Object.entries(binaryOperators)
    .map(([symbol, name]) => operator(symbol, name, "f64x2"))
    .join("\n")}
  ${Object.entries(bitwiseOperators)
    .map(([symbol, name]) => operator(symbol, name, "v128"))
    .join("\n")}
  @inline @operator.prefix("-") static neg(a: v128): v128 { return f64x2.neg(a); }
}`;

function addOperators(sources: as.Source[]): void {
  const vector = sources.find((source) => source.internalPath === "~lib/vector");
  const target = vector?.statements.find((statement) => statement instanceof as.ClassDeclaration);
  if (!vector || !target) throw new Error("The standard library has no V128 class.");
  const parser = new as.Parser();
  parser.parseFile(operatorClass, vector.normalizedPath, false);
  target.members.push(...(parser.sources[0].statements[0] as as.ClassDeclaration).members);
}

/** A decorator on a function is not TypeScript, so a tag that ends its comment stands in, and linters can parse it. */
function applyInlineTags(source: as.Source): void {
  for (const statement of source.statements) {
    if (!(statement instanceof as.FunctionDeclaration)) continue;
    const { range } = statement;
    if (!/@inline\s*\*\/\s*(export\s+)?$/.test(source.text.slice(Math.max(0, range.start - 40), range.start))) continue;
    statement.decorators = [as.Node.createDecorator(as.Node.createIdentifierExpression("inline", range), null, range)];
  }
}

function describe(type: as.Type): KernelType {
  const layout = type.getClass();
  if (!layout) return { kind: "scalar", name: type.toString(), bytes: type.byteSize };
  if (layout.prototype.name === "StaticArray") return { kind: "list", element: describe(layout.getArrayValueType()) };
  const fields = [...(layout.members?.values() ?? [])].flatMap((member) => {
    const field = member instanceof as.PropertyPrototype ? member.instance : null;
    return field?.isField ? [{ name: member.name, type: describe(field.type), offset: field.memoryOffset }] : [];
  });
  return { kind: "record", name: layout.prototype.name, bytes: layout.nextMemoryOffset, fields };
}

export class KernelTransform {
  sourceFiles: string[] = [];
  kernels: KernelSignature[] = [];
  private module: as.Module | undefined;
  private entry: as.File | undefined;

  /** The path has no extension. */
  constructor(private readonly entryPath: string) {}

  afterParse(parser: as.Parser): void {
    addOperators(parser.sources);
    const own = parser.sources.filter((source) => !source.isLibrary);
    own.forEach(applyInlineTags);
    for (const source of own) source.statements.forEach(rotateLoops);
    this.sourceFiles = own.map((source) => source.normalizedPath);
  }

  afterInitialize(program: as.Program): void {
    this.module = program.module;
    this.entry = program.filesByName.get(this.entryPath);
  }

  afterCompile(): void {
    // Nothing lies in the null page, so the optimiser may fold an added constant into the load or store.
    this.module?.setLowMemoryUnused(true);
    for (const [name, element] of this.entry?.exports ?? []) {
      const kernel = element instanceof as.FunctionPrototype ? element.getResolvedInstance("") : null;
      if (!kernel) throw new Error(`${name}: a family exports only plain functions, each by name.`);
      const { parameterTypes, returnType } = kernel.signature;
      this.kernels.push({
        name,
        parameters: parameterTypes.map((type, index) => ({
          name: kernel.getParameterName(index),
          type: describe(type),
        })),
        returnsNumber: returnType !== as.Type.void,
      });
    }
  }
}
