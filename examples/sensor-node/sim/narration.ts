/** Prints what the node, the name server or the collector has to say. */
export function say(who: string, text: string): void {
  process.stdout.write(`  ${who.padEnd(6)} | ${text}\n`);
}

export function narrate(text: string): void {
  process.stdout.write(`\n${text}.\n`);
}
