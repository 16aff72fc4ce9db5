import { crc32 } from "node:zlib";
import { EthernetCable, type Machine, RegisterBlock, type Scheduled, SimError } from "@solder-os/sim";
import {
  BASE,
  IRQ,
  LAN,
  LAN_BYTE_TEST,
  LAN_HW_CFG,
  LAN_INT,
  LAN_IRQ_CFG,
  LAN_MAC_CSR_CMD,
  LAN_PMT_CTRL,
  LAN_RX_STATUS,
  LAN_TX_CFG,
  LAN_TX_COMMAND,
  MAC,
  MAC_CR,
  MAC_MII_ACC,
} from "../registers.js";

/** The address that QEMU gives its first network card. */
const ADDRESS = Buffer.from([0x52, 0x54, 0x00, 0x12, 0x34, 0x56]);
const TX_FIFO_BYTES = 4608;
const RX_FIFO_WORDS = 2640;
const WHOLE_FRAME = LAN_TX_COMMAND.FIRST | LAN_TX_COMMAND.LAST;

/** Maps the chip, with its FIFOs at their default sizes, and returns its cable. */
export function mapLan9118(machine: Machine): EthernetCable {
  const cable = new EthernetCable(machine.time);
  const { phy } = cable;
  const mac = new Uint32Array(8);
  const receivedWords: number[] = [];
  const statuses: number[] = [];
  const written: number[] = [];
  const outgoing: Uint8Array[] = [];
  let sending: Scheduled | undefined;

  const freeBytes = (): number =>
    outgoing.reduce((free, frame) => free - frame.length - 8, TX_FIFO_BYTES - written.length * 4);
  const causes = (): number => lan.get("INT_STS") | (phy.isInterrupting ? LAN_INT.PHY : 0);

  function reset(): void {
    sending?.cancel();
    sending = undefined;
    for (const fifo of [receivedWords, statuses, written, outgoing]) fifo.length = 0;
    mac.fill(0);
    mac[MAC.ADDRL] = ADDRESS.readUInt32LE(0);
    mac[MAC.ADDRH] = ADDRESS.readUInt16LE(4);
    lan.reset();
  }
  function accepts(destination: Uint8Array): boolean {
    if (ADDRESS.equals(destination) || destination.every((byte) => byte === 0xff)) return true;
    if ((destination[0] & 1) === 0 || (mac[MAC.CR] & MAC_CR.HPFILT) === 0) return false;
    const register = ~crc32(destination);
    const hash = [0, 1, 2, 3, 4, 5].reduce((sum, bit) => sum * 2 + ((register >> bit) & 1), 0);
    return ((mac[hash < 32 ? MAC.HASHL : MAC.HASHH] >>> (hash & 31)) & 1) !== 0;
  }
  function receive(frame: Uint8Array, isDamaged: boolean): void {
    const words = new Uint32Array(Math.ceil(frame.length / 4) + 1);
    const fits = receivedWords.length + words.length <= RX_FIFO_WORDS;
    if ((mac[MAC.CR] & MAC_CR.RXEN) === 0 || !fits || !accepts(frame.subarray(0, 6))) return;
    new Uint8Array(words.buffer).set(frame);
    receivedWords.push(...words);
    statuses.push(((frame.length + 4) << 16) | (isDamaged ? LAN_RX_STATUS.ERROR : 0));
    lan.setBits("INT_STS", LAN_INT.RSFL);
  }
  function send(): void {
    if (sending || outgoing.length === 0) return;
    sending = phy.transmit(outgoing[0], { fullDuplex: (mac[MAC.CR] & MAC_CR.FDPX) !== 0 }, () => {
      sending = undefined;
      outgoing.shift();
      if (freeBytes() > (lan.get("FIFO_INT") >>> 24) * 64) lan.setBits("INT_STS", LAN_INT.TDFA);
      send();
    });
  }
  function push(word: number): void {
    if (!lan.has("TX_CFG", LAN_TX_CFG.TX_ON) || (mac[MAC.CR] & MAC_CR.TXEN) === 0)
      throw new SimError("the transmitter is off");
    if (freeBytes() < 4) throw new SimError("the FIFO is full");
    written.push(word);
    const length = written[0] & 0x7ff;
    if (written.length < 2 + Math.ceil(length / 4)) return;
    const [first, second, ...data] = written.splice(0);
    if (first !== (WHOLE_FRAME | length) || second !== length)
      throw new SimError("the model takes only a whole frame, with the same length in both commands");
    outgoing.push(new Uint8Array(Uint32Array.from(data).buffer, 0, length));
    send();
  }
  function pop(fifo: number[]): number {
    const word = fifo.shift();
    if (word === undefined) throw new SimError("the FIFO is empty");
    return word;
  }
  function command(value: number): void {
    const register = value & 0xff;
    if (register < MAC.CR || register > MAC.MII_DATA)
      throw new SimError(`the model has no MAC register ${register}`);
    lan.setBits("MAC_CSR_CMD", LAN_MAC_CSR_CMD.BUSY, false);
    if (value & LAN_MAC_CSR_CMD.READ) lan.set("MAC_CSR_DATA", mac[register]);
    else mac[register] = lan.get("MAC_CSR_DATA");
    const access = mac[MAC.MII_ACC];
    if ((access & MAC_MII_ACC.BUSY) === 0) return;
    mac[MAC.MII_ACC] &= ~MAC_MII_ACC.BUSY;
    if (access & MAC_MII_ACC.WRITE) phy.write((access >> 6) & 31, mac[MAC.MII_DATA]);
    else mac[MAC.MII_DATA] = phy.read((access >> 6) & 31);
  }
  function update(): void {
    machine.core.nvic.setLine(IRQ.LAN, lan.has("IRQ_CFG", LAN_IRQ_CFG.EN) && lan.has("INT_EN", causes()));
  }
  const lan: RegisterBlock = new RegisterBlock<string>({
    name: "LAN9118",
    base: BASE.LAN,
    size: 0x100,
    registers: {
      ...Object.fromEntries(Object.entries(LAN).map(([name, offset]) => [name, { offset }])),
      RX_DATA: { offset: LAN.RX_DATA, access: "read-only", read: () => pop(receivedWords) },
      RX_STATUS: { offset: LAN.RX_STATUS, access: "read-only", read: () => pop(statuses) },
      TX_DATA: { offset: LAN.TX_DATA, access: "write-only", write: push },
      INT_STS: { offset: LAN.INT_STS, clearedByOne: -1, read: causes },
      BYTE_TEST: { offset: LAN.BYTE_TEST, access: "read-only", reset: LAN_BYTE_TEST },
      HW_CFG: { offset: LAN.HW_CFG, bits: LAN_HW_CFG.SRST, write: reset },
      RX_FIFO_INF: {
        offset: LAN.RX_FIFO_INF,
        read: () => (statuses.length << 16) | (receivedWords.length * 4),
      },
      TX_FIFO_INF: { offset: LAN.TX_FIFO_INF, read: freeBytes },
      PMT_CTRL: {
        offset: LAN.PMT_CTRL,
        bits: LAN_PMT_CTRL.PHY_RST,
        read: () => LAN_PMT_CTRL.READY,
        write: () => phy.write(0, 0x8000),
      },
      MAC_CSR_CMD: { offset: LAN.MAC_CSR_CMD, write: command },
    },
    update,
  });
  phy.onFrame = receive;
  phy.onChange = update;
  machine.bus.map(lan);
  reset();
  return cable;
}
