// The kinds of value that scenarios are made of. Each carries the words that finish "…; it must be".
import * as z from "zod";
import { parseFormula } from "../../numerics/formula/index.js";
import { suggest } from "../../runtime/checks.js";

export const anyNumber = z.number("a number");
export const positive = z.number("a positive number").positive("a positive number");
export const nonNegative = z.number("a number from 0 up").nonnegative("a number from 0 up");
export const flag = z.boolean("true or false");

export function wholeNumber(least: number, most: number): z.ZodInt {
  const expected = `a whole number from ${least} to ${most}`;
  return z.int(expected).min(least, expected).max(most, expected);
}

export function choice<const Names extends readonly [string, ...string[]]>(
  names: Names,
): z.ZodEnum<{ [Name in Names[number]]: Name }> {
  return z.enum(names, `one of ${names.map((name) => `"${name}"`).join(", ")}`);
}

export function list<Item extends z.ZodType>(item: Item, most: number): z.ZodArray<Item> {
  return z.array(item, "a list in square brackets").max(most, `a list of at most ${most} entries`);
}

/** One entry for each axis. That the count fits the grid is checked with the whole scenario. */
export function perAxis<Item extends z.ZodType>(item: Item): z.ZodArray<Item> {
  const expected = "a list of 1, 2 or 3 entries, one for each axis";
  return z.array(item, expected).min(1, expected).max(3, expected);
}

/** An unknown key may be misspelt, or belong in a table below. */
function mendFor(key: string, shape: z.ZodRawShape): string {
  const holds = (schema: unknown): boolean =>
    schema instanceof z.ZodObject
      ? Object.hasOwn(schema.shape, key)
      : (schema instanceof z.ZodOptional || schema instanceof z.ZodPrefault) && holds(schema.unwrap());
  const home = Object.keys(shape).find((name) => holds(shape[name]));
  return home === undefined ? suggest(key, Object.keys(shape)) : `It belongs in [${home}].`;
}

export function table<Shape extends z.ZodRawShape>(shape: Shape): z.ZodObject<Shape, z.core.$strict> {
  return z.strictObject(shape, {
    error: (issue) =>
      issue.code === "unrecognized_keys"
        ? mendFor(issue.keys[0], shape)
        : `a table with keys among ${Object.keys(shape).join(", ")}`,
  });
}

/** Of a liquid mixture. */
export const MOST_LIQUID_SPECIES = 16;

const formula = (species: number): z.ZodString =>
  z.string().superRefine((text, context) => {
    try {
      parseFormula(text, species);
    } catch (error) {
      const message = /\.np[yz]$/.test(text)
        ? `To read an array, write { file = "${text}" }.`
        : (error as Error).message;
      context.addIssue({ code: "custom", message });
    }
  });

export const arrayFile = table({
  file: z.string("the name of a .npy or .npz file").min(1, "the name of a .npy or .npz file"),
  array: z.string("the name of an array in the .npz file").optional(),
});

/** A number, a formula in x, y, z and t, or an array from a file. */
export const fieldValue = z
  .union([anyNumber, formula(0), arrayFile], 'a number, a formula in quotes, or { file = "name.npy" }')
  .meta({ id: "value" });

/** Likewise, and the formula may use the mass fractions w0, w1, … */
export const compositionValue = z
  .union(
    [anyNumber, formula(MOST_LIQUID_SPECIES), arrayFile],
    'a number, a formula in quotes, or { file = "name.npy" }',
  )
  .meta({ id: "law" });

export type FieldValue = z.output<typeof fieldValue>;
