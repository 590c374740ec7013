// The page of scenario keys, from the JSON Schema. A test keeps docs/scenario-keys.md equal to it.

interface Schema {
  type?: string;
  description?: string;
  default?: unknown;
  const?: unknown;
  enum?: unknown[];
  $ref?: string;
  allOf?: Schema[];
  anyOf?: Schema[];
  items?: Schema | Schema[];
  properties?: Record<string, Schema>;
  required?: string[];
  minimum?: number;
  exclusiveMinimum?: number;
}

const code = (value: unknown): string => `\`${JSON.stringify(value)}\``;

function typeOf(schema: Schema): string {
  const { type, items, properties } = schema;
  if (schema.$ref ?? schema.allOf) return "value";
  if (schema.anyOf) return schema.anyOf.map(typeOf).join(" or ");
  if (schema.enum ?? schema.const) return (schema.enum ?? [schema.const]).map(code).join(" or ");
  if (items) return `[${Array.isArray(items) ? items.map(typeOf).join(", ") : `${typeOf(items)}, …`}]`;
  if (properties)
    return `{ ${Object.entries(properties)
      .map(([key, value]) => `${key} = ${typeOf(value)}`)
      .join(", ")} }`;
  if (schema.exclusiveMinimum !== undefined) return `${type} > ${schema.exclusiveMinimum}`;
  return schema.minimum !== undefined && schema.minimum >= 0 ? `${type} ≥ ${schema.minimum}` : String(type);
}

function rowsOf({ properties = {}, required = [] }: Schema, prefix: string): string[] {
  return Object.entries(properties).flatMap(([name, schema]) => {
    const key = `${prefix}${name}`;
    // All nine keys of [boundaries] hold the same table.
    const wall = key === "boundaries" ? schema.properties?.x.anyOf?.at(-1) : undefined;
    if (wall) return rowsOf(wall, "boundaries.WALL.");
    if (schema.properties) {
      const heading = schema.description ? [`| \`[${key}]\` | table | | ${schema.description} |`] : [];
      return [...heading, ...rowsOf(schema, `${key}.`)];
    }
    const fallback = required.includes(name) ? "required" : "default" in schema ? code(schema.default) : "";
    return [`| \`${key}\` | ${typeOf(schema)} | ${fallback} | ${schema.description ?? ""} |`];
  });
}

export function scenarioReference(schema: Schema): string {
  const sections = (schema.anyOf ?? [schema]).map((model) =>
    [
      `## ${String(model.properties?.model.const)}`,
      "",
      "| Key | Type | Default | Meaning |",
      "| --- | --- | --- | --- |",
      ...rowsOf(model, ""),
    ].join("\n"),
  );
  return `# Scenario keys

Generated from the schema; \`npx vitest run -u\` refreshes it. [Scenarios](scenarios.md) explains a _value_ (a number, a
formula or an array) and WALL (\`x\`, \`xLow\`, \`xHigh\` and so on). A required key of an optional table is needed only with
that table.

${sections.join("\n\n")}
`;
}
