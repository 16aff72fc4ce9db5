interface Reading {
  n: number;
  text: string;
}

/**
 * Makes garbage and keeps some readings, for each of many lengths of time. After each, it calls back while the stack
 * still holds the newest reading. Gives whether that was always whole afterwards.
 */
export function churn(keptCount: number, whilePinned: (isLast: boolean) => void): boolean {
  const { size } = __native.heapStatistics();
  const kept: Reading[] = [];
  let isWhole = true;
  for (let round = 1; round <= 20; round++) {
    let newest = { n: 0, text: "reading 0" };
    for (let n = 0; n < keptCount + (size * round) / 1000; n++) {
      newest = { n, text: `reading ${n}` };
      kept[n % keptCount] = newest;
    }
    whilePinned(round === 20);
    isWhole &&= newest.text === `reading ${newest.n}` && kept.includes(newest);
  }
  return isWhole;
}
