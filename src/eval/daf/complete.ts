import { isFloat, NUMERIC_DTYPES } from "../../ast/daf/dtypes.js";
import { Trail } from "../../ast/daf/facts.js";
import { canFollow, nextSymbols } from "../../ast/daf/next.js";
import type { NamesNode } from "../../ast/daf/nodes.js";
import { operationNames, parameterNames, signatureOf } from "../../ast/daf/operations.js";
import { NAMES_SYMBOLS } from "../../ast/daf/symbols.js";
import type { UnfinishedText } from "../../ast/daf/unfinished.js";
import { escapeValue } from "../../canonical/daf/escape.js";
import type { Completion, Completions, TokenKind } from "../../core/editor.js";
import type { Run } from "../run.js";
import type { Store } from "./source.js";

/** An axis may have millions of entries, and a list shows a few. */
const MOST_OPTIONS = 500;

/** Names of one kind that may stand at the cursor. */
interface Offer {
  readonly kind: TokenKind;
  readonly labels: readonly string[];
  readonly detail?: string | ((label: string) => string);
}

/** Operands first, since one is often due, and then the operators that the grammar allows. */
export async function completeUnfinished(at: UnfinishedText, store: Store | undefined, run: Run): Promise<Completions> {
  const fromData = store && at.operands.length === 0 ? await dataOffers(at, store, run) : [];
  const typed = at.typed.toLowerCase();
  const operands = [...fromData, ...languageOffers(at)].flatMap(({ kind, labels, detail }) =>
    labels
      .filter((label) => label.toLowerCase().startsWith(typed))
      .slice(0, MOST_OPTIONS)
      .map((label): Completion => {
        const words = typeof detail === "function" ? detail(label) : detail;
        return { label, text: escapeValue(label), kind, ...(words ? { detail: words } : {}) };
      }),
  );
  return { start: at.start, end: at.end, options: operands.concat(at.start === at.end ? operatorOptions(at) : []) };
}

function operatorOptions({ before, last, symbol, operands }: UnfinishedText): Completion[] {
  const option = (label: string, detail: string): Completion => ({ label, text: label, kind: "operator", detail });
  if (last || symbol === "")
    return nextSymbols(last ? [...before, last] : []).map(([label, method]) => option(label, method));
  const of = (Object.keys(NAMES_SYMBOLS) as NamesNode["of"][]).find((key) => NAMES_SYMBOLS[key] === symbol);
  return of && operands.length === 0 && canFollow(before, { type: "names", of }) ? [option("?", `list the ${of}`)] : [];
}

function languageOffers({ role, symbol, operands }: UnfinishedText): Offer[] {
  const family = symbol === "%" ? "eltwise" : "reduction";
  const signature = (name = "") => signatureOf(family, name) ?? {};
  if (role === "operation") {
    return [
      {
        kind: "function",
        labels: operationNames(family),
        detail: (name) => parameterNames(signature(name)).join(", "),
      },
    ];
  }
  if (role === "parameter") {
    return [
      { kind: "variable", labels: parameterNames(signature(operands[0])).filter((name) => !operands.includes(name)) },
    ];
  }
  if (role !== "type") return [];
  if (symbol === "||")
    return operands.length === 1 || operands.at(-1) === "type"
      ? [{ kind: "keyword", labels: [...NUMERIC_DTYPES, "String"] }]
      : [];
  return [
    {
      kind: "keyword",
      labels: signature(operands[0]).type === "float" ? NUMERIC_DTYPES.filter(isFloat) : NUMERIC_DTYPES,
    },
  ];
}

async function dataOffers({ symbol, before }: UnfinishedText, store: Store, run: Run): Promise<Offer[]> {
  const axes = store.axisNames();
  const trail = new Trail(before, axes);
  const known = (axis: string | undefined): string[] => (axis !== undefined && axes.includes(axis) ? [axis] : []);
  const values = before.length === 0 ? axes : known(trail.valueAxis());
  const names = (detail: string, labels: readonly string[]): Offer => ({
    kind: "name",
    labels: [...new Set(labels)],
    detail,
  });
  const vectors = (on: readonly string[]): Offer =>
    names(
      "vector",
      on.flatMap((axis) => [...store.vectorNames(axis), "name", "index"]),
    );
  const matrices = (on: readonly string[], others = axes): Offer =>
    names(
      "matrix",
      on.flatMap((a) => others.flatMap((b) => [...store.matrixNames(a, b), ...store.matrixNames(b, a)])),
    );
  const keys = (axis: string | undefined): Offer[] => [vectors(known(axis)), matrices(known(axis))];
  const entries = async (axis: string | undefined): Promise<Offer[]> =>
    Promise.all(
      known(axis).map(async (name) => ({ kind: "string", labels: await store.axis(name, run), detail: name })),
    );
  const previous = before.at(-1);
  switch (symbol) {
    case "@":
    case "=@":
      return [names("axis", axes)];
    case ".":
      return [names("scalar", store.scalarNames())];
    case ":":
      return [vectors(values)];
    case "::": {
      const rows = trail.openedBy("axis");
      return [matrices(values, rows ? known(trail.valueAxis(rows)) : axes)];
    }
    case "[":
      return keys(trail.valueAxis());
    case "&":
    case "|":
    case "^":
      return keys(trail.openedBy("beginMask")?.values);
    case "/":
    case "*":
      return keys(trail.facts.names[0]);
    case "-/":
    case "|/":
      return keys(trail.settled().names[symbol === "-/" ? 0 : 1]);
    case "@|":
    case "@-":
      return entries(trail.facts.from);
    case "=":
    case "!=":
      if (previous?.type === "axis") return entries(previous.name);
      if (trail.facts.property === "name") return entries(trail.facts.from);
      return stringsOf(known(trail.facts.from)[0], trail.facts.property, store, run);
    default:
      return [];
  }
}

/** The strings that a vector holds. */
async function stringsOf(axis: string | undefined, name: string | undefined, store: Store, run: Run): Promise<Offer[]> {
  if (axis === undefined || name === undefined || !store.vectorNames(axis).includes(name)) return [];
  if ((await store.describeVector(axis, name, run)).dtype !== "String") return [];
  const vector = await store.vector(axis, name, run);
  if (vector.dtype !== "String") return [];
  return [
    {
      kind: "string",
      labels: Array.from(new Set(vector.values), (code) => vector.dictionary[code]!).sort(),
      detail: name,
    },
  ];
}
