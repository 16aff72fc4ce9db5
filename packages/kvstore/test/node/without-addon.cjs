// Preloaded, this makes the file lock's addon fail to load, as it does on a system for which it has no build.
process.dlopen = () => {
  throw new Error("no build for this system");
};
