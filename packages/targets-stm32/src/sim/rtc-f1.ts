import { type Machine, RegisterBlock, type RegisterSpec, type Scheduled, SimError } from "@solder-os/sim";
import { BASE, BKP, RCC, RCC_APB1ENR, RTC, RTC_CRH, RTC_CRL } from "../families/f1/registers.js";
import { bitsOf, type RccModel } from "./rcc.js";

const CYCLE_NS = 1e9 / 32_768;
const LAP = 2 ** 32;
const WRITE_CYCLES = 3;

function mapBackup(machine: Machine, rcc: RccModel): void {
  const data = (offset: number): RegisterSpec => ({
    offset,
    bits: 0xffff,
    write: () => rcc.requireBackupAccess(),
  });
  machine.bus.map(
    new RegisterBlock({
      name: "BKP",
      base: BASE.BKP,
      size: 0x400,
      clocked: () => rcc.isOpen(BASE.RCC + RCC.APB1ENR, RCC_APB1ENR.BKPEN),
      registers: { DR1: data(BKP.DR1), DR2: data(BKP.DR2) },
    }),
  );
}

/** The counter and its alarm, whose flag is the level that `raise` gets. */
export function mapF1Rtc(machine: Machine, rcc: RccModel, raise: (level: boolean) => void): void {
  const { time } = machine;
  /** What is in effect. The count is that at `sinceNs`, when one started. */
  const loaded = { cycles: 32_768, count: 0, alarm: LAP - 1, sinceNs: 0 };
  const written = new Set<string>();
  let isStale = true;
  let ringing: Scheduled | undefined;

  const cyclesPassed = (): number => Math.floor((time.nowNs - loaded.sinceNs) / CYCLE_NS);
  const countsPassed = (): number => Math.floor(cyclesPassed() / loaded.cycles);
  const count = (): number => (loaded.count + countsPassed()) % LAP;
  const pair = (name: string): number => rtc.get(`${name}H`) * 0x1_0000 + rtc.get(`${name}L`);

  function load(): void {
    if (written.has("PRL") || written.has("CNT")) {
      Object.assign(loaded, { count: written.has("CNT") ? pair("CNT") : count(), sinceNs: time.nowNs });
    }
    if (written.has("PRL")) loaded.cycles = pair("PRL") + 1;
    if (written.has("ALR")) loaded.alarm = pair("ALR");
    written.clear();
    rtc.setBits("CRL", RTC_CRL.RTOFF);
    // The alarm rings in the last cycle of its count.
    const counts = countsPassed() + ((loaded.alarm - count() + LAP) % LAP) + 1;
    const dueNs = loaded.sinceNs + (counts * loaded.cycles - 1) * CYCLE_NS;
    ringing?.cancel();
    ringing = time.after(Math.max(0, dueNs - time.nowNs), () => rtc.setBits("CRL", RTC_CRL.ALRF));
  }
  function control(value: number, previous: number): void {
    rcc.requireBackupAccess();
    if (!(previous & RTC_CRL.RTOFF)) throw new SimError("the last write has not ended: wait for RTOFF");
    if (!rtc.has("CRL", RTC_CRL.RSF)) {
      time.after(2 * CYCLE_NS, () => {
        isStale = false;
        rtc.setBits("CRL", RTC_CRL.RSF);
      });
    }
    if (!(previous & ~value & RTC_CRL.CNF)) return;
    rtc.setBits("CRL", RTC_CRL.RTOFF, false);
    time.after(WRITE_CYCLES * CYCLE_NS, load);
  }
  const setting = (offset: number, name: string): RegisterSpec => ({
    offset,
    bits: 0xffff,
    write() {
      if (!rtc.has("CRL", RTC_CRL.CNF)) throw new SimError("CRL.CNF is clear");
      written.add(name);
    },
  });
  const fresh = (read: () => number) => (): number => {
    if (isStale) throw new SimError("the register is stale: clear RSF, and wait for it");
    return read();
  };
  const rtc: RegisterBlock = new RegisterBlock<string>({
    name: "RTC",
    base: BASE.RTC,
    size: 0x400,
    clocked: () => rcc.isRtcClocked,
    registers: {
      CRH: { offset: RTC.CRH, bits: RTC_CRH.ALRIE },
      CRL: {
        offset: RTC.CRL,
        reset: RTC_CRL.RTOFF,
        bits: bitsOf(RTC_CRL),
        readOnlyBits: RTC_CRL.RTOFF,
        clearedByZero: RTC_CRL.ALRF | RTC_CRL.RSF,
        write: control,
      },
      PRLH: { ...setting(RTC.PRLH, "PRL"), access: "write-only" },
      PRLL: { ...setting(RTC.PRLL, "PRL"), access: "write-only" },
      DIVL: {
        offset: RTC.DIVL,
        access: "read-only",
        read: fresh(() => loaded.cycles - 1 - (cyclesPassed() % loaded.cycles)),
      },
      CNTH: { ...setting(RTC.CNTH, "CNT"), read: fresh(() => count() >>> 16) },
      CNTL: { ...setting(RTC.CNTL, "CNT"), read: fresh(() => count() & 0xffff) },
      ALRH: { ...setting(RTC.ALRH, "ALR"), access: "write-only" },
      ALRL: { ...setting(RTC.ALRL, "ALR"), access: "write-only" },
    },
    update: () => raise(rtc.has("CRL", RTC_CRL.ALRF)),
  });
  rcc.onChange(() => {
    isStale ||= rcc.stopped;
  });
  machine.bus.map(rtc);
  mapBackup(machine, rcc);
}
