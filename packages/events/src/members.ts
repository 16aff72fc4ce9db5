import { Link } from "./ring.js";

/** Something that a queue must end when it closes. */
export interface Member {
  close(): void;
}

/** A set of members, each of which removes itself when it is closed. */
export class Members {
  readonly #anchor = new Link<Member>();
  size = 0;

  add(member: Member): Link<Member> {
    const link = new Link(member);
    link.join(this.#anchor);
    this.size++;
    return link;
  }

  remove(link: Link<Member>): void {
    if (link.linked) this.size--;
    link.leave();
  }

  closeAll(): void {
    while (this.#anchor.linked) this.#anchor.next.item?.close();
  }
}
