// notes.js FILE lists the notes. notes.js FILE NAME TEXT keeps one, and notes.js FILE NAME removes it.
import { KVStoreError } from "@solder-os/kvstore";
import { openStore } from "@solder-os/kvstore/node";

const [file = "notes.kv", name, text] = process.argv.slice(2);

try {
  const store = openStore(file);
  // Each change is on the disk when its call returns, so there is nothing to save or to close.
  if (text !== undefined) store.set(name, text);
  else if (name !== undefined) store.remove(name);
  else for (const key of store.keys()) console.log(`${key}: ${store.getText(key)}`);
} catch (error) {
  if (!(error instanceof KVStoreError)) throw error;
  console.error(error.message);
  process.exitCode = 1;
}
