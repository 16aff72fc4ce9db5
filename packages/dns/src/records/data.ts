// The data of each type of record. `Text` is bytes when decoded, and may also be a string when it is to be encoded.

export interface SoaData {
  readonly primary: string;
  readonly mailbox: string;
  readonly serial: number;
  readonly refresh: number;
  readonly retry: number;
  readonly expire: number;
  /** How many seconds a negative answer may be cached. */
  readonly minimum: number;
}

export interface HinfoData<Text = Uint8Array> {
  readonly cpu: Text;
  readonly os: Text;
}

export interface MxData {
  readonly preference: number;
  readonly exchange: string;
}

export interface SrvData {
  readonly priority: number;
  readonly weight: number;
  readonly port: number;
  readonly target: string;
}

export interface NaptrData<Text = Uint8Array> {
  readonly order: number;
  readonly preference: number;
  readonly flags: Text;
  readonly services: Text;
  readonly regexp: Text;
  readonly replacement: string;
}

export interface CaaData<Text = Uint8Array> {
  readonly flags: number;
  /** Letters and digits. */
  readonly tag: string;
  readonly value: Text;
}

export interface EdnsOption {
  readonly code: number;
  readonly data: Uint8Array;
}

export interface DsData {
  readonly keyTag: number;
  readonly algorithm: number;
  readonly digestType: number;
  readonly digest: Uint8Array;
}

export interface SshfpData {
  readonly algorithm: number;
  readonly fingerprintType: number;
  readonly fingerprint: Uint8Array;
}

export interface TlsaData {
  readonly usage: number;
  readonly selector: number;
  readonly matchingType: number;
  readonly certificate: Uint8Array;
}

export interface DnskeyData {
  readonly flags: number;
  readonly protocol: number;
  readonly algorithm: number;
  readonly publicKey: Uint8Array;
}

export interface RrsigData {
  readonly typeCovered: number;
  readonly algorithm: number;
  readonly labels: number;
  readonly originalTtl: number;
  /** This and `inception` are seconds since 1970. */
  readonly expiration: number;
  readonly inception: number;
  readonly keyTag: number;
  readonly signer: string;
  readonly signature: Uint8Array;
}

export interface NsecData {
  readonly next: string;
  readonly types: readonly number[];
}

export interface Nsec3Data {
  readonly algorithm: number;
  readonly flags: number;
  readonly iterations: number;
  readonly salt: Uint8Array;
  readonly nextHash: Uint8Array;
  readonly types: readonly number[];
}

/** Of an SVCB or HTTPS record. Each parameter is there only if the record has it. */
export interface SvcbData<Text = Uint8Array> {
  /** 0 for an alias. */
  readonly priority: number;
  readonly target: string;
  readonly mandatory?: readonly number[];
  readonly alpn?: readonly Text[];
  readonly noDefaultAlpn?: boolean;
  readonly port?: number;
  readonly ipv4Hints?: readonly string[];
  readonly ech?: Uint8Array;
  readonly ipv6Hints?: readonly string[];
  /** Those with a key above 6. */
  readonly others?: readonly { readonly key: number; readonly value: Text }[];
}

/** The data of each type, by its number in `RecordType`. */
export interface DataOf<Text = Uint8Array> {
  1: string;
  2: string;
  5: string;
  6: SoaData;
  12: string;
  13: HinfoData<Text>;
  15: MxData;
  16: readonly Text[];
  28: string;
  33: SrvData;
  35: NaptrData<Text>;
  39: string;
  41: readonly EdnsOption[];
  43: DsData;
  44: SshfpData;
  46: RrsigData;
  47: NsecData;
  48: DnskeyData;
  50: Nsec3Data;
  52: TlsaData;
  64: SvcbData<Text>;
  65: SvcbData<Text>;
  257: CaaData<Text>;
}
