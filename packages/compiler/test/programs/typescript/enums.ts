enum Mode {
  Input,
  Output,
  Analog = 8,
  Alternate,
}
enum Level {
  Low = "low",
  High = "high",
}
const enum Flag {
  None = 0,
  Ready = 1 << 0,
  Fault = 1 << 31,
  Both = Ready | Fault,
}
enum Computed {
  Length = "four".length,
  Negative = -1,
  Half = 0.5,
}
console.log(Mode.Output, Mode.Alternate, Mode[8], Mode[5], Level.High, Flag.Both);
console.log(Object.keys(Mode), Object.values(Level));
for (const name of ["Analog", "Other"]) console.log(Mode[name]);
console.log(Computed, Computed[-1]);
