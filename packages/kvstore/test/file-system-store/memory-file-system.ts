import { OpenFlag, StorageStatus } from "@solder-os/kvstore-port";

const { ok, closed, denied, exists, invalidArgument, ioError, isDirectory, nameTooLong } = StorageStatus;
const { notDirectory, notEmpty, notFound } = StorageStatus;

export const PHASES = ["before", "within", "after"];

export class PowerCut extends Error {}

class Refusal {
  constructor(readonly status) {}
}

export function seeded(seed) {
  let state = Math.imul(seed, 0x9e37_79b1) | 1;
  return (limit) => {
    state ^= state << 13;
    state ^= state >>> 17;
    state ^= state << 5;
    return (state >>> 0) % limit;
  };
}

function resized(bytes, size) {
  const copy = new Uint8Array(size);
  copy.set(bytes.subarray(0, size));
  return copy;
}

/** What a power cut leaves of a node: unsynced bytes are lost, kept or torn, and an unsynced file may vanish. */
function survivor(node, random) {
  if (node.children) {
    const entries = [...node.children].map(([id, child]) => [id, survivor(child, random)]);
    return { name: node.name, children: new Map(entries.filter(([, child]) => child)) };
  }
  if (node.synced === node.bytes) return { ...node };
  const fate = random(4);
  let bytes = [node.synced, node.bytes][fate];
  if (fate >= 2) {
    bytes = resized(node.bytes, random(node.bytes.length + 1));
    if (fate === 3) bytes.fill(random(256), random(bytes.length + 1));
  }
  return bytes && { name: node.name, bytes, synced: bytes };
}

/**
 * A file system that gives no more than the port promises. With `likeWindows` it ignores case, trailing dots and
 * the form of accents, has device names, and gives each long name a short one.
 */
export class MemoryFileSystem {
  calls = 0;
  /** `{ call, phase, cutsPower }`: that call fails, and either throws `PowerCut` or returns `ioError`. */
  fault;
  handles = new Map();
  #isDead = false;

  constructor(
    readonly random = seeded(1),
    readonly likeWindows = false,
    readonly root = { name: "", children: new Map() },
  ) {}

  /** The medium after a power cut. This object stays as it is. */
  reboot() {
    return new MemoryFileSystem(this.random, this.likeWindows, survivor(this.root, this.random));
  }

