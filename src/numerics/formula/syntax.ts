// The grammar of formulas. It narrows jsep's by overriding methods, which leaves jsep's global tables alone.
import jsep from "jsep";
import { quote } from "../../runtime/checks.js";
import { InputError } from "../../runtime/errors.js";

export type Syntax =
  | { type: "Number"; value: number }
  | { type: "Identifier"; name: string; at: number }
  | { type: "Call"; name: string; at: number; operands: Syntax[] }
  | { type: "Group"; content: Syntax }
  | { type: "UnaryExpression"; operator: string; argument: Syntax }
  | { type: "BinaryExpression"; operator: string; left: Syntax; right: Syntax }
  | { type: "ConditionalExpression"; test: Syntax; consequent: Syntax; alternate: Syntax };

/** The part of jsep's parser class, which its typings omit, that is used here. */
interface Parser {
  readonly expr: string;
  readonly char: string;
  index: number;
  throwError(message: string): never;
  gobbleSpaces(): void;
  gobbleExpression(): Syntax;
  gobbleBinaryExpression(): Syntax;
  gobbleBinaryOp(): string | false;
  gobbleToken(): Syntax;
}
const { Jsep } = jsep as unknown as { Jsep: new (text: string) => Parser };

export const MAXIMUM_NESTING = 64;

const NUMBER = /(\d+\.?\d*|\.\d+)([ed][+-]?\d+)?/iy;
const NAME = /π|[\p{L}_][\p{L}\d_]*/uy;
const COMPARISONS = ["<", "<=", ">", ">=", "==", "!="];
const OPERATORS = ["+", "-", "*", "/", "%", "&&", "||", ...COMPARISONS];

export function formulaError(text: string, at: number, problem: string): InputError {
  const place = at < text.length ? `character ${at + 1}` : "its end";
  return new InputError(`In the formula ${quote(text)}, at ${place}: ${problem}`);
}

class FormulaParser extends Jsep {
  private depth = 0;
  /** Whether the run of operators being read has had a comparison since its last && or ||. */
  private compared = false;

  constructor(private readonly text: string) {
    super(text.replaceAll("−", "-").replace(/\s/g, " "));
  }

  gobbleFormula(): Syntax {
    const formula = this.gobbleExpression();
    if (this.index < this.expr.length) this.expected("an operator such as * or +");
    return formula;
  }

  /** jsep itself finds one fault only. */
  override throwError(): never {
    return this.expected('the ":" of "test ? a : b"');
  }

  override gobbleExpression(): Syntax {
    return this.nested(() => super.gobbleExpression());
  }

  override gobbleBinaryExpression(): Syntax {
    const outer = this.compared;
    this.compared = false;
    const expression = super.gobbleBinaryExpression();
    this.compared = outer;
    return expression;
  }

  override gobbleBinaryOp(): string | false {
    const operator = super.gobbleBinaryOp();
    if (operator === false) return false;
    const at = this.index - operator.length;
    if (!OPERATORS.includes(operator)) this.fail(at, `there is no "${operator}"; use one of ^ ${OPERATORS.join(" ")}.`);
    if (COMPARISONS.includes(operator)) {
      if (this.compared) this.fail(at, 'comparisons do not chain; write "a < b && b < c".');
      this.compared = true;
    } else if (operator === "&&" || operator === "||") this.compared = false;
    return operator;
  }

  /** A signed power. Its exponent is one too, so that −x^2 is −(x^2) and 2^−1 needs no brackets. */
  override gobbleToken(): Syntax {
    const operator = this.take(/[-+!]/y);
    if (operator) return { type: "UnaryExpression", operator, argument: this.nested(() => this.gobbleToken()) };
    const left = this.gobbleOperand();
    if (!this.take(/\^|\*\*/y)) return left;
    return { type: "BinaryExpression", operator: "^", left, right: this.nested(() => this.gobbleToken()) };
  }

  private gobbleOperand(): Syntax {
    const at = this.index;
    const digits = this.take(NUMBER);
    if (digits) {
      const value = Number(digits.replace(/d/i, "e"));
      return Number.isFinite(value) ? { type: "Number", value } : this.fail(at, "a number must be below 1.8e308.");
    }
    if (this.take(/\(/y)) return this.closed({ type: "Group", content: this.gobbleExpression() });
    const name = this.take(NAME) ?? this.expected('a number, a name or "("');
    if (!this.take(/\(/y)) return { type: "Identifier", name, at };
    const operands = [this.gobbleExpression()];
    while (this.take(/,/y)) operands.push(this.gobbleExpression());
    return this.closed({ type: "Call", name, at, operands });
  }

  private closed(syntax: Syntax): Syntax {
    return this.take(/\)/y) ? syntax : this.expected('an operator or ")"');
  }

  /** Skips spaces, then consumes what a sticky pattern matches. */
  private take(pattern: RegExp): string | undefined {
    this.gobbleSpaces();
    pattern.lastIndex = this.index;
    const match = pattern.exec(this.expr)?.[0];
    this.index += match?.length ?? 0;
    return match;
  }

  private nested(gobble: () => Syntax): Syntax {
    if (this.depth++ > MAXIMUM_NESTING)
      this.fail(this.index, `it nests more than ${MAXIMUM_NESTING} deep; flatten it.`);
    const syntax = gobble();
    this.depth--;
    return syntax;
  }

  private expected(what: string): never {
    const found = this.char === "" ? "" : `, not ${quote(this.char)}`;
    const hint = this.char === "=" ? ' To compare, write "==".' : "";
    return this.fail(this.index, `expected ${what}${found}.${hint}`);
  }

  private fail(at: number, problem: string): never {
    throw formulaError(this.text, at, problem);
  }
}

export function parseSyntax(text: string): Syntax {
  return new FormulaParser(text).gobbleFormula();
}
