import { hex, SimError } from "./error.js";

export type AccessBits = 8 | 16 | 32;

/** What answers a range of addresses. */
export interface Region {
  readonly name: string;
  readonly base: number;
  readonly size: number;
  read(offset: number, bits: AccessBits): number;
  write(offset: number, value: number, bits: AccessBits): void;
  /** What errors call the place, such as "SPI1.CR1". */
  describe?(offset: number): string;
}

export interface RegisterSpec {
  readonly offset: number;
  readonly reset?: number;
  /** The mask of the bits that exist. Writing 1 to another is an error. Defaults to all. */
  readonly bits?: number;
  /** Bits that a write leaves alone. */
  readonly readOnlyBits?: number;
  /** Bits that are cleared by writing 1, and by writing 0, and that a write never sets. */
  readonly clearedByOne?: number;
  readonly clearedByZero?: number;
  /** Makes the other kind of access an error. */
  readonly access?: "read-only" | "write-only";
  /** Defaults to 32 only. A narrow access is to the register's low end. */
  readonly widths?: readonly AccessBits[];
  /** Gives the value in place of the stored one. */
  readonly read?: (stored: number, bits: AccessBits) => number;
  /** Runs after the store, with the value as it was written. */
  readonly write?: (value: number, previous: number, bits: AccessBits) => void;
}

export interface RegisterBlockSpec<Name extends string> {
  readonly name: string;
  readonly base: number;
  readonly size: number;
  readonly registers: Record<Name, RegisterSpec>;
  /** While this is false, every access is an error. */
  readonly clocked?: () => boolean;
  /** Runs after every access and every change by the model: the place to work out the interrupt line. */
  readonly update?: () => void;
}

/** A peripheral's registers. Whatever is not declared is reserved. */
export class RegisterBlock<Name extends string = string> implements Region {
  readonly name: string;
  readonly base: number;
  readonly size: number;
  readonly #spec: RegisterBlockSpec<Name>;
  readonly #names = new Map<number, Name>();
  readonly #values = new Map<Name, number>();

  constructor(spec: RegisterBlockSpec<Name>) {
    this.name = spec.name;
    this.base = spec.base;
    this.size = spec.size;
    this.#spec = spec;
    for (const name of Object.keys(spec.registers) as Name[]) {
      const { offset } = spec.registers[name];
      if (this.#names.has(offset)) throw new SimError(`${this.describe(offset)} and ${name} share an offset`);
      this.#names.set(offset, name);
    }
  }

  /** The stored value, with no side effect. */
  get(name: Name): number {
    return this.#values.get(name) ?? this.#spec.registers[name].reset ?? 0;
  }

  /** Whether any of the bits is set. */
  has(name: Name, mask: number): boolean {
    return (this.get(name) & mask) !== 0;
  }

  /** The bits under the mask, shifted down. */
  field(name: Name, mask: number): number {
    return (this.get(name) & mask) >>> (31 - Math.clz32(mask & -mask));
  }

  /** A change by the hardware, which no rule restricts. */
  set(name: Name, value: number): void {
    this.#values.set(name, value >>> 0);
    this.#spec.update?.();
  }

  setBits(name: Name, mask: number, on = true): void {
    this.set(name, on ? this.get(name) | mask : this.get(name) & ~mask);
  }

  reset(): void {
    this.#values.clear();
    this.#spec.update?.();
  }

  describe(offset: number): string {
    const name = this.#names.get(offset);
    return name === undefined ? `${this.name}+0x${offset.toString(16)}` : `${this.name}.${name}`;
  }

  read(offset: number, bits: AccessBits): number {
    const name = this.#admit(offset, bits, "write-only");
    const value = this.#spec.registers[name].read?.(this.get(name), bits) ?? this.get(name);
    this.#spec.update?.();
    return value;
  }

  write(offset: number, value: number, bits: AccessBits): void {
    const name = this.#admit(offset, bits, "read-only");
    const register = this.#spec.registers[name];
    const { readOnlyBits = 0, clearedByOne = 0, clearedByZero = 0 } = register;
    const reserved = value & ~(register.bits ?? -1);
    if (reserved !== 0) throw new SimError(`${hex(value)} sets the reserved bits ${hex(reserved)}`);
    const previous = this.get(name);
    const kept = readOnlyBits | clearedByOne | clearedByZero | ~(-1 >>> (32 - bits));
    const cleared = (value & clearedByOne) | (~value & clearedByZero);
    this.#values.set(name, ((value & ~kept) | (previous & kept & ~cleared)) >>> 0);
    register.write?.(value, previous, bits);
    this.#spec.update?.();
  }

  #admit(offset: number, bits: AccessBits, forbidden: RegisterSpec["access"]): Name {
    const name = this.#names.get(offset);
    if (name === undefined) throw new SimError("the register is reserved");
    if (this.#spec.clocked?.() === false) throw new SimError(`${this.name} has no clock`);
    const { access, widths = [32] } = this.#spec.registers[name];
    if (access === forbidden) throw new SimError(`the register is ${access}`);
    if (!widths.includes(bits)) throw new SimError(`the register takes no ${bits}-bit access`);
    return name;
  }
}

/** Declares `CC0`, `CC1` and so on, to spread among a block's registers. */
export function registerArray(
  name: string,
  count: number,
  spec: (index: number) => RegisterSpec,
): Record<string, RegisterSpec> {
  return Object.fromEntries(Array.from({ length: count }, (_, index) => [`${name}${index}`, spec(index)]));
}
