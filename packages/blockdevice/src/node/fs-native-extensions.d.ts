// The version is pinned, since loading 1.6.0 crashes Node 20.
declare module "fs-native-extensions" {
  const locks: {
    /** Returns false if another open file holds the lock. A length of 0 is the whole file. */
    tryLock(file: number, offset: number, length: number, options: { shared: boolean }): boolean;
  };
  export default locks;
}
