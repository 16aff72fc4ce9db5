/** Is told of each phase of a build as it ends. */
export type PhaseListener = (phase: string, milliseconds: number) => void;

/** Gives a function to call at the end of each phase. The first starts now. */
export function timePhases(listener: PhaseListener | undefined): (phase: string) => void {
  let start = performance.now();
  return (phase) => {
    listener?.(phase, performance.now() - start);
    start = performance.now();
  };
}
