declare const brand: unique symbol;

/** An address that C gave. It is 0 for `NULL`, and `null` may be passed for that too. */
export type Pointer = number & { readonly [brand]: "Pointer" };

/** What each name of a plain C type is in TypeScript. */
export interface Scalars {
  i8: number;
  u8: number;
  i16: number;
  u16: number;
  i32: number;
  u32: number;
  i64: bigint;
  u64: bigint;
  /** As wide as a pointer: `long` and `ptrdiff_t`. */
  isize: number;
  /** As wide as a pointer: `size_t` and `unsigned long`. */
  usize: number;
  /** An enumeration, whose width differs between a chip and a computer. */
  enum: number;
  f32: number;
  f64: number;
  bool: boolean;
  pointer: Pointer;
}

/** C gets the address of the view's first element. Nothing is copied. */
export interface Buffers {
  /** For `uint8_t *`, `void *` or a pointer to a struct. */
  bytes: Uint8Array;
  /** The same, for a pointer to `const`. A constant table then stays in flash. */
  "const bytes": Uint8Array;
  "i8[]": Int8Array;
  "u8[]": Uint8Array;
  "i16[]": Int16Array;
  "u16[]": Uint16Array;
  "i32[]": Int32Array;
  "u32[]": Uint32Array;
  "i64[]": BigInt64Array;
  "u64[]": BigUint64Array;
  "f32[]": Float32Array;
  "f64[]": Float64Array;
  /** For a pointer to one `size_t`, whose width differs. The first element is copied in, and back after the call. */
  "usize*": Uint32Array;
}

/** A string is UTF-8 that ends in a zero, and is copied. */
export type ValueType = keyof Scalars | "string";

export interface CallbackType {
  readonly args?: readonly ValueType[];
  readonly returns?: keyof Scalars | "void";
  /** What C gets if the callback throws. Defaults to 0. */
  readonly onError?: number;
  /** How many different functions C may have at a time in this place, up to 64. Defaults to 4. */
  readonly slots?: number;
}

/** C goes on using a `kept` buffer or callback after the call, until `release`. */
export type ArgumentType =
  | ValueType
  | keyof Buffers
  | { readonly callback: CallbackType }
  | { readonly kept: Exclude<keyof Buffers, "usize*"> | { readonly callback: CallbackType } };

export interface FunctionEntry {
  readonly args?: readonly ArgumentType[];
  /** Defaults to "void". */
  readonly returns?: ValueType | "void";
  /** The function's name in C, if it is not the entry's. */
  readonly symbol?: string;
  /** Your promise that a handler may call it: it is reentrant, and calls neither `malloc` nor a callback. */
  readonly interruptSafe?: boolean;
}

/** A macro, a member of an enumeration, or a variable that is read each time. */
export interface ConstantEntry {
  readonly constant: ValueType;
}

export type FieldType = ValueType | Extract<ArgumentType, { kept: unknown }>;

export interface StructEntry {
  /** As C spells it, such as "struct config" or "config_t". */
  readonly struct: string;
  /** Those that the program uses. A key may lead inside a field, as "range.low" and "gains[2]" do. */
  readonly fields?: Readonly<Record<string, FieldType>>;
}

export type Table = Readonly<Record<string, FunctionEntry | ConstantEntry | StructEntry>>;

type Result<Type> = Type extends keyof Scalars
  ? Scalars[Type]
  : Type extends "string"
    ? string | null
    : undefined;

type Results<Types> = Types extends readonly unknown[]
  ? { -readonly [At in keyof Types]: Result<Types[At]> }
  : [];

type Callback<Type extends CallbackType> = (
  ...args: Results<Type["args"]>
) => Type["returns"] extends keyof Scalars ? Argument<Type["returns"]> : unknown;

type Argument<Type> = Type extends { kept: infer Kept }
  ? Argument<Kept>
  : Type extends { callback: infer Inner extends CallbackType }
    ? Callback<Inner> | null
    : Type extends keyof Buffers
      ? Buffers[Type] | null
      : Type extends "pointer"
        ? Pointer | null
        : Result<Type>;

type Arguments<Types> = Types extends readonly unknown[]
  ? { -readonly [At in keyof Types]: Argument<Types[At]> }
  : [];

type Readable<Fields> = {
  -readonly [Key in keyof Fields as Fields[Key] extends ValueType ? Key : never]: Result<Fields[Key]>;
};

type Writable<Fields> = {
  readonly [Key in keyof Fields as Fields[Key] extends "string" ? never : Key]?: Argument<Fields[Key]>;
};

/** A struct that lies in a `Uint8Array`, laid out as the C compiler has it. */
export interface Struct<Fields> {
  readonly size: number;
  /** A new one, filled with zeros but for these fields. */
  create(values?: Writable<Fields>): Uint8Array;
  read(bytes: Uint8Array): Readable<Fields>;
  write(bytes: Uint8Array, values: Writable<Fields>): void;
}

type Binding<Entry> = Entry extends ConstantEntry
  ? Result<Entry["constant"]>
  : Entry extends StructEntry
    ? Struct<Entry["fields"]>
    : (
        ...args: Arguments<Entry extends { args: infer Types } ? Types : []>
      ) => Result<Entry extends { returns: infer Type } ? Type : "void">;

/** What `foreign` gives for a table. */
export type Bindings<Entries extends Table> = { readonly [Name in keyof Entries]: Binding<Entries[Name]> };
