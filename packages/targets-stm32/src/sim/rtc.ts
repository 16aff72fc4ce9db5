import { type Machine, RegisterBlock, type RegisterSpec, type Scheduled, SimError } from "@solder-os/sim";
import { RtcKey, type RtcLayout, V3_EVENT_SHIFT } from "../drivers/rtc-counter.js";
import { field } from "../fields.js";
import * as v3 from "../g0-l4-registers.js";
import {
  BASE,
  RTC_CR as CR,
  RTC_ISR as ISR,
  RTC,
  RTC_ALRMAR,
  RTC_ALRMASSR,
  RTC_DR,
  RTC_PRER,
  RTC_TR,
} from "../registers.js";
import type { RaiseLine } from "./exti.js";
import { bitsOf, type RccModel } from "./rcc.js";

const CYCLE_NS = 1e9 / 32_768;
const DAY_SECONDS = 86_400;
const EVENTS = ISR.ALRAF | ISR.WUTF;

// The calendar is JavaScript's, so that it shares no arithmetic with the driver.

function toBcd(...pairs: number[]): number {
  return Number.parseInt(pairs.map((pair) => `${pair}`.padStart(2, "0")).join(""), 16);
}

function fromBcd(word: number): number[] {
  return [16, 8, 0].map((shift) => Number(((word >> shift) & 0xff).toString(16)));
}

function secondOfDay(word: number): number {
  return fromBcd(word).reduce((sum, part) => sum * 60 + part);
}

/** The calendar without its shadow registers, alarm A once a day, and the wake-up timer. */
export class RtcModel {
  readonly #machine: Machine;
  readonly #rcc: RccModel;
  readonly #registers: RegisterBlock;
  readonly #layout: RtcLayout;
  #unlocked = false;
  /** The calendar at `#sinceNs`, in ticks since 1970. */
  #ticks = (Date.UTC(2000, 0) / 1000) * 256;
  #sinceNs = 0;
  #settlesAtNs = 0;
  #alarm: Scheduled | undefined;
  #wakeUp: Scheduled | undefined;

