/** A struct, a constant in flash, or a member of the struct of statics. */
export interface Definition {
  name: string;
  text: string;
}

/** The types and data of a program. */
export interface Data {
  structs: Definition[];
  /** Each follows those that it names. Its text starts with `const`. */
  constants: Definition[];
  /** In their order in memory. */
  variables: Definition[];
}

const DATA_NAME = /(?:struct |statics\.|&(?=\w+_c\d))(\w+)/g;

/** Finds the data that a C file needs, in an order that depends on that file alone. */
export class DataFinder {
  readonly #structs: Map<string, Definition>;
  readonly #constants: Map<string, Definition>;
  readonly #positions: Map<string, number>;
  readonly #variables: Definition[];

  constructor({ structs, constants, variables }: Data) {
    this.#structs = new Map(structs.map((struct) => [struct.name, struct]));
    this.#constants = new Map(constants.map((constant) => [constant.name, constant]));
    this.#positions = new Map(variables.map(({ name }, position) => [name, position]));
    this.#variables = variables;
  }

  usedBy(text: string, withAllVariables: boolean): Data {
    const [structs, constants] = [new Set<Definition>(), new Set<Definition>()];
    let count = withAllVariables ? this.#variables.length : 0;
    const scan = (code: string): void => {
      for (const [, name] of code.matchAll(DATA_NAME)) {
        const [struct, constant] = [this.#structs.get(name), this.#constants.get(name)];
        if (struct) structs.add(struct);
        // A member's offset depends on all that come before it.
        count = Math.max(count, (this.#positions.get(name) ?? -1) + 1);
        if (constant === undefined || constants.has(constant)) continue;
        // The bytes of a string are the program's text, and name nothing.
        if (!constant.text.includes('"')) scan(constant.text);
        constants.add(constant);
      }
    };
    scan(text);
    const variables = this.#variables.slice(0, count);
    for (const variable of variables) scan(variable.text);
    return { structs: [...structs], constants: [...constants], variables };
  }
}
