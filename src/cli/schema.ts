// fluctus schema
import * as z from "zod";
import { models } from "../models/registry.js";

/** Prints the JSON Schema of a scenario, one alternative for each model. */
export async function schemaCommand(): Promise<void> {
  const definitions = await Promise.all(Object.values(models).map((entry) => entry.load()));
  const scenario = z.union(definitions.map(({ schema }) => schema)).meta({ title: "fluctus scenario" });
  console.log(JSON.stringify(z.toJSONSchema(scenario, { io: "input", target: "draft-7" }), null, 2));
}
