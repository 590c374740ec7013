// From a formula's text to the list of instructions that the kernel runs. No arithmetic is done here.
import { Operation, Varies } from "../../../assembly/formula/operations.js";
import type { Instruction } from "../../../build/kernels/formula.js";
import { quote, suggest } from "../../runtime/checks.js";
import { InputError } from "../../runtime/errors.js";
import { formulaError, parseSyntax, type Syntax } from "./syntax.js";

export interface Formula {
  readonly text: string;
  /** The names it uses, among x, y, z, t, Lx, Ly, Lz and the mass fractions w0, w1, … */
  readonly variables: ReadonlySet<string>;
  /** The last instruction gives the value. */
  readonly program: readonly Instruction[];
}

export const MAXIMUM_LENGTH = 4000;
/** The instructions must fit in the arguments of one kernel call. */
export const MAXIMUM_INSTRUCTIONS = 1400;

function byName(...operations: Operation[]): Map<string, Operation> {
  return new Map(operations.map((operation) => [Operation[operation], operation]));
}

const VARIABLES = byName(Operation.x, Operation.y, Operation.z, Operation.t, Operation.Lx, Operation.Ly, Operation.Lz);
const FUNCTIONS = byName(...Array.from({ length: Operation.erf - Operation.sin + 1 }, (_, n) => Operation.sin + n));
const TAKE_TWO = byName(Operation.atan2, Operation.min, Operation.max, Operation.pow);
const OPERATORS: Record<string, Operation> = {
  "+": Operation.add,
  "-": Operation.subtract,
  "*": Operation.multiply,
  "/": Operation.divide,
  "%": Operation.remainder,
  "^": Operation.pow,
  "<": Operation.less,
  "<=": Operation.lessOrEqual,
  "==": Operation.equal,
  "!=": Operation.unequal,
};
const COORDINATES: Partial<Record<Operation, Varies>> = {
  [Operation.x]: Varies.x,
  [Operation.y]: Varies.y,
  [Operation.z]: Varies.z,
  [Operation.massFraction]: Varies.x | Varies.y | Varies.z,
};

const TWO = [Operation.constant, 0, 0, 0, 2].join();

/** Each method returns the index of the instruction that gives its value. */
class Compiler {
  readonly program: Instruction[] = [];
  readonly variables = new Set<string>();
  private readonly emitted = new Map<string, number>();

  constructor(
    private readonly text: string,
    private readonly massFractions: readonly string[],
  ) {}

  compile(syntax: Syntax): number {
    switch (syntax.type) {
      case "Number":
        return this.constant(syntax.value);
      case "Identifier":
        return this.name(syntax.name, syntax.at);
      case "Call":
        return this.call(syntax.name, syntax.at, syntax.operands);
      case "Group":
        return this.compile(syntax.content);
      case "UnaryExpression":
        return this.unary(syntax.operator, this.compile(syntax.argument));
      case "BinaryExpression":
        return this.binary(syntax.operator, this.compile(syntax.left), this.compile(syntax.right));
      case "ConditionalExpression":
        return this.emit(
          Operation.choose,
          [syntax.test, syntax.consequent, syntax.alternate].map((part) => this.compile(part)),
        );
    }
  }

  private name(name: string, at: number): number {
    if (name === "pi" || name === "π") return this.constant(Math.PI);
    const species = this.massFractions.indexOf(name);
    const variable = species < 0 ? VARIABLES.get(name) : Operation.massFraction;
    if (variable === undefined) {
      const problem = FUNCTIONS.has(name)
        ? `${name} is a function; write ${name}(…).`
        : `${quote(name)} is not a variable. ${suggest(name, [...VARIABLES.keys(), "pi", ...this.massFractions])}`;
      throw formulaError(this.text, at, problem);
    }
    this.variables.add(name);
    return this.emit(variable, [], Math.max(species, 0));
  }

  private call(name: string, at: number, operands: Syntax[]): number {
    const operation = FUNCTIONS.get(name);
    if (operation === undefined) {
      const mend =
        VARIABLES.has(name) || name === "pi" || name === "π"
          ? `To multiply, write ${name} * (…).`
          : suggest(name === "ln" ? "log" : name, [...FUNCTIONS.keys()]);
      throw formulaError(this.text, at, `${quote(name)} is not a function. ${mend}`);
    }
    const [count, wanted] = TAKE_TWO.has(name) ? [2, "two arguments"] : [1, "one argument"];
    if (operands.length !== count)
      throw formulaError(this.text, at, `${name} takes ${wanted}, not ${operands.length}.`);
    return this.emit(
      operation,
      operands.map((operand) => this.compile(operand)),
    );
  }

  private unary(operator: string, a: number): number {
    if (operator === "!") return this.binary("==", a, this.constant(0));
    return operator === "-" ? this.emit(Operation.negate, [a]) : a;
  }

  private binary(operator: string, a: number, b: number): number {
    if (operator === ">" || operator === ">=") return this.binary(operator.replace(">", "<"), b, a);
    if (operator in OPERATORS) return this.emit(OPERATORS[operator], [a, b]);
    const truth = this.binary("!=", b, this.constant(0));
    return this.emit(Operation.choose, operator === "&&" ? [a, truth, this.constant(0)] : [a, this.constant(1), truth]);
  }

  private constant(value: number): number {
    return this.emit(Operation.constant, [], value);
  }

  /** A repeated subexpression gets one instruction, and a square becomes a product. */
  private emit(operation: Operation, operands: number[], value = 0): number {
    const [a = 0, b = a, c = a] = operands;
    if (operation === Operation.pow && b === this.emitted.get(TWO)) return this.emit(Operation.multiply, [a, a]);
    const key = [operation, a, b, c, value].join();
    if (!this.emitted.has(key)) {
      const varies = operands.reduce((bits, n) => bits | this.program[n].varies, COORDINATES[operation] ?? 0);
      this.emitted.set(key, this.program.push({ operation, varies, a, b, c, value }) - 1);
    }
    return this.emitted.get(key) as number;
  }
}

/** With `species`, the formula may use that many mass fractions: w0, w1, … */
export function parseFormula(text: string, species = 0): Formula {
  if (typeof text !== "string") throw new InputError(`A formula is a string, not ${quote(text)}.`);
  const tooLong = (size: string, limit: number): InputError =>
    new InputError(`The formula ${quote(text)} has ${size}; the limit is ${limit}. Give the values as an array.`);
  if (text.length > MAXIMUM_LENGTH) throw tooLong(`${text.length} characters`, MAXIMUM_LENGTH);
  const compiler = new Compiler(
    text,
    Array.from({ length: species }, (_, index) => `w${index}`),
  );
  compiler.compile(parseSyntax(text));
  const { program, variables } = compiler;
  if (program.length > MAXIMUM_INSTRUCTIONS) throw tooLong(`${program.length} operations`, MAXIMUM_INSTRUCTIONS);
  return { text, variables, program };
}

export function usesComposition({ program }: Formula): boolean {
  return program.some(({ operation }) => (operation as Operation) === Operation.massFraction);
}
