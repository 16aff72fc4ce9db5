import { produce } from "immer";

const state = { radio: { channel: 11 } };
const next = produce(state, (draft) => {
  draft.radio.channel = 12;
});
console.log(state.radio.channel, next.radio.channel);
