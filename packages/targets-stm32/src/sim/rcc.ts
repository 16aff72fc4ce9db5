import type { BoardDescription } from "@solder-os/hal";
import { type Machine, RegisterBlock, type RegisterSpec, type Scheduled, SimError } from "@solder-os/sim";
import { OTHER_PLLS } from "../drivers/clock-tree.js";
import type { ResetLayout } from "../drivers/reset-reason.js";
import type { CrystalLayout } from "../drivers/rtc-crystal.js";
import { field } from "../fields.js";
import { BASE, PWR_CR, RCC_APB1ENR, RCC_BDCR, RCC_CR, RCC_CSR } from "../registers.js";
import type { Unit } from "../units.js";

/** The bits that a table of fields names. The models treat all others as reserved. */
export function bitsOf(fields: Readonly<Record<string, number>>): number {
  return Object.values(fields).reduce((all, mask) => all | mask, 0);
}

export function requireRange(what: string, hertz: number, lowest: number, highest: number): void {
  if (!(hertz >= lowest && hertz <= highest)) {
    throw new SimError(
      `${what} would run at ${hertz / 1e6} MHz, outside ${lowest / 1e6} to ${highest / 1e6}`,
    );
  }
}

/** That of a PPRE field. */
export function busDividerOf(code: number): number {
  return code < 4 ? 1 : 2 ** (code - 3);
}

/** An internal oscillator: its code in SW, and its bits in CR. */
export interface Oscillator {
  readonly code: number;
  readonly on: number;
  readonly ready: number;
  readonly hertz: number;
}

/** What differs between the families' RCCs and power controllers. */
export interface RccVariant {
  readonly base: number;
  /** Those whose names have ENR or RSTR are the units' gates and resets. */
  readonly offsets: Readonly<Record<string, number>>;
  readonly configuration: { readonly SW: number; readonly SWS: number } & Readonly<Record<string, number>>;
  /** The first is the one that a reset starts on. */
  readonly oscillators: readonly Oscillator[];
  readonly codes: { readonly external: number; readonly pll: number };
  readonly crystal: CrystalLayout;
  readonly resets: ResetLayout;
  /** The flash's wait states, as `rcc.flashAccess` has them, allow up to each of these. */
  readonly waitStateHz: readonly number[];
  registers(rcc: RccModel): Record<string, RegisterSpec>;
  /** One of them is named CR. */
  powerRegisters(rcc: RccModel): Record<string, RegisterSpec>;
  isPllExternal(rcc: RccModel): boolean;
  /** Throws if the PLL is set outside its limits. */
  pllHz(rcc: RccModel): number;
  /** Between the core and the units of the gate at that offset. */
  busDivider(rcc: RccModel, gate: number): number;
  coreDivider?(rcc: RccModel): number;
  /** Runs at each write to CFGR. */
  requireLimits(rcc: RccModel, previous: number): void;
  /** Throws unless the random number generator has a fit clock. */
  requireGeneratorClock?(rcc: RccModel): void;
  choosesStandby?(rcc: RccModel): boolean;
  /** Runs as stop mode starts and ends. Returns the oscillator that the chip wakes on, if that is not the first. */
  stop?(rcc: RccModel): Oscillator | undefined;
}

/** What is wired to the chip. */
export interface ClockSources {
  readonly clock: BoardDescription["clock"];
  /** Shorting it with `stick` takes the external clock away. */
  readonly oscillatorPin?: string;
}

/** Of the fast crystal. It is our estimate. */
const OSCILLATOR_START_NS = 2e6;
const PLL_LOCK_NS = 100e3;
/** Less than a real crystal takes, to keep tests quick. */
const CRYSTAL_START_NS = 20e6;
/** With the regulator in low-power mode and the flash powered down. We could not check it against a data sheet. */
const STOP_WAKE_NS = 130e3;
const RESET_FLAGS: Readonly<Record<string, number>> = { watchdog: RCC_CSR.WDGRSTF, program: RCC_CSR.SFTRSTF };
const { HSEON, HSERDY, HSEBYP, CSSON, PLLON, PLLRDY } = RCC_CR;
const LATENCY = 7;

