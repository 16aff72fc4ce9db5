import { ipv4, SYN, scriptedAndUp, tcp } from "./frames.js";
import { listenOn } from "./hosts.js";

/** Just below the wrap of sequence numbers. */
const PEER_START = 2 ** 32 - 3;
const MSS = 500;

/** A connection from the scripted peer. In `talk`, sequence numbers count from each side's first byte. */
export async function accepted({ roundTripMs = 10, window = 60_000 } = {}) {
  const rig = await scriptedAndUp({ tcpSendBytes: 20_000, tcpReceiveBytes: 2000 });
  const listener = await listenOn(rig, 7);
  const [{ seq: start }] = await rig.exchange(
    [ipv4(6, tcp({ seq: PEER_START - 1, flags: SYN, mss: MSS }))],
    roundTripMs,
  );
  async function talk(segments, waitMs = 1) {
    const frames = segments.map(({ seq = 0, ack = 0, ...rest }) =>
      ipv4(6, tcp({ window, ...rest, seq: PEER_START + seq, ack: start + 1 + ack })),
    );
    const sent = await rig.exchange(frames, waitMs);
    return sent.map((each) => ({
      ...each,
      seq: (each.seq - start - 1) | 0,
      ack: (each.ack - PEER_START) | 0,
    }));
  }
  await talk([{}]);
  return { ...rig, listener, talk, socket: listener.tryAccept() };
}
