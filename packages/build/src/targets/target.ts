export interface MemoryRegion {
  readonly origin: number;
  /** In bytes. */
  readonly size: number;
}

export interface NodeTarget {
  readonly platform: "node";
  readonly name: string;
  readonly description: string;
  /** The absolute path of a module that stands in for `@solder-os/board`. */
  readonly module?: string;
}

/** The names by which the tools that program a board know it. */
export interface Programmer {
  /** The volume label of its USB drive. */
  readonly drive?: string;
  /** OpenOCD's configuration files. */
  readonly openocd?: readonly string[];
  readonly pyocd?: string;
  readonly probeRs?: string;
  /** Whether a probe must hold the chip in reset as it connects, since it cannot reach one that sleeps. */
  readonly connectUnderReset?: boolean;
  /** For a chip that can lock probes out: the command of OpenOCD that erases and unlocks it. */
  readonly recover?: string;
}

/** How Renode emulates a board. */
export interface RenodePlatform {
  /** The text of a `.repl` that a chip's package wrote. It is loaded first. */
  readonly description?: string;
  /** The absolute paths of the files that make the machine, in order: `.repl`, `.py` or `.resc`. */
  readonly files: readonly string[];
  /** The name that they give the console's UART. */
  readonly console: string;
}

export interface CortexMTarget {
  readonly platform: "cortex-m";
  readonly name: string;
  readonly description: string;
  /** The absolute path of the module that starts the board before the app, and is its `@solder-os/board`. */
  readonly module: string;
  /** The text of the modules that the chip's package wrote for this board, by their paths. No such files exist. */
  readonly generated?: Readonly<Record<string, string>>;
  /** As gcc's `-mcpu` takes it. */
  readonly core: string;
  /** Whether the core has a floating-point unit. */
  readonly fpu?: boolean;
  readonly flash: MemoryRegion;
  /** The sizes of the flash's sectors, from the first on. The last size repeats. */
  readonly sectors?: readonly number[];
  /** For flash that raises the NMI when its ECC fails: the bits that tell of that, and that a write of 1 clears. */
  readonly eccFlags?: readonly { readonly address: number; readonly mask: number }[];
  readonly ram: MemoryRegion;
  /** In bytes. */
  readonly stackSize: number;
  /** One more than the highest device interrupt's number. */
  readonly interruptCount: number;
  /** The ID by which a UF2 bootloader knows files for its chip. */
  readonly uf2Family?: number;
  /** The absolute path of the module whose `createModel` gives the board's model. */
  readonly model?: string;
  /** Present if QEMU emulates the board. */
  readonly emulator?: {
    readonly machine: string;
    /** QEMU's model of the board's network interface. */
    readonly nic?: string;
    /** Where each run loads 32 random bytes, and then "SEED". */
    readonly seedAddress?: number;
  };
  /** A word that has this value in QEMU, and on no chip. For a core that cannot read DHCSR, such as a Cortex-M0. */
  readonly emulatorSignature?: { readonly address: number; readonly value: number };
  readonly renode?: RenodePlatform;
  readonly programmer?: Programmer;
}

export type Target = NodeTarget | CortexMTarget;
