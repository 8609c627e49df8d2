/** Queries on the ships that are mostly well typed, and lean toward what SQL would get wrong. */
import { randomBelow } from "../../bench/support/random.js";

type Kind = "number" | "text" | "date" | "span" | "test";

const CLASSES: Readonly<Record<string, Readonly<Record<Kind | "one" | "many", string>>>> = {
  Ship: {
    number: "Id Draft SisterId Built.Year",
    text: "Name Flag",
    date: "Built",
    span: "(Now-Built)",
    test: "Active Name Sister Voyages",
    one: "Sister:Ship ActiveSister:Ship",
    many: "Voyages:Voyage Harbours:Harbour PaidHarbours:Harbour",
  },
  Voyage: {
    number: "Id Fee Fee Crew Took.Hours",
    text: "Note HarbourCode",
    date: "Ship.Built",
    span: "Took",
    test: "Crew Note Left Harbour",
    one: "Ship:Ship Harbour:Harbour",
    many: "Ship.Voyages:Voyage",
  },
  Harbour: {
    number: "Depth",
    text: "Code",
    date: "Now",
    span: "Voyages.Took.Max",
    test: "Depth",
    one: "Voyages.First:Voyage",
    many: "Voyages:Voyage",
  },
};

const CONSTANTS: Readonly<Record<Kind, string>> = {
  number: "0 1 2 -3 0.1 0.3 4.5f 7 null 0.00001 9007199254740993",
  text: "'tern' 'É' 'no' 'i' 'K' '%' '_' '' 'ab' 'ÖB' 'Σ' '*e?n*' '?s' '50' null",
  date: "'2001-05-06' Date('2001-05-06T07:08:09Z') Now",
  span: "TimeSpan('3600') '30:00'",
  test: "true false null",
};

export function generatedQueries(seed: number, count: number): string[] {
  const below = randomBelow(seed);
  const pick = (words: string): string => words.split(" ")[below(words.split(" ").length)]!;
  const oneOf = (...makers: (() => string)[]): string => makers[below(makers.length)]!();
  const maybe = (make: () => string): string => (below(2) === 0 ? make() : "");
  const anyKind = (): Kind => pick("number number text text date span test") as Kind;
  const relation = (of: string, kind: "one" | "many"): [string, string] =>
    pick(CLASSES[of]![kind]).split(":") as [string, string];

  const member = (of: string, kind: Kind, depth: number): string => {
    const [name, target] = relation(of, "one");
    return depth > 0 && below(4) === 0
      ? `${name} { x:= ${value(target, kind, depth - 1)} }.x`
      : pick(CLASSES[of]![kind]);
  };
  const aggregate = (kind: Kind): string =>
    pick(
      kind === "number"
        ? "Sum Sum Min Max Average Count First Median"
        : kind === "span"
          ? "Sum Max"
          : "Min Max First Last",
    );
  const value = (of: string, kind: Kind, depth: number): string => {
    if (depth <= 0 || below(3) === 0) return member(of, kind, depth);
    const [inner, operand] = [
      () => value(of, kind, depth - 1),
      () =>
        oneOf(
          () => value(of, kind, depth - 1),
          () => pick(CONSTANTS[kind]),
        ),
    ];
    if (kind === "test") return `(${condition(of, depth - 1)})`;
    const [name, target] = relation(of, "many");
    return oneOf(
      () => `${name} { var x:= ${value(target, kind, depth - 1)}; ${stages(target, depth - 1)} }.x.${aggregate(kind)}`,
      () => `(${inner()} ?? ${operand()})`,
      () =>
        kind === "number"
          ? `(${inner()} ${pick("+ - * / %")} ${operand()})`
          : kind === "text"
            ? `(${inner()} + ${operand()})`
            : inner(),
    );
  };
  const condition = (of: string, depth: number): string => {
    const kind = anyKind();
    const [left, constant] = [() => value(of, kind, depth), () => pick(CONSTANTS[kind])];
    const [name, target] = relation(of, "many");
    const simple = [
      () => `${left()} ${pick("= <> < <= > >= cs_=")} ${oneOf(constant, constant, left)}`,
      () => `${left()} ${pick("in cs_in")} [${constant()}, ${oneOf(constant, constant, left)}]`,
      () =>
        `${value(of, "text", depth)} ${pick("contains beginswith endswith like matches cs_like cs_contains")} ${pick(CONSTANTS.text)}`,
      () => `${pick("isnull not")} ${left()}`,
      () => `${relation(of, "one")[0]} ${pick("= <>")} ${relation(of, "one")[0]}`,
    ];
    if (depth <= 0) return oneOf(...simple);
    return oneOf(
      ...simple,
      () => `not (${condition(of, depth - 1)})`,
      () => `(${condition(of, depth - 1)} ${pick("and or")} ${condition(of, depth - 1)})`,
      () => `${name} { ${stages(target, depth - 1)} }${pick(".Any .Empty")}`,
      () => `${constant()} in ${name} { var x:= ${value(target, kind, depth - 1)} }.x`,
      () => `${name} { where ${member(target, "number", 0)} < predecessor.${pick(CLASSES[of]!.number)} } not empty`,
    );
  };
  const key = (of: string, depth: number): string =>
    below(5) === 0 ? relation(of, "one")[0] : value(of, anyKind(), depth);
  const paging = (): string => maybe(() => `limit ${below(4)}; ${maybe(() => `offset ${below(3)};`)}`);
  const stages = (of: string, depth: number): string =>
    `${maybe(() => `where ${condition(of, depth)};`)} ${maybe(() => `orderby { ${key(of, depth)} ${pick("asc desc")} }`)} ${below(6) === 0 ? `distinct k:= ${key(of, 0)};` : ""} ${paging()}`;
  const total = (of: string, depth: number, kind = anyKind()): string =>
    oneOf(
      () => "Count",
      () => `(${value(of, kind, depth)}).${aggregate(kind)}`,
    );
  const block = (head: string, of: string, depth: number): string => {
    const [name, target] = relation(of, below(3) === 0 ? "one" : "many");
    const where = (): string => maybe(() => `where ${condition(of, depth)};`);
    const rows = (): string =>
      `${head} { primary; a:= ${key(of, depth)}; ${depth > 0 ? maybe(() => `b:= ${block(name, target, depth - 1)}`) : ""} ${stages(of, depth)} }`;
    return oneOf(
      rows,
      rows,
      () => `${head} { a:= ${total(of, depth)}; b:= ${total(of, depth)}; ${where()} }`,
      () =>
        `group ${head} { by k:= ${key(of, depth)}; k; a:= ${total(of, depth)}; ${where()} ${maybe(() => `having ${total(of, 0, "number")} > 1;`)} ${maybe(() => "orderby a desc;")} ${paging()} }`,
    );
  };
  return Array.from({ length: count }, () => {
    const head = pick("Ship Ship ActiveShip Voyage Voyage PaidVoyage Harbour");
    return block(head, head.replace(/Active|Paid/, ""), below(3));
  });
}