/** The clock tree, the gates and resets of the units, and the power controller. */
export class RccModel {
  readonly registers: RegisterBlock;
  readonly power: RegisterBlock;
  /** Whether the chip is in stop mode. */
  stopped = false;
  /** When the PLL last locked. */
  lockedNs = 0;
  /** The flash's ACR, which its model keeps up to date. */
  flashAccess = 0;
  /** The model of EXTI sets it. */
  syscfg: RegisterBlock | undefined;
  readonly #machine: Machine;
  readonly #variant: RccVariant;
  readonly #sources: ClockSources;
  readonly #names: ReadonlyMap<number, string>;
  readonly #units = new Map<Unit, () => void>();
  readonly #listeners: (() => void)[] = [];
  /** Each gate and bit that has been set, the latest last. */
  readonly #history: [register: number, mask: number][] = [];
  #locking: Scheduled | undefined;
  #starting: Scheduled | undefined;
  #isCrystalFlagged = false;

  /** Only the sources that the board has ever become ready. */
  constructor(machine: Machine, variant: RccVariant, sources: ClockSources) {
    const { base, offsets, resets } = variant;
    this.#machine = machine;
    this.#variant = variant;
    this.#sources = sources;
    this.#names = new Map(Object.entries(offsets).map(([name, offset]) => [base + offset, name]));
    this.registers = new RegisterBlock<string>({
      name: "RCC",
      base,
      size: 0x400,
      registers: {
        ...this.#gates(),
        ...this.#clockRegisters(),
        ...this.#crystalRegisters(),
        ...variant.registers(this),
      },
      update: () => machine.core.nvic.setLine(variant.crystal.interrupt, this.#isCrystalFlagged),
    });
    this.power = new RegisterBlock<string>({
      name: "PWR",
      base: BASE.PWR,
      size: 0x400,
      clocked: () => this.isOpen(resets.powerClock, RCC_APB1ENR.PWREN),
      registers: variant.powerRegisters(this),
    });
    // Every reset pulls the pin low. The flags of power-on are gone, as after any run that asked for its reason.
    machine.flagReset = (cause) => this.registers.set("CSR", RCC_CSR.PADRSTF | (RESET_FLAGS[cause] ?? 0));
    machine.bus.map(this.registers);
    machine.bus.map(this.power);
    machine.core.onDeepSleep = (asleep) => this.#stop(asleep);
  }

  get coreHz(): number {
    const { codes, configuration, oscillators } = this.#variant;
    const source = this.registers.field("CFGR", configuration.SWS);
    const divider = this.#variant.coreDivider?.(this) ?? 1;
    if (source === codes.pll) return this.#variant.pllHz(this) / divider;
    return (oscillators.find(({ code }) => code === source)?.hertz ?? this.externalHz) / divider;
  }

  get externalHz(): number {
    return this.#sources.clock.crystal ?? this.#sources.clock.input ?? 0;
  }

  get nowNs(): number {
    return this.#machine.time.nowNs;
  }

  get isPllOn(): boolean {
    return this.registers.has("CR", PLLON);
  }

  /** 0 in stop mode. */
  clockHz(unit: Unit): number {
    return this.stopped ? 0 : this.coreHz / this.#dividerOf(unit);
  }

  timerHz(unit: Unit): number {
    return this.clockHz(unit) * (this.#dividerOf(unit) > 1 ? 2 : 1);
  }

  /** Whether any of the bits is set, in the gate at that address. */
  isOpen(register: number, mask: number): boolean {
    return this.registers.has(this.#names.get(register) ?? "", mask);
  }

  /** Takes the unit's reset, and returns its `clocked`. */
  attach(unit: Unit, reset: () => void): () => boolean {
    this.#units.set(unit, reset);
    return () => this.isOpen(unit.clockRegister, unit.clockMask);
  }

  get clockedUnits(): Unit[] {
    return [...this.#units.keys()].filter((unit) => this.isOpen(unit.clockRegister, unit.clockMask));
  }

  /** It is higher for a unit that got its clock later, and -1 for one that has none. */
  recencyOf({ clockRegister, clockMask }: Unit): number {
    if (!this.isOpen(clockRegister, clockMask)) return -1;
    return this.#history.findLastIndex(([register, mask]) => register === clockRegister && mask & clockMask);
  }

  onChange(listener: () => void): void {
    this.#listeners.push(listener);
  }

  requireGeneratorClock(): void {
    this.#variant.requireGeneratorClock?.(this);
  }

  requireBackupAccess(): void {
    if (!this.power.has("CR", PWR_CR.DBP))
      throw new SimError("the backup domain is protected: set PWR.CR.DBP");
  }

  get isRtcClocked(): boolean {
    const running = RCC_BDCR.RTCEN | RCC_BDCR.LSERDY | field(RCC_BDCR.RTCSEL, 1);
    return (this.registers.get("BDCR") & (running | RCC_BDCR.RTCSEL)) === running;
  }

  #gates(): Record<string, RegisterSpec> {
    const { base, offsets } = this.#variant;
    const gates: Record<string, RegisterSpec> = {};
    for (const [name, offset] of Object.entries(offsets)) {
      const note = (value: number, previous: number): void => {
        if (value & ~previous) this.#history.push([base + offset, value & ~previous]);
      };
      if (name.includes("ENR")) gates[name] = { offset, write: note };
      if (name.includes("RSTR"))
        gates[name] = { offset, write: (value) => this.#reset(base + offset, value) };
    }
    return gates;
  }

  #clockRegisters(): Record<string, RegisterSpec> {
    const { offsets, oscillators, configuration, resets } = this.#variant;
    const readyBits = oscillators.reduce((bits, { ready }) => bits | ready, HSERDY | PLLRDY);
    const flags = (bitsOf(RCC_CSR) & ~(RCC_CSR.RMVF | RCC_CSR.BORRSTF)) | resets.brownOutMask;
    return {
      CR: {
        offset: offsets.CR,
        reset: oscillators[0].on | oscillators[0].ready,
        bits: oscillators.reduce(
          (bits, { on }) => bits | on,
          readyBits | HSEON | HSEBYP | CSSON | PLLON | OTHER_PLLS.on,
        ),
        readOnlyBits: readyBits,
        write: (value, previous) => this.#switchSources(value, previous),
      },
      CFGR: {
        offset: offsets.CFGR,
        bits: bitsOf(configuration),
        readOnlyBits: configuration.SWS,
        write: (_value, previous) => this.#select(previous),
      },
      CSR: {
        offset: offsets.CSR,
        bits: flags | resets.clearMask,
        reset: resets.brownOutMask | RCC_CSR.PADRSTF | RCC_CSR.PORRSTF,
        readOnlyBits: flags,
        write: (value) => this.registers.setBits("CSR", value & resets.clearMask ? -1 : 0, false),
      },
    };
  }

  /** The F1 and the F4 enable and clear the crystal's interrupt in one register. */
  #crystalRegisters(): Record<string, RegisterSpec> {
    const { base, offsets, crystal } = this.#variant;
    const clear = (value: number): void => {
      if (value & crystal.clearMask) this.#isCrystalFlagged = false;
    };
    const enabling = { offset: crystal.enableRegister - base, bits: crystal.enableMask };
    const clearing = { offset: crystal.clearRegister - base, bits: crystal.clearMask, write: clear };
    return {
      BDCR: {
        offset: offsets.BDCR,
        bits: bitsOf(RCC_BDCR),
        readOnlyBits: RCC_BDCR.LSERDY,
        write: (value, previous) => this.#controlBackupDomain(value, previous),
      },
      ...(enabling.offset === clearing.offset
        ? { CIR: { ...clearing, bits: enabling.bits | clearing.bits, readOnlyBits: clearing.bits } }
        : { CIER: enabling, CICR: clearing }),
    };
  }

  #dividerOf(unit: Unit): number {
    return this.#variant.busDivider(this, unit.clockRegister - this.#variant.base);
  }

  #reset(register: number, mask: number): void {
    for (const [unit, reset] of this.#units) {
      if (unit.resetRegister === register && mask & unit.clockMask) reset();
    }
  }

