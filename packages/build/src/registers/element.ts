// The elements of an SVD, each with what it takes from the one that it is derived from.

/** As the XML parser gives it. */
export interface Node {
  readonly [tag: string]: readonly (Node | string)[] | undefined;
}

type Kind = "device" | "peripheral" | "cluster" | "register" | "field";

/** What each kind holds, and the tag round those. */
const MEMBERS: Readonly<Record<Kind, { list?: string; kinds: readonly Kind[] }>> = {
  device: { list: "peripherals", kinds: ["peripheral"] },
  peripheral: { list: "registers", kinds: ["register", "cluster"] },
  cluster: { kinds: ["register", "cluster"] },
  register: { list: "fields", kinds: ["field"] },
  field: { kinds: [] },
};

export const nodesIn = (node: Node | undefined, tag: string): Node[] =>
  (node?.[tag] ?? []).filter((each) => typeof each === "object");
export const textIn = (node: Node, tag: string): string | undefined =>
  node[tag]?.find((each) => typeof each === "string");
export const nameOf = (node: Node): string => textIn(node, "name") ?? refuse("an element has no name");

export function refuse(problem: string): never {
  throw new RangeError(problem);
}

export class Element {
  readonly kind: Kind;
  /** What it says itself. */
  readonly own: Node;
  readonly #parent: Element | undefined;
  #members: Element[] | undefined;
  #source: Element | undefined;
  #isSeekingSource = false;

  constructor(kind: Kind, own: Node, parent?: Element) {
    this.kind = kind;
    this.own = own;
    this.#parent = parent;
  }

  get name(): string {
    return nameOf(this.own);
  }

  /** With what it takes from its source. */
  get whole(): Node {
    return { ...this.source?.whole, ...this.own };
  }

  /** Its source's, but for those that it has one of the same name for, and then its own. */
  get members(): readonly Element[] {
    if (this.#members) return this.#members;
    const { list, kinds } = MEMBERS[this.kind];
    const holder = list === undefined ? this.own : nodesIn(this.own, list)[0];
    const own = kinds.flatMap((kind) => nodesIn(holder, kind).map((node) => new Element(kind, node, this)));
    const names = new Set(own.map(({ name }) => name));
    this.#members = [...(this.source?.members ?? []).filter(({ name }) => !names.has(name)), ...own];
    return this.#members;
  }

  /** The element that `derivedFrom` names. */
  get source(): Element | undefined {
    const path = textIn(this.own, "@_derivedFrom");
    if (path === undefined || this.#source) return this.#source;
    const problem = `${JSON.stringify(this.name)} cannot be derived from ${JSON.stringify(path)}`;
    if (this.#isSeekingSource) refuse(`${problem}, which leads back to itself`);
    this.#isSeekingSource = true;
    const found = this.#find(path.split(".")) ?? refuse(`${problem}: there is no such ${this.kind}`);
    // Seeking the source's own source, while this is marked, shows a ring.
    void found.source;
    this.#source = found;
    return found;
  }

  /** A path such as "TIM1.CR" may start in any element round this one. The nearest counts. */
  #find(path: readonly string[]): Element | undefined {
    for (let scope = this.#parent; scope; scope = scope.#parent) {
      let found: Element | undefined = scope;
      for (const name of path) found = found?.members.find((each) => each !== this && each.name === name);
      if (found?.kind === this.kind) return found;
    }
    return undefined;
  }
}
