import { errorAt, within } from "../../ast/spans.js";
import type { Budget } from "../../core/budget.js";
import type { Json } from "../../core/json.js";
import type { TextTest } from "../../core/regex.js";
import { codePointLength, indexOfCodePoint, sliceCodePoints } from "../../core/text.js";
import { type Behaviour, ofValues, type Site, wholeNumber } from "./behaviour.js";
import { collapse, fromList, type Items, isMany, toList } from "./items.js";
import { compilePattern } from "./pattern.js";

/** What a short string counts for, with its place in a collection. */
const SHORT_STRING = 3;

/** A string is itself, and anything else its compact JSON. */
function textOf(item: Json, budget: Budget): string {
  if (typeof item !== "object" || item === null) return String(item);
  let length = 0;
  const measure = (value: Json | undefined): void => {
    budget.tick();
    if (typeof value !== "object" || value === null) length += String(value).length;
    else if (isMany(value)) value.forEach(measure);
    else for (const member of Object.entries(value)) member.forEach(measure);
    if (++length > budget.limits.maxStringLength) budget.fitText(length);
  };
  measure(item);
  return made(JSON.stringify(item), budget);
}

function made(text: string, budget: Budget): string {
  budget.holdText(text.length);
  return text;
}

/** A function of exactly one string. Any other input gives nothing. */
function ofText(apply: (text: string, site: Site, a: Items | undefined, b: Items | undefined) => Items): Behaviour {
  return ofValues((input, site, a, b) => {
    if (typeof input !== "string") return null;
    site.run.tick(input.length >>> 4);
    return apply(input, site, a, b);
  });
}

/** {@link ofText} with an argument that must be exactly one string too. */
function ofTwoTexts(apply: (text: string, other: string, site: Site) => Items): Behaviour {
  return ofText((text, site, other) => (typeof other === "string" ? apply(text, other, site) : null));
}

function occurrences(text: string, part: string): number {
  if (part === "") return codePointLength(text) + 1;
  let count = 0;
  for (let at = text.indexOf(part); at >= 0; at = text.indexOf(part, at + part.length)) count++;
  return count;
}

export const TEXT_FUNCTIONS = {
  join: ofValues((input, { run }, separator = "") => {
    if (typeof separator !== "string") return null;
    let length = -separator.length;
    const texts = toList(input).map((item) => {
      const text = textOf(item, run);
      length += separator.length + text.length;
      if (length > run.limits.maxStringLength) run.fitText(length);
      run.tick();
      return text;
    });
    return made(texts.join(separator), run);
  }),
  toString: ofValues((input, { run }) => (input === null ? null : textOf(collapse(input), run))),
  upper: ofText((text, { run }) => made(text.toUpperCase(), run)),
  lower: ofText((text, { run }) => made(text.toLowerCase(), run)),
  trim: ofText((text) => text.trim()),
  length: ofText(codePointLength),
  startsWith: ofTwoTexts((text, prefix) => text.startsWith(prefix)),
  endsWith: ofTwoTexts((text, suffix) => text.endsWith(suffix)),
  contains: ofTwoTexts((text, part) => text.includes(part)),
  indexOf: ofTwoTexts(indexOfCodePoint),
  substring: ofText((text, site, from, length) => {
    const given = wholeNumber(from, site);
    const start = given < 0 ? Math.max(codePointLength(text) + given, 0) : given;
    const end = length === undefined ? length : start + Math.max(wholeNumber(length, site), 0);
    return made(sliceCodePoints(text, start, end), site.run);
  }),
  replace: ofText((text, { run }, sought, replacement) => {
    if (typeof sought !== "string" || typeof replacement !== "string") return null;
    const count = occurrences(text, sought);
    run.fit(count * SHORT_STRING);
    run.holdText(text.length + count * (replacement.length - sought.length));
    return sought === "" ? ["", ...text, ""].join(replacement) : text.split(sought).join(replacement);
  }),
  split: ofTwoTexts((text, separator, { run, call }) => {
    if (separator === "") throw errorAt(call, "value", "split() needs a separator", "toChars() gives the characters");
    run.hold((occurrences(text, separator) + 1) * SHORT_STRING);
    return fromList(text.split(separator));
  }),
  toChars: ofText((text, { run }) => {
    run.hold(text.length * SHORT_STRING);
    return [Array.from(text)];
  }),
  matches(site) {
    let last: { pattern: string; test: TextTest } | undefined;
    return ofTwoTexts((text, pattern, { call, machine }) => {
      if (last?.pattern !== pattern) last = { pattern, test: within(call, () => compilePattern(pattern, machine)) };
      return last.test(text);
    })(site);
  },
} satisfies Record<string, Behaviour>;