  #isShorted(pin: string | undefined): boolean {
    return this.#machine.pins.some((wire) => wire.name === pin && wire.state !== undefined);
  }

  /** Shorting OSC32_IN with `stick` keeps the crystal from starting. */
  #controlBackupDomain(value: number, previous: number): void {
    const { registers } = this;
    const { enableRegister, enableMask } = this.#variant.crystal;
    this.requireBackupAccess();
    if (value & RCC_BDCR.BDRST) registers.set("BDCR", RCC_BDCR.BDRST);
    else if (previous & RCC_BDCR.RTCSEL && (value ^ previous) & RCC_BDCR.RTCSEL)
      throw new SimError("only a reset of the backup domain changes the RTC's source");
    if ((value & ~previous & RCC_BDCR.LSEON) === 0) return;
    this.#machine.time.after(CRYSTAL_START_NS, () => {
      if (!this.#sources.clock.rtcCrystal || this.#isShorted("PC14")) return;
      this.#isCrystalFlagged = this.isOpen(enableRegister, enableMask);
      registers.setBits("BDCR", RCC_BDCR.LSERDY);
    });
  }

  /** A crystal does not start in bypass mode. */
  #switchExternal(control: number): void {
    const { crystal, input } = this.#sources.clock;
    const becomeReady = (): void => this.registers.setBits("CR", HSERDY);
    this.#starting?.cancel();
    this.registers.setBits("CR", HSERDY, false);
    if (!(control & HSEON) || this.#isShorted(this.#sources.oscillatorPin)) return;
    if (input !== undefined && control & HSEBYP) becomeReady();
    if (crystal !== undefined && !(control & HSEBYP))
      this.#starting = this.#machine.time.after(OSCILLATOR_START_NS, becomeReady);
  }

  #switchSources(value: number, previous: number): void {
    const { registers } = this;
    const { codes, configuration, oscillators } = this.#variant;
    const source = registers.field("CFGR", configuration.SWS);
    for (const { code, on, ready } of oscillators) {
      if (code === source && !(value & on)) throw new SimError("that oscillator clocks the core");
      registers.setBits("CR", ready, (value & on) !== 0);
    }
    if (previous & HSEON && (value ^ previous) & HSEBYP)
      throw new SimError("HSEBYP changes while the oscillator is on");
    if (!(value & PLLON)) {
      if (source === codes.pll) throw new SimError("the PLL clocks the core");
      this.#locking?.cancel();
      registers.setBits("CR", PLLRDY, false);
    }
    if ((value ^ previous) & HSEON) this.#switchExternal(value);
    if ((value & ~previous & PLLON) === 0) return;
    const internal = oscillators[oscillators.length - 1];
    if (!registers.has("CR", this.#variant.isPllExternal(this) ? HSERDY : internal.ready))
      throw new SimError("the PLL's source is not ready");
    this.#locking = this.#machine.time.after(PLL_LOCK_NS, () => {
      this.lockedNs = this.nowNs;
      registers.setBits("CR", PLLRDY);
    });
  }

  #select(previous: number): void {
    const { registers } = this;
    const { codes, configuration, oscillators, waitStateHz } = this.#variant;
    const source = registers.field("CFGR", configuration.SW);
    const choices = [
      ...oscillators,
      { code: codes.external, ready: HSERDY },
      { code: codes.pll, ready: PLLRDY },
    ];
    if (!registers.has("CR", choices.find(({ code }) => code === source)?.ready ?? 0))
      throw new SimError("that clock is not ready");
    registers.set("CFGR", (registers.get("CFGR") & ~configuration.SWS) | field(configuration.SWS, source));
    const waitStates = this.flashAccess & LATENCY;
    requireRange(
      `the flash, with ${waitStates} wait states,`,
      this.coreHz,
      0,
      waitStateHz[waitStates] ?? Infinity,
    );
    this.#variant.requireLimits(this, previous);
    for (const listener of this.#listeners) listener();
  }

  /** The chip leaves stop mode on an internal oscillator. */
  #stop(asleep: boolean): void {
    const { configuration, oscillators } = this.#variant;
    const { SW, SWS } = configuration;
    if (asleep && this.#variant.choosesStandby?.(this))
      throw new SimError("PWR.CR.PDDS makes this standby, which loses RAM");
    if (!asleep) this.#machine.time.advance(STOP_WAKE_NS);
    this.stopped = asleep;
    const { code, on, ready } = this.#variant.stop?.(this) ?? oscillators[0];
    this.registers.set("CR", (this.registers.get("CR") & HSEBYP) | on | ready);
    this.registers.set(
      "CFGR",
      (this.registers.get("CFGR") & ~(SW | SWS)) | field(SW, code) | field(SWS, code),
    );
    for (const listener of this.#listeners) listener();
  }
}

/** PLLCFGR, where a family has one. */
export function pllRegister(rcc: RccModel, offset: number, reset: number, bits?: number): RegisterSpec {
  const write = (): void => {
    if (rcc.registers.has("CR", PLLON | OTHER_PLLS.on)) throw new SimError("a PLL is running");
  };
  return { offset, reset, bits, write };
}
