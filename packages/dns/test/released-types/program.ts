// Type-checked and never run. It uses the exported types as a program written for the first release may.

import {
  type DataInit,
  decodeMessage,
  encodeData,
  encodeMessage,
  formatData,
  type MessageInit,
  type QuestionInit,
  type RecordInit,
  RecordType,
  typeName,
} from "../../src/index.js";

export interface CountedQuestion extends QuestionInit {
  readonly count: number;
}

export const nameOf = (entry: CountedQuestion | RecordInit | DataInit): string => typeName(entry.type);
export const typesOf = (message: MessageInit): number[] =>
  [...(message.questions ?? []), ...(message.answers ?? [])].map(({ type }) => type);
export const again = (messages: MessageInit[]) => messages.map(encodeMessage).map(decodeMessage);
export const forms = (records: RecordInit[]) => [records.map(encodeData), records.map(formatData)];

// The parameters take names too.
encodeMessage({
  questions: [{ name: "a", type: "MX" }],
  answers: [
    { name: "a", type: "MX", data: { preference: 1, exchange: "b" } },
    { name: "a", type: RecordType.A, data: "10.0.0.1" },
  ],
});
// @ts-expect-error: the data must suit the name.
formatData({ type: "MX", data: "10.0.0.1" });
