// Topic names and filters: section 4.7 of both versions.
import { invalid } from "./error.js";

const SHARED = "$share/";

/** Brokers hang up on a control character, and would again each time that the message was sent. */
export function checkText(what: string, text: string): string {
  if (typeof text !== "string") throw invalid(`${what} must be a string`);
  for (let index = 0; index < text.length; index++) {
    const unit = text.charCodeAt(index);
    if (unit < 0x20 || (unit >= 0x7f && unit <= 0x9f) || (unit >= 0xfdd0 && unit <= 0xfdef) || unit >= 0xfffe)
      throw invalid(`${what} has a control character or a noncharacter, at index ${index}`);
  }
  return text;
}

export function checkTopic(topic: string): string {
  if (checkText("a topic", topic) === "" || topic.includes("+") || topic.includes("#"))
    throw invalid(`a topic is not empty, and has no + or #, but got "${topic}"`);
  return topic;
}

export function checkFilter(filter: string): string {
  const levels = checkText("a filter", filter).split("/");
  const isWrong = (level: string, index: number): boolean =>
    level === "#" ? index < levels.length - 1 : level !== "+" && (level.includes("+") || level.includes("#"));
  if (filter === "" || levels.some(isWrong))
    throw invalid(
      `a filter is not empty, and has + only as a level, and # only as the last, but got "${filter}"`,
    );
  return filter;
}

/** Whether a subscription to the filter gets the topic. `$share/GROUP/` before a filter is passed over. */
export function matchesTopic(filter: string, topic: string): boolean {
  const wanted = filter.split("/").slice(filter.startsWith(SHARED) ? 2 : 0);
  const levels = topic.split("/");
  if (topic.startsWith("$") && (wanted[0] === "+" || wanted[0] === "#")) return false;
  for (let index = 0; index < wanted.length; index++) {
    if (wanted[index] === "#") return true;
    if (index >= levels.length || (wanted[index] !== "+" && wanted[index] !== levels[index])) return false;
  }
  return wanted.length === levels.length;
}
