/** MATCHES is an OR of `=`. Lists can be long, as value sets are, so what can be hashed is. */
import type { MatchesNode } from "../../ast/aql/nodes.js";
import { isLookup } from "../../ast/aql/parts.js";
import { errorAt } from "../../ast/spans.js";
import { isObject } from "../../core/json.js";
import { addTo } from "../keys.js";
import { isUid, orderFor, type Present, type Truth } from "./compare.js";
import { readMoment, type Timed, type TimeKind } from "./magnitudes.js";
import { compileMagnitude, compileOperand, type RowScope } from "./operands.js";
import { constantOf, type Lookup, type Primitive, type Scope } from "./scope.js";

export function compileMatches({ path, items }: MatchesNode, scope: RowScope): () => Truth {
  const values = new Set<Primitive | null>();
  for (const item of items) {
    const given = isLookup(item) ? codesOf(item, scope) : [constantOf(item, scope) ?? null].flat();
    scope.run.tick(given.length);
    for (const value of given) values.add(value);
  }
  scope.run.hold(values.size);
  const otherwise = values.has(null) ? undefined : false;
  const isListed = membership(values, isUid(path), scope);
  const [read, measure] = [compileOperand(path, scope), compileMagnitude(path, scope)];
  // A look-up makes the whole list one of codes, against which a CODE_PHRASE is its `code_string`.
  const isOfCodes = items.some(isLookup);
  return () => {
    const magnitude = measure();
    if (magnitude === undefined) return undefined;
    if (isListed(magnitude)) return true;
    const value = isOfCodes && read();
    return (isObject(value) && typeof value.code_string === "string" && values.has(value.code_string)) || otherwise;
  };
}

function codesOf(lookup: Lookup, scope: Scope): Primitive[] {
  const codes = [scope.answer(lookup)].flat();
  if (codes.every((code) => typeof code !== "object")) return codes as Primitive[];
  throw errorAt(lookup, "type", "in MATCHES, a terminology look-up must give a list of codes");
}

const objectPart = (uid: string): string => uid.split("::", 1)[0]!;
const momentKey = ({ seconds, microseconds }: Pick<Timed, "seconds" | "microseconds">): string =>
  `${seconds} ${microseconds}`;

function membership(
  values: ReadonlySet<Primitive | null>,
  isOfUid: boolean,
  { run }: Scope,
): (magnitude: Present) => boolean {
  const texts = [...values].filter((value) => typeof value === "string");
  const moments: Partial<Record<TimeKind, Set<string>>> = {};
  const readAll = (kind: TimeKind): Set<string> => {
    run.tick(texts.length);
    return new Set(texts.flatMap((text) => readMoment(kind, text) ?? []).map(momentKey));
  };
  const byObject = new Map<string, string[]>();
  if (isOfUid) for (const text of texts) addTo(byObject, objectPart(text), text);
  const order = orderFor(true);
  const isAmong = (uid: string, candidates: readonly string[] = []): boolean => {
    run.tick(candidates.length);
    return candidates.some((text) => order(uid, text) === 0);
  };
  return (magnitude) => {
    if (typeof magnitude === "object") {
      moments[magnitude.kind] ??= readAll(magnitude.kind);
      return moments[magnitude.kind]!.has(momentKey(magnitude));
    }
    if (!isOfUid || typeof magnitude !== "string") return values.has(magnitude);
    return isAmong(magnitude, byObject.get(objectPart(magnitude))) || isAmong(magnitude, byObject.get(""));
  };
}
