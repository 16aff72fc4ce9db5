// The board of a host build. The block keeps its names from clashing with the program's.
{
  let clock = 0;
  __native.install({
    write: __native.hostWrite,
    flush() {},
    now: () => clock,
    runDeferred: () => false,
    isHeld: () => false,
    idle(deadline: number | undefined) {
      if (deadline !== undefined && deadline > clock) clock = deadline;
    },
  });
}
