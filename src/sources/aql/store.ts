/** Numbers the nodes of EHRs, and indexes them by class and node id. */
import { attributesOf, declaredClass, isAbstract, isContainer } from "../../ast/aql/classes.js";
import { isObject } from "../../core/json.js";
import { limitError } from "../../core/limits.js";
import type { ClassIndex, Store } from "../../eval/aql/source.js";
import { addTo } from "../../eval/keys.js";
import { classInId, type Ehr, type Members, PARTS, type Part } from "./records.js";
import { textAt, type Version, versionsOf } from "./versions.js";

/** The one data type with nodes in it. */
const AUDIT_DETAILS = "FEEDER_AUDIT_DETAILS";

/** What the walk needs of a class, and the positions of its nodes so far. */
interface Kind {
  readonly name: string;
  readonly isNode: boolean;
  readonly isAbstract: boolean;
  /** The declared class of each attribute that may hold nodes, and null for one that holds only data values. */
  readonly attributes: ReadonlyMap<string, string | null>;
  readonly all: number[];
  readonly byId: Map<string, number[]>;
}

export function storeOf(ehrs: readonly Ehr[], maxDepth: number): Store {
  const indexer = new Indexer(maxDepth);
  const added = ehrs.map((ehr) => indexer.addCurrent(ehr));
  const currentEnd = indexer.nodes.length;
  const history = new Map<number, number[]>();
  const listed = new Map<number, number[]>();
  for (const { position, older, compositions, folders } of added) {
    const positions = older.map(([part, version]) => indexer.addVersion(part, version, compositions));
    if (positions.length > 0) history.set(position, positions);
    for (const folder of folders) listed.set(folder, listedIn(indexer.nodes[folder]!, compositions));
  }
  for (const folder of indexer.kind("FOLDER").all) if (!listed.has(folder)) listed.set(folder, []);
  const { nodes, ends, roots } = indexer;
  const classes = indexer.classes();
  return {
    kind: "store",
    nodes,
    ends: new Int32Array(ends),
    roots: new Int32Array(roots),
    currentEnd,
    classes,
    history,
    listed,
  };
}

/** The positions of an EHR's compositions' versions, by the first part of their uid. */
type Compositions = Map<string | undefined, number[]>;

function listedIn({ items }: Members, compositions: Compositions): number[] {
  const objects = (Array.isArray(items) ? items : []).flatMap(
    (item) => textAt(item, "id", "value")?.split("::")[0] ?? [],
  );
  return objects.flatMap((object) => compositions.get(object) ?? []);
}

/** An EHR as paths see it: with the current data of its records in place of their versions. */
function viewOf(own: Members, versions: Readonly<Record<Part, readonly Version[]>>): Members {
  const view: Record<string, unknown> = { ...own };
  for (const [part, attribute] of Object.entries(PARTS)) {
    const current = versions[part as Part].flatMap(({ isCurrent, data }) => (isCurrent ? data! : []));
    if (current.length > 0 || attribute in own)
      view[attribute] = part === "EHR_STATUS" ? (current.at(-1) ?? null) : current;
  }
  return Object.defineProperty(view, "directory", { value: (view.folders as unknown[] | undefined)?.[0] });
}

class Indexer {
  readonly nodes: Members[] = [];
  readonly ends: number[] = [];
  readonly roots: number[] = [];
  private readonly kinds = new Map<string, Kind>();
  private readonly maxDepth: number;
  private place = "";

  constructor(maxDepth: number) {
    this.maxDepth = maxDepth;
  }

  /** Adds an EHR and its current records, and tells what is left to do for it. */
  addCurrent(ehr: Ehr) {
    this.place = ehr.place;
    const versions = {
      EHR_STATUS: versionsOf(ehr.EHR_STATUS),
      COMPOSITION: versionsOf(ehr.COMPOSITION),
      FOLDER: versionsOf(ehr.FOLDER),
    };
    const view = viewOf(ehr.own, versions);
    const position = this.open(view, this.kind("EHR"), -1);
    this.checkBeside(view, Object.values(PARTS));
    const compositions: Compositions = new Map();
    const older: [Part, Version][] = [];
    for (const part of ["EHR_STATUS", "COMPOSITION"] as const) {
      for (const version of versions[part]) {
        if (version.isCurrent) this.addVersion(part, version, compositions);
        else older.push([part, version]);
      }
    }
    const folders = this.kind("FOLDER").all;
    const foldersBefore = folders.length;
    for (const { isCurrent, data } of versions.FOLDER) if (isCurrent) this.visit(data!, "FOLDER", -1, 1);
    this.ends[position] = this.nodes.length;
    return { position, older, compositions, folders: folders.slice(foldersBefore) };
  }

