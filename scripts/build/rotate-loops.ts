// V8 leaves a loop's invariant arithmetic, even divisions, inside the loop unless the body is sure to run. So
//
//   for (start; test; step) body     is compiled as     { start; if (test) do { body; step } while (test); }
//
// Arithmetic under an `if` in the body still stays there.
import * as as from "assemblyscript";

const { Node } = as;

/** Rotates the loops in and below a statement. One with a `continue` is left, as that would skip its step. */
export function rotateLoops(statement: as.Statement): as.Statement {
  if (statement instanceof as.BlockStatement) {
    statement.statements = statement.statements.map(rotateLoops);
  } else if (statement instanceof as.IfStatement) {
    statement.ifTrue = rotateLoops(statement.ifTrue);
    statement.ifFalse &&= rotateLoops(statement.ifFalse);
  } else if ("body" in statement && statement.body) {
    statement.body = rotateLoops(statement.body as as.Statement);
  }
  if (!(statement instanceof as.ForStatement)) return statement;
  const { initializer, condition, incrementor, body, range } = statement;
  if (!initializer || !condition || !incrementor || /\bcontinue\b/.test(range.toString())) return statement;
  const turn = Node.createBlockStatement([body, Node.createExpressionStatement(incrementor)], range);
  const loop = Node.createIfStatement(condition, Node.createDoStatement(turn, condition, range), null, range);
  return Node.createBlockStatement([initializer, loop], range);
}
