import { createHash } from "node:crypto";
import { deflateSync, inflateSync } from "node:zlib";
import fc from "fast-check";
import { expect, test } from "vitest";
import { formatLink, MAX_LINK_CHARACTERS, parseLink } from "../../web/link.js";

const linkTo = (text) => `#scenario=${deflateSync(text).toString("base64url")}`;

test("any text comes back from its link, which is zlib in base64url", () =>
  fc.assert(
    fc.asyncProperty(fc.string({ unit: "grapheme", minLength: 1 }), async (scenario) => {
      const link = await formatLink({ scenario });
      expect(link).toMatch(/^#scenario=[\w-]+$/);
      expect(inflateSync(Buffer.from(link.slice("#scenario=".length), "base64url")).toString()).toBe(scenario);
      expect(await parseLink(link)).toEqual({ scenario });
    }),
  ));

test("a link is held to its size, however well it is compressed", async () => {
  expect((await parseLink(linkTo("#".repeat(2 ** 17)))).scenario).toHaveLength(2 ** 17);
  await expect(parseLink(linkTo("#".repeat(2 ** 17 + 1)))).rejects.toThrow("limit of 128 KiB");
  await expect(parseLink(`#scenario=${"A".repeat(MAX_LINK_CHARACTERS + 1)}`)).rejects.toThrow("longer than");
});

test("no link is made that could not be read", async () => {
  const noise = createHash("shake256", { outputLength: MAX_LINK_CHARACTERS }).digest("base64");
  for (const scenario of [noise, "#".repeat(2 ** 17 + 1)]) {
    await expect(formatLink({ scenario })).rejects.toThrow("too long for a link");
  }
});

test("a link that is cut short or garbled is refused", async () => {
  const link = linkTo('model = "incompressible"\nseed = 12345');
  for (const broken of [link.slice(0, -8), link.replace("=eJ", "=eK"), "#scenario=%%%"]) {
    await expect(parseLink(broken)).rejects.toThrow("damaged or cut short");
  }
});

test("a section's name is no link", async () => {
  expect(await parseLink("#examples")).toBeUndefined();
  expect(await parseLink(await formatLink({ example: "gradflex-3d" }))).toEqual({ example: "gradflex-3d" });
});
