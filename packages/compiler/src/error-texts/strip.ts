import { createHash } from "node:crypto";
import type { Source } from "../frontend/source.js";
import { walk } from "../frontend/syntax.js";
import { MessageFlow } from "./message-flow.js";

/** The text for which each token stands. */
export type ErrorTexts = Readonly<Record<string, string>>;

/** Printable ASCII, which a terminal, a log and JSON all leave as it is: `{#Ab3-x}`. */
const DIGEST_LENGTH = 5;
const TOKEN_LENGTH = DIGEST_LENGTH + "{#}".length;

/** A token is a digest of its text, so it means the same in every build, and a stale table gives no wrong text. */
function tokenFor(text: string, texts: Record<string, string>): string {
  if (text.length <= TOKEN_LENGTH) return text;
  for (let seed = text; ; seed += "\0") {
    const token = `{#${createHash("sha256").update(seed).digest("base64url").slice(0, DIGEST_LENGTH)}}`;
    texts[token] ??= text;
    if (texts[token] === text) return token;
  }
}

/** Puts tokens in place of the literal text that goes only into the messages of errors. */
export function stripErrorTexts(sources: readonly Source[]): ErrorTexts {
  const texts: Record<string, string> = {};
  for (const source of sources) {
    const flow = new MessageFlow(source);
    walk(source.program, (node) => {
      if (node.type === "Literal" && typeof node.value === "string" && flow.isOnlyInMessages(node)) {
        node.value = tokenFor(node.value, texts);
      } else if (node.type === "TemplateLiteral" && flow.isOnlyInMessages(node)) {
        for (const { value } of node.quasis) value.cooked = tokenFor(value.cooked ?? "", texts);
      }
    });
  }
  return texts;
}