  constructor(machine: Machine, rcc: RccModel, layout: RtcLayout, raise: RaiseLine) {
    const { isV3, backup } = layout;
    const offsets = isV3 ? v3.RTC : RTC;
    const backupRegister = { write: () => rcc.requireBackupAccess() };
    const alarmFlag = layout.hasAlarmFlag ? ISR.ALRAWF : 0;
    this.#machine = machine;
    this.#rcc = rcc;
    this.#layout = layout;
    const guarded = (offset: number, bits: number, flag: number): RegisterSpec => ({
      offset,
      bits,
      write: () => {
        this.#requireUnlocked();
        if (flag !== 0 && !this.#registers.has("ISR", flag))
          throw new SimError("the register is in use: wait for its flag in ISR");
      },
    });
    this.#registers = new RegisterBlock<string>({
      name: "RTC",
      base: BASE.RTC,
      size: 0x400,
      clocked: () => rcc.isRtcClocked,
      registers: {
        TR: { ...guarded(RTC.TR, bitsOf(RTC_TR), ISR.INITF), read: () => this.#calendar().time },
        DR: { ...guarded(RTC.DR, bitsOf(RTC_DR), ISR.INITF), read: () => this.#calendar().date },
        CR: {
          offset: offsets.CR,
          bits: bitsOf(CR),
          write: (value, previous) => this.#control(value, previous),
        },
        ISR: {
          offset: RTC.ISR,
          reset: ISR.ALRAWF | ISR.WUTWF,
          bits: bitsOf(ISR) & ~(isV3 ? EVENTS : 0),
          readOnlyBits: ISR.ALRAWF | ISR.WUTWF | ISR.INITF | ISR.RSF | (isV3 ? EVENTS : 0),
          clearedByZero: isV3 ? 0 : EVENTS,
          read: (stored) => this.#status(stored),
          write: (value, previous) => {
            if ((value ^ previous) & ISR.INIT) this.#initialise((value & ISR.INIT) !== 0);
          },
        },
        PRER: { ...guarded(RTC.PRER, bitsOf(RTC_PRER), ISR.INITF), reset: 0x007f_00ff },
        WUTR: guarded(RTC.WUTR, 0xffff, ISR.WUTWF),
        ALRMAR: guarded(offsets.ALRMAR, bitsOf(RTC_TR) | RTC_ALRMAR.MSK4, alarmFlag),
        ALRMASSR: guarded(RTC.ALRMASSR, bitsOf(RTC_ALRMASSR), alarmFlag),
        WPR: {
          offset: RTC.WPR,
          bits: 0xff,
          access: "write-only",
          write: (key, previous) => {
            this.#unlocked = previous === RtcKey.first && key === RtcKey.second;
          },
        },
        SSR: {
          offset: offsets.SSR,
          access: "read-only",
          read: () => this.#perSecond - 1 - (this.#now() % this.#perSecond),
        },
        ...(isV3 ? this.#eventRegisters() : { BKP0R: { ...backupRegister, offset: RTC.BKP0R } }),
      },
      update: () => {
        const isRinging = this.#registers.has("ISR", ISR.ALRAF) && this.#registers.has("CR", CR.ALRAIE);
        const isWaking = this.#registers.has("ISR", ISR.WUTF) && this.#registers.has("CR", CR.WUTIE);
        const sharesLine = layout.alarmLine === layout.wakeUpLine;
        raise(layout.alarmLine, isRinging || (sharesLine && isWaking));
        if (!sharesLine) raise(layout.wakeUpLine, isWaking);
      },
    });
    if (isV3) {
      const registers = { BKP0R: { ...backupRegister, offset: v3.TAMP.BKP0R } };
      machine.bus.map(
        new RegisterBlock({ name: "TAMP", base: backup - v3.TAMP.BKP0R, size: 0x400, registers }),
      );
    }
    machine.bus.map(this.#registers);
  }

  /** The third version shows and clears its events here. The model keeps them in ISR all the same. */
  #eventRegisters(): Record<string, RegisterSpec> {
    return {
      SR: {
        offset: v3.RTC.SR,
        access: "read-only",
        read: () => (this.#registers.get("ISR") & EVENTS) >> V3_EVENT_SHIFT,
      },
      SCR: {
        offset: v3.RTC.SCR,
        bits: bitsOf(v3.RTC_SR),
        access: "write-only",
        write: (flags) => this.#registers.setBits("ISR", flags << V3_EVENT_SHIFT, false),
      },
    };
  }

  #status(stored: number): number {
    const { isV3, hasAlarmFlag } = this.#layout;
    const shown = stored & ~(isV3 ? EVENTS : 0) & ~(hasAlarmFlag ? 0 : ISR.ALRAWF);
    return this.#hasSettled() && !this.#registers.has("CR", CR.BYPSHAD) ? shown | ISR.RSF : shown;
  }

  get #perSecond(): number {
    return this.#registers.field("PRER", RTC_PRER.PREDIV_S) + 1;
  }

  get #tickNs(): number {
    return (this.#registers.field("PRER", RTC_PRER.PREDIV_A) + 1) * CYCLE_NS;
  }

  #now(): number {
    if (this.#registers.has("ISR", ISR.INITF)) return this.#ticks;
    return this.#ticks + Math.floor((this.#machine.time.nowNs - this.#sinceNs) / this.#tickNs);
  }

  #calendar(): { time: number; date: number } {
    const now = new Date(Math.floor(this.#now() / this.#perSecond) * 1000);
    const weekday = field(RTC_DR.WDU, now.getUTCDay() || 7);
    return {
      time: toBcd(now.getUTCHours(), now.getUTCMinutes(), now.getUTCSeconds()),
      date: toBcd(now.getUTCFullYear() % 100, now.getUTCMonth() + 1, now.getUTCDate()) | weekday,
    };
  }

  #hasSettled(): boolean {
    return !this.#registers.has("ISR", ISR.INIT) && this.#machine.time.nowNs >= this.#settlesAtNs;
  }

  #requireUnlocked(): void {
    this.#rcc.requireBackupAccess();
    if (!this.#unlocked) throw new SimError("the register is locked");
  }

  #initialise(entering: boolean): void {
    const registers = this.#registers;
    const { time } = this.#machine;
    this.#requireUnlocked();
    if (entering) {
      if (time.nowNs < this.#settlesAtNs)
        throw new SimError("the calendar has only just resumed: wait for RSF");
      time.after(2 * CYCLE_NS, () => {
        this.#ticks = this.#now();
        registers.setBits("ISR", ISR.INITF);
        registers.set("TR", this.#calendar().time);
        registers.set("DR", this.#calendar().date);
      });
      return;
    }
    const [year, month, day] = fromBcd(registers.get("DR") & ~RTC_DR.WDU);
    this.#ticks =
      (Date.UTC(2000 + year, month - 1, day) / 1000 + secondOfDay(registers.get("TR"))) * this.#perSecond;
    this.#sinceNs = time.nowNs;
    this.#settlesAtNs = time.nowNs + 2 * CYCLE_NS;
    registers.setBits("ISR", ISR.INITF, false);
    this.#scheduleAlarm();
  }

  #control(value: number, previous: number): void {
    const registers = this.#registers;
    const changed = value ^ previous;
    this.#requireUnlocked();
    if (changed & CR.WCKSEL && !registers.has("ISR", ISR.WUTWF))
      throw new SimError("the wake-up timer is running");
    for (const [enable, writable] of [
      [CR.ALRAE, ISR.ALRAWF],
      [CR.WUTE, ISR.WUTWF],
    ]) {
      if (!(changed & enable)) continue;
      registers.setBits("ISR", writable, false);
      this.#machine.time.after(2 * CYCLE_NS, () =>
        registers.setBits("ISR", writable, !registers.has("CR", enable)),
      );
    }
    if (changed & CR.ALRAE) this.#scheduleAlarm();
    if (changed & CR.WUTE) this.#scheduleWakeUp();
  }

  #scheduleAlarm(): void {
    const registers = this.#registers;
    const { time } = this.#machine;
    this.#alarm?.cancel();
    if (!registers.has("CR", CR.ALRAE)) return;
    const wholeFraction = 2 ** registers.field("ALRMASSR", RTC_ALRMASSR.MASKSS) >= this.#perSecond;
    if (!registers.has("ALRMAR", RTC_ALRMAR.MSK4) || !wholeFraction)
      throw new SimError("the model has only a daily alarm");
    const day = DAY_SECONDS * this.#perSecond;
    const second = secondOfDay(registers.get("ALRMAR"));
    const due = (second + 1) * this.#perSecond - 1 - registers.field("ALRMASSR", RTC_ALRMASSR.SS);
    const ahead = (due - (this.#now() % day) + day) % day || day;
    const dueNs = this.#sinceNs + (this.#now() + ahead - this.#ticks) * this.#tickNs;
    this.#alarm = time.after(dueNs - time.nowNs + 1, () => {
      registers.setBits("ISR", ISR.ALRAF);
      this.#scheduleAlarm();
    });
  }

  #scheduleWakeUp(): void {
    const registers = this.#registers;
    this.#wakeUp?.cancel();
    if (!registers.has("CR", CR.WUTE)) return;
    const source = registers.field("CR", CR.WCKSEL);
    if (source > 3) throw new SimError("the model's wake-up timer counts only the crystal");
    this.#wakeUp = this.#machine.time.after((registers.get("WUTR") + 1) * (16 >> source) * CYCLE_NS, () => {
      registers.setBits("ISR", ISR.WUTF);
      this.#scheduleWakeUp();
    });
  }
}