  addVersion(part: Part, { node, data, object }: Version, compositions: Compositions): number {
    const position = this.open(
      node,
      this.kind(node._type === "IMPORTED_VERSION" ? node._type : "ORIGINAL_VERSION"),
      -1,
    );
    this.checkBeside(node, ["data"]);
    if (data) this.visit(data, part, -1, 1);
    this.ends[position] = this.nodes.length;
    if (part === "COMPOSITION") addTo(compositions, object, position);
    return position;
  }

  classes(): Map<string, ClassIndex> {
    const packed = ({ all, byId }: Kind): ClassIndex => ({
      all: new Int32Array(all),
      byId: new Map(Array.from(byId, ([id, positions]) => [id, new Int32Array(positions)])),
    });
    return new Map(
      [...this.kinds.values()].filter(({ all }) => all.length > 0).map((kind) => [kind.name, packed(kind)]),
    );
  }

  kind(name: string): Kind {
    let kind = this.kinds.get(name);
    if (!kind) {
      const attributes = Object.keys(attributesOf(name)).map((attribute) => {
        const declared = declaredClass(name, attribute)!;
        return [
          attribute,
          isContainer(declared) || [AUDIT_DETAILS, "ANY"].includes(declared) ? declared : null,
        ] as const;
      });
      kind = {
        name,
        isNode: isContainer(name),
        isAbstract: isAbstract(name),
        attributes: new Map(attributes),
        all: [],
        byId: new Map(),
      };
      this.kinds.set(name, kind);
    }
    return kind;
  }

  private open(node: Members, kind: Kind, root: number): number {
    const position = this.nodes.push(node) - 1;
    this.ends.push(position);
    this.roots.push(root);
    kind.all.push(position);
    if (typeof node.archetype_node_id === "string") addTo(kind.byId, node.archetype_node_id, position);
    return position;
  }

  /** A node's class is its `_type`; else the declared class, if that is concrete; else the one in its archetype id. */
  private kindOf({ _type, archetype_node_id }: Members, declared: string): Kind {
    const known = (name: unknown): Kind | undefined =>
      typeof name === "string"
        ? (this.kinds.get(name) ?? (isContainer(name) ? this.kind(name) : undefined))
        : undefined;
    if (typeof _type === "string") return known(_type) ?? this.kind(_type === AUDIT_DETAILS ? _type : "ANY");
    const kind = this.kind(declared);
    return kind.isAbstract || declared === "ANY" ? (known(classInId(archetype_node_id)) ?? kind) : kind;
  }

  private visit(value: object, declared: string, root: number, depth: number): void {
    if (depth > this.maxDepth) throw this.tooDeep();
    if (Array.isArray(value)) {
      for (const item of value)
        if (typeof item === "object" && item !== null) this.visit(item, declared, root, depth + 1);
      return;
    }
    const node = value as Members;
    const kind = this.kindOf(node, declared);
    const position = kind.isNode ? this.open(node, kind, root) : -1;
    const id = node.archetype_node_id;
    const rootBelow = kind.isNode && typeof id === "string" && id.includes("-") ? position : root;
    for (const attribute in node) {
      const member = node[attribute];
      if (typeof member !== "object" || member === null) continue;
      const inner = kind.attributes.get(attribute);
      if (inner === null) this.checkDepth(member, depth + 1);
      else this.visit(member, inner ?? "ANY", rootBelow, depth + 1);
    }
    if (kind.isNode) this.ends[position] = this.nodes.length;
  }

  /** Checks the members of an EHR or a version that are not walked for nodes. */
  private checkBeside(owner: Members, walked: readonly string[]): void {
    for (const key in owner) if (!walked.includes(key)) this.checkDepth(owner[key], 1);
  }

  private checkDepth(value: unknown, depth: number): void {
    if (typeof value !== "object" || value === null) return;
    if (depth > this.maxDepth) throw this.tooDeep();
    if (isObject(value)) for (const key in value) this.checkDepth(value[key], depth + 1);
    else for (const item of value as unknown[]) this.checkDepth(item, depth + 1);
  }

  private tooDeep(): Error {
    return limitError("maxDepth", this.maxDepth, `${this.place} nests too deeply`);
  }
}
