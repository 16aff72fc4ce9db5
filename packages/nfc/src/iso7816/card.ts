import { NfcError } from "../error.js";
import {
  BY_NAME,
  type Command,
  type Iso7816Application,
  MAX_REPLY_DATA,
  parseCommand,
  type Reply,
  SELECT,
  StatusWord,
} from "./apdu.js";

function sameBytes(a: Uint8Array, b: Uint8Array): boolean {
  return a.length === b.length && a.every((byte, index) => byte === b[index]);
}

/** Hands each command to the application that was last selected. One that fails costs only that command. */
export class Card {
  readonly #applications: Iso7816Application[] = [];
  readonly #onError: (error: unknown) => void;
  #selected: Iso7816Application | undefined;

  constructor(onError: (error: unknown) => void) {
    this.#onError = onError;
  }

  add(application: Iso7816Application): void {
    const { length } = application.aid;
    if (length < 5 || length > 16)
      throw new NfcError("INVALID_ARGUMENT", `an AID has 5 to 16 bytes, not ${length}`);
    if (this.#find(application.aid))
      throw new NfcError("INVALID_ARGUMENT", "another application has this AID");
    this.#applications.push(application);
  }

  deselect(): void {
    const selected = this.#selected;
    this.#selected = undefined;
    try {
      selected?.onDeselect?.();
    } catch (error) {
      this.#onError(error);
    }
  }

  /** Never throws or rejects. */
  process(bytes: Uint8Array): Reply | Promise<Reply> {
    const command = parseCommand(bytes);
    if (command === undefined) return { status: StatusWord.wrongLength };
    try {
      const reply = this.#dispatch(command);
      if (!(reply instanceof Promise)) return this.#checked(reply);
      return reply.then((late) => this.#checked(late)).catch((error) => this.#failed(error));
    } catch (error) {
      return this.#failed(error);
    }
  }

  #find(aid: Uint8Array): Iso7816Application | undefined {
    return this.#applications.find((application) => sameBytes(application.aid, aid));
  }

  #dispatch(command: Command): Reply | Promise<Reply> {
    if (command.cla !== 0 || command.ins !== SELECT || command.p1 !== BY_NAME) {
      return this.#selected?.onCommand(command) ?? { status: StatusWord.notFound };
    }
    // A selection that fails leaves the current one as it is.
    const application = this.#find(command.data);
    if (application === undefined) return { status: StatusWord.notFound };
    this.deselect();
    const data = application.onSelect?.();
    this.#selected = application;
    return { status: StatusWord.ok, data };
  }

  #checked(reply: Reply): Reply {
    const length = reply.data?.length ?? 0;
    if (length <= MAX_REPLY_DATA) return reply;
    throw new NfcError("INVALID_ARGUMENT", `a reply has at most ${MAX_REPLY_DATA} bytes, not ${length}`);
  }

  #failed(error: unknown): Reply {
    this.#onError(error);
    return { status: StatusWord.failed };
  }
}
