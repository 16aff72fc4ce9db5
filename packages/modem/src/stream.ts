/** Any `ByteStream` is one, such as a `Serial`. Only one read and one write are ever pending. */
export interface SerialStream {
  /** Whether it has an RTS line, which the module is then told to obey. */
  readonly hasRts?: boolean;
  /** Waits for at least one byte, and resolves with the count. 0 means that the stream has ended. */
  read(buffer: Uint8Array, options: { readonly signal: AbortSignal }): Promise<number>;
  write(bytes: Uint8Array, options: { readonly signal: AbortSignal }): Promise<void>;
  /** These take what they can at once, and return the count. With them, PPP allocates only when it must wait. */
  tryRead?(buffer: Uint8Array): number;
  tryWrite?(bytes: Uint8Array): number;
}