  open(path, flags) {
    return this.#opening(() => {
      if (!(flags & (OpenFlag.read | OpenFlag.write))) return invalidArgument;
      let { parent, id, name, node } = this.#find(path);
      if (node?.children) return isDirectory;
      if (node && flags & OpenFlag.create && flags & OpenFlag.exclusive) return exists;
      if (!node && !(flags & OpenFlag.create)) return notFound;
      if (!node) node = { name, bytes: new Uint8Array(0), synced: undefined };
      parent.children.set(id, node);
      if (flags & OpenFlag.truncate) node.bytes = new Uint8Array(0);
      return { node, flags };
    });
  }

  read(file, position, buffer) {
    return this.#call(() => {
      const part = this.#file(file, OpenFlag.read, position).bytes.subarray(
        position,
        position + buffer.length,
      );
      buffer.set(part);
      return part.length;
    });
  }

  write(file, position, bytes) {
    const write = (count) => {
      const node = this.#file(file, OpenFlag.write, position);
      node.bytes = resized(node.bytes, Math.max(node.bytes.length, position + count));
      node.bytes.set(bytes.subarray(0, count), position);
      return count;
    };
    return this.#call(
      () => write(bytes.length),
      () => write(this.random(bytes.length + 1)),
    );
  }

  size(file) {
    return this.#call(() => this.#file(file).bytes.length);
  }

  truncate(file, size) {
    return this.#call(() => {
      const node = this.#file(file, OpenFlag.write, size);
      node.bytes = resized(node.bytes, size);
      return ok;
    });
  }

  sync(file) {
    return this.#call(() => this.#sync(file));
  }

  close(handle) {
    const status = this.#call(() => (this.handles.get(handle)?.unread ? ok : this.#sync(handle)));
    this.handles.delete(handle);
    return status;
  }

  rename(from, to) {
    return this.#call(() => {
      if (from === "" || to === "") return invalidArgument;
      const source = this.#find(from);
      const target = this.#find(to);
      if (!source.node) return notFound;
      if (source.node === target.node) return ok;
      if (to.startsWith(`${from}/`)) return invalidArgument;
      if (target.node?.children && !source.node.children) return isDirectory;
      if (target.node && !target.node.children && source.node.children) return notDirectory;
      if (target.node?.children?.size > 0) return notEmpty;
      source.parent.children.delete(source.id);
      target.parent.children.set(target.id, source.node);
      source.node.name = target.name;
      // The name is now on the medium, though the bytes need not be.
      if (!source.node.children) source.node.synced ??= new Uint8Array(0);
      return ok;
    });
  }

  remove(path) {
    return this.#call(() => {
      const { parent, id, node } = this.#find(path);
      if (!parent) return invalidArgument;
      if (node?.children?.size > 0) return notEmpty;
      return parent.children.delete(id) ? ok : notFound;
    });
  }

  stat(path, info) {
    return this.#call(() => {
      const { node } = this.#find(path);
      if (node) this.#describe(node, info);
      return node ? ok : notFound;
    });
  }

  makeDirectory(path) {
    return this.#call(() => {
      const { parent, id, name, node } = this.#find(path);
      if (node) return exists;
      parent.children.set(id, { name, children: new Map() });
      return ok;
    });
  }

  openDirectory(path) {
    return this.#opening(() => {
      const { node } = this.#find(path);
      if (!node) return notFound;
      return node.children ? { unread: [...node.children.values()] } : notDirectory;
    });
  }

  readDirectory(directory, info) {
    return this.#call(() => {
      const unread = this.handles.get(directory)?.unread;
      if (!unread) return closed;
      if (unread.length === 0) return 0;
      this.#describe(unread.pop(), info);
      return 1;
    });
  }

  #call(whole, part = () => this.random(2) && whole()) {
    if (this.#isDead) throw new PowerCut();
    const fault = this.calls++ === this.fault?.call ? this.fault : undefined;
    let result = ioError;
    try {
      if (!fault) result = whole();
      else if (fault.phase === "after") whole();
      else if (fault.phase === "within") part();
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      if (!fault) result = error.status;
    }
    this.#isDead = fault?.cutsPower;
    if (this.#isDead) throw new PowerCut();
    return result;
  }

  #opening(open) {
    const result = this.#call(open);
    if (typeof result === "number") return result;
    this.handles.set(this.calls, result);
    return this.calls;
  }

  #sync(file) {
    const node = this.#file(file);
    if (this.handles.get(file).flags & OpenFlag.write) node.synced = node.bytes;
    return ok;
  }

  #file(handle, access = OpenFlag.read | OpenFlag.write, position = 0) {
    const file = this.handles.get(handle);
    if (!(file?.flags & access)) throw new Refusal(closed);
    if (!Number.isInteger(position) || position < 0) throw new Refusal(invalidArgument);
    return file.node;
  }

  #describe({ name, children, bytes }, info) {
    Object.assign(info, { name, isDirectory: Boolean(children), size: bytes?.length ?? 0 });
  }

  #find(path) {
    const names = path === "" ? [] : path.split("/");
    if (names.some((name) => /^\.{0,2}$/.test(name))) throw new Refusal(invalidArgument);
    let found = { node: this.root };
    for (const given of names) {
      const parent = found.node;
      if (!parent?.children) throw new Refusal(parent ? notDirectory : notFound);
      if (given.length > 255) throw new Refusal(nameTooLong);
      const name = this.likeWindows ? given.replace(/[. ]+$/, "") : given;
      const id = this.likeWindows ? this.#windowsId(parent, name) : name;
      found = { parent, id, name, node: parent.children.get(id) };
    }
    return found;
  }

  #windowsId(parent, name) {
    if (/^(con|prn|aux|nul|com\d|lpt\d)(\.|$)|\p{Cc}|^$/iu.test(name)) throw new Refusal(denied);
    const id = name.toUpperCase().replaceAll("É", "E\u0301");
    if (!id.endsWith("~1")) return id;
    const shortName = (long) => `${long.replaceAll(" ", "").slice(0, 6)}~1`;
    return [...parent.children.keys()].find((long) => long.length > 8 && shortName(long) === id) ?? id;
  }
}
